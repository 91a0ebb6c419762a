"""A specification "of reading" that was put on a correction of value 0, where it vanishes."""

from collections.abc import Mapping

from gumsym import units
from gumsym.errors import UnitError
from gumsym.notices import Notice
from gumsym.notices.quantities import WIDTH_OF_ZERO
from gumsym.quantities.parts import host_and_effects, width_of
from gumsym.quantities.quantity import Quantity

_NEGLIGIBLE = 0.3  # of an input's u: a further part this large changes it by less than 5 %


def relative_width(item: Quantity) -> float:
    """The largest part of its reading that any of an input's effects takes as u."""
    largest = 0.0
    for effect in host_and_effects(item):
        width = width_of(effect)
        if width and not width.zero:
            largest = max(largest, width.relative)
    return largest


def zero_width_notices(inputs: Mapping[str, Quantity]) -> list[Notice]:
    """For the inputs of value 0 that have a relative width.

    At the zero of a range that width rightly gives nothing, and the other readings are near zero too. So it is
    doubted only where another input of its kind is large enough for the width to matter.
    """
    notices = []
    for name, item in inputs.items():
        if item.value or not relative_width(item):
            continue
        sizes = {other: _size_in(item.unit, given) for other, given in inputs.items()}
        largest = max(sizes, key=sizes.__getitem__)
        if relative_width(item) * sizes[largest] > _NEGLIGIBLE * item.u:
            notices.append(WIDTH_OF_ZERO.notice([name], name=name, other=largest))
    return notices


def _size_in(unit: str | None, item: Quantity) -> float:
    """How large an input is in this unit, or 0 if it is of another kind. Without a unit, any kind may be meant."""
    if not unit or unit == item.unit:
        return abs(item.value)
    if not item.unit:
        return 0.0
    try:
        return abs(float(units.convert(item.value, item.unit, unit, difference=True)))
    except UnitError:
        return 0.0
