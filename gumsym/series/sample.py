"""Readings in order of size, with what every step needs to know of them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.errors import InputError
from gumsym.quantities.data import Data, read_data
from gumsym.quantities.distributions import Array


@dataclass(frozen=True, eq=False)
class Sample:
    """`z` and `step` are in units of s about the mean, so that no step depends on the scale of the readings."""

    data: Data

    def __len__(self) -> int:
        return len(self.data)

    @cached_property
    def z(self) -> Array:
        return np.sort(self.data.deviations) / (self.data.sd or 1)

    def at(self, z: Any) -> Any:
        """Back on the scale of the readings."""
        return self.data.mean + self.data.sd * z

    @cached_property
    def skewness(self) -> float:
        return float(np.mean(self.z**2 * self.z)) if self.data.sd else math.nan

    @cached_property
    def kurtosis(self) -> float:
        return float(np.mean((self.z**2) ** 2)) if self.data.sd else math.nan

    @property
    def symmetric(self) -> bool:
        n = len(self)
        return not abs(self.skewness) > 1.5 * math.sqrt(6 * (n - 1) / ((n + 1) * (n + 3)))

    @cached_property
    def step(self) -> float:
        """The distance between the marks of a scale, where ties show that there is one; else 0."""
        marks = np.unique(self.data.offsets)  # not of z, in which a huge error would swallow the others
        if len(marks) in (1, len(self)):
            return 0.0
        gaps = np.diff(marks) / self.data.sd
        if len(marks) == 2:
            return float(gaps[0]) if _neighbours(*map(self.data.at, marks)) else 0.0
        step = gaps.min()
        while step > 1e-3 * gaps.min():  # Euclid's algorithm, allowing for the noise of floats
            near = gaps[gaps < 1000 * step]
            rests = np.abs(near - step * np.round(near / step))
            if rests.max() < 0.01 * step:
                return float(near.sum() / np.round(near / step).sum())
            step = rests[rests >= 0.01 * step].min()
        return 0.0


def _neighbours(low: float, high: float) -> bool:
    """Whether two values are next to each other on a scale: 5.1 and 5.2, but neither 5 and 600 nor 0 and 10."""
    gap = high - low
    round_gap = f"{gap:.2e}"[:4] in ("1.00", "2.00", "2.50", "5.00")
    return gap < 0.1 * min(abs(low), abs(high)) or (
        round_gap and gap <= 1 and abs(math.remainder(low, gap)) < gap / 100
    )


def read_sample(data: Any, unit: Any = None, *, least: int = 2, varied: bool = True) -> Sample:
    sample = Sample(read_data(data, unit, least=least))
    if varied and not sample.data.sd:
        raise InputError(f"all {len(sample)} readings are {sample.data.mean:g}, so they show no distribution")
    return sample
