"""What a count says of the mean of its Poisson law."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from gumsym.numerics import Array
from gumsym.quantities.distributions import Distribution


@dataclass(frozen=True)
class Gamma(Distribution):
    """The gamma law whose mean and variance are both the count (ISO 11929-2). It gives no negative value."""

    count: float

    @property
    def name(self) -> str:
        return "gamma"

    def cdf(self, z: Array | float) -> Array:
        events = self.count + z * math.sqrt(self.count)
        return np.asarray(special.gammainc(self.count, np.maximum(events, 0)))

    def quantile(self, p: Array | float) -> Array:
        return self._standardised(special.gammaincinv(self.count, p))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self._standardised(rng.standard_gamma(self.count, count))

    @cached_property
    def shape(self) -> tuple[float, float]:
        return 2 / math.sqrt(self.count), 6 / self.count

    def _standardised(self, events: Array) -> Array:
        return np.asarray((events - self.count) / math.sqrt(self.count))
