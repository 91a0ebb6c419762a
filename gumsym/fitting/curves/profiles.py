"""Whether a parameter's linearised interval holds, by its profile (Bates and Watts 1988, 6.1).

With the parameter held at an end of its 95 % interval and the others fitted again, the sum of squares of a linear
fit rises by (k·s)². Where the root of the rise is far from that, the true interval ends somewhere else.
"""

import numpy as np

from gumsym.fitting.curves.adjustment import Adjustment
from gumsym.fitting.curves.least_squares import lengths
from gumsym.fitting.curves.search import Misfit
from gumsym.numerics import Array, norm

# The factor by which the root of the rise may be off. A tail of 2.5 % is then between 0.7 % and 6 %.
_MOST_DISTORTION = 1.25
_MOST_STEPS = 12
_MOST_HALVINGS = 6
_FLAT = 0.02  # of the expected rise: a step that promises less ends the search


def misleading(found: Adjustment, k: float) -> list[int]:
    """The places of the parameters whose interval, of k standard uncertainties, is off."""
    minimum, expected = found.minimum, k * found.sd
    if found.misfit.equation.is_linear or expected <= minimum.noise:
        return []
    root, least = minimum.decomposition.root, norm(minimum.misfit) ** 2
    low, high = (expected / _MOST_DISTORTION) ** 2, (expected * _MOST_DISTORTION) ** 2
    places = []
    for place, row in enumerate(root):
        to_the_end = root @ (row / norm(row)) * expected  # along which the others follow, if the fit is linear
        ends = (minimum.values + sign * to_the_end for sign in (1, -1))
        with np.errstate(all="ignore"):
            if not all(low < _profile(found.misfit, end, place, _FLAT * expected**2) - least < high for end in ends):
                places.append(place)
    return places


def _profile(misfit: Misfit, values: Array, held: int, tolerance: float) -> float:
    """The least sum of squares with one parameter held, by Gauss-Newton. NaN where the curve has no value."""
    free = np.arange(len(values)) != held
    squares = np.nan
    for _ in range(_MOST_STEPS):
        residuals, slopes = misfit.with_slopes(values)
        squares = float(residuals @ residuals)
        if not free.any() or not np.isfinite(squares + slopes.sum()):
            break
        scales = np.maximum(lengths(slopes[:, free]), np.finfo(float).tiny)
        step = np.zeros(len(values))
        step[free] = np.linalg.lstsq(slopes[:, free] / scales, -residuals, rcond=None)[0] / scales
        if norm(slopes @ step) ** 2 < tolerance:
            break
        trials = (values + step / 2**halvings for halvings in range(_MOST_HALVINGS))
        better = next((trial for trial in trials if norm(misfit.at(trial)) ** 2 < squares), None)
        if better is None:
            break
        values = better
    return squares
