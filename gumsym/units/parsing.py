"""The unit that a text names."""

from gumsym.units.algebra import is_known

__all__ = ["is_known"]
