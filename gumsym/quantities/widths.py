"""Uncertainties that follow the reading."""

import re
from dataclasses import dataclass

from gumsym.numerics import Figures

READING = ("reading", "the reading", "rdg", "value", "the value")
_OF = re.compile(r"\s+of\s+|\s+(?=(?:rdg|reading)\b)")


def share_and_base(term: str) -> tuple[str, str | None]:
    """The two parts of a data sheet's `0.05 % of reading` or `0.01 % of 20 V`. A plain `2 mV` has no base."""
    share, *base = _OF.split(term, maxsplit=1)
    return share, base[0] if base else None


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
