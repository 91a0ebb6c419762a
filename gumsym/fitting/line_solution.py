"""Least squares for a straight line, and the tests of its fit (GUM H.3.2).

The line is taken about the weighted middle of the x values. Its level there is uncorrelated with its slope, and no
digits are lost on points far from the origin.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.errors import InputError
from gumsym.inputs.readings import Data
from gumsym.notices import Notice
from gumsym.notices.fits import BENDING_POINTS, POINTS_ON_THE_LINE, SCATTER_BEYOND_U
from gumsym.numerics import Array, norm

_ROUNDING = 1e-14  # of the largest y: residuals below this are those of float arithmetic

# The levels of the two tests. Low, so that a laboratory that fits a line every day meets few false alarms.
_BEND_LEVEL = 0.005
_SCATTER_LEVEL = 0.01
_FEWEST_FOR_A_BEND = 5  # points; a parabola through fewer leaves its test one dof at most


class LineSolution(NamedTuple):
    middle: float
    centre: float  # the line at `middle`
    slope: float
    u_centre: float
    u_slope: float
    residuals: Array
    residual_sd: float
    chi_squared: float | None  # None where no u_y is known
    root_weights: Array


def solve_line(xs: Data, ys: Data, u_y: Array | None) -> LineSolution:
    """No variance is formed on the way, so the data may be of any size that floats hold."""
    count = len(xs)
    roots = np.ones(count) if u_y is None else u_y.min() / u_y
    middle = float(np.average(xs.offsets, weights=roots**2))
    centre = float(np.average(ys.offsets, weights=roots**2))
    across, up = xs.offsets - middle, ys.offsets - centre
    reach = norm(roots * across)
    slope = float(np.sum(roots * across / reach * (roots * up))) / reach
    if not math.isfinite(slope):
        raise InputError("the slope is beyond the range of floats; change the unit of x or y")

    residuals = up - slope * across
    residual_sd = norm(residuals) / math.sqrt(count - 2) if count > 2 else 0.0
    if u_y is None:
        sd, chi_squared = residual_sd, None
    else:
        scores = [residual / u for residual, u in zip(residuals.tolist(), u_y.tolist())]
        sd, chi_squared = float(u_y.min()), sum(score * score for score in scores)
    return LineSolution(
        middle=xs.at(middle),
        centre=ys.at(centre),
        slope=slope,
        u_centre=sd / norm(roots),
        u_slope=sd / reach,
        residuals=residuals,
        residual_sd=residual_sd,
        chi_squared=chi_squared,
        root_weights=roots,
    )


def fit_notices(found: LineSolution, xs: Data, ys: Data) -> list[Notice]:
    """The first thing that is wrong with the fit, if any is."""
    exact = found.residual_sd <= _ROUNDING * float(np.abs(ys.values).max())
    dof = len(xs) - 2
    if found.chi_squared is None:
        if exact:
            return [POINTS_ON_THE_LINE.notice()]
    elif dof and special.chdtrc(dof, found.chi_squared) < _SCATTER_LEVEL:
        return [SCATTER_BEYOND_U.notice(chi_squared=found.chi_squared, dof=dof)]
    return [] if exact else _bend_notices(found, xs)


def _bend_notices(found: LineSolution, xs: Data) -> list[Notice]:
    """A t test of a quadratic term, through the part of the residuals that it explains."""
    if len(xs) < _FEWEST_FOR_A_BEND or len(np.unique(xs.offsets)) < 3:
        return []
    powers = np.vander(xs.deviations / xs.sd, 3, increasing=True)
    basis, _ = np.linalg.qr(powers * found.root_weights[:, None])
    residuals = found.root_weights * found.residuals
    explained = float(basis[:, 2] @ (residuals / (norm(residuals) or 1))) ** 2
    p_value = special.betainc((len(xs) - 3) / 2, 0.5, max(1 - explained, 0))
    return [BENDING_POINTS.notice(percent=100 * explained)] if p_value < _BEND_LEVEL else []
