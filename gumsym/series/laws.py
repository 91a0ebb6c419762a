"""The laws that readings may follow, each fitted by its moments."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, spaced
from gumsym.errors import check_choice
from gumsym.numerics import Array
from gumsym.series.sample import Sample

FINE = 0.03  # a step, in standard deviations, below which readings count as continuous


@cache
def _stats() -> Any:
    from scipy import stats  # over a second to import

    return stats


class Family(NamedTuple):
    """`place` turns a shape into the arguments of SciPy's law with mean 0 and variance 1.

    `skewness` and `counter_kurtosis` are the law's own, and `scatter` is √n times the standard deviation of their
    estimates. A family with a free shape has instead the range of `shapes`.
    """

    scipy_name: str
    place: Callable[[Any], tuple[Any, ...]]
    skewness: float = 0.0
    counter_kurtosis: float | None = None
    scatter: tuple[float, float] = (0.0, 0.0)
    shapes: tuple[float, float] | None = None

    def cdf(self, z: Any, shape: Any = None) -> Array:
        return np.asarray(self.law.cdf(z, *self.place(shape)))

    def draw(self, rng: np.random.Generator, size: tuple[int, int], shape: float | None = None) -> Array:
        return np.asarray(self.law.rvs(*self.place(shape), size=size, random_state=rng))

    @property
    def law(self) -> Any:
        return getattr(_stats(), self.scipy_name)

    @property
    def parameters(self) -> int:
        return 3 if self.shapes else 2


def _trapezoid(beta: Any) -> tuple[Any, ...]:
    half_width = np.sqrt(6 / (1 + beta**2))
    return (1 - beta) / 2, (1 + beta) / 2, -half_width, 2 * half_width


def _exponential_power(alpha: Any) -> tuple[Any, ...]:
    return alpha, 0.0, np.sqrt(special.gamma(1 / alpha) / special.gamma(3 / alpha))


def _between(half_width: float, *shape: float) -> Callable[[Any], tuple[Any, ...]]:
    return lambda _: (*shape, -half_width, 2 * half_width)


FAMILIES = {
    "normal": Family("norm", lambda _: (), 0.0, 3**-0.5, (2.45, 0.47)),
    "rectangular": Family("uniform", _between(math.sqrt(3)), 0.0, 1.8**-0.5, (1.43, 0.24)),
    "triangular": Family("triang", _between(math.sqrt(6), 0.5), 0.0, 2.4**-0.5, (1.52, 0.28)),
    "arcsine": Family("arcsine", _between(math.sqrt(2)), 0.0, 1.5**-0.5, (1.58, 0.23)),
    "laplace": Family("laplace", lambda _: (0.0, 0.5**0.5), 0.0, 6**-0.5, (7.94, 1.17)),
    "exponential": Family("expon", lambda _: (-1.0, 1.0), 2.0, 9**-0.5, (8.49, 1.66)),
    "trapezoidal": Family("trapezoid", _trapezoid, shapes=(0.01, 0.99)),
    "exponential-power": Family("gennorm", _exponential_power, shapes=(0.4, 12.0)),
}


@cache
def _kurtoses(name: str) -> tuple[Array, Array]:
    """A family's kurtosis in rising order, and the shapes that have it."""
    family = FAMILIES[name]
    assert family.shapes
    shapes = np.geomspace(*family.shapes, 200)[::-1]
    return family.law.stats(*family.place(shapes), moments="k") + 3, shapes


class Moments(NamedTuple):
    """The parameters of a law for one sample, or columns of them for many. A negative sd mirrors the law."""

    mean: Any
    sd: Any
    shape: Any

    def cdf(self, name: str, x: Any) -> Array:
        below = FAMILIES[name].cdf((x - self.mean) / self.sd, self.shape)
        return np.where(self.sd > 0, below, 1 - below)


def fit_moments(name: str, x: Array, weights: Any, n: int, step: float) -> Moments:
    """For values in rising order along the last axis, with Sheppard's corrections for quantised readings."""

    def mean_of(terms: Array) -> Array:
        return np.asarray(np.sum(weights * terms, axis=-1))[(..., None) if x.ndim > 1 else ...]

    if name == "arcsine" and step <= FINE:  # the density is infinite at the ends, so only the extremes place them
        low, high = (x[..., [end]] if x.ndim > 1 else x[end] for end in (0, -1))
        return Moments((low + high) / 2, (high - low + step / 2) / math.sqrt(8), None)
    mean = mean_of(x)
    squares = (x - mean) ** 2
    raw = np.maximum(mean_of(squares), 1e-12)
    variance = np.maximum(raw - step**2 / 12, raw / 4)
    sd, shape = np.sqrt(variance * n / (n - 1)), None
    if FAMILIES[name].shapes:
        fourth = mean_of(squares * squares) - raw * step**2 / 2 + 7 * step**4 / 240
        shape = np.interp(fourth / variance**2, *_kurtoses(name))
    if FAMILIES[name].skewness:
        sd = np.copysign(sd, mean_of(squares * (x - mean)))
    return Moments(mean, sd, shape)


def fit_sample(sample: Sample, name: str) -> Moments:
    check_choice("law", name, FAMILIES)
    return fit_moments(name, sample.z, 1 / len(sample), len(sample), sample.step)


@dataclass(frozen=True, repr=False, kw_only=True)
class Law(Record):
    """A fitted law. `shape` is the top over the base of a trapezoid, or α in exp(-|x/X₀|^α).

    An exponential law that is `mirrored` has its tail to the left.
    """

    name: str
    mean: float
    sd: float
    shape: float | None
    mirrored: bool
    unit: str | None

    @staticmethod
    def of(sample: Sample, name: str, fit: Moments) -> "Law":
        shape = None if fit.shape is None else float(fit.shape)
        mean, sd = float(sample.at(fit.mean)), abs(float(fit.sd)) * sample.data.sd
        return Law(name=name, mean=mean, sd=sd, shape=shape, mirrored=bool(fit.sd < 0), unit=sample.data.unit)

    @property
    def _moments(self) -> Moments:
        return Moments(self.mean, -self.sd if self.mirrored else self.sd, self.shape)

    def cdf(self, x: Any) -> Any:
        return self._moments.cdf(self.name, np.asarray(x, float))[()]

    def pdf(self, x: Any) -> Any:
        family, z = FAMILIES[self.name], (np.asarray(x, float) - self.mean) / self._moments.sd
        return family.law.pdf(z, *family.place(self.shape)) / self.sd

    def _findings(self) -> list[Part]:
        unit = spaced(self.unit)
        mean, sd = Style(3).estimate(self.mean, self.sd), figure(self.sd, 3)
        pieces = [self.name, f"mean {mean}{unit}", f"standard deviation {sd}{unit}"]
        if self.shape is not None:
            pieces.append(f"{'β' if self.name == 'trapezoidal' else 'α'} = {self.shape:.2f}")
        return [", ".join([*pieces, "tail to the left"] if self.mirrored else pieces)]
