"""Errors that are divided by something: a relative one by the reading, and a fiducial one by a span or a full scale."""

import math
from collections.abc import Sequence

from gumsym.decisions.knowledge import Measured
from gumsym.decisions.roles.pairs import ALIKE, ComparedPair, Side, compared
from gumsym.decisions.roles.slopes import NEARLY_ONE, enters_as_it_is, slopes_of
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import is_fraction


def scale_of_relative_error(result: Measured) -> float | None:
    """What an error of the whole reading would come to: 1 for a fraction, 100 in percent; None for other results."""
    reading = _divided_reading(result, by_a_fixed_divisor=False)
    if reading is not None:
        return _nearest_scale([reading.weight], ALIKE)
    if not isinstance(result, Budget) or not is_fraction(result.unit):
        return None
    return None if compared(result.model, result.name, [result.inputs]) else _scale_by_a_factor(result)


def _scale_by_a_factor(result: Budget) -> float | None:
    """Where no two inputs are alike: the item is far off, or a reading is made of several, as in (x2 - x1)/s - 1.

    In E = ±scale·(x/s - 1), each factor of x or of s still has the weight scale ± E.
    """
    slopes = slopes_of(result.model, result.name, result.inputs)
    weights, of_a_difference = [], 0.0
    for name, given in result.inputs.items():
        slope = slopes.get(name, 0.0)
        weights.append(abs(slope * given.value))
        is_a_gain = math.isclose(given.value, 1, rel_tol=NEARLY_ONE)
        if enters_as_it_is(slope, given.unit, result.unit) and not is_a_gain:
            of_a_difference = max(of_a_difference, weights[-1])
    factors = [weight for weight in weights if ALIKE * weight > of_a_difference]
    return _nearest_scale([weight + sign * result.value for weight in factors for sign in (1, -1)], NEARLY_ONE)


def _nearest_scale(sizes: Sequence[float], within: float) -> float | None:
    """The power of ten that one of the sizes comes nearest to, if that is within this part of it."""
    scales = {size: 10.0 ** round(math.log10(size)) for size in sizes if size > 1 - within}
    misfit, scale = min(((abs(size / scale - 1), scale) for size, scale in scales.items()), default=(math.inf, None))
    return scale if misfit <= within else None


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
