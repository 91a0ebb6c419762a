"""The `[outputs]` of a study: what the model needs of them, their limits, and how they stand in a certificate."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from gumsym.arguments import text
from gumsym.decisions.calibration.one_point import Presentation
from gumsym.decisions.outcomes import DETECTION_KEYS
from gumsym.errors import FormatError, within
from gumsym.exchange.studies.cells import EmptyCell, has_cell, is_cell
from gumsym.exchange.studies.entries import Entry, as_floats, entry, listed
from gumsym.exchange.studies.study import LIMITS
from gumsym.modelling.model import Model
from gumsym.notices.tables import UNIT_LABEL
from gumsym.units import convert, split_unit

if TYPE_CHECKING:
    from gumsym.exchange.studies.point_table import PointRows

# Each key, with the argument of `Model` that takes it for all outputs.
_OF_THE_MODEL = {"unit": "units", "period": "periods", "guess": "solve_for", "empirical": "empirical"}
_KEYS = (*_OF_THE_MODEL, *LIMITS, *Presentation._fields)
_SPECIFICATION = ("of_reading", "of_range", "full_scale", "offset", "digits", "step")
_ENDS = ("lower", "upper", "tolerance")


def read_outputs(given: object) -> dict[str, Entry]:
    outputs = {}
    with within("outputs"):
        tables = entry(given)
    for name, keys in tables.items():
        with within(f"output '{name}'"):
            outputs[name] = entry(keys, _KEYS)
            for key in (*_OF_THE_MODEL, *Presentation._fields):
                if key != "empirical" and has_cell(outputs[name].get(key)):
                    raise FormatError(f"{key} is one for all points, so it cannot be a column")
    return outputs


def model_of(top: Entry, outputs: Mapping[str, Entry], functions: Mapping[str, object]) -> Model:
    equations = top["model"] if isinstance(top["model"], str) else listed("model", top["model"], str)
    options: Entry = {"functions": functions} if functions else {}
    for key, argument in _OF_THE_MODEL.items():
        given = {name: keys[key] for name, keys in outputs.items() if key in keys}
        if given:
            options[argument] = given
    with within("model"):
        return Model(equations, check_units=top.get("check_units", True), **options)


def presentation_of(keys: Entry) -> Presentation:
    return Presentation(*(text(key, keys.get(key)) for key in Presentation._fields))


def limits_by_output(outputs: Mapping[str, Entry], point: "PointRows | None") -> dict[str, Entry]:
    limits = {}
    for name, keys in outputs.items():
        with within(f"output '{name}'"):
            limits[name] = _limits_of(keys, point)
            for doubt in point.doubts if point else ():
                if doubt.code == UNIT_LABEL.name:  # a verdict is not to rest on a guess
                    raise FormatError(f"{doubt.message} Correct it, or give header_units=False.")
    return {name: found for name, found in limits.items() if found}


def _limits_of(keys: Entry, point: "PointRows | None") -> Entry:
    """The arguments of `conformity`. An empty cell is no limit, and a point with none has no verdict."""
    limits = {}
    for key in LIMITS:
        if key not in keys:
            continue
        if point is None and has_cell(keys[key]):
            raise FormatError(f"{key} names a column, which needs a table of [points]")
        try:
            limits[key] = as_floats(point.filled(key, keys[key]) if point else keys[key])
        except EmptyCell:
            if key not in _ENDS or not is_cell(keys[key]):
                raise
    if isinstance(limits.get("tolerance"), Mapping):
        with within("tolerance"):
            limits["tolerance"] = _written_out(entry(limits["tolerance"], _SPECIFICATION))
    left_out = any(key in keys for key in _ENDS) and not any(key in limits for key in _ENDS)
    return {key: limits[key] for key in DETECTION_KEYS if key in limits} if left_out else limits


def _written_out(terms: Entry) -> str:
    """A tolerance in the keys of the kind `accuracy`, as the text that `conformity` reads."""
    if ("of_range" in terms) != ("full_scale" in terms):
        raise FormatError("of_range and full_scale go together")
    written = []
    if "of_reading" in terms:
        written.append(f"{_as_share(terms['of_reading'])} of reading")
    if "of_range" in terms:
        written.append(f"{_as_share(terms['of_range'])} of {terms['full_scale']}")
    if "offset" in terms:
        offset = terms["offset"]
        written.append(str(float(offset) if type(offset) is int else offset))  # a whole number would pass for digits
    if "digits" in terms:
        written.append(f"{terms['digits']} digits" + (f" of {terms['step']}" if "step" in terms else ""))
    elif "step" in terms:
        raise FormatError("step goes with digits")
    return " + ".join(written)


def _as_share(given: object) -> str:
    """A bare number is a fraction."""
    number, unit = split_unit(given)
    return f"{convert(number, '1', '%'):.15g} %" if not unit and isinstance(number, int | float) else str(given)
