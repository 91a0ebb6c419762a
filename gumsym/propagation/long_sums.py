"""Whether a result in °C can stand for its steps. A sum of many temperatures cannot, since it is no temperature."""

import numpy as np

from gumsym import units
from gumsym.quantities.complex_quantity import AnyQuantity
from gumsym.quantities.parts import origin_of
from gumsym.quantities.quantity import Quantity

_MORE_THAN_ONE = 1.5  # temperatures; the weights in a sum of them are whole numbers


def is_sum_of_temperatures(result: AnyQuantity) -> bool:
    """Such as a total that is yet to be divided, or many corrections together, which may look like a temperature."""
    if not isinstance(result, Quantity) or not units.is_offset_temperature(result.unit):
        return False
    weight_of_large = _weight(result, units.LARGEST_CORRECTION)
    return round(weight_of_large) != 1 and abs(_weight(result, 0)) > _MORE_THAN_ONE


def _weight(result: Quantity, least: float) -> float:
    """How far the result moves, in degrees, if each of its inputs in °C or °F of at least this size moves by one."""
    origin = origin_of(result)
    assert origin
    step = units.parse(result.unit).scale
    moved = [
        item.value + step / units.parse(item.unit).scale
        if units.is_offset_temperature(item.unit) and abs(item.value) >= least
        else item.value
        for item in origin.inputs
    ]
    return float(np.nan_to_num(origin.rule(*moved) - result.value))
