"""What is kept of the trials: their values, or their distribution function (JCGM 101 7.5, 7.7)."""

from dataclasses import dataclass
from functools import cached_property
from math import nan

import numpy as np
from scipy import special

from gumsym.numerics import Array

_CLASSES = 8192  # fine enough that counting adds less error to an interval than 10⁹ trials leave in it
_OUTERMOST_SCORE = 5  # of the class edges: a tail of 3e-7, about the last that the values kept can place
_GLIMPSE = 4096  # trials that show where the tails begin
_SPARE_PART, _SPARE_TRIALS = 0.4, 20  # beyond those expected in a tail: at least five standard errors of their count


def valid(row: Array) -> Array:
    """The trials that have a value. Most runs lose none, and are then not copied."""
    has_gaps = np.isnan(row.min(initial=0))
    return row[~np.isnan(row)] if has_gaps else row


def equal_tails(values: Array, p: float) -> tuple[float, float]:
    """The probabilistically symmetric interval (JCGM 101 7.7.2), without sorting everything."""
    if not len(values):
        return nan, nan
    rank = max(round(len(values) * (1 - p) / 2) - 1, 0)
    lower, upper = _tails(values, p)
    if min(len(lower), len(upper)) <= rank:  # the glimpse was unlucky
        lower = upper = values
    return float(np.partition(lower, rank)[rank]), float(np.partition(upper, -1 - rank)[-1 - rank])


def _tails(values: Array, p: float) -> tuple[Array, Array]:
    """The lowest and the highest values: nearly always more of them than lie outside the interval.

    The trials are in random order, so the first few show how far in each tail reaches.
    """
    glimpse = np.sort(values[:_GLIMPSE])
    expected = len(glimpse) * (1 - p) / 2
    reach = min(round((1 + _SPARE_PART) * expected) + _SPARE_TRIALS, len(glimpse) - 1)
    return values.compress(values <= glimpse[reach]), values.compress(values >= glimpse[-1 - reach])


@dataclass(frozen=True, eq=False)
class Curve:
    """A distribution function, as points joined by straight lines."""

    x: Array
    below: Array

    def quantile(self, p: float | Array) -> Array:
        return np.asarray(np.interp(p, self.below, self.x))

    def between(self, low: float, high: float) -> float:
        """The probability of a closed interval."""
        just_outside = [np.nextafter(low, -np.inf), np.nextafter(high, np.inf)]
        ends = np.interp(just_outside, self.x, self.below, left=0.0, right=1.0)
        return float(ends[1] - ends[0])

    def shortest(self, p: float) -> tuple[float, float]:
        """JCGM 101 7.7.2."""
        count = max(np.searchsorted(self.below, 1 - p, "right"), 1)  # of the points at which an interval can start
        lows = self.x[:count]
        highs = self.quantile(self.below[:count] + p)
        best = np.argmin(highs - lows)
        return float(lows[best]), float(highs[best])


def class_edges(values: Array) -> Array:
    """Quantiles of the values, closer together in probability towards the tails."""
    scores = np.linspace(-_OUTERMOST_SCORE, _OUTERMOST_SCORE, _CLASSES + 1)
    ranks = special.ndtr(scores) * len(values)
    return np.unique(np.sort(values)[ranks.astype(int)])


def count_below(values: Array, edges: Array) -> Array:
    """For each edge in turn, how many values lie below it and how many not above it: the two differ at an atom."""
    ordered = np.sort(values)
    below = np.searchsorted(ordered, edges)
    not_above = np.searchsorted(ordered, edges, "right")
    return np.column_stack([below, not_above]).ravel().astype(float)


def counted_curve(edges: Array, counts: Array, total: int) -> Curve:
    """From what `count_below` found in `total` trials."""
    return Curve(np.repeat(edges, 2), counts / total)


@dataclass(frozen=True, eq=False)
class Trials:
    """One run, which its simulations share: a `table` of the values, or past a size their `counted` distributions."""

    identity: bytes
    correlation: Array
    table: Array | None
    counted: tuple[Curve, ...] = ()

    @cached_property
    def _curves(self) -> dict[int, Curve]:
        return dict(enumerate(self.counted))

    def curve(self, output: int) -> Curve:
        if output not in self._curves and self.table is not None:
            ordered = np.sort(valid(self.table[output]))
            self._curves[output] = Curve(ordered, (np.arange(len(ordered)) + 0.5) / len(ordered))
        return self._curves[output]

    def interval(self, output: int, p: float) -> tuple[float, float]:
        if self.table is not None:
            return equal_tails(valid(self.table[output]), p)
        low, high = self.curve(output).quantile(np.array([1 - p, 1 + p]) / 2).tolist()
        return low, high

    def condensed(self) -> "Trials":
        """The same run with the distributions alone, as a long run has them."""
        if self.table is None:
            return self
        curves = []
        for values in map(valid, self.table):
            edges = class_edges(values)
            curves.append(counted_curve(edges, count_below(values, edges), len(values)))
        return Trials(self.identity, self.correlation, None, tuple(curves))
