"""Errors that are divided by something: a relative one by the reading, and a fiducial one by a span or a full scale."""

import math
import random

from gumsym.decisions.knowledge import Measured
from gumsym.decisions.roles.pairs import ALIKE, ComparedPair, Side, compared
from gumsym.decisions.roles.slopes import NEARLY_ONE, enters_as_it_is, probed, slopes_of
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.percentages import is_fraction
from gumsym.quantities.quantity import Quantity

_EXACTLY = 1e-6  # as near as a numerical slope comes
_SHAKEN = 0.1  # of each input: far enough that no sum of their terms stays at a power of ten
_SAME_TERM = 0.05  # of the reading, by which its corrections may move its term


def scale_of_relative_error(result: Measured) -> float | None:
    """What an error of the whole reading would come to: 1 for a fraction, 100 in percent; None for other results."""
    reading = _divided_reading(result, by_a_fixed_divisor=False)
    if reading is not None:
        return _power_of_ten(reading.weight, ALIKE)
    return _scale_by_a_factor(result) if isinstance(result, Budget) and is_fraction(result.unit) else None


def _scale_by_a_factor(result: Budget) -> float | None:
    """Where no two inputs are alike: the item is far off, or a reading is made of several, as in (x2 - x1)/s - 1.

    In E = ±scale·(x/s - 1), each factor of x or of s has the weight scale ± E, whatever the values are.
    """
    rng = random.Random(0)
    shaken = {
        name: Quantity(value=given.value * rng.uniform(1, 1 + _SHAKEN), unit=given.unit)
        for name, given in result.inputs.items()
    }
    error = probed(result.model, result.name, shaken)
    if error is None:
        return None
    sizes = (weight + sign * error.value for weight in _weights(error).values() for sign in (1, -1))
    return next(filter(None, (_power_of_ten(size, _EXACTLY) for size in sizes if size > 1 - _EXACTLY)), None)


def _power_of_ten(size: float, within: float) -> float | None:
    power = 10.0 ** round(math.log10(size))
    return power if abs(size - power) <= within * power else None


def _weights(result: Budget) -> dict[str, float]:
    """The size of each input's term in the result."""
    slopes = result.sensitivities
    return {name: abs(slopes.get(name, 0.0) * given.value) for name, given in result.inputs.items()}


def is_left_of_readings(result: Measured) -> bool:
    """Whether larger terms cancel in it, which are themselves too large for deviations that are given as fractions."""
    found = probed(result.model, result.name, result.inputs) if isinstance(result, Budget) else None
    return found is not None and max(_weights(found).values(), default=0.0) > max(ALIKE, 2 * abs(found.value))


def is_scaled_otherwise(result: Measured, reading: float) -> bool:
    """Whether it is left of terms that are not the reading as it stands, as an error that is a part of a span is."""
    found = probed(result.model, result.name, result.inputs) if isinstance(result, Budget) else None
    weights = {} if found is None else _weights(found)
    if found is None or not any(weight > (1 + ALIKE) * abs(found.value) for weight in weights.values()):
        return False
    heaviest = max(weights, key=weights.__getitem__)
    if enters_as_it_is(found.sensitivities[heaviest], found.inputs[heaviest].unit, found.unit):
        return False
    return not any(math.isclose(weight, abs(reading), rel_tol=_SAME_TERM) for weight in weights.values())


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
