"""The marks of the scale that readings were taken on, where their ties show that there is one."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumsym.errors import InputError
from gumsym.numerics import Array

# Euclid's algorithm on floats.
_ON_MARK = 0.01  # of a step: a remainder below this is the noise of floats
_MOST_STEPS = 1000  # in one gap; over more, the error of the step adds up to a false remainder

# A converter's steps behind rounded digits.
_DIGITS_IN_STEP = 20  # assumed where the digits themselves are too fine to be found
_CLEARLY_COARSER = 2.5  # digits in a step, beyond which skipped digits are no chance
_TIES_WHEN_CLEAR, _TIES_WHEN_CLOSE = 2, 8  # readings that make a value a mark, beyond and below that
_GAP_SLACK = 1.5  # digits: rounding moves each end of a gap by up to half a digit
_VALUE_SLACK = 0.75  # digits: half a digit of rounding, and the error of the fitted marks
_LEAST_COARSENING = 1.05  # a step nearer to one digit than this is that digit
_FINE_SLACK = 0.05  # of a step: the least slack, where digits are very fine
_MOST_STRAYS = 0.05  # of the readings may miss the marks, as when an observer now and then reads a half
_OFF_STATED_MARK = 0.3  # of a stated step; a display's rounding moves a reading less, and a half mark more

# Two values alone. Scales are divided in 1, 2, 5 and 2.5; compass cards and clocks also in 45, 22.5, 11.25, 30 and 15.
_DECIMAL_STEPS = (1, 2, 5, 25)
_ROUND_STEPS = (*_DECIMAL_STEPS, 3, 15, 45, 125, 225, 1125)
_LARGEST_CONVERTER_STEP = 0.1
_FREQUENT = 1 / 8  # of the readings: blunders do not repeat one value so often


class ScaleMarks(NamedTuple):
    """The marks lie `step` apart, and one of them at `start`. Readings may be a little off, if rounded once more."""

    step: float
    start: float
    exact: bool = True

    def snapped(self, x: Array) -> Array:
        return x if self.exact else self.start + self.step * np.round((x - self.start) / self.step)


def find_marks(x: Array) -> ScaleMarks | None:
    values, counts = np.unique(x, return_counts=True)
    if len(values) in (1, len(x)):
        return None
    digit = _common_step(np.diff(values))
    coarser = _coarser_marks(values, counts, digit)
    if coarser or not digit:
        return coarser
    return ScaleMarks(digit, float(values[0]))


def stated_marks(x: Array, step: float) -> ScaleMarks:
    """The marks of a scale whose step is known. The readings say where they lie."""
    marks = ScaleMarks(step, float(np.sort(x)[len(x) // 2]), exact=False)
    misses = np.abs(x - marks.snapped(x)) / step
    if np.mean(misses > _OFF_STATED_MARK) > _MOST_STRAYS:
        raise InputError(f"the readings do not lie on marks {step:g} apart, so that is not their resolution")
    return marks._replace(exact=bool(misses.max() < _ON_MARK))


def _common_step(gaps: Array) -> float:
    """Euclid's algorithm, allowing for the noise of floats; 0 where it finds nothing."""
    step = gaps.min()
    while step > gaps.min() / _MOST_STEPS:
        near = gaps[gaps < _MOST_STEPS * step]
        multiples = np.round(near / step)
        rests = np.abs(near - step * multiples)
        if rests.max() < _ON_MARK * step:
            return float(near.sum() / multiples.sum())
        step = rests[rests >= _ON_MARK * step].min()
    return 0.0


def _coarser_marks(values: Array, counts: NDArray[np.intp], digit: float) -> ScaleMarks | None:
    """A converter's own steps behind the last `digit` shown, such as 1/16 °C at two decimals, or a few half marks.

    Values that repeat are marks, so the usual gap between two such neighbours is one step.
    """
    # The step, from the gaps between busy neighbours.
    gaps = np.diff(values)
    ties = np.minimum(counts[1:], counts[:-1])  # at the emptier end of each gap
    if np.sum(ties > 1) < 2:
        return None
    typical = float(np.median(gaps[ties > 1]))
    digit = digit or typical / _DIGITS_IN_STEP
    least = _TIES_WHEN_CLEAR if typical > _CLEARLY_COARSER * digit else _TIES_WHEN_CLOSE
    one_step = (ties >= least) & (np.abs(gaps - typical) < _GAP_SLACK * digit)
    if one_step.sum() < 2:
        return None
    step = float(gaps[one_step].mean())
    if step < _LEAST_COARSENING * digit:
        return None
    # The marks, which stand only if nearly all readings are on one, and no two values on the same.
    busy = np.flatnonzero(counts >= least)
    marks = _marks_through(values[busy], one_step[busy[:-1]], step)
    snapped = marks.snapped(values)
    off_mark = counts @ (np.abs(values - snapped) > max(_VALUE_SLACK * digit, _FINE_SLACK * step))
    sharing_a_mark = ties @ (np.diff(snapped) == 0)
    return marks if off_mark + sharing_a_mark <= _MOST_STRAYS * counts.sum() else None


def _marks_through(values: Array, one_step: NDArray[np.bool_], step: float) -> ScaleMarks:
    """The straight line through values against the numbers of their marks, which averages their rounding away."""
    places = np.cumsum([0, *np.where(one_step, 1, np.round(np.diff(values) / step))])
    slope, start = np.polyfit(places, (values - values[0]) / step, 1)
    return ScaleMarks(float(slope * step), float(values[0] + start * step), exact=False)


def are_neighbours(gap: float, rarer_share: float) -> bool:
    """Whether the only two values of a sample can be adjacent marks, or one of them is a blunder.

    The zero of a scale is arbitrary, so only the gap counts, and the share of the readings at the rarer value.
    A gap of 0.1 is a step, and so is a converter's 0.0049. A gap of 5 is one if both values are frequent; 18 is none.
    """
    significant = Decimal(f"{gap:.5e}").normalize().as_tuple().digits
    digits = int("".join(map(str, significant)))  # 25 for a gap of 0.025 or of 250
    if rarer_share > _FREQUENT and digits in _ROUND_STEPS:
        return True
    if digits in _DECIMAL_STEPS:
        return round(gap, 5) <= 1
    return gap < _LARGEST_CONVERTER_STEP and len(significant) > 1
