"""What is kept of the trials: sums that add up over batches, and the distribution function (JCGM 101 7.5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.numerics import Array
from gumsym.turns import shortest


class Frame(NamedTuple):
    """The middle and the size of an output, from a pilot run. Sums are taken in it, so none overflows."""

    centre: float
    scale: float
    period: float | None

    @staticmethod
    def of(pilot: Array, period: float | None) -> "Frame":
        centre = float(np.partition(pilot, len(pilot) // 2)[len(pilot) // 2])
        if period:
            phase = (pilot - centre) * (math.tau / period)
            centre += math.atan2(np.sin(phase).sum(), np.cos(phase).sum()) * period / math.tau
        deviations = shortest(pilot - centre, period)
        return Frame(centre, float(np.abs(deviations).max()) or abs(centre) or 1.0, period)


@dataclass(frozen=True, eq=False)
class Sums:
    """For each output: the count of its valid trials, Σz, Σz², Σz⁴, Σ sin and Σ cos. Then Σ z·zᵀ, with a 1 first."""

    own: Array
    joint: Array

    @staticmethod
    def of(table: Array, frames: Sequence[Frame]) -> "Sums":
        scaled = [(row - frame.centre) / frame.scale for row, frame in zip(table, frames)]
        own = np.zeros((len(table), 6))
        for sums, z, frame in zip(own, scaled, frames):
            z = valid(z)
            square = z * z
            sums[:4] = len(z), z.sum(), square.sum(), np.square(square, out=square).sum()
            if frame.period:
                phase = z * (frame.scale * math.tau / frame.period)
                sums[4:] = np.sin(phase).sum(), np.cos(phase).sum()
        if len(table) == 1:
            return Sums(own, np.zeros((2, 2)))
        whole = np.array([np.ones(table.shape[1]), *scaled])[:, ~np.isnan(table).any(axis=0)]
        return Sums(own, np.einsum("ik,jk->ij", whole, whole))

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.own + other.own, self.joint + other.joint)

    def count(self, output: int) -> int:
        return int(self.own[output, 0])

    def estimate(self, output: int, frame: Frame) -> tuple[float, float]:
        """The mean and the standard deviation (JCGM 101 7.6); for an angle, about its mean direction."""
        n, first, second, _, sine, cosine = self.own[output].tolist()
        if n < 2:
            return math.nan, math.nan
        mean = math.atan2(sine, cosine) * frame.period / math.tau / frame.scale if frame.period else first / n
        variance = (second - 2 * mean * first + n * mean * mean) / (n - 1)
        return frame.centre + frame.scale * mean, frame.scale * math.sqrt(max(variance, 0))

    def kurtosis(self, output: int) -> float:
        n, _, second, fourth, *_ = self.own[output].tolist()
        return float(n * (fourth / second) / second) if second else 0.0

    def resultant(self, output: int) -> float:
        return math.hypot(*self.own[output, 4:]) / self.count(output)

    def correlation(self) -> Array:
        """Over the trials in which every output is valid."""
        means = self.joint[0, 1:] / (self.joint[0, 0] or 1)
        covariance = self.joint[1:, 1:] / (self.joint[0, 0] or 1) - np.outer(means, means)
        sd = np.sqrt(np.where(np.diag(covariance) > 0, np.diag(covariance), np.inf))
        matrix = np.clip(covariance / sd / sd[:, None], -1, 1)
        np.fill_diagonal(matrix, 1.0)
        return np.asarray(matrix)


def valid(row: Array) -> Array:
    return row[~np.isnan(row)] if np.isnan(row.min(initial=0)) else row


def equal_tails(values: Array, p: float) -> tuple[float, float]:
    """The probabilistically symmetric interval (JCGM 101 7.7.2), without sorting everything."""
    if not len(values):
        return math.nan, math.nan
    rank = max(round(len(values) * (1 - p) / 2) - 1, 0)
    # The trials are in random order, so a few of them show how far in each tail can reach.
    few = np.sort(values[:4096])
    reach = min(round(len(few) * (1 - p) * 0.7) + 20, len(few) - 1)
    tails = values.compress(values <= few[reach]), values.compress(values >= few[-1 - reach])
    lower, upper = (tail if len(tail) > rank else values for tail in tails)
    return float(np.partition(lower, rank)[rank]), float(np.partition(upper, -1 - rank)[-1 - rank])


def class_edges(values: Array) -> Array:
    """Some 8000 quantiles, closer together in probability towards the tails."""
    ranks = special.ndtr(np.linspace(-5, 5, 8193)) * len(values)
    return np.unique(np.sort(values)[ranks.astype(int)])


def count_below(values: Array, edges: Array) -> Array:
    """How many values lie below each edge, and how many not above it: the two differ at an atom."""
    ordered = np.sort(values)
    return np.ravel([np.searchsorted(ordered, edges), np.searchsorted(ordered, edges, "right")], "F").astype(float)


@dataclass(frozen=True, eq=False)
class Curve:
    """A distribution function, as points joined by straight lines."""

    x: Array
    below: Array

    def quantile(self, p: float | Array) -> Array:
        return np.asarray(np.interp(p, self.below, self.x))

    def between(self, low: float, high: float) -> float:
        """The probability of a closed interval."""
        ends = np.interp([np.nextafter(low, -np.inf), np.nextafter(high, np.inf)], self.x, self.below, 0.0, 1.0)
        return float(ends[1] - ends[0])

    def shortest(self, p: float) -> tuple[float, float]:
        """JCGM 101 7.7.2."""
        starts = self.below[: max(np.searchsorted(self.below, 1 - p, "right"), 1)]
        highs = self.quantile(starts + p)
        best = np.argmin(highs - self.x[: len(starts)])
        return float(self.x[best]), float(highs[best])


@dataclass(frozen=True, eq=False)
class Trials:
    """One run, which its simulations share: the values themselves, or past a size their distributions."""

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
