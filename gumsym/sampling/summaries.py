"""Sums over trials, which add up over batches and give the mean and u (JCGM 101 7.6)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gumsym.numerics import Array
from gumsym.sampling.trials import valid
from gumsym.turns import shortest

_SUMS_OF_EACH = 6  # the count, Σz, Σz², Σz⁴, Σ sin and Σ cos


class Frame(NamedTuple):
    """The middle and the size of an output, from a pilot run. Sums are taken in it, so none overflows or cancels."""

    centre: float
    scale: float
    period: float | None

    @staticmethod
    def of(pilot: Array, period: float | None) -> "Frame":
        middle = len(pilot) // 2
        centre = float(np.partition(pilot, middle)[middle])
        if period:  # the median of angles depends on where they are cut, so move on to their mean direction
            phase = (pilot - centre) * (math.tau / period)
            centre += math.atan2(np.sin(phase).sum(), np.cos(phase).sum()) * period / math.tau
        widest = float(np.abs(shortest(pilot - centre, period)).max())
        return Frame(centre, widest or abs(centre) or 1.0, period)


@dataclass(frozen=True, eq=False)
class Sums:
    """Of the values z, each in the frame of its output.

    `own` has a row for each output: the count of its valid trials, Σz, Σz², Σz⁴, Σ sin and Σ cos.
    `joint` is Σ z·zᵀ over the trials in which every output is valid, with a 1 put before the z.
    """

    own: Array
    joint: Array

    @staticmethod
    def empty(outputs: int) -> "Sums":
        return Sums(np.zeros((outputs, _SUMS_OF_EACH)), np.zeros((outputs + 1, outputs + 1)))

    @staticmethod
    def of(table: Array, frames: Sequence[Frame]) -> "Sums":
        scaled = [(row - frame.centre) / frame.scale for row, frame in zip(table, frames)]
        own = np.array([_own_sums(valid(z), frame) for z, frame in zip(scaled, frames)])
        if len(table) == 1:  # which has nothing to be correlated with
            return Sums(own, np.zeros((2, 2)))
        all_valid = ~np.isnan(table).any(axis=0)
        whole = np.array([np.ones(table.shape[1]), *scaled])[:, all_valid]
        return Sums(own, np.einsum("ik,jk->ij", whole, whole))

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.own + other.own, self.joint + other.joint)

    def count(self, output: int) -> int:
        return int(self.own[output, 0])

    def estimate(self, output: int, frame: Frame) -> tuple[float, float]:
        """The mean and the standard deviation; for an angle, about its mean direction."""
        n, first, second, _, sine, cosine = self.own[output].tolist()
        if n < 2:
            return math.nan, math.nan
        mean = first / n
        if frame.period:
            mean = math.atan2(sine, cosine) * frame.period / math.tau / frame.scale
        variance = (second - 2 * mean * first + n * mean * mean) / (n - 1)
        return frame.centre + frame.scale * mean, frame.scale * math.sqrt(max(variance, 0))

    def kurtosis(self, output: int) -> float:
        """About the frame's centre; 3 for a normal law."""
        n, _, second, fourth, _, _ = self.own[output].tolist()
        return float(n * (fourth / second) / second) if second else 0.0

    def resultant(self, output: int) -> float:
        """The mean resultant length of an angle."""
        n, _, _, _, sine, cosine = self.own[output].tolist()
        return float(math.hypot(sine, cosine) / n) if n else 0.0

    def correlation(self) -> Array:
        """With 0 beside the diagonal for an output that does not vary."""
        count = self.joint[0, 0] or 1
        means = self.joint[0, 1:] / count
        covariance = self.joint[1:, 1:] / count - np.outer(means, means)
        variances = np.diag(covariance)
        sd = np.sqrt(np.where(variances > 0, variances, np.inf))
        matrix = np.clip(covariance / sd / sd[:, None], -1, 1)
        np.fill_diagonal(matrix, 1.0)
        return np.asarray(matrix)


def _own_sums(z: Array, frame: Frame) -> list[float]:
    square = z * z
    powers = [len(z), z.sum(), square.sum(), np.square(square, out=square).sum()]
    if not frame.period:
        return [*powers, 0.0, 0.0]
    phase = z * (frame.scale * math.tau / frame.period)
    return [*powers, np.sin(phase).sum(), np.cos(phase).sum()]
