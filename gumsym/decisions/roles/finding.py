"""The indication and the reference value of a model, by name."""

from collections.abc import Sequence
from typing import NamedTuple

from gumsym.decisions.knowledge import Measured
from gumsym.decisions.roles.names import as_a_reference, as_an_error
from gumsym.decisions.roles.pairs import ComparedPair, Inputs, compared, largest_point
from gumsym.decisions.roles.slopes import slopes_of
from gumsym.errors import UnitError
from gumsym.modelling.model import Model
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert

_CANCELLED = 10  # an error is at least this many times smaller than the readings; a power law's terms are not


class Roles(NamedTuple):
    """Names in the model. They are `assumed` if the names say nothing, or disagree."""

    indication: str | None = None
    reference: str | None = None
    assumed: bool = False


def find_roles(model: Model, output: str, points: Sequence[Inputs]) -> Roles:
    """From the first, the middle and the last point. It has no names if the model compares no two inputs."""
    some = [points[place] for place in sorted({0, len(points) // 2, len(points) - 1})]
    pair = compared(model, output, some)
    if pair is None:
        return Roles()
    added, subtracted = _added_and_subtracted(model, output, largest_point(some), pair)

    # Each is positive where the names speak for an error, and negative for a correction. The inputs' go first.
    by_inputs = as_a_reference(subtracted) - as_a_reference(added)
    by_output = as_an_error(output)
    leaning = by_inputs or by_output
    assumed = not leaning or by_inputs * by_output < 0
    if leaning < 0:
        return Roles(indication=subtracted, reference=added, assumed=assumed)
    return Roles(indication=added, reference=subtracted, assumed=assumed)


def _added_and_subtracted(model: Model, output: str, inputs: Inputs, pair: ComparedPair) -> tuple[str, str]:
    """Below zero the slopes of a relative error change their signs, so they are taken at positive readings."""
    rising, falling = pair.rising.name, pair.falling.name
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
    """Whether it is named as an error or a correction, and is what is left of far larger terms.

    The name alone is not enough, since E may be an illuminance.
    """
    terms = (abs(slope * result.inputs[name].value) for name, slope in result.sensitivities.items())
    return as_an_error(result.name) != 0 and max(terms, default=0.0) > _CANCELLED * abs(result.value)


def as_indicated(reference: Measured, unit: str | None) -> Quantity:
    """The reference value on the scale of the item: a percentage of 200 °C is not that of 473.15 K."""
    try:
        return Quantity(value=float(convert(reference.value, reference.unit, unit)), unit=unit or reference.unit)
    except UnitError:
        return Quantity(value=reference.value, unit=reference.unit)
