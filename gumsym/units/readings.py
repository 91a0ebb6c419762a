"""What a number on a scale such as °C stands for."""

from gumsym.units.conversions import Reading


def reading_at(unit: str | None, reading: Reading, value: float) -> Reading:
    """The reading with which an input enters a model."""
    return reading
