"""Whether a parameter's linearised interval holds, by its profile (Bates and Watts 1988, 6.1).

With the parameter held at an end of its 95 % interval and the others fitted again, the sum of squares of a linear
fit rises by (k·s)². Where the root of the rise is far from that, the true interval ends somewhere else.
"""

import math

import numpy as np

from gumsym.fitting.curves.adjustment import Adjustment
from gumsym.fitting.curves.least_squares import lengths
from gumsym.fitting.curves.search import Misfit
from gumsym.notices import Notice
from gumsym.notices.fits import SKEWED_PARAMETERS
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.quantities.coverage import USUAL_P, t_factor

# The factor by which the root of the rise may be off. A tail of 2.5 % is then between 0.7 % and 6 %.
_MOST_DISTORTION = 1.25
_MOST_STEPS = 12
_MOST_HALVINGS = 6
_NEARLY_LINEAR = 0.25  # of the expected rise: a step that promises less is taken at its word


def skew_notices(found: Adjustment) -> list[Notice]:
    equation, minimum = found.misfit.equation, found.minimum
    if equation.is_linear and not found.has_uncertain_predictors:
        return []
    expected = t_factor(USUAL_P, math.inf if found.is_weighted else minimum.dof) * found.sd
    if expected <= minimum.noise:
        return []
    with np.errstate(all="ignore"):
        names = [name for place, name in enumerate(equation.parameters) if not _holds(found, place, expected)]
    return [SKEWED_PARAMETERS.notice(names, names=listing(names))] if names else []


def _holds(found: Adjustment, place: int, expected: float) -> bool:
    """Whether the root of the rise is near the `expected` one at both ends of the interval."""
    minimum = found.minimum
    root, least = minimum.decomposition.root, _squares(minimum.misfit)
    direction = root[place] / math.hypot(*root[place])  # along which the others follow, if the fit is linear
    for sign in (1, -1):
        end = minimum.values + sign * expected * (root @ direction)
        residuals = found.misfit.at(end)
        # A linear fit leaves nothing for the other parameters to take up. Only where much is left are they fitted.
        within = minimum.decomposition.q.T @ residuals
        left_over = _squares(within) - (direction @ within) ** 2
        if left_over < _NEARLY_LINEAR * expected**2:
            squares = _squares(residuals) - left_over
        else:
            squares = _profile(found.misfit, end, place, _NEARLY_LINEAR * expected**2)
        rise = (squares - least) / (expected * _widening(found, end)) ** 2  # which is 1 in a linear fit
        if not _MOST_DISTORTION**-2 < rise < _MOST_DISTORTION**2:
            return False
    return True


def _widening(found: Adjustment, values: Array) -> float:
    """A steeper curve turns more of the predictors' errors into misfit. This is the typical factor."""
    if found.errors is None or not found.has_uncertain_predictors:
        return 1.0
    before, after = (found.errors.own(found.carried_slopes(at)) for at in (found.minimum.values, values))
    ratios = np.divide(after, before, out=np.ones_like(before), where=before > 0)
    return float(np.median(ratios))


def _profile(misfit: Misfit, values: Array, held: int, tolerance: float) -> float:
    """The least sum of squares with one parameter held, by Gauss-Newton. NaN where the curve has no value."""
    free = np.arange(len(values)) != held
    squares = np.nan
    for _ in range(_MOST_STEPS):
        residuals, slopes = misfit.with_slopes(values)
        squares = _squares(residuals)
        if not free.any() or not np.isfinite(squares + slopes.sum()):
            break
        scales = np.maximum(lengths(slopes[:, free]), np.finfo(float).tiny)
        step = np.zeros(len(values))
        step[free] = np.linalg.lstsq(slopes[:, free] / scales, -residuals, rcond=None)[0] / scales
        promised = _squares(slopes @ step)
        if promised < tolerance:
            return squares - promised
        trials = (values + step / 2**halvings for halvings in range(_MOST_HALVINGS))
        better = next((trial for trial in trials if _squares(misfit.at(trial)) < squares), None)
        if better is None:
            break
        values = better
    return squares


def _squares(whitened: Array) -> float:
    return float(whitened @ whitened)
