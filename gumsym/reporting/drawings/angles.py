"""The room that angles need. Their drawing is in `circle`."""

from gumsym.circular.parts import CircularResult
from gumsym.reporting.circle import shows_deviations


def height_of_angles(result: CircularResult) -> float:
    """In inches: a circle needs more than a plot of deviations."""
    return 3.2 if shows_deviations(result) else 4.4
