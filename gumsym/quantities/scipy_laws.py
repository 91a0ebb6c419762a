"""A distribution of `scipy.stats` as the shape of a source."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gumsym.numerics import Array
from gumsym.quantities.distributions import Distribution

# A sampler of SciPy is tried at these probabilities. A sound one misses by five standard errors once in a million.
_TEST_LEVELS = np.array([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99])
_TEST_DRAWS, _TEST_SIGMAS = 2000, 5
_TIE = 1e-14  # relative; two ways to the same value of a discrete law differ by rounding alone


class StandardForm(NamedTuple):
    """A named law of SciPy taken apart: x = loc + scale·(the family at its shape parameters)."""

    family: Any
    shapes: list[object]
    loc: float
    scale: float

    @classmethod
    def of(cls, frozen: Any) -> "StandardForm":
        names = (frozen.dist.shapes or "").replace(",", " ").split()
        given = dict(zip([*names, "loc", "scale"], frozen.args)) | frozen.kwds
        # A file holds every number as a float, and NumPy draws a binomial only for an int.
        discrete = hasattr(frozen.dist, "pmf")
        shapes = [_whole_if_so(given[name]) if discrete else given[name] for name in names]
        return cls(frozen.dist, shapes, given.get("loc", 0.0), given.get("scale", 1.0))


def _whole_if_so(parameter: object) -> object:
    return int(parameter) if isinstance(parameter, float) and parameter.is_integer() else parameter


def quantiles_of(law: Any, p: Array | float) -> Array:
    """Of a frozen distribution of `scipy.stats`, or of one of its newer random variables."""
    return np.asarray(law.ppf(p) if hasattr(law, "ppf") else law.icdf(p), float)


@dataclass(frozen=True, eq=False)
class FromScipy(Distribution):
    """A frozen distribution of `scipy.stats`, or one of its newer random variables."""

    frozen: Any
    mean: float
    sd: float

    @property
    def name(self) -> str:
        family = getattr(self.frozen, "dist", self.frozen)
        return str(getattr(family, "name", None) or type(family).__name__)

    def cdf(self, z: Array | float) -> Array:
        return np.asarray(self.frozen.cdf(self.mean + self.sd * z))

    def quantile(self, p: Array | float) -> Array:
        return np.asarray((quantiles_of(self.frozen, p) - self.mean) / self.sd)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """By SciPy's own sampler, which is fast, unless that does not draw the law that the quantiles describe."""
        return self._sampled(rng, count) if self._sampler_is_sound else super().draw(rng, count)

    def _sampled(self, rng: np.random.Generator, count: int) -> Array:
        if not hasattr(self.frozen, "dist"):
            frozen = self.frozen
            x = frozen.rvs(size=count, random_state=rng) if hasattr(frozen, "rvs") else frozen.sample(count, rng=rng)
        else:
            # Moved and scaled here, since SciPy wraps the von Mises law into ±π after it has done so.
            family, shapes, loc, scale = StandardForm.of(self.frozen)
            x = loc + scale * family.rvs(*shapes, size=count, random_state=rng)
        return np.asarray((x - self.mean) / self.sd)

    @cached_property
    def _sampler_is_sound(self) -> bool:
        """Whether fixed test draws fall below some quantiles as often as they should. Ties count on either side."""
        draws = self._sampled(np.random.default_rng(0), _TEST_DRAWS)[:, None]
        marks, slack = self.quantile(_TEST_LEVELS), _TIE * (1 + abs(self.mean) / self.sd)
        allowed = _TEST_SIGMAS * np.sqrt(_TEST_LEVELS * (1 - _TEST_LEVELS) / _TEST_DRAWS)
        too_many = (draws < marks - slack).mean(axis=0) > _TEST_LEVELS + allowed
        too_few = (draws <= marks + slack).mean(axis=0) < _TEST_LEVELS - allowed
        return not (too_many | too_few).any()
