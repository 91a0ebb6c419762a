"""The composite criterion of normality for small samples (GOST 8.207-76, annex 1)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.tables import Cell, Table, number
from gumsym.errors import InputError, brief
from gumsym.series.goodness import HEADERS
from gumsym.series.sample import Sample, read_sample

SIZES = range(16, 50)

# The standard's own tables. First the limits of d at n = 16, 21, ... 51, for each level q₁.
_D_LIMITS = {
    0.02: (
        (0.6829, 0.6950, 0.7040, 0.7110, 0.7167, 0.7216, 0.7256, 0.7291),
        (0.9137, 0.9001, 0.8901, 0.8826, 0.8769, 0.8722, 0.8682, 0.8648),
    ),
    0.10: (
        (0.7236, 0.7304, 0.7360, 0.7404, 0.7440, 0.7470, 0.7496, 0.7518),
        (0.8884, 0.8768, 0.8686, 0.8625, 0.8578, 0.8540, 0.8508, 0.8481),
    ),
}
# Up to this n: the large deviations allowed, and P at q₂ = 1, 2 and 5 %.
_TAILS = {
    20: (1, (0.99, 0.99, 0.98)), 22: (2, (0.98, 0.97, 0.96)), 23: (2, (0.98, 0.98, 0.96)), 27: (2, (0.98, 0.98, 0.97)),
    32: (2, (0.99, 0.98, 0.97)), 35: (2, (0.99, 0.98, 0.98)), 49: (2, (0.99, 0.99, 0.98)),
}  # fmt: skip


@dataclass(frozen=True, repr=False, kw_only=True)
class CompositeTest(Record):
    """Normality is `accepted` if d lies within its `limits`, and no more than `allowed` deviations pass z·s."""

    d: float
    limits: tuple[float, float]
    z: float
    exceeding: int
    allowed: int
    accepted: bool
    q: float  # at most: the sum of the two levels

    def _line(self) -> list[Cell]:
        test = f"Composite d; {self.exceeding} beyond {self.z:.2f} s, {self.allowed} allowed"
        limits = "{:.3f}-{:.3f}".format(*self.limits)
        return [test, "normal", number(self.d), limits, "", "accepted" if self.accepted else "rejected"]

    def _findings(self) -> list[Part]:
        return [Table(HEADERS, [self._line()]).compact()]


def composite(data: Any, *, q1: float = 0.02, q2: float = 0.02) -> CompositeTest:
    """Whether 16 to 49 readings are normal: by their mean deviation at level `q1`, and by their tails at `q2`."""
    return composite_of(read_sample(data), q1, q2)


def composite_of(sample: Sample, q1: float = 0.02, q2: float = 0.02) -> CompositeTest:
    n, sizes = len(sample), np.abs(sample.scores)
    if n not in SIZES:
        raise InputError(f"the composite criterion is tabulated for 16 to 49 readings, got {n}; use omega_squared")
    if probability("q1", q1) not in _D_LIMITS or not 0.01 <= probability("q2", q2) <= 0.05:
        raise InputError(f"the tables have q1 = 0.02 or 0.10 and q2 from 0.01 to 0.05, got {brief(q1)} and {brief(q2)}")
    d = float(sizes.mean() / np.sqrt(np.mean(sizes**2)))
    low, high = (float(np.interp(n, range(16, 52, 5), limits)) for limits in _D_LIMITS[q1])
    allowed, levels = next(row for most, row in _TAILS.items() if n <= most)
    z = float(special.ndtri((1 + np.interp(q2, (0.01, 0.02, 0.05), levels)) / 2))
    exceeding = int(np.sum(sizes > z))
    accepted = low <= d <= high and exceeding <= allowed
    return CompositeTest(
        d=d, limits=(low, high), z=z, exceeding=exceeding, allowed=allowed, accepted=accepted, q=q1 + q2
    )
