"""The two fixed points, about u from the estimates, at which every screen looks at a model."""

import math
import random
from functools import lru_cache

_GOLDEN_ANGLE = math.pi * (math.sqrt(5) - 1) / 2  # of half a turn: its multiples stay furthest from each other
_SQUARED_RADII = (0.8, 3.2)  # about a mean of 2, so that each offset has a mean square of 1


@lru_cache(maxsize=64)
def probe_offsets(count: int, index: int) -> tuple[float, ...]:
    """In units of u, for the first or the second probe. An input's two offsets are a point in a plane.

    A sum or a difference of two inputs stands still at both probes only if their points lie on one line through the
    origin. So those lines are set far apart.
    """
    rng = random.Random(0)
    start = (1 + 2 * index) * math.pi / 4
    return tuple(math.sqrt(rng.uniform(*_SQUARED_RADII)) * math.cos(start + i * _GOLDEN_ANGLE) for i in range(count))
