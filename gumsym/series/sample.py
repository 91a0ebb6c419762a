"""Readings in order of size, with what every step needs to know of them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gumsym.arguments import not_negative
from gumsym.errors import InputError
from gumsym.inputs.notation import Notation, notation_of
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.readings import Data, read_data
from gumsym.inputs.scale_marks import ScaleMarks, are_neighbours, find_marks, stated_marks
from gumsym.numerics import Array, Mask
from gumsym.units import convert, split_unit

MOST_COUNTED = 20_000_000  # readings that a table of counts may stand for; each is held in memory
FINE = 0.03  # a step, in standard deviations, below which readings count as continuous
COARSEST = 1.9  # a step, in standard deviations, at which two marks hold the readings and any law fits them
_SYMMETRY_LIMIT = 1.5  # standard deviations of the skewness: the textbook's rule


@dataclass(frozen=True, eq=False)
class Sample:
    """`scores`, `z` and `step` are in units of s about the mean, so that nothing depends on their scale.

    A `resolution` that is None is found from the ties. Readings that are `grouped` came with counts, in no order.
    """

    data: Data
    resolution: float | None = None
    grouped: bool = False

    def __len__(self) -> int:
        return len(self.data)

    def select(self, kept: Mask) -> "Sample":
        return replace(self, data=self.data.select(kept))

    @property
    def notation(self) -> Notation:
        return notation_of(self.data)

    @cached_property
    def scores(self) -> Array:
        return self.data.deviations / (self.data.sd or 1)

    @cached_property
    def z(self) -> Array:
        """The scores in rising order, each on its mark."""
        offsets = self.marks.snapped(self.data.offsets) if self.marks else self.data.offsets
        return (np.sort(offsets) - self.data.mean_offset) / (self.data.sd or 1)

    def at(self, z: Array) -> Array:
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
        scatter = math.sqrt(6 * (n - 1) / ((n + 1) * (n + 3)))
        return not abs(self.skewness) > _SYMMETRY_LIMIT * scatter

    @cached_property
    def marks(self) -> ScaleMarks | None:
        offsets = self.data.offsets  # and not z, in which a huge error would swallow the others
        low, high = float(offsets.min()), float(offsets.max())
        if self.resolution == 0 or low == high:
            return None
        if self.resolution is not None:
            return stated_marks(offsets, self.resolution)
        if np.isin(offsets, (low, high)).all():
            at_low = float(np.mean(offsets == low))
            if not are_neighbours(high - low, min(at_low, 1 - at_low)):
                return None
        return find_marks(offsets)

    @property
    def step(self) -> float:
        """The distance between the marks of a scale, where there is one; else 0."""
        return self.marks.step / self.data.sd if self.marks else 0.0


def read_sample(
    data: object,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
    *,
    least: int = 2,
    varied: bool = True,
) -> Sample:
    """At least so many readings. If they must be `varied`, identical ones are refused."""
    if counts is None:
        read = read_data(data, unit, least=least)
    else:
        check_rows({"data": data, "counts": counts})
        read = read_data(data, unit)
        read = read.select(counted_positions(counts, len(read), "values"))
        if len(read) < least:
            raise InputError(f"the counts must add up to at least {least} readings, got {len(read)}")
    step = None if resolution is None else _read_size("resolution", resolution, read.unit)
    if step:
        stated_marks(read.offsets, step)  # which refuses a wrong step at once
    if varied and not read.sd:
        raise InputError(f"all {len(read)} readings are {read.mean:g}, so they show no distribution")
    return Sample(read, step, grouped=counts is not None)


def _read_size(field: str, given: object, unit: str | None) -> float:
    """A step or a bound, which may come with a unit of its own, as a difference in `unit`."""
    magnitude, own = split_unit(given)
    return float(convert(not_negative(field, magnitude), own, unit, difference=True))


def counted_positions(counts: object, classes: int, what: str) -> NDArray[np.intp]:
    """The position of each class, as often as it was counted."""
    values = read_data(counts, field="counts", measured=False).values
    if len(values) != classes:
        raise InputError(f"there are {classes} {what} but {len(values)} counts")
    for position in np.flatnonzero((values < 0) | (values % 1 != 0)):
        raise InputError(f"counts[{position}] must be a whole number from 0, got {values[position]:g}")
    if values.sum() > MOST_COUNTED:
        raise InputError(f"the counts add up to {values.sum():.3g}, and the limit is {MOST_COUNTED:,}")
    return np.repeat(np.arange(classes), values.astype(int))
