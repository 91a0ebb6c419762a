"""The laws of a complex quantity of unknown phase (Hall, Metrologia 48, 324).

Its two parts are sources of one `sample`. They are uncorrelated but not independent, so they are drawn together, and
any sum of the two has the law of one part.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gumsym.numerics import Array
from gumsym.quantities.distributions import Arcsine, Distribution
from gumsym.quantities.sources import Source


class RadialLaw(Distribution):
    """As a distribution it is that of one part, whose `limit` is the radius."""

    @abstractmethod
    def radii(self, rng: np.random.Generator, count: int) -> Array | float:
        """Draws of the distance from the estimate."""

    def draw_parts(self, rng: np.random.Generator, count: int) -> list[Array]:
        radii, phases = self.radii(rng, count), rng.uniform(-math.pi, math.pi, count)
        return [radii * np.cos(phases), radii * np.sin(phases)]


@dataclass(frozen=True)
class Ring(RadialLaw, Arcsine):
    @property
    def name(self) -> str:
        return "ring"

    def radii(self, rng: np.random.Generator, count: int) -> float:
        return self.limit


@dataclass(frozen=True)
class Disk(RadialLaw):
    """One part has the semicircle law."""

    @property
    def name(self) -> str:
        return "disk"

    @property
    def limit(self) -> float:
        return 2.0

    def cdf(self, z: Array | float) -> Array:
        x = np.clip(z / self.limit, -1, 1)
        return np.asarray(0.5 + (x * np.sqrt(1 - x * x) + np.arcsin(x)) / np.pi)

    def radii(self, rng: np.random.Generator, count: int) -> Array:
        return self.limit * np.sqrt(rng.random(count))


RING, DISK = Ring(), Disk()


def with_parts_merged(terms: Mapping[Source, float]) -> dict[Source, float]:
    """The terms of a sum, with the two parts of each ring or disk as one, so that all are independent."""
    merged: dict[Source, float] = {}
    first_parts: dict[bytes, Source] = {}
    for source, term in terms.items():
        if source.sample and not source.block and isinstance(source.distribution, RadialLaw):
            first = first_parts.setdefault(source.sample, source)
            merged[first] = math.hypot(merged.get(first, 0.0), term)
        else:
            merged[source] = term
    return merged
