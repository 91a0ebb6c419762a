"""What a percentage means beside a value.

Beside a voltage, 2 % can only be a part of the value. Beside a value in % it is an amount. Beside a content in mg/kg it
may be either, and a level in dBm has no parts at all. The same goes for ‰, ppm, ppb and ratios such as µV/V.
"""

import math

from gumsym.errors import UnitError, brief
from gumsym.units import convert, full_turn, is_known, parse
from gumsym.units.typed import typed_number

# The units in which an uncertainty is a part of the value, and how many of each make the whole.
FRACTIONS = {"%": 1e2, "‰": 1e3, "ppm": 1e6, "ppb": 1e9}


def is_fraction(unit: str | None) -> bool:
    """Whether a value in this unit has no dimension and is no angle: a plain number, or one in % or mg/kg."""
    if unit is None:
        return True
    return is_known(unit) and not parse(unit).dimension and not full_turn(unit)


def is_ratio(unit: str | None) -> bool:
    """Whether a unit is a written ratio, such as %, ppm or µV/V. That of a plain number is not."""
    if not unit or unit == "1" or not is_known(unit):
        return False
    parsed = parse(unit)
    return not (parsed.dimension or parsed.angles or parsed.is_logarithmic)


def is_level(unit: str | None) -> bool:
    """Such as dBm, whose zero is a convention."""
    return bool(unit and is_known(unit) and parse(unit).is_level)


def has_true_zero(unit: str) -> bool:
    """False for °C and for decibels."""
    parsed = parse(unit)
    return parsed.zero is None and not parsed.is_logarithmic


def size_of_share(unit: str | None) -> float | None:
    """0.01 for %, and 1e-6 for ppm or µV/V. Nothing for a unit that is no part of a value, such as dB or %RH."""
    if unit in FRACTIONS:
        return 1 / FRACTIONS[unit]
    if not unit or "/" not in unit or not is_known(unit):
        return None
    ratio = parse(unit)
    return ratio.scale if ratio.is_ratio and not ratio.is_logarithmic else None


def is_share_of(unit: str, host_unit: str) -> bool:
    """µV/V is a part of a voltage only. Beside mg/L, both mg/kg and ppm are other measures of the same content."""
    if not is_known(host_unit):
        return unit in FRACTIONS
    if unit in FRACTIONS:
        return not _measures_the_same_trace(unit, host_unit)
    host = parse(host_unit)
    return bool(host.dimension) and all(atom.dimension == host.dimension for atom, _ in parse(unit).powers)


def fraction_of_host(unit: str, host_unit: str | None) -> float | None:
    """0.01 for an effect in % on a voltage, where it can only mean a part of the value. Otherwise nothing."""
    if not host_unit or not is_known(host_unit):
        return None
    if not parse(host_unit).dimension or not has_true_zero(host_unit):
        return None
    return size_of_share(unit) if is_share_of(unit, host_unit) else None


def may_be_absolute(u_unit: str, unit: str | None) -> bool:
    """Whether an uncertainty in %, ppm and the like could be taken for an amount, and not for a part of the value."""
    return is_fraction(unit) or _measures_the_same_trace(u_unit, unit)


def may_be_relative(unit: str | None, result_unit: str | None) -> bool:
    """3 % beside a content in mg/kg may be 30,000 mg/kg, or a part of it. Beside one in %, it is in that unit."""
    return unit in FRACTIONS and is_ratio(result_unit) and not math.isclose(convert(1.0, unit, result_unit), 1)


def _measures_the_same_trace(u_unit: str, unit: str | None) -> bool:
    """ppm beside mg/L or less, unlike a density, whose uncertainty may well be in ppm of it."""
    if u_unit not in ("ppm", "ppb") or not unit or not is_known(unit):
        return False
    content, usual = parse(unit), parse("g/L")
    return content.dimension == usual.dimension and content.scale < usual.scale / 2


def check_has_parts(unit: str | None) -> None:
    """1 % of the number of a level would be 0.1 dB at -10 dBm, and nothing at 0 dBm."""
    if is_level(unit):
        raise UnitError(
            f"on a level in {unit}, a relative width may be a part of the power or of the number; "
            "give it in dB, or convert the value to a linear unit"
        )


def check_is_absolute(field: str, given: object, unit: str | None) -> None:
    """Refuse an uncertainty typed as "1 %" beside plain numbers or a content, where it may mean a part of the value."""
    for text in given if isinstance(given, list | tuple) else [given]:
        typed = typed_number(text) if isinstance(text, str) else None
        if typed and typed.unit in FRACTIONS and (not unit or may_be_relative(typed.unit, unit)):
            remedy = f"in {unit}" if unit else "as a plain number"
            raise UnitError(f"{field} {brief(text)} may be absolute or a part of the value; give it {remedy}")
