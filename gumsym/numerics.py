"""Small numerical tools that every folder may use."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
# A formula written with this type serves one budget on floats, and all the rows of a sweep on arrays.
Figures = TypeVar("Figures", float, Array)

ROUNDOFF = 2.0**-53  # the largest relative error of one correctly rounded operation on floats


def norm(x: Array) -> float:
    """The root of the sum of squares, at any scale."""
    largest = float(np.abs(x).max(initial=0))
    return largest * math.sqrt(np.sum((x / largest) ** 2)) if largest else 0.0


def normal_grid(reach: float, points: int) -> tuple[Array, Array]:
    """Even scores from -reach to reach, and their weights under the normal law, which sum to 1.

    The trapezoidal rule converges faster than any power of the step on a smooth function that dies away at both
    ends, so `weights @ f(scores)` is the expectation of f.
    """
    scores = np.linspace(-reach, reach, points)
    density = np.exp(-(scores**2) / 2)
    return scores, density / density.sum()
