"""Which input of an error is the indication, and which the reference value (VIM 2.16: the one less the other)."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gumsym.decisions.compared_inputs import (
    ALIKE,
    NEARLY_ONE,
    OF_A_REFERENCE,
    OF_AN_INDICATION,
    Side,
    compared,
    enters_as_it_is,
    largest_point,
    leaning,
    slopes_of,
)
from gumsym.decisions.knowledge import Measured
from gumsym.errors import UnitError
from gumsym.modelling.model import Model
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert

_CANCELLED = 10  # an error is at least this many times smaller than the readings; a power law's terms are not
_OF_AN_ERROR = re.compile(r"e|err.*|dev|devi.*|bias|погр.*|похиб.*")
_OF_A_CORRECTION = re.compile(r"cor|corr|correction|korr.*|попр.*|корр?ек.*")


class Roles(NamedTuple):
    """Names in the model. They are `assumed` if the names say nothing, or disagree."""

    indication: str | None = None
    reference: str | None = None
    assumed: bool = False


def find_roles(model: Model, output: str, points: Sequence[Mapping[str, Quantity]]) -> Roles:
    """The heaviest two inputs that are about equal and enter with opposite slopes; no names if there are none."""
    probed = [points[place] for place in sorted({0, len(points) // 2, len(points) - 1})]
    pair = compared(model, output, probed)
    if pair is None:
        return Roles()
    added, subtracted = _as_for_positive_readings(model, output, largest_point(probed), pair[0].name, pair[1].name)
    of_added, of_subtracted = (leaning(name, OF_A_REFERENCE, OF_AN_INDICATION) for name in (added, subtracted))
    # Each is positive where the names speak for an error, and negative for a correction.
    by_inputs, by_output = of_subtracted - of_added, leaning(output, _OF_AN_ERROR, _OF_A_CORRECTION)
    assumed = by_inputs * by_output < 0 or not (by_inputs or by_output)
    if (by_inputs or by_output) < 0:
        return Roles(indication=subtracted, reference=added, assumed=assumed)
    return Roles(indication=added, reference=subtracted, assumed=assumed)


def _as_for_positive_readings(
    model: Model, output: str, inputs: Mapping[str, Quantity], rising: str, falling: str
) -> tuple[str, str]:
    """Below zero the slopes of a relative error change their signs, while those of a difference do not."""
    if inputs[rising].value >= 0:
        return rising, falling
    mirrored = {name: Quantity(value=-inputs[name].value, unit=inputs[name].unit) for name in (rising, falling)}
    has_turned = slopes_of(model, output, {**inputs, **mirrored}).get(rising, 0) < 0
    return (falling, rising) if has_turned else (rising, falling)


def reference_behind(result: Measured) -> Quantity | None:
    """The reference value, where the result is an error."""
    if not isinstance(result, Budget):
        return None
    indication, reference, _ = find_roles(result.model, result.name, [result.inputs])
    if not (indication and reference):
        return None
    return as_indicated(result.inputs[reference], result.inputs[indication].unit)


def is_an_error(result: Budget) -> bool:
    """By its name, and as what is left of far larger terms, since E may be an illuminance too."""
    weights = (abs(slope * result.inputs[name].value) for name, slope in result.sensitivities.items())
    is_named_so = leaning(result.name, _OF_AN_ERROR, _OF_A_CORRECTION) != 0
    return is_named_so and max(weights, default=0.0) > _CANCELLED * abs(result.value)


def as_indicated(reference: Measured, unit: str | None) -> Quantity:
    """On the scale of the item: a percentage of 200 °C is not that of 473.15 K."""
    try:
        return Quantity(value=float(convert(reference.value, reference.unit, unit)), unit=unit or reference.unit)
    except UnitError:
        return Quantity(value=reference.value, unit=reference.unit)


def scale_of_relative_error(result: Measured) -> float | None:
    """What an error of the whole reading would come to: 1 for a fraction, 100 in percent; None for other results."""
    pair = _scaled_pair(result)
    if pair is None or _has_a_fixed_divisor(result, pair):
        return None
    scale = 10.0 ** round(math.log10(pair[0].weight))
    return scale if abs(pair[0].weight - scale) <= ALIKE * scale else None


def slope_of_fiducial_error(result: Measured) -> tuple[float, str | None] | None:
    """Of an error that is a part of a span or a full scale: its slope, and the unit of reading that it is per."""
    pair = _scaled_pair(result)
    return (pair[0].slope, pair[0].unit) if pair and _has_a_fixed_divisor(result, pair) else None


def _scaled_pair(result: Measured) -> tuple[Side, Side] | None:
    """The two that are compared, where the result is no mere difference of them."""
    if not isinstance(result, Budget):
        return None
    pair = compared(result.model, result.name, [result.inputs])
    return None if pair is None or enters_as_it_is(pair[0].slope, pair[0].unit, result.unit) else pair


def _has_a_fixed_divisor(result: Measured, pair: tuple[Side, Side]) -> bool:
    """At twice the readings, the slope of a relative error is halved, and that of a fiducial one stays."""
    assert isinstance(result, Budget)
    doubled = {side.name: Quantity(value=2 * side.values[0], unit=side.unit) for side in pair}
    slope = slopes_of(result.model, result.name, {**result.inputs, **doubled}).get(pair[0].name, 0.0)
    return math.isclose(slope, pair[0].slope, rel_tol=NEARLY_ONE)
