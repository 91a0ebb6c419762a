"""Uncertainties that follow the reading."""

from dataclasses import dataclass

from gumsym.numerics import Figures


@dataclass(frozen=True)
class Width:
    """A standard uncertainty that follows the value, as in a specification of "0.5 % of reading"."""

    relative: float
    fixed: float = 0.0
    zero: float = 0.0  # where the reading is zero, once its unit has been converted
    per_event: float = 0.0  # for a count or a rate of counts, what one event adds to the value

    def at(self, value: Figures) -> Figures:
        if not self.per_event:
            return self.relative * abs(value - self.zero) + self.fixed
        events = abs(value) / self.per_event
        root: Figures = (events + (events == 0)) ** 0.5  # Poisson; a count of 0 is taken as 1 (ISO 11929)
        return self.per_event * root
