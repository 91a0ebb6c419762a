"""Readings in order of size, with what every step needs to know of them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.errors import InputError
from gumsym.inputs.readings import Data, read_data
from gumsym.inputs.scale_marks import Marks, are_neighbours, find_marks
from gumsym.numerics import Array


@dataclass(frozen=True, eq=False)
class Sample:
    """`scores`, `z` and `step` are in units of s about the mean, so that nothing depends on their scale."""

    data: Data

    def __len__(self) -> int:
        return len(self.data)

    @cached_property
    def scores(self) -> Array:
        return self.data.deviations / (self.data.sd or 1)

    @cached_property
    def z(self) -> Array:
        """The scores in rising order, each on its mark."""
        offsets = self._marks.snapped(self.data.offsets) if self._marks else self.data.offsets
        return (np.sort(offsets) - self.data.mean_offset) / (self.data.sd or 1)

    def at(self, z: Any) -> Any:
        """Back on the scale of the readings."""
        return self.data.mean + self.data.sd * z

    @cached_property
    def skewness(self) -> float:
        return float(np.mean(self.scores**2 * self.scores)) if self.data.sd else math.nan

    @cached_property
    def kurtosis(self) -> float:
        return float(np.mean((self.scores**2) ** 2)) if self.data.sd else math.nan

    @property
    def symmetric(self) -> bool:
        n = len(self)
        return not abs(self.skewness) > 1.5 * math.sqrt(6 * (n - 1) / ((n + 1) * (n + 3)))

    @cached_property
    def _marks(self) -> Marks | None:
        offsets = self.data.offsets  # and not z, in which a huge error would swallow the others
        ends = offsets.min(), offsets.max()
        if ends[0] < ends[1] and np.isin(offsets, ends).all() and not are_neighbours(*map(self.data.at, ends)):
            return None
        return find_marks(offsets)

    @property
    def step(self) -> float:
        """The distance between the marks of a scale, where ties show that there is one; else 0."""
        return self._marks.step / self.data.sd if self._marks else 0.0


def read_sample(data: Any, unit: Any = None, *, least: int = 2, varied: bool = True) -> Sample:
    sample = Sample(read_data(data, unit, least=least))
    if varied and not sample.data.sd:
        raise InputError(f"all {len(sample)} readings are {sample.data.mean:g}, so they show no distribution")
    return sample
