"""From the arguments of `fit` to an equation, its columns and its start."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any, NamedTuple

import numpy as np

from gumsym.arguments import by_name, finite, key_name
from gumsym.errors import InputError, ModelError, UnitError, brief, nearest
from gumsym.fitting.curves.equation import FitEquation, columns_used, equation_of, read_model
from gumsym.fitting.curves.frames import name_and_unit, with_unit_of
from gumsym.fitting.curves.points import FitColumn, constant_column, is_sequence, read_column
from gumsym.fitting.curves.reading_off import in_unit
from gumsym.fitting.curves.unwrapping import turn_if_wrapped
from gumsym.inputs.directions import read_turn
from gumsym.inputs.pairing import check_rows
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.notices.fits import PARAMETER_LIKE_A_COLUMN, UNCERTAINTIES_NOT_USED
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.quantities.quantity import Quantity, as_quantity, named_quantity
from gumsym.turns import Turn
from gumsym.units import convert, is_known, parse, unit_text

_LETTERS_OF_PREDICTORS = ("t", "x", "y", "z")
_LEAST_LETTERS = 3  # shorter names are alike by chance
_LEAST_LIKENESS = 0.75  # that of four letters with one wrong, or two swapped


class FitProblem(NamedTuple):
    model: Model
    equation: FitEquation
    columns: list[FitColumn]  # the response, and then the predictors
    constants: dict[str, Quantity]  # predictors that were given once for all the points
    start: Array  # NaN where none is given
    asked: dict[str, str | None]  # the units in `units=`
    turn: Turn | None
    notices: list[Notice]


def posed_fit(model: Any, data: Any, start: Any, u: Any, units: Any, period: Any) -> FitProblem:
    keys = _keys_of(data)
    read = read_model(model, keys)
    names = columns_used(read, list(keys))
    asked = {name: unit_text(unit) for name, unit in _options("units", units, [*names, *read.inputs]).items()}
    columns, constants = _columns_and_constants(data, keys, names, u, _units_in(read, names[0]) | asked)

    equation = equation_of(read, tuple((name, column.unit) for name, column in columns.items()))
    unused = [name for name in keys if name not in names]
    _check_names(equation, unused, constants)
    first = _starting_values(equation, _options("start", start, equation.parameters), asked)
    listed = list(columns.values())
    doubts = [
        PARAMETER_LIKE_A_COLUMN.notice(name=name, column=column)
        for name in equation.parameters
        for column in unused
        if _may_be_misspelt(name, column)
    ]
    doubts += [
        UNCERTAINTIES_NOT_USED.notice(name=name, column=heading)
        for name, column in columns.items()
        for heading in (str(keys[other]) for other in unused)
        if column.stated is None and not column.quantities and _heads_uncertainties_of(name, heading)
    ]
    return FitProblem(read, equation, listed, constants, first, asked, _turn(read, equation, listed, period), doubts)


def _columns_and_constants(
    data: Any, keys: Mapping[str, object], names: Sequence[str], u: Any, units: Mapping[str, str | None]
) -> tuple[dict[str, FitColumn], dict[str, Quantity]]:
    """A column for each of the `names`; and apart, those predictors that were given once for all the points."""
    given = {name: data[keys[name]] for name in names}
    headed = {name: with_unit_of(keys[name], item, ()) for name, item in given.items()}
    constants = {name: named_quantity(name, headed[name]) for name in names[1:] if not is_sequence(given[name])}

    u = _options("u", u, [name for name in names if name not in constants])
    headings = {name: _heading_of(item, keys) for name, item in u.items()}
    stated = {name: data[headings[name]] if _names_a_column(item, keys) else item for name, item in u.items()}
    check_rows({**given, **{f"u['{name}']": item for name, item in stated.items()}})
    stated = {name: with_unit_of(headings[name], item, names) for name, item in stated.items()}

    columns = _read_columns(headed, constants, units, stated)
    return columns, {name: in_unit(item, columns[name].unit) for name, item in constants.items()}


def _keys_of(data: Any) -> dict[str, object]:
    """The keys of the data by their names. No column is read, since a table may hold text beside its numbers."""
    if not hasattr(data, "keys") or not hasattr(data, "__getitem__"):
        raise InputError(f"data must map names to columns, as a dict, a DataFrame or a table does, got {brief(data)}")
    keys = {key_name(key): key for key in data.keys() if isinstance(key, str) or hasattr(key, "is_Symbol")}  # noqa: SIM118
    short = {text: found[0] for text in keys if (found := name_and_unit(text, ()))}  # `x` for `x [mV]`
    uses = Counter([*keys, *short.values()])  # a name that two columns share is that of neither
    return {short[text] if text in short and uses[short[text]] == 1 else text: key for text, key in keys.items()}


def _heading_of(u: Any, keys: Mapping[str, object]) -> object:
    """That of a column of uncertainties, be it named or given."""
    return keys.get(u, u) if _names_a_column(u, keys) else getattr(u, "name", None)


def _names_a_column(u: object, keys: Mapping[str, object]) -> bool:
    """Columns without headings are named by their numbers, but a u of "3" is 3."""
    return isinstance(u, str) and (u in keys or u in keys.values()) and not u.isdigit()


def _options(option: str, given: Any, allowed: Collection[str]) -> dict[str, Any]:
    options = {} if given is None else by_name(given, option)
    for name in options:
        if name not in allowed:
            takes = listing(dict.fromkeys(allowed))
            raise InputError(f"{option} names '{name}'{nearest(name, allowed)}, but it takes only {takes}")
    return options


def _units_in(model: Model, response: str) -> dict[str, str | None]:
    """Those that the model itself states."""
    output = model.outputs[-1]
    return {**model.empirical.get(output, {}), response: model.units.get(output)}


def _read_columns(
    given: Mapping[str, Any], constants: Mapping[str, Quantity], units: Mapping[str, str | None], u: Mapping[str, Any]
) -> dict[str, FitColumn]:
    columns = {
        name: read_column(name, column, units.get(name), u.get(name), u_field=f"u['{name}']")
        for name, column in given.items()
        if name not in constants
    }
    count, *others = {len(column.values) for column in columns.values()}
    if others:
        counts = ", ".join(f"'{name}' has {len(column.values)}" for name, column in columns.items())
        raise InputError(f"the columns must have a value for each point, but {counts}")
    columns |= {name: constant_column(item, count, units.get(name)) for name, item in constants.items()}
    return {name: columns[name] for name in given}


def _check_names(equation: FitEquation, unused: Sequence[str], constants: Collection[str]) -> None:
    """A misspelt predictor would be taken for a parameter."""
    names = equation.parameters
    if unused and len(names) > 1 and all(name in constants for name in equation.predictors):
        columns = listing([equation.response, *unused])
        raise InputError(f"none of {listing(names)} is a column of the data, which have {columns}")


def _heads_uncertainties_of(name: str, heading: str) -> bool:
    """As `u(R)` and `u_R [Ω]` do. A sweep takes such a column unasked, so a user may expect that of a fit."""
    return bool(re.match(rf"[uU] ?\({re.escape(name)}\)|u_{re.escape(name)}\b", heading))


def _may_be_misspelt(parameter: str, column: str) -> bool:
    one, other = (re.sub(r"[\s_]", "", name).casefold() for name in (parameter, column))
    if one == other:  # a and b are parameters also beside channels A and B
        return len(one) > 1 or one in _LETTERS_OF_PREDICTORS
    # A parameter is often named after a column, as Temp0 is, and columns are numbered.
    if min(len(one), len(other)) < _LEAST_LETTERS or re.search(r"\d", one + other):
        return False
    return SequenceMatcher(None, one, other).ratio() >= _LEAST_LIKENESS


def _starting_values(equation: FitEquation, start: Mapping[str, Any], asked: Mapping[str, str | None]) -> Array:
    """A bare number is in the unit in which its parameter is reported."""
    names = equation.parameters
    lacking = [name for place, name in enumerate(names) if name not in start and not equation.linear_among([place])]
    if lacking:
        example = ", ".join(f"'{name}': ..." for name in lacking)
        raise InputError(
            f"a parameter that enters non-linearly needs a starting value; give start={{{example}}}. "
            "Every name that is no column of the data is a parameter"
        )
    values = np.full(len(names), np.nan)
    for name, given in start.items():
        try:
            item = as_quantity(given)
            unit = own_unit(equation, name, {name: asked.get(name) or item.unit})
            values[names.index(name)] = finite("it", convert(item.value, item.unit or asked.get(name), unit))
        except (InputError, UnitError) as error:
            raise type(error)(f"the start of '{name}': {error}") from None
    return values


def own_unit(equation: FitEquation, name: str, asked: Mapping[str, str | None]) -> str | None:
    """The unit in which a parameter is fitted. A pure number converts to % or degrees; any other unit labels it."""
    unit, wanted = equation.form.parameter_units[name], asked.get(name)
    if unit or not wanted:
        return unit
    knows_units = any(equation.units.values()) or equation.takes_angles
    return "1" if knows_units and is_known(wanted) and not parse(wanted).dimension else wanted


def _turn(model: Model, equation: FitEquation, columns: Sequence[FitColumn], period: object) -> Turn | None:
    response = columns[0]
    stated = model.periods.get(model.outputs[-1]) if period is None else read_turn(period, response.unit)
    if not equation.is_transformed:
        varying = [column.values for column in columns[1:] if np.ptp(column.values)]
        return stated or response.turn or turn_if_wrapped([response.values, *varying], response.unit)
    if stated:
        raise ModelError("a periodic response must stand alone on the left side")
    return None
