"""What a sum of values on an offset scale (°C, °F, dBm) stands for."""

import math
from typing import NamedTuple

from gumsym.units import Reading


class Tally(NamedTuple):
    """The coefficients with which such values have entered a sum."""

    added: float = 1.0
    subtracted: float = 0.0
    largest: float = 1.0
    terms: int = 1

    @classmethod
    def of(cls, reading: Reading) -> "Tally":
        if reading == "assumed difference":
            return cls(1, 1, 1, 2)
        return cls(2, 0, 1, 2) if reading == "assumed temperature" else cls()

    @property
    def net(self) -> float:
        return round(self.added - self.subtracted, 9)

    def plus(self, other: "Tally") -> "Tally":
        return Tally(
            self.added + other.added,
            self.subtracted + other.subtracted,
            max(self.largest, other.largest),
            self.terms + other.terms,
        )

    def times(self, factor: float) -> "Tally":
        parts = (self.added, self.subtracted) if factor > 0 else (self.subtracted, self.added)
        return Tally(parts[0] * abs(factor), parts[1] * abs(factor), self.largest * abs(factor), self.terms)

    @property
    def reading(self) -> Reading | None:
        """None for what is neither a temperature nor a difference, such as 2·t."""
        if self.net == 0:
            return "assumed difference"
        if self.net == 1 and not self.subtracted:
            return "plain"
        corrected = self.terms > 1 and self.added > 0.999 and self.largest < 1.001
        whole = math.isfinite(self.net) and self.net == round(self.net)
        return "assumed temperature" if self.net == 1 or (corrected and whole) else None
