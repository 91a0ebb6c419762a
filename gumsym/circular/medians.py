"""The median of angles."""

import math

import numpy as np

from gumsym.numerics import Array
from gumsym.turns import shortest

_TIE = 1e-11  # relative: sums of distances that differ by less are equal but for rounding


def circular_median(deviations: Array, weights: Array) -> float:
    """The direction with the least weighted sum of distances to the angles; the middle, where a whole arc has it.

    The sum is linear between the angles, so one of them has its least value. All are in radians from -π to π.
    """
    order = np.argsort(deviations)
    angles, weights = deviations[order], weights[order]
    totals = _summed_distances(angles, angles, weights)
    least = max(totals.min() * (1 + _TIE), totals.min())  # rounding may leave a sum of 0 just below it
    best = angles[totals <= least]
    ends = np.sort(shortest(best - best[0], math.tau))[[0, -1]]
    middle = shortest(float(best[0] + ends.mean()), math.tau)
    if _summed_distances(np.array([middle]), angles, weights)[0] <= least:
        return float(middle)
    return float(best[np.abs(best).argmin()])  # separate arcs tie, so take the one nearest to the mean


def _summed_distances(centres: Array, angles: Array, weights: Array) -> Array:
    """From each centre to angles in rising order: along the line, less what the other way round saves."""
    weight_below = np.append(0, np.cumsum(weights))
    sum_below = np.append(0, np.cumsum(weights * angles))

    def short_of(points: Array) -> Array:
        """Σ w·(point - angle) over the angles below each point."""
        places = np.searchsorted(angles, points)
        return np.asarray(points * weight_below[places] - sum_below[places])

    def past(points: Array) -> Array:
        places = np.searchsorted(angles, points)
        return np.asarray(sum_below[-1] - sum_below[places] - points * (weight_below[-1] - weight_below[places]))

    saved = 2 * (short_of(centres - math.pi) + past(centres + math.pi))
    return short_of(centres) + past(centres) - saved
