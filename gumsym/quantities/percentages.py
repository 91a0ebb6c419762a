"""The units in which a percentage has one meaning, two, or none."""

import math

from gumsym.errors import UnitError, brief
from gumsym.quantities.statements import FRACTIONS
from gumsym.units import convert, difference_unit, is_known, parse
from gumsym.units.typed import typed_number


def is_ratio(unit: str | None) -> bool:
    """Whether a unit is a mere ratio, such as %, ppm or µV/V."""
    if not unit or unit == "1" or not is_known(unit):
        return False
    parsed = parse(unit)
    return not (parsed.dimension or parsed.angles or parsed.is_logarithmic)


def may_be_relative(unit: str | None, result_unit: str | None) -> bool:
    """3 % beside a content in mg/kg may be 30,000 mg/kg, or a part of it. Beside one in %, it is in that unit."""
    return unit in FRACTIONS and is_ratio(result_unit) and not math.isclose(convert(1.0, unit, result_unit), 1)


def is_level(unit: str | None) -> bool:
    """Such as dBm, whose zero is a convention."""
    if not unit or not is_known(unit):
        return False
    return parse(unit).zero is not None and parse(difference_unit(unit)).is_logarithmic


def check_is_absolute(field: str, given: object, unit: str | None) -> None:
    """Refuse an uncertainty typed as "1 %" beside plain numbers or a content, where it may mean a part of the value."""
    for text in given if isinstance(given, list | tuple) else [given]:
        typed = typed_number(text) if isinstance(text, str) else None
        if typed and typed.unit in FRACTIONS and (not unit or may_be_relative(typed.unit, unit)):
            remedy = f"in {unit}" if unit else "as a plain number"
            raise UnitError(f"{field} {brief(text)} may be absolute or a part of the value; give it {remedy}")
