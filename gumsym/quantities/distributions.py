"""The shapes of distributions (JCGM 101 6.4), each about its estimate and in units of its u."""

import math
import sys
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from gumsym.numerics import Array, normal_grid

# A table of a cdf spans this many u, where any tail that matters has ended, in steps of about a thousandth of u.
_TABLE_REACH, _TABLE_POINTS = 12, 16385
_MOMENT_REACH, _MOMENT_POINTS = 6, 1201  # normal scores; beyond 6 lie two parts in 1e9
# A von Mises law is about normal with σ = 1/√κ, so it is tabulated over this many σ, or the whole circle.
_VON_MISES_REACH, _VON_MISES_POINTS = 14, 32769
_NORMAL_KAPPA = 1e12  # beyond which NumPy's draws, wrapped through ±π, have lost digits, and the law is normal


class Distribution:
    """A shape with a `cdf`, which by default is tabulated to give the rest."""

    @property
    @abstractmethod
    def name(self) -> str:
        """As budgets and archives have it."""

    @property
    def limit(self) -> float:
        """The half-width of the limits."""
        return math.inf

    @abstractmethod
    def cdf(self, z: Array | float) -> Array:
        """The probability below each z, in units of u from the estimate."""

    def quantile(self, p: Array | float) -> Array:
        return np.asarray(np.interp(p, *self._table))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return np.asarray(self.quantile(rng.random(count)))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        z = np.linspace(-1, 1, _TABLE_POINTS) * min(self.limit, _TABLE_REACH)
        return self.cdf(z), z

    @cached_property
    def shape(self) -> tuple[float, float]:
        """Skewness and excess kurtosis."""
        scores, weights = normal_grid(_MOMENT_REACH, _MOMENT_POINTS)
        z = self.quantile(special.ndtr(scores))
        return float(np.average(z**3, weights=weights)), float(np.average(z**4, weights=weights)) - 3


@dataclass(frozen=True)
class Normal(Distribution):
    """With finite dof a source of this shape follows the t law, whichever of the two names it has."""

    called: str = "normal"

    @property
    def name(self) -> str:
        return self.called

    def cdf(self, z: Array | float) -> Array:
        return np.asarray(special.ndtr(z))

    def quantile(self, p: Array | float) -> Array:
        return np.asarray(special.ndtri(p))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """By Box and Muller, which on arrays beats NumPy's own method. Only the angle is in single precision.

        Each raw word of the generator gives two angles, so it must have 64 bits, as a run's streams do.
        """
        half = (count + 1) // 2
        radius, other = z = np.empty((2, half))  # all in place, to stay in the cache
        np.log(np.subtract(1, rng.random(out=radius), out=radius), out=radius)
        np.sqrt(np.multiply(-2, radius, out=radius), out=radius)
        angle = rng.bit_generator.random_raw((half + 1) // 2).view(np.int32)[:half].astype(np.float32)
        angle *= np.float32(math.tau / 2**32)
        other[:] = np.sin(angle)
        other *= radius
        radius *= np.cos(angle, out=angle)
        return z.ravel()[:count]

    @cached_property
    def shape(self) -> tuple[float, float]:
        return 0.0, 0.0


@dataclass(frozen=True)
class StudentT(Distribution):
    """In units of its scale, which is less than its standard deviation (JCGM 101 6.4.9)."""

    dof: float
    name = "t"

    def cdf(self, z: Array | float) -> Array:
        return np.asarray(special.stdtr(self.dof, z))

    def quantile(self, p: Array | float) -> Array:
        return np.asarray(special.stdtrit(self.dof, p))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return rng.standard_t(self.dof, count)


@dataclass(frozen=True)
class Trapezoid(Distribution):
    """`beta` is the top over the base (GUM 4.3.9): 1 for a rectangle and 0 for a triangle."""

    beta: float

    @property
    def name(self) -> str:
        return "rectangular" if self.beta == 1 else "trapezoidal" if self.beta else "triangular"

    @property
    def limit(self) -> float:
        return math.sqrt(6 / (1 + self.beta**2))

    def cdf(self, z: Array | float) -> Array:
        beta, x = self.beta, np.minimum(np.abs(z) / self.limit, 1)
        tail = np.where(x <= beta, 0.5 - x / (1 + beta), (1 - x) ** 2 / (2 * (1 - beta**2) or 1))
        return np.asarray(np.where(z < 0, tail, 1 - tail))

    def quantile(self, p: Array | float) -> Array:
        beta, tail = self.beta, np.minimum(p, 1 - p)
        on_top = (0.5 - tail) * (1 + beta)
        x = np.where(on_top <= beta, on_top, 1 - np.sqrt(2 * tail * (1 - beta**2)))
        return np.asarray(np.copysign(x * self.limit, p - 0.5))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        wide, narrow = self.limit * (1 + self.beta) / 2, self.limit * (1 - self.beta) / 2
        z = rng.uniform(-wide, wide, count)
        return z + rng.uniform(-narrow, narrow, count) if narrow else z


@dataclass(frozen=True)
class Arcsine(Distribution):
    @property
    def name(self) -> str:
        return "arcsine"

    @property
    def limit(self) -> float:
        return math.sqrt(2)

    def cdf(self, z: Array | float) -> Array:
        return np.asarray(0.5 + np.arcsin(np.clip(z / self.limit, -1, 1)) / np.pi)

    def quantile(self, p: Array | float) -> Array:
        return np.asarray(self.limit * np.sin(np.pi * (p - 0.5)))


@dataclass(frozen=True)
class CurvilinearTrapezoid(Distribution):
    """A rectangle whose half-width is itself known only to ± `ratio` of it (JCGM 101 6.4.3)."""

    ratio: float

    @property
    def name(self) -> str:
        return "curvilinear trapezoid"

    @property
    def half_width(self) -> float:
        return 1 / math.sqrt(1 / 3 + self.ratio**2 / 9)

    @property
    def limit(self) -> float:
        return self.half_width * (1 + self.ratio)

    def cdf(self, z: Array | float) -> Array:
        high = 1 + self.ratio
        x = np.minimum(np.abs(z) / self.half_width, high)
        low = np.maximum(x, max(1 - self.ratio, sys.float_info.min))
        tail = (high - low - x * np.log(high / low)) / (4 * self.ratio)
        return np.asarray(np.where(z < 0, tail, 1 - tail))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self.half_width * rng.uniform(1 - self.ratio, 1 + self.ratio, count) * rng.uniform(-1, 1, count)


@dataclass(frozen=True)
class VonMises(Distribution):
    kappa: float

    @property
    def name(self) -> str:
        return "von Mises"

    @cached_property
    def _density(self) -> tuple[Array, Array]:
        """Class edges in radians, and the probability of each class."""
        edges = np.linspace(-1, 1, _VON_MISES_POINTS) * min(math.pi, _VON_MISES_REACH / math.sqrt(self.kappa or 1))
        mass = np.exp(-2 * self.kappa * np.sin((edges[1:] + edges[:-1]) / 4) ** 2)
        return edges, mass / mass.sum()

    @cached_property
    def sd(self) -> float:
        """Of the deviation from the mean direction, in radians."""
        edges, mass = self._density
        return math.sqrt(np.sum(mass * ((edges[1:] + edges[:-1]) / 2) ** 2))

    def cdf(self, z: Array | float) -> Array:
        edges, mass = self._density
        return np.asarray(np.interp(z * self.sd, edges, np.append(0, np.cumsum(mass))))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        if self.kappa > _NORMAL_KAPPA:
            return rng.standard_normal(count)
        return rng.vonmises(0, self.kappa, count) / self.sd


@dataclass(frozen=True, eq=False)
class Empirical(Distribution):
    """Equally likely values, in rising order (JCGM 101 7.5)."""

    draws: Array
    called: str = "sampled"

    @property
    def name(self) -> str:
        return self.called

    def cdf(self, z: Array | float) -> Array:
        return np.asarray(np.searchsorted(self.draws, z, side="right") / len(self.draws))

    def quantile(self, p: Array | float) -> Array:
        return np.asarray(self.draws[np.minimum(np.asarray(p * len(self.draws), int), len(self.draws) - 1)])


NORMAL, T_LAW = Normal(), Normal("t")
RECTANGULAR, TRIANGULAR, ARCSINE = Trapezoid(1.0), Trapezoid(0.0), Arcsine()
