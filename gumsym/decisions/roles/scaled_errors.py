"""Errors that are divided by something: a relative one by the reading, and a fiducial one by a span or a full scale."""

import math

from gumsym.decisions.knowledge import Measured
from gumsym.decisions.roles.pairs import ALIKE, ComparedPair, Side, compared
from gumsym.decisions.roles.slopes import NEARLY_ONE, enters_as_it_is, slopes_of
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.quantity import Quantity


def scale_of_relative_error(result: Measured) -> float | None:
    """What an error of the whole reading would come to: 1 for a fraction, 100 in percent; None for other results."""
    reading = _divided_reading(result, by_a_fixed_divisor=False)
    if reading is None:
        return None
    scale = 10.0 ** round(math.log10(reading.weight))
    return scale if abs(reading.weight - scale) <= ALIKE * scale else None


def reading_of_fiducial_error(result: Measured) -> Side | None:
    """The reading with its slope in the error; None for other results."""
    return _divided_reading(result, by_a_fixed_divisor=True)


def _divided_reading(result: Measured, *, by_a_fixed_divisor: bool) -> Side | None:
    if not isinstance(result, Budget):
        return None
    pair = compared(result.model, result.name, [result.inputs])
    if pair is None or enters_as_it_is(pair.rising.slope, pair.rising.unit, result.unit):
        return None
    return pair.rising if _has_a_fixed_divisor(result, pair) == by_a_fixed_divisor else None


def _has_a_fixed_divisor(result: Budget, pair: ComparedPair) -> bool:
    """At twice the readings, the slope of a relative error is halved, and that of a fiducial one stays."""
    doubled = {side.name: Quantity(value=2 * side.values[0], unit=side.unit) for side in pair}
    slopes = slopes_of(result.model, result.name, {**result.inputs, **doubled})
    return math.isclose(slopes.get(pair.rising.name, 0.0), pair.rising.slope, rel_tol=NEARLY_ONE)
