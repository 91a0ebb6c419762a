"""Limits as users give them, brought into the unit of the result that they are for."""

import math
import sys
from collections.abc import Iterator
from contextlib import suppress

from gumsym.arguments import real
from gumsym.decisions.knowledge import Measured, is_difference, may_be_temperature
from gumsym.display.rounding import figure
from gumsym.errors import InputError, UnitError, brief
from gumsym.notices import Notice
from gumsym.notices.decisions import LIMIT_AS_DIFFERENCE
from gumsym.notices.units import READ_AS_TEMPERATURE
from gumsym.phrases import UnitSymbol, amount, phrase
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.differences import scale_of
from gumsym.quantities.origins import ancestry
from gumsym.quantities.quantity import Quantity
from gumsym.units import (
    LARGEST_CORRECTION,
    LARGEST_RISE,
    convert,
    fraction_notices,
    full_turn,
    is_known,
    parse,
    split_unit,
)
from gumsym.units.typed import sexagesimal

Ends = tuple[float, float]  # where an end with no limit is infinite
Limits = tuple[float | None, float | None]  # as results state them, where it is None

# A limit lies near the result that it is for. Where one reading of it is this many times nearer, that one is meant.
_CLEARLY_NEARER = 10
# Each decimal number that enters a result is off by half an ulp, and so is each step on the way. This allows for 16.
_ROUNDING = 8 * sys.float_info.epsilon
# No measurement resolves so small a part of its limit. It covers the terms that cancelled where we cannot see them.
_PART_OF_LIMIT = 1e-11
# An allowance for rounding is to change no verdict that the uncertainty could resolve.
_MOST_OF_U = 1e-3


def number_and_unit(field: str, given: object) -> tuple[float, str | None]:
    """Of a number, an exact quantity, text such as "45 mg", or another library's quantity."""
    if isinstance(given, Quantity):
        if given.u:
            raise InputError(f"{field} must be exact, got {brief(given)}; put its uncertainty into the model")
        return given.value, given.unit
    magnitude, unit = split_unit(given)
    return real(field, magnitude), unit


def number_in_unit(field: str, given: object, unit: str | None, *, difference: bool = False) -> float:
    """A bare number is in `unit` already. Where there is no `unit`, one such as % becomes a plain fraction."""
    number, own = number_and_unit(field, given)
    try:
        return float(convert(number, own, unit or "1", difference=difference))
    except UnitError as error:
        raise UnitError(f"{field}: {error}") from None


def in_unit_of(result: Measured, field: str, given: object, *, difference: bool) -> float:
    """An angle with a period and no unit takes a limit in degrees as the same part of its turn."""
    if result.period and not result.unit:
        number, own = number_and_unit(field, given)
        turn = full_turn(own)
        if turn:
            return number * result.period / turn
    return number_in_unit(field, given, result.unit, difference=difference)


def read_limits(lower: object, upper: object, result: Measured) -> tuple[Ends, list[Notice]]:
    """The limits in the result's unit, and any doubt about how they were read."""
    low, low_doubts = (-math.inf, []) if lower is None else read_limit("lower", lower, result)
    high, high_doubts = (math.inf, []) if upper is None else read_limit("upper", upper, result)
    if math.isinf(low) and math.isinf(high):
        raise InputError("give a lower or an upper limit, or both, or a tolerance")
    if low > high and not result.period:
        raise InputError(f"lower must not exceed upper, got {brief(lower)} and {brief(upper)}")
    return (low, high), (high_doubts or low_doubts)


def read_limit(field: str, given: object, result: Measured) -> tuple[float, list[Notice]]:
    """One limit in the result's unit, and any doubt about how it was read.

    A thermometer's error that was merely declared in °C passes for a temperature. A limit of 0.5 K would then be
    -272.65 °C, so it is taken as a difference where that is clearly nearer to the result.
    """
    limit = in_unit_of(result, field, given, difference=is_difference(result))
    if not _has_offset(field, given, result):
        own = number_and_unit(field, given)[1]
        differs = own and own != result.unit
        return limit, fraction_notices(parse(own), parse(result.unit), phrase("The limit")) if differs else []
    as_difference = in_unit_of(result, field, given, difference=True)
    if may_be_temperature(result):
        return _beside_either_kind(field, given, result, as_difference)
    if _CLEARLY_NEARER * abs(as_difference - result.value) >= abs(limit - result.value):
        return limit, []
    return as_difference, [_read_as_difference(field, given, result, as_difference, limit)]


def _beside_either_kind(
    field: str, given: object, result: Measured, as_difference: float
) -> tuple[float, list[Notice]]:
    """t - d may be a difference or a corrected temperature, and so may its limit.

    A limit in °F may lie near the result under the wrong reading, by chance. So nearness leaves no doubt only where
    the result is as small as a thermometer's error.
    """
    scale = scale_of(result.unit)
    as_temperature = number_in_unit(field, given, scale)
    if as_temperature == as_difference:
        return as_difference, []
    gap_as_difference, gap_as_temperature = abs(as_difference - result.value), abs(as_temperature - result.value)
    is_small = abs(result.value) <= LARGEST_CORRECTION
    if gap_as_temperature < gap_as_difference or not (is_small or _may_be_a_rise(field, given, result)):
        figures = {"taken": as_temperature, "other": as_difference}
        return as_temperature, [READ_AS_TEMPERATURE.notice(term=phrase("The limit"), unit=UnitSymbol(scale), **figures)]
    if is_small and _CLEARLY_NEARER * gap_as_difference < gap_as_temperature:
        return as_difference, []
    return as_difference, [_read_as_difference(field, given, result, as_difference, as_temperature)]


def _may_be_a_rise(field: str, given: object, result: Measured) -> bool:
    """A rise is stated in kelvins, as the result or as its limit, and in fewer than a room's temperature has."""
    sides = (number_and_unit(field, given), (result.value, scale_of(result.unit)))
    in_kelvins = [convert(number, unit, "K") for number, unit in sides if parse(scale_of(unit)).zero is None]
    return any(abs(kelvins) <= LARGEST_RISE for kelvins in in_kelvins)


def _read_as_difference(field: str, given: object, result: Measured, taken: float, other: float) -> Notice:
    number, unit = number_and_unit(field, given)
    return LIMIT_AS_DIFFERENCE.notice(
        given=amount(figure(number, 6), unit),
        taken=amount(figure(taken, 6), result.unit),
        other=amount(figure(other, 6), result.unit),
    )


def _has_offset(field: str, given: object, result: Measured) -> bool:
    """Whether the limit is on another scale of temperature than the result."""
    unit = number_and_unit(field, given)[1]
    if not unit or not result.unit or unit == result.unit:
        return False
    return all(is_known(each) and parse(each).is_temperature for each in (unit, result.unit))


def on_own_turn(result: Measured, limits: Ends) -> Ends:
    """For an angle, the arc from the lower limit upwards to the upper, on the turn nearest to the estimate."""
    period = result.period
    if not period:
        return limits
    low, high = limits
    if math.isinf(high - low):
        raise InputError("an angle needs both limits, since a circle has no ends")
    if high < low:
        high += period
    middle = low + min(high - low, period) / 2
    turns = period * round((result.value - middle) / period)
    return low + turns, high + turns


def rounding_allowance(result: Measured, limits: Ends) -> float:
    """How far beyond a limit a value may lie and yet be on it, as 10.3 - 10 is on 0.3.

    A difference keeps the rounding of its terms, which is far above its own.
    """
    own = _ROUNDING * abs(result.value)
    largest_limit = max((abs(limit) for limit in limits if math.isfinite(limit)), default=0.0)
    inherited = max(_ROUNDING * max(_sizes_of_terms(result), default=0.0), _PART_OF_LIMIT * largest_limit)
    if result.u:
        inherited = min(inherited, _MOST_OF_U * result.u)
        own = min(own, max(_MOST_OF_U * result.u, math.ulp(result.value)))
    return max(own, inherited)


def _sizes_of_terms(result: Measured) -> Iterator[float]:
    """In the result's unit: each uncertain input times its slope, and whatever else in its making has its dimension."""
    if not isinstance(result, Quantity):
        return
    if isinstance(result, Budget):
        inputs = result.inputs
        yield from (abs(slope * inputs[name].value) for name, slope in result.sensitivities.items())
    for term in ancestry([result]):
        with suppress(UnitError):
            yield abs(convert(term.value, term.unit, result.unit, difference=True))


def is_written_in_dms(given: object) -> bool:
    """Whether a limit, or either end of a pair, has minutes or seconds of arc."""
    if isinstance(given, tuple | list):
        return any(map(is_written_in_dms, given))
    angle = sexagesimal(given) if isinstance(given, str) else None
    return angle is not None and angle.unit == "deg" and not str(given).rstrip().endswith("°")


def stated(limits: Ends) -> Limits:
    low, high = (limit if math.isfinite(limit) else None for limit in limits)
    return low, high


def check_units_stated(first: Measured, second: Measured) -> None:
    """A bare number beside % may be a fraction, or may be in % too."""
    unit = first.unit or second.unit
    if not unit or (first.unit and second.unit) or not is_known(unit):
        return
    if not parse(unit).dimension and parse(unit).scale != 1:
        raise UnitError(f"one quantity is in {unit} and the other has no unit; give both their units")
