"""Uncertainties that follow the reading."""

from dataclasses import dataclass

from gumsym.numerics import Figures


@dataclass(frozen=True)
class Width:
    """A standard uncertainty that follows the value, as in a specification of "0.5 % of reading"."""

    relative: float
    fixed: float = 0.0
    zero: float = 0.0  # where the reading is zero, once its unit has been converted

    def at(self, value: Figures) -> Figures:
        return self.relative * abs(value - self.zero) + self.fixed
