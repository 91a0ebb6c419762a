"""The marks of the scale that readings were taken on, where their ties show that there is one."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumsym.numerics import Array


class Marks(NamedTuple):
    """The marks lie `step` apart, and one of them at `start`. Readings may be a little off, if rounded once more."""

    step: float
    start: float
    exact: bool = True

    def snapped(self, x: Array) -> Array:
        return x if self.exact else self.start + self.step * np.round((x - self.start) / self.step)


def find_marks(x: Array) -> Marks | None:
    values, counts = np.unique(x, return_counts=True)
    if len(values) in (1, len(x)):
        return None
    step = _common_step(np.diff(values))
    return _coarser(values, counts, step) or (Marks(step, float(values[0])) if step else None)


def _common_step(gaps: Array) -> float:
    """Euclid's algorithm, allowing for the noise of floats; 0 where it finds nothing."""
    step = gaps.min()
    while step > 1e-3 * gaps.min():
        near = gaps[gaps < 1000 * step]
        rests = np.abs(near - step * np.round(near / step))
        if rests.max() < 0.01 * step:
            return float(near.sum() / np.round(near / step).sum())
        step = rests[rests >= 0.01 * step].min()
    return 0.0


def _coarser(values: Array, counts: NDArray[np.intp], digit: float) -> Marks | None:
    """A converter's own steps behind the last `digit` shown, such as 1/16 °C at two decimals, or a few half marks."""
    gaps, held = np.diff(values), np.minimum(counts[1:], counts[:-1])
    if np.sum(held > 1) < 2:
        return None
    typical = float(np.median(gaps[held > 1]))
    digit = digit or typical / 20
    # Where marks and digits are of a size, only much-used neighbours show that a digit between them is skipped.
    least = 2 if typical > 2.5 * digit else 8
    single = (held >= least) & (np.abs(gaps - typical) < 1.5 * digit)
    if single.sum() < 2 or (step := float(gaps[single].mean())) < 1.05 * digit:
        return None
    busy = np.flatnonzero(counts >= least)
    places = np.cumsum([0, *np.where(single[busy[:-1]], 1, np.round(np.diff(values[busy]) / step))])
    slope, start = np.polyfit(places, (values[busy] - values[busy[0]]) / step, 1)
    marks = Marks(float(slope * step), float(values[busy[0]] + start * step), False)
    snapped = marks.snapped(values)
    strays = counts @ (np.abs(values - snapped) > max(0.75 * digit, 0.05 * step)) + held @ (np.diff(snapped) == 0)
    return marks if strays <= 0.05 * counts.sum() else None


def are_neighbours(low: float, high: float) -> bool:
    """Whether two values can be adjacent marks: 5.1 and 5.2, but neither 5 and 600 nor 202.1 and 220.1."""
    written = [Decimal(f"{value:.14e}").normalize() for value in (low, high)]
    place = min(int(number.as_tuple().exponent) for number in written if number)
    digits, gap, size = int((written[1] - written[0]).scaleb(-place)), high - low, min(abs(low), abs(high))
    if digits in (1, 2, 5, 25):
        return gap <= 1 or gap < size / 10
    return gap < size / 100 and digits % 10 != 0
