"""What the unit check knows of each part of a formula."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gumsym.modelling.dimensions.hand_factors import Factors
from gumsym.modelling.dimensions.tally import Tally
from gumsym.units import ONE, Reading, Unit, parse

Mark = Literal[
    "bare",  # a literal, or an input with no unit
    "log",  # made by a logarithm
    "base ten",  # divided by ln 10
    "kelvin",  # declared in K, so perhaps a thermodynamic temperature
    "kelvins apart",  # one of those less another
    "with kelvins",  # a sum on an offset scale, which took some kelvins for a difference
    "difference",  # of temperatures, beyond doubt
]
Marks = frozenset[Mark]


def marked(mark: Mark, condition: object = True) -> Marks:
    return frozenset([mark] if condition else [])


class Measure(NamedTuple):
    """What the check needs to know of an input, and what it finds out about an output."""

    unit: str | None = None
    reading: Reading = "plain"


@dataclass(frozen=True)
class Term:
    node: int
    unit: Unit = ONE
    source: int = 0  # the node as the user wrote it
    number: float | None = None  # the value of a constant
    tally: Tally | None = None
    marks: Marks = frozenset()
    factors: Factors = frozenset()

    @property
    def fits_any_unit(self) -> bool:
        return self.number is not None and (self.number == 0 or math.isnan(self.number))

    @property
    def is_in_kelvins(self) -> bool:
        """A temperature or a difference: its unit does not say which."""
        return self.unit.is_temperature and not self.unit.natural().is_difference

    def is_level_formula(self, unit: Unit) -> bool:
        """Such as 20*log10(ratio), whose number is already in decibels, or ln(ratio) in nepers."""
        expected = parse("dB" if "base ten" in self.marks else "Np")
        own = (ONE, expected) if unit.is_level else (ONE,)  # a level may have had a gain added
        return "log" in self.marks and not self.tally and self.unit in own and unit.step.natural() == expected
