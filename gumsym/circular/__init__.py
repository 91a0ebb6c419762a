"""Statistics of angles, phases and other periodic readings."""

from gumsym.circular.arcs import Arc
from gumsym.circular.curves import Johnson, johnson
from gumsym.circular.description import Description, describe
from gumsym.circular.intervals import interval

__all__ = ["Arc", "Description", "Johnson", "describe", "interval", "johnson"]
