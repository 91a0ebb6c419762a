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
    doubtful: bool = False  # whether one of them was only assumed to be a temperature

    @classmethod
    def of(cls, reading: Reading) -> "Tally":
        if reading == "assumed difference":
            return cls(1, 1, 1, 2)
        return cls(doubtful=reading == "assumed temperature")

    @property
    def net(self) -> float:
        return round(self.added - self.subtracted, 9)

    def plus(self, other: "Tally") -> "Tally":
        return Tally(
            self.added + other.added,
            self.subtracted + other.subtracted,
            max(self.largest, other.largest),
            self.terms + other.terms,
            self.doubtful or other.doubtful,
        )

    def times(self, factor: float) -> "Tally":
        added, subtracted = (self.added, self.subtracted) if factor > 0 else (self.subtracted, self.added)
        size = abs(factor)
        return self._replace(added=added * size, subtracted=subtracted * size, largest=self.largest * size)

    @property
    def reading(self) -> Reading | None:
        """None for what is neither a temperature nor a difference, such as 2·t."""
        if self.net == 0:
            return "assumed difference"
        if self.net == 1 and not (self.subtracted or self.doubtful):
            return "plain"
        corrected = self.terms > 1 and self.added > 0.999 and self.largest < 1.001
        whole = math.isfinite(self.net) and self.net == round(self.net)
        return "assumed temperature" if self.net == 1 or (corrected and whole) else None
