"""`fit`: least squares for any equation, with an unknown scatter or with known errors in any of the columns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gumsym.errors import InputError, UnitError
from gumsym.fitting.curves.adjustment import Adjustment, adjusted
from gumsym.fitting.curves.curve import FittedCurve
from gumsym.fitting.curves.diagnosis import angle_notices, diagnosed, scatter_p_value
from gumsym.fitting.curves.equation import FitEquation
from gumsym.fitting.curves.parameters import estimates
from gumsym.fitting.curves.point_errors import PointErrors
from gumsym.fitting.curves.points import FitColumn
from gumsym.fitting.curves.posing import FitProblem, own_unit, posed_fit
from gumsym.fitting.curves.profiles import skew_notices
from gumsym.fitting.curves.residuals import SCATTER_LEVEL
from gumsym.fitting.curves.result import Fit
from gumsym.fitting.curves.unwrapping import on_the_circle
from gumsym.fitting.curves.weighting import weight_notices
from gumsym.inputs.type_b import normal
from gumsym.notices import Notice, issue
from gumsym.notices.fits import SCATTER_ADDED
from gumsym.numerics import Array, norm
from gumsym.phrases import listing, phrase
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import Quantity
from gumsym.turns import period_of, wrap


def fit(model: Any, data: Any, *, start: Any = None, u: Any = None, units: Any = None, period: Any = None) -> Fit:
    """Fit one equation to the columns of `data`. Every name in it that is not in the data is a parameter.

    `data` is a mapping, a DataFrame or a table, of numbers or quantities; a single one holds for all the points. `u`
    gives a column of numbers its standard uncertainty: one for all, one for each point, a covariance matrix, or the
    name of a column. With none, the scatter is estimated from the residuals. `start` is needed only for parameters
    that enter non-linearly. `units` gives those of columns, and those in which to report parameters. With a `period`,
    or a range, the response is fitted on the circle.
    """
    problem = posed_fit(model, data, start, u, units, period)
    equation, columns = problem.equation, problem.columns
    found, observed, remarks = _solved(problem)
    dof = found.minimum.dof
    residuals = _residuals(found, observed)
    residual_sd = norm(residuals) / math.sqrt(dof) if dof else 0.0

    doubts = [
        *diagnosed(found, observed),
        *angle_notices(residuals, residual_sd, equation.left_unit, problem.turn),
        *weight_notices(found, columns[0]),
        *remarks,
        *problem.notices,
        *equation.form.notices,
        *(notice for column in columns for notice in column.notices),
    ]
    notices = tuple(dict.fromkeys(doubts))
    numbers, scatter = estimates(found)
    basis = _basis(found)
    plain = {name: revised(item, notices=notices, basis=basis) for name, item in zip(equation.parameters, numbers)}
    skewed = skew_notices(found)
    parameters = _reported(problem, found, plain, skewed)
    issue([*notices, *skewed])
    points = dict(zip(equation.units, observed))
    readings = {name: column.reading for name, column in zip(points, columns) if column.reading != "plain"}
    return Fit(
        n=len(residuals),
        dof=dof,
        residual_sd=residual_sd,
        chi_squared=found.chi_squared,
        parameters=parameters,
        residuals=residuals,
        notices=(*notices, *skewed),
        _curve=FittedCurve(
            problem.model, tuple(equation.units.items()), plain, points, problem.constants, problem.turn, readings
        ),
        _u={name: column.u for name, column in zip(points, columns) if column.u is not None},
        _scatter=scatter or _stated_scatter(columns[0]),
    )


def _solved(problem: FitProblem) -> tuple[Adjustment, list[Array], list[Notice]]:
    """The fit, the columns with a periodic response unwrapped, and any remark on the method."""
    equation, columns = problem.equation, problem.columns
    errors = PointErrors(columns) if any(column.u is not None and column.u.any() for column in columns) else None
    observed, period = [column.values for column in columns], period_of(problem.turn)
    _check_count(len(observed[0]), equation, is_weighted=errors is not None)
    if period:
        found, observed[0] = on_the_circle(equation, observed, errors, problem.start, period)
    else:
        found = adjusted(equation, observed, errors, problem.start)
    _check_count(len(observed[0]), equation, is_weighted=found.is_weighted)
    # A response with no stated uncertainty is exact only if the errors of the predictors explain the residuals.
    if columns[0].u is None and scatter_p_value(found) < SCATTER_LEVEL:
        unweighted = adjusted(equation, observed, None, found.minimum.values)
        return replace(unweighted, errors=errors), observed, [SCATTER_ADDED.notice(name=equation.response)]
    return found, observed, []


def _residuals(found: Adjustment, observed: Sequence[Array]) -> Array:
    """The left side less the right, at the points as they were observed."""
    if found.is_weighted:
        return -found.misfit.equation.misfit(observed, found.minimum.values)
    return -found.minimum.misfit * found.misfit.whitening.sds  # the solver's own, which may have been refined


def _check_count(count: int, equation: FitEquation, *, is_weighted: bool) -> None:
    least = len(equation.parameters) + (not is_weighted)
    if count < least:
        unless = "" if is_weighted else f", or {least - 1} with known uncertainties"
        raise InputError(f"to fit {listing(equation.parameters)} takes at least {least} points{unless}, got {count}")


def _basis(found: Adjustment) -> str:
    count = len(found.minimum.misfit)
    if not found.is_weighted:
        return phrase("ordinary least squares on {count} points", count=count)
    if found.has_uncertain_predictors:
        return phrase("generalised distance regression on {count} points", count=count)
    if found.misfit.whitening.directions is not None:
        return phrase("generalised least squares on {count} points", count=count)
    return phrase("weighted least squares on {count} points", count=count)


def _stated_scatter(response: FitColumn) -> Quantity | None:
    """One u for all the points holds for a new reading too."""
    stated = response.stated
    if stated is None or response.widths:
        return None
    is_one_for_all = stated.ndim == 1 and not np.ptp(stated)
    return normal(0.0, float(stated[0])) if is_one_for_all and stated[0] else None


def _reported(
    problem: FitProblem, found: Adjustment, plain: Mapping[str, Quantity], skewed: Sequence[Notice]
) -> dict[str, Quantity]:
    """The parameters with their units and their own notices."""
    offsets = _offsets(found) if problem.turn else []
    reported = {}
    for name, number in plain.items():
        own = [notice for notice in skewed if name in notice.inputs]
        unit = own_unit(problem.equation, name, problem.asked)
        item = revised(number, unit=unit, notices=(*number.notices, *own))
        if name in offsets:  # the offset of a periodic response is periodic itself
            item = revised(replace(item, value=wrap(item.value, problem.turn)), turn=problem.turn)
        try:
            reported[name] = item.to(problem.asked.get(name) or unit)
        except UnitError as error:
            raise UnitError(f"parameter '{name}': {error}") from None
    return reported


def _offsets(found: Adjustment) -> list[str]:
    """The parameters that are added to the curve as they are."""
    equation = found.misfit.equation
    slopes = equation.with_slopes(found.misfit.columns, found.minimum.values)[:, 1:]
    return [name for name, slope in zip(equation.parameters, slopes.T) if (np.abs(slope) == 1).all()]
