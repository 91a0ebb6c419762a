"""Least squares for a straight line, and the tests of its fit (GUM H.3.2).

The line is taken about the weighted middle of the x values. Its level there is uncorrelated with its slope, and no
digits are lost on points far from the origin.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.errors import InputError
from gumsym.fitting.curves.equation import equation_of
from gumsym.fitting.curves.least_squares import Whitening, lengths, scale_of
from gumsym.fitting.curves.residuals import PATTERN_LEVEL, SCATTER_LEVEL, Departure, smooth_departure
from gumsym.fitting.curves.search import Misfit, minimum_of
from gumsym.inputs.readings import Data
from gumsym.modelling.model import as_model
from gumsym.notices import Notice
from gumsym.notices.fits import BENDING_POINTS, POINTS_ON_THE_LINE, SCATTER_BEYOND_U
from gumsym.numerics import Array, norm

_ROUNDING = 1e-14  # of the largest y: residuals below this are those of float arithmetic


class LineSolution(NamedTuple):
    middle: float
    centre: float  # the line at `middle`
    slope: float
    u_centre: float
    u_slope: float
    residuals: Array
    residual_sd: float
    chi_squared: float | None  # None where no u_y is known
    bend: Departure  # the part of the residuals that a quadratic term explains


def solve_line(xs: Data, ys: Data, u_y: Array | None) -> LineSolution:
    """The solver of `fit` works on the offsets of the readings, scaled to about 1, so they may be of any size."""
    count = len(xs)
    sds = np.ones(count) if u_y is None else u_y / u_y.min()
    middle, level = (float(np.average(data.offsets, weights=sds**-2.0)) for data in (xs, ys))
    across, up = xs.offsets - middle, ys.offsets - level
    width, height = scale_of(across), scale_of(up)
    equation = equation_of(as_model("y = centre + slope*x"), (("y", None), ("x", None)))
    misfit = Misfit(equation, [up / height, across / width], Whitening(sds))
    found = minimum_of(misfit, np.zeros(2))
    slope = float(found.values[1]) * height / width  # the centre is at 0, the weighted mean
    if not math.isfinite(slope):
        raise InputError("the slope is beyond the range of floats; change the unit of x or y")

    residuals = up - slope * across
    residual_sd = norm(residuals) / math.sqrt(count - 2) if count > 2 else 0.0
    sd = residual_sd if u_y is None else float(u_y.min())
    u_centre, u_slope = lengths(found.decomposition.root.T).tolist()
    chi = None if u_y is None else norm(found.misfit) * height / sd
    return LineSolution(
        middle=xs.at(middle),
        centre=ys.at(level),
        slope=slope,
        u_centre=sd * u_centre,
        u_slope=sd * u_slope / width,
        residuals=residuals,
        residual_sd=residual_sd,
        chi_squared=None if chi is None else chi * chi,
        bend=smooth_departure(found.misfit, found.decomposition, misfit.whitening, misfit.columns[1], 1),
    )


def fit_notices(found: LineSolution, xs: Data, ys: Data) -> list[Notice]:
    """The first thing that is wrong with the fit, if any is."""
    exact = found.residual_sd <= _ROUNDING * float(np.abs(ys.values).max())
    dof = len(xs) - 2
    if found.chi_squared is None:
        if exact:
            return [POINTS_ON_THE_LINE.notice()]
    elif dof and special.chdtrc(dof, found.chi_squared) < SCATTER_LEVEL:
        return [SCATTER_BEYOND_U.notice(chi_squared=found.chi_squared, dof=dof)]
    bends = not exact and found.bend.p_value < PATTERN_LEVEL
    return [BENDING_POINTS.notice(percent=100 * found.bend.share)] if bends else []
