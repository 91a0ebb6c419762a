"""Doubts that come from the uncertainties of the points: weights that are noisy, and what biases the curve."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from gumsym.fitting.curves.adjustment import Adjustment
from gumsym.fitting.curves.least_squares import Decomposition
from gumsym.fitting.curves.point_errors import PointErrors
from gumsym.fitting.curves.points import FitColumn
from gumsym.notices import Notice
from gumsym.notices.fits import (
    DILUTED_SLOPE,
    NOISY_WEIGHTS,
    PULLED_BY_CORRELATION,
    PULLED_BY_THE_BEND,
    PULLED_BY_WEIGHTS,
    VAGUE_PREDICTOR,
)
from gumsym.numerics import Array, norm

_FEWEST_WEIGHT_DOF = 12  # with fewer in each weight, a 95 % interval covers less than about 92 %
# A "pull" is a bias of the parameters, in units of their u.
_PULL_LEVEL = 0.002  # of the test for one, which so raises a false alarm in one sound fit of 500
_LEAST_PULL = 0.4  # a smaller one takes less than 2 % from the coverage
_MOST_OF_THE_SPREAD = 0.33  # of a predictor, as its error after the adjustment: the u of a slope is then 10 % low
_ROUNDING = 1e-9  # relative: a smaller difference is that of floats


def weight_notices(found: Adjustment, response: FitColumn) -> list[Notice]:
    if not found.is_weighted:
        return _dilution_notices(found)
    if not found.minimum.dof:
        return []
    pulls = _correlation_notices(found) or _following_notices(found, response)
    return _noise_notices(found) + pulls + _predictor_notices(found)


def _dilution_notices(found: Adjustment) -> list[Notice]:
    """Ordinary least squares lowers a slope by the part of the variance of x that is error (Fuller 1987, 1.1)."""
    errors, minimum = found.errors, found.minimum
    if errors is None or not minimum.sd:
        return []
    slopes, names = found.carried_slopes(minimum.values), list(found.misfit.equation.units)
    for at, u in _own_u_of_predictors(errors, slopes).items():
        spread = found.misfit.columns[at].std()
        if not (u.any() and spread):
            continue
        # The slope is low by (u/spread)² of itself, so over one spread the curve is off by this much.
        bias = slopes[:, at] * u * (u / spread)
        pull = norm(found.misfit.whitening(bias)) / minimum.sd
        if pull > _LEAST_PULL:
            return [DILUTED_SLOPE.notice([names[at]], name=names[at], response=names[0], pull=pull)]
    return []


def _own_u_of_predictors(errors: PointErrors, slopes: Array) -> dict[int, Array]:
    """By the place of each uncertain predictor, the part of its u that each point has to itself."""
    places = np.arange(slopes.shape[1])
    return {at: errors.own(np.ones_like(slopes) * (places == at)) for at in errors.uncertain if at}


def _noise_notices(found: Adjustment) -> list[Notice]:
    """A point that happened to scatter little gets too much weight, which the dof of the result do not allow for."""
    weights = found.weight_dof
    if weights is None or weights.is_pooled:
        return []
    inverse_dof = float(np.average(1 / weights.of_points, weights=found.minimum.decomposition.leverages))
    return [NOISY_WEIGHTS.notice(dof=1 / inverse_dof)] if inverse_dof * _FEWEST_WEIGHT_DOF > 1 else []


def _following_notices(found: Adjustment, response: FitColumn) -> list[Notice]:
    """A u that rises with each reading, such as its root, gives those that fell low by chance too much weight.

    The pull is the step that the fit would take with each u read off at the curve.
    """
    minimum, u = found.minimum, response.u
    if u is None or not u.all() or found.has_uncertain_predictors:
        return []
    if response.widths:  # a u that is declared to follow the value is taken at the curve already
        return []
    sizes = np.abs(response.values)
    order = np.argsort(sizes)
    is_correlated = found.misfit.whitening.directions is not None
    falls_somewhere = (np.diff(u[order]) < -_ROUNDING * u.max()).any()
    if is_correlated or falls_somewhere:
        return []
    on_the_curve = np.abs(response.values - np.sign(found.column_slopes[:, 0]) * minimum.misfit * u)
    ratios = u / np.interp(on_the_curve, sizes[order], u[order])
    pull = norm(minimum.decomposition.q.T @ (minimum.misfit * (ratios**2 - 1)))
    return [PULLED_BY_WEIGHTS.notice(pull=pull)] if pull > _LEAST_PULL else []


def _predictor_notices(found: Adjustment) -> list[Notice]:
    """ISO/TS 28037 takes the adjusted predictors for the true ones. What is left of their errors may be too much."""
    errors = found.errors
    if errors is None or not errors.in_predictors:
        return []
    slopes, names = found.carried_slopes(found.minimum.values), list(found.misfit.equation.units)
    left = {}
    for at, u in _own_u_of_predictors(errors, slopes).items():
        # The adjustment takes out as much of a predictor's variance as that has of the variance of the misfit.
        share = (slopes[:, at] * u / found.misfit.whitening.sds) ** 2
        left[at] = u * np.sqrt(np.maximum(1 - share, 0))
        x = found.misfit.columns[at]
        if np.ptp(x) and np.median(left[at]) > _MOST_OF_THE_SPREAD * x.std():
            return [VAGUE_PREDICTOR.notice([names[at]], name=names[at])]
    pull = _pull_of_the_bend(found, left)
    return [PULLED_BY_THE_BEND.notice(pull=pull)] if pull > _LEAST_PULL + found.minimum.noise else []


def _pull_of_the_bend(found: Adjustment, left: Mapping[int, Array]) -> float:
    """Points with errors along a bent curve fall to its inner side, and no number of them averages that out.

    The bias is half the curvature times the variance that is left in the adjusted predictor (Fuller 1987, 3.2).
    """
    misfit, values = found.misfit, found.minimum.values
    middle = misfit.equation.misfit(misfit.columns, values)
    bias = np.zeros_like(middle)
    for at, u in left.items():
        for sign in (1, -1):
            moved = [column + sign * u * (place == at) for place, column in enumerate(misfit.columns)]
            bias += (misfit.equation.misfit(moved, values) - middle) / 2
    return norm(found.minimum.decomposition.q.T @ misfit.whitening(np.nan_to_num(bias)))


def _correlation_notices(found: Adjustment) -> list[Notice]:
    """Peelle's puzzle, where a covariance that was computed from the readings holds their noise.

    The correlations then move the curve further from that of the same weights without them than they can by chance
    (Hausman, Econometrica 46, 1251).
    """
    minimum, whitening = found.minimum, found.misfit.whitening
    if whitening.directions is None:
        return []
    slopes = found.misfit.equation.with_slopes(found.misfit.columns, minimum.values)[:, 1:]
    uncorrelated = Decomposition(slopes / whitening.sds[:, None])
    # Its parameters follow the whitened errors along these directions, and those of the fit only along its own.
    followed = whitening.unstretched(uncorrelated.q)
    beyond = minimum.decomposition.remainder(followed)
    directions, sizes, _ = np.linalg.svd(beyond, full_matrices=False)
    directions = directions[:, sizes > _ROUNDING * norm(followed)]
    if not directions.size:
        return []
    is_beyond_chance = special.chdtrc(directions.shape[1], norm(directions.T @ minimum.misfit) ** 2) < _PULL_LEVEL
    pull = norm(np.linalg.solve(followed.T @ minimum.decomposition.q, beyond.T @ minimum.misfit))
    return [PULLED_BY_CORRELATION.notice(pull=pull)] if is_beyond_chance and pull > _LEAST_PULL else []
