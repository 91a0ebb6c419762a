"""The fixed points, about u from the estimates, at which the checks look at a model."""

import math
import random
from functools import lru_cache

_GOLDEN_ANGLE = math.pi * (math.sqrt(5) - 1) / 2  # of half a turn: its multiples stay furthest from each other
_SQUARED_RADII = (0.8, 3.2)  # about a mean of 2, so that each offset has a mean square of 1

# The signs of the first two patterns. Their lengths have no common factor, so all four pairs of signs soon occur.
_SIGNS = {0: (1, -1, 1, 1, -1), 1: (-1, -1, 1, -1, 1, 1, -1)}
_SQUARES = (0.4, 1.6)  # the range of the squared offsets, about their mean of 1


@lru_cache(maxsize=64)
def probe_offsets(count: int, index: int) -> tuple[float, ...]:
    """In units of u, for the first or the second probe. An input's two offsets are a point in a plane.

    A sum or a difference of two inputs stands still at both probes only if their points lie on one line through the
    origin. So those lines are set far apart.
    """
    rng = random.Random(0)
    start = (1 + 2 * index) * math.pi / 4
    return tuple(math.sqrt(rng.uniform(*_SQUARED_RADII)) * math.cos(start + i * _GOLDEN_ANGLE) for i in range(count))


@lru_cache(maxsize=64)
def pattern(count: int, index: int) -> tuple[float, ...]:
    """Fixed offsets in units of u, with a mean square of 1. Equal sizes would miss (a - b)² at a = b."""
    rng = random.Random(index)
    signs = _SIGNS.get(index) or rng.choices((-1, 1), k=count)
    return tuple(signs[i % len(signs)] * math.sqrt(rng.uniform(*_SQUARES)) for i in range(count))
