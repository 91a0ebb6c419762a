"""`fit`: least squares for any equation, with an unknown scatter or with known errors in any of the columns."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gumsym.arguments import by_name, finite, key_name
from gumsym.errors import InputError, ModelError, UnitError, brief, nearest
from gumsym.fitting.curves.adjustment import Adjustment, adjusted
from gumsym.fitting.curves.curve import FittedCurve
from gumsym.fitting.curves.diagnosis import diagnosed, scatter_p_value
from gumsym.fitting.curves.equation import FitEquation, columns_used, equation_of, read_model
from gumsym.fitting.curves.parameters import estimates
from gumsym.fitting.curves.point_errors import PointErrors
from gumsym.fitting.curves.points import FitColumn, read_column
from gumsym.fitting.curves.profiles import misleading
from gumsym.fitting.curves.residuals import SCATTER_LEVEL
from gumsym.fitting.curves.result import Fit
from gumsym.fitting.curves.unwrapping import on_the_circle, turn_if_wrapped
from gumsym.inputs.directions import read_turn
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.type_b import normal
from gumsym.modelling.model import Model
from gumsym.notices import Notice, issue
from gumsym.notices.fits import ANGLES_OFF_THE_CIRCLE, SCATTER_ADDED, SKEWED_PARAMETERS, WIDE_ON_THE_CIRCLE
from gumsym.numerics import Array, norm
from gumsym.phrases import listing, phrase
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.turns import Turn, period_of, wrap
from gumsym.units import convert, full_turn, is_known, parse, unit_text

# Of a turn. Residuals that are spread evenly have 0.29, and a wrong count of turns can fit them down to about this.
_WIDEST_SCATTER = 0.125


def fit(model: Any, data: Any, *, start: Any = None, u: Any = None, units: Any = None, period: Any = None) -> Fit:
    """Fit one equation to the columns of `data`. Every name in it that is no column is a parameter.

    `data` is a mapping, a DataFrame or a table, of numbers or quantities. `u` gives a column of numbers its standard
    uncertainty: one number, one for each point, or a covariance matrix. With none, the scatter is estimated from the
    residuals. `start` is needed only for parameters that enter non-linearly. `units` gives those of columns, and
    those in which to report parameters. With a `period`, or a range, the response is fitted on the circle.
    """
    keys = _keys_of(data)
    read = read_model(model, keys)
    names = columns_used(read, list(keys))
    asked = {name: unit_text(unit) for name, unit in _options("units", units, [*names, *read.inputs]).items()}
    given = {name: data[keys[name]] for name in names}
    columns = _read_columns(given, _units_in(read, names[0]) | asked, _options("u", u, names))
    column_units = tuple((name, column.unit) for name, column in zip(names, columns))
    equation = equation_of(read, column_units)
    first = _starting_values(equation, _options("start", start, equation.parameters), asked, list(keys))
    turn = _turn(read, equation, columns, period)

    errors = PointErrors(columns) if any(column.u is not None and column.u.any() for column in columns) else None
    found, observed, remarks = _solved(equation, columns, errors, first, turn)
    residuals = -equation.misfit(observed, found.minimum.values)
    if not found.is_weighted:  # the solver's own may have been refined
        residuals = -found.minimum.misfit * found.misfit.whitening.sds
    residual_sd = norm(residuals) / math.sqrt(found.minimum.dof) if found.minimum.dof else 0.0

    weights = errors.weight_dof(found.column_slopes) if errors and found.is_weighted else None
    doubts = [*diagnosed(found, observed, weights), *_angle_notices(residuals, residual_sd, equation, turn), *remarks]
    doubts += [*equation.form.notices, *(notice for column in columns for notice in column.notices)]
    notices = tuple(dict.fromkeys(doubts))
    numbers, scatter = estimates(found, errors)
    basis = _basis(found, errors)
    plain = {name: revised(item, notices=notices, basis=basis) for name, item in zip(equation.parameters, numbers)}
    skewed = _skew_notices(found)
    issue([*notices, *skewed])
    return Fit(
        n=len(residuals),
        dof=found.minimum.dof,
        residual_sd=residual_sd,
        chi_squared=found.chi_squared,
        parameters=_reported(found, plain, asked, skewed, turn),
        residuals=residuals,
        notices=(*notices, *skewed),
        _curve=FittedCurve(read, column_units, plain, dict(zip(names, observed)), turn),
        _u={name: column.u for name, column in zip(names, columns) if column.u is not None},
        _scatter=scatter or _stated_scatter(columns[0]),
    )


def _keys_of(data: Any) -> dict[str, object]:
    """The keys of the data by their names. No column is read, since a table may hold text beside its numbers."""
    if not hasattr(data, "keys") or not hasattr(data, "__getitem__"):
        raise InputError(f"data must map names to columns, as a dict, a DataFrame or a table does, got {brief(data)}")
    return {key_name(key): key for key in data.keys() if isinstance(key, str) or hasattr(key, "is_Symbol")}  # noqa: SIM118


def _options(option: str, given: Any, allowed: Collection[str]) -> dict[str, Any]:
    options = {} if given is None else by_name(given, option)
    for name in options:
        if name not in allowed:
            raise InputError(f"{option} names '{name}'{nearest(name, allowed)}, but it takes only {listing(allowed)}")
    return options


def _units_in(model: Model, response: str) -> dict[str, str | None]:
    """Those that the model itself states."""
    output = model.outputs[-1]
    return {**model.empirical.get(output, {}), response: model.units.get(output)}


def _read_columns(given: Mapping[str, Any], units: Mapping[str, str | None], u: Mapping[str, Any]) -> list[FitColumn]:
    check_rows({**given, **{f"u['{name}']": stated for name, stated in u.items()}})
    columns = [
        read_column(name, column, units.get(name), u.get(name), u_field=f"u['{name}']")
        for name, column in given.items()
    ]
    if len({len(column.values) for column in columns}) > 1:
        counts = ", ".join(f"'{name}' has {len(column.values)}" for name, column in zip(given, columns))
        raise InputError(f"the columns must have a value for each point, but {counts}")
    return columns


def _starting_values(
    equation: FitEquation, start: Mapping[str, Any], asked: Mapping[str, str | None], columns: Sequence[str]
) -> Array:
    """NaN where none is given. A bare number is in the unit in which its parameter is reported."""
    names = equation.parameters
    unused = [name for name in columns if name not in equation.units]
    if unused and not equation.predictors and len(names) > 1:
        raise InputError(f"none of {listing(names)} is a column of the data, which have {listing(columns)}")
    lacking = [name for place, name in enumerate(names) if name not in start and not equation.linear_among([place])]
    if lacking:
        example = ", ".join(f"'{name}': ..." for name in lacking)
        raise InputError(f"a parameter that enters non-linearly needs a starting value; give start={{{example}}}")
    values = np.full(len(names), np.nan)
    for name, given in start.items():
        try:
            item = as_quantity(given)
            unit = _own_unit(equation, name, asked)
            values[names.index(name)] = finite("it", convert(item.value, item.unit or asked.get(name), unit))
        except (InputError, UnitError) as error:
            raise type(error)(f"the start of '{name}': {error}") from None
    return values


def _own_unit(equation: FitEquation, name: str, asked: Mapping[str, str | None]) -> str | None:
    """The unit in which a parameter is fitted. A pure number converts to % or degrees; any other unit labels it."""
    unit, wanted = equation.form.parameter_units[name], asked.get(name)
    if unit or not wanted:
        return unit
    converts = any(equation.units.values()) and is_known(wanted) and not parse(wanted).dimension
    return "1" if converts else wanted


def _turn(model: Model, equation: FitEquation, columns: Sequence[FitColumn], period: object) -> Turn | None:
    response = columns[0]
    stated = model.periods.get(model.outputs[-1]) if period is None else read_turn(period, response.unit)
    if not equation.is_transformed:
        return stated or response.turn or turn_if_wrapped([column.values for column in columns], response.unit)
    if stated:
        raise ModelError("a periodic response must stand alone on the left side")
    return None


def _solved(
    equation: FitEquation, columns: Sequence[FitColumn], errors: PointErrors | None, start: Array, turn: Turn | None
) -> tuple[Adjustment, list[Array], list[Notice]]:
    """The fit, the columns with a periodic response unwrapped, and any remark on the method."""
    observed, period = [column.values for column in columns], period_of(turn)
    _check_count(len(observed[0]), equation, is_weighted=errors is not None)
    if period:
        found, observed[0] = on_the_circle(equation, observed, errors, start, period)
    else:
        found = adjusted(equation, observed, errors, start)
    _check_count(len(observed[0]), equation, is_weighted=found.is_weighted)
    # A response with no stated uncertainty is exact only if the errors of the predictors explain the residuals.
    is_in_doubt = errors is not None and columns[0].u is None
    if errors and is_in_doubt and scatter_p_value(found, errors.weight_dof(found.column_slopes)) < SCATTER_LEVEL:
        remark = SCATTER_ADDED.notice(name=equation.response)
        return adjusted(equation, observed, None, found.minimum.values), observed, [remark]
    return found, observed, []


def _check_count(count: int, equation: FitEquation, *, is_weighted: bool) -> None:
    least = len(equation.parameters) + (not is_weighted)
    if count < least:
        unless = "" if is_weighted else f", or {least - 1} with known uncertainties"
        raise InputError(f"to fit {listing(equation.parameters)} takes at least {least} points{unless}, got {count}")


def _angle_notices(residuals: Array, sd: float, equation: FitEquation, turn: Turn | None) -> list[Notice]:
    period = period_of(turn)
    if period:
        return [WIDE_ON_THE_CIRCLE.notice(percent=100 * sd / period)] if sd > _WIDEST_SCATTER * period else []
    natural = full_turn(equation.left_unit)
    return [ANGLES_OFF_THE_CIRCLE.notice(turn=natural)] if natural and np.ptp(residuals) > natural / 2 else []


def _skew_notices(found: Adjustment) -> list[Notice]:
    k = t_factor(0.95, math.inf if found.is_weighted else found.minimum.dof)
    names = [found.misfit.equation.parameters[place] for place in misleading(found, k)]
    return [SKEWED_PARAMETERS.notice(names, names=listing(names))] if names else []


def _basis(found: Adjustment, errors: PointErrors | None) -> str:
    count = len(found.minimum.misfit)
    if errors is None or not found.is_weighted:
        return phrase("ordinary least squares on {count} points", count=count)
    if errors.uncertain != [0]:
        return phrase("generalised distance regression on {count} points", count=count)
    if found.misfit.whitening.directions is not None:
        return phrase("generalised least squares on {count} points", count=count)
    return phrase("weighted least squares on {count} points", count=count)


def _stated_scatter(response: FitColumn) -> Quantity | None:
    """One u for all the points holds for a new reading too."""
    stated = response.stated
    if stated is None or stated.ndim > 1 or np.ptp(stated) or not stated[0]:
        return None
    return normal(0.0, float(stated[0]))


def _reported(
    found: Adjustment,
    plain: Mapping[str, Quantity],
    asked: Mapping[str, str | None],
    skewed: Sequence[Notice],
    turn: Turn | None,
) -> dict[str, Quantity]:
    """The parameters with their units and their own notices."""
    equation = found.misfit.equation
    slopes = equation.with_slopes(found.misfit.columns, found.minimum.values)[:, 1:]
    reported = {}
    for (name, item), slope in zip(plain.items(), slopes.T):
        own = [notice for notice in skewed if name in notice.inputs]
        unit = _own_unit(equation, name, asked)
        item = revised(item, unit=unit, notices=(*item.notices, *own))
        if turn and (np.abs(slope) == 1).all():  # the offset of a periodic response is periodic itself
            item = revised(replace(item, value=wrap(item.value, turn)), turn=turn)
        try:
            reported[name] = item.to(asked.get(name) or unit)
        except UnitError as error:
            raise UnitError(f"parameter '{name}': {error}") from None
    return reported
