"""The one door for numbers that come with a unit of their own."""

from typing import Any

from gumsym.units.spelling import unit_text


def split_unit(value: Any) -> tuple[Any, str | None]:
    """The magnitude and unit of a Pint quantity; anything else has no unit."""
    if hasattr(value, "magnitude") and hasattr(value, "dimensionality"):
        return value.magnitude, unit_text(value.units)
    return value, None
