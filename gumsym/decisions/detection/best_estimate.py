"""What a result says of a measurand that cannot be negative: its normal law, cut off at 0 (ISO 11929-1)."""

import math
from typing import NamedTuple

from scipy import special

# For a result this many u below 0, the closed forms cancel, and the law is exponential to six digits.
_FAR_BELOW = -2e3


class BestEstimate(NamedTuple):
    value: float
    u: float
    interval: tuple[float, float]  # probabilistically symmetric
    shortest_interval: tuple[float, float]


def best_estimate(y: float, u: float, p: float) -> BestEstimate:
    """From the primary result y and its u."""
    z = y / u
    mean, sd = _moments(z)
    low, high = _exceeded_with((1 + p) / 2, z), _exceeded_with((1 - p) / 2, z)
    least, most = _shortest(p, z)
    return BestEstimate(u * mean, u * sd, (u * low, u * high), (u * least, u * most))


def _moments(z: float) -> tuple[float, float]:
    """The mean and the standard deviation, in units of u."""
    if z < _FAR_BELOW:
        return -1 / z, -1 / z
    shift = math.sqrt(2 / math.pi) / float(special.erfcx(-z / math.sqrt(2)))  # φ(z)/Φ(z), without underflow
    return z + shift, math.sqrt(1 - shift * (z + shift))


def _exceeded_with(chance: float, z: float) -> float:
    """The x that the measurand exceeds with this chance, from Φ(z - x) = chance·Φ(z). Logarithms avoid underflow."""
    if z < _FAR_BELOW:
        return math.log(chance) / z
    return z - float(special.ndtri_exp(math.log(chance) + special.log_ndtr(z)))


def _shortest(p: float, z: float) -> tuple[float, float]:
    """Symmetric about the primary result if that leaves it above 0, and else from 0."""
    half = float(special.ndtri((1 + p * special.ndtr(z)) / 2))
    return (z - half, z + half) if z > half else (0.0, _exceeded_with(1 - p, z))
