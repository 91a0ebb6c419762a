"""When an adaptive run may stop (JCGM 101 7.9).

The run goes on in blocks. Each block gives four figures for each output: its mean, its u and the two ends of its
interval. Their scatter between the blocks tells how well the whole run has fixed them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from gumsym.numerics import Array, Mask
from gumsym.quantities.coverage import t_factor
from gumsym.sampling.summaries import Frame, Sums
from gumsym.turns import shortest

MOST_ADAPTIVE = 100_000_000  # trials, which take about a minute in a model of ordinary size
HEAVY_KURTOSIS = 10  # over three times a normal law's: a source that has no variance shows in the tails

_FEWEST_BLOCKS = 4  # fewer say too little about their own scatter
_PATIENCE = 64  # blocks, after which the scatter is known well enough to give up on a figure
_HOPE = 3  # a figure is given up if it would take this many times the most trials
_CONFIDENCE = 0.9545  # that of the factor 2 in 7.9.4
_FINEST_PART = 5  # of the tolerance of a validation, to which the ends must settle (8.2)

_MOMENTS, _ENDS = slice(0, 2), slice(2, 4)  # among the four figures


def tolerance(u: float, digits: int) -> float:
    """Half a unit in the last of so many significant digits of u (JCGM 101 7.9.2)."""
    if not 0 < u < math.inf:
        return 0.0
    exponent = int(f"{u:.{digits - 1}e}".partition("e")[2])  # after rounding, so that 0.996 has that of 1.0
    return float(f"5e{exponent - digits}")


class Candidate(NamedTuple):
    """A budget's interval, which a run is to confirm or refute within a tolerance."""

    low: float
    high: float
    tolerance: float


@dataclass(frozen=True)
class Goal:
    """A number of trials; or else the digits to settle; or else for each output an interval to check."""

    p: float
    trials: int | None = None
    digits: int = 2
    checked: tuple[Candidate, ...] | None = None


class Settling:
    """`unsettled` maps an output to what has not settled. `heavy` tells that some source has no variance."""

    def __init__(self, goal: Goal, frames: Sequence[Frame], heavy: bool) -> None:
        self.unsettled: dict[int, Literal["u", "interval"]] = {}
        self._goal = goal
        self._frames = frames
        self._heavy = heavy
        self._scales = np.array([[frame.scale] for frame in frames])
        self._blocks = 0
        # Departures from the first block's figures, in the frames' scales, so that their squares do not cancel.
        self._first = np.zeros((len(frames), 4))
        self._departures = np.zeros_like(self._first)
        self._squares = np.zeros_like(self._first)

    def add(self, block: Sums, intervals: Sequence[tuple[float, float]]) -> None:
        rows = [(*block.estimate(output, frame), *intervals[output]) for output, frame in enumerate(self._frames)]
        figures = np.array(rows)
        if not self._blocks:
            self._first = figures
        self._blocks += 1
        with np.errstate(all="ignore"):
            departures = (figures - self._first) / self._scales
            self._departures += departures
            self._squares += departures**2

    def finished(self, sums: Sums, trials: int) -> bool:
        """Whether every figure has settled, or is past hope. `sums` are those of all the `trials` so far."""
        if self._blocks < _FEWEST_BLOCKS:
            return False
        excess = self._excess(sums)
        of_moments = excess[:, _MOMENTS].max(axis=1)
        of_ends = excess[:, _ENDS].max(axis=1)
        of_moments[self._lack_variance(sums)] = np.inf
        settled = (of_moments <= 1) & (of_ends <= 1)
        self.unsettled = {i: "u" if of_ends[i] <= 1 else "interval" for i in np.flatnonzero(~settled).tolist()}
        # The doubt falls as the root of the number of trials.
        hopeless = math.sqrt(_HOPE * MOST_ADAPTIVE / trials) if self._blocks >= _PATIENCE else math.inf
        return not any(1 < figure < hopeless for figure in (*of_moments, *of_ends))

    def _excess(self, sums: Sums) -> Array:
        """The doubt about each figure over its tolerance.

        This is 7.9.4 with the t factor in place of its 2, which stops too early after a few lucky blocks.
        """
        h = self._blocks
        with np.errstate(all="ignore"):
            variance_of_mean = np.maximum(self._squares - self._departures**2 / h, 0) / (h * (h - 1))
            doubt = t_factor(_CONFIDENCE, h - 1) * np.sqrt(variance_of_mean)
            tolerances = np.array([self._tolerances(output, sums) for output in range(len(self._frames))])
            return np.where(doubt == 0, 0, doubt * self._scales / tolerances)

    def _lack_variance(self, sums: Sums) -> Mask:
        """The outputs whose u will never settle. A validation does not ask for u."""
        matters = self._heavy and not self._goal.checked
        return np.array([matters and sums.kurtosis(output) > HEAVY_KURTOSIS for output in range(len(self._frames))])

    def _tolerances(self, output: int, sums: Sums) -> list[float]:
        if self._goal.checked:
            enough = self._enough_for_a_verdict(output, self._goal.checked[output])
            return [math.inf, math.inf, enough, enough]
        _, u = sums.estimate(output, self._frames[output])
        low, high = self._first[output, _ENDS]
        half_width = (high - low) / 2
        # Heavy tails inflate u, so the interval is held to the digits of its own half-width where that is less.
        return [tolerance(min(u, half_width or u), self._goal.digits)] * 4

    def _enough_for_a_verdict(self, output: int, candidate: Candidate) -> float:
        """A fifth of the tolerance (8.2), unless the ends are so far from the limit that the verdict is clear."""
        frame = self._frames[output]
        ends = self._first[output, _ENDS] + self._departures[output, _ENDS] / self._blocks * frame.scale
        gap = np.abs(shortest(ends - (candidate.low, candidate.high), frame.period)).max()
        clearance = abs(gap - candidate.tolerance)
        return float(np.clip(clearance / 2, candidate.tolerance / _FINEST_PART, candidate.tolerance))
