"""What a sum of values on an offset scale (°C, °F, dBm) stands for.

A sum is a temperature if the weights of the temperatures in it add up to 1, and a difference if they add up to 0.
But corrections are typed in °C too, and must not be counted. Only a small value can be one, so the small values are
counted apart, and each reading is possible if some choice among them gives it.
"""

from typing import NamedTuple

from gumsym.units import Reading

_DIGITS = 9  # three thirds are 1


class Weights(NamedTuple):
    added: float = 0.0
    subtracted: float = 0.0
    small_added: float = 0.0
    small_subtracted: float = 0.0
    largest: float = 1.0  # of the weights of single terms
    small_are_zero: bool = True
    assumed: bool = False  # whether one of the terms was itself only assumed to be a temperature
    is_shifted: bool = False  # whether a large number was added, as in the 234.5 + t of copper's resistance

    @classmethod
    def of(cls, reading: Reading) -> "Weights":
        if reading in ("zero", "small"):
            return cls(small_added=1, small_are_zero=reading == "zero")
        if reading == "assumed difference":
            return cls(added=1, small_subtracted=1, small_are_zero=False)
        return cls(added=1, assumed=reading == "assumed temperature")

    @property
    def net(self) -> float:
        """Of the values that are too large to be corrections."""
        return round(self.added - self.subtracted, _DIGITS)

    @property
    def total(self) -> float:
        return round(self.added - self.subtracted + self.small_added - self.small_subtracted, _DIGITS)

    @property
    def are_all_small(self) -> bool:
        return not (self.added or self.subtracted)

    @property
    def is_unscaled(self) -> bool:
        """Whether the sum is still in degrees: no term has a factor, or else the sum is a mean."""
        return round(self.largest, _DIGITS) == 1 or self.total == 1

    @property
    def has_a_slope(self) -> bool:
        """As t - 0.00055·t has: a whole temperature, and beside it a part of one."""
        return self.largest == 1 and not float(self.net).is_integer()

    def plus(self, other: "Weights") -> "Weights":
        return Weights(
            self.added + other.added,
            self.subtracted + other.subtracted,
            self.small_added + other.small_added,
            self.small_subtracted + other.small_subtracted,
            max(self.largest, other.largest),
            self.small_are_zero and other.small_are_zero,
            self.assumed or other.assumed,
            self.is_shifted or other.is_shifted,
        )

    def times(self, factor: float) -> "Weights":
        size = abs(factor)
        large = [self.added * size, self.subtracted * size]
        small = [self.small_added * size, self.small_subtracted * size]
        if factor < 0:
            large.reverse()
            small.reverse()
        return self._replace(
            added=large[0],
            subtracted=large[1],
            small_added=small[0],
            small_subtracted=small[1],
            largest=self.largest * size,
        )

    @property
    def _is_mean_with_small(self) -> bool:
        """As (a + b)/2 + d is, with a near the ice point: some small values must then be temperatures."""
        return not float(self.net).is_integer() and float(self.total).is_integer()

    def _may_reach(self, weight: int) -> bool:
        return round(self.net - self.small_subtracted, _DIGITS) <= weight <= round(self.net + self.small_added, _DIGITS)

    @property
    def may_be_difference(self) -> bool:
        if not (self.subtracted or self.small_subtracted):
            return False
        if self._is_mean_with_small:
            return self._may_reach(0)
        with_one_small = (self.net == 1 and self.small_subtracted >= 1) or (self.net == -1 and self.small_added >= 1)
        return self.net == 0 or self.total == 0 or with_one_small

    @property
    def may_be_temperature(self) -> bool:
        if self.net == 1:
            return True
        if self.net == 0 and not self.are_all_small:  # a difference, and zeros beside it are its corrections
            return self.small_added >= 1 and not self.small_are_zero
        if self._is_mean_with_small:
            return self._may_reach(1)
        return self.total == 1 or (self.are_all_small and self.small_added >= 1 and self.is_unscaled)

    @property
    def reading(self) -> Reading | None:
        """None for what is neither a temperature nor a difference, such as 2·t."""
        if self.may_be_difference and self.may_be_temperature:
            return "assumed difference" if 0 in (self.net, self.total) else "assumed temperature"
        if self.may_be_difference:
            return "difference"
        if self.may_be_temperature:
            return "assumed temperature" if self.subtracted or self.assumed else "plain"
        has_large_corrections = self.is_unscaled and self.added >= 1 and float(self.net).is_integer()
        return "assumed temperature" if has_large_corrections else None


def weights_of_sum(first: Weights | None, sign: int, second: Weights | None) -> Weights:
    """None is for a term with no offset, which has no weight."""
    total = Weights(largest=0)
    if first:
        total = total.plus(first)
    if second:
        total = total.plus(second.times(sign))
    return total
