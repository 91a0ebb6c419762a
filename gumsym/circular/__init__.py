"""Statistics of angles, phases and other periodic readings."""

from gumsym.circular.arcs import Arc
from gumsym.circular.curves import Johnson, johnson
from gumsym.circular.description import CircularDescription, describe
from gumsym.circular.intervals import interval

Description = CircularDescription  # inside the package its name tells it from `series.Description`

__all__ = ["Arc", "Description", "Johnson", "describe", "interval", "johnson"]
