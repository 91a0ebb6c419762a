"""The composite criterion of normality for small samples (GOST 8.207-76, annex 1)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.tables import Cell, Table, number
from gumsym.errors import InputError, brief
from gumsym.notices import Notice, issue
from gumsym.notices.readings import FEW_MARKS
from gumsym.numerics import Array
from gumsym.phrases import Numeral, phrase, term
from gumsym.series.goodness import HEADERS, verdict_of
from gumsym.series.laws import fit_sample
from gumsym.series.sample import COARSEST, FINE, Sample, read_sample

SIZES = range(16, 50)
_TABULATED_SIZES = range(16, 52, 5)
_TABULATED_LEVELS = (0.01, 0.02, 0.05)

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
    notices: tuple[Notice, ...]

    def _line(self) -> list[Cell]:
        test = phrase(
            "Composite d; {exceeding} beyond {z:.2f} s, {allowed} allowed",
            exceeding=self.exceeding,
            z=self.z,
            allowed=self.allowed,
        )
        limits = Numeral("{:.3f}-{:.3f}".format(*self.limits))
        return [test, term("normal"), number(self.d), limits, "", verdict_of(self.accepted)]

    def _findings(self) -> list[Part]:
        return [Table(HEADERS, [self._line()]).compact()]


def composite(
    data: object,
    *,
    q1: float = 0.02,
    q2: float = 0.02,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
) -> CompositeTest:
    """Whether 16 to 49 readings are normal: by their mean deviation at level `q1`, and by their tails at `q2`.

    Tied readings are first spread over the step of their scale.
    """
    found = composite_of(read_sample(data, unit, counts, resolution), q1, q2)
    issue(found.notices)
    return found


def composite_of(sample: Sample, q1: float = 0.02, q2: float = 0.02) -> CompositeTest:
    n = len(sample)
    if n not in SIZES:
        raise InputError(f"the composite criterion is tabulated for 16 to 49 readings, got {n}; use omega_squared")
    q1, q2 = probability("q1", q1), probability("q2", q2)
    if q1 not in _D_LIMITS or not _TABULATED_LEVELS[0] <= q2 <= _TABULATED_LEVELS[-1]:
        raise InputError(f"the tables have q1 = 0.02 or 0.10 and q2 from 0.01 to 0.05, got {brief(q1)} and {brief(q2)}")
    # On two marks alone, spreading would make any readings normal.
    spread = sample.step > FINE and len(np.unique(sample.z)) > 2
    sizes = np.abs(_untied(sample) if spread else sample.scores)
    d = float(sizes.mean() / np.sqrt(np.mean(sizes**2)))
    low, high = (float(np.interp(n, _TABULATED_SIZES, limits)) for limits in _D_LIMITS[q1])
    allowed, probabilities = next(row for most, row in _TAILS.items() if n <= most)
    z = float(special.ndtri((1 + np.interp(q2, _TABULATED_LEVELS, probabilities)) / 2))
    exceeding = int(np.sum(sizes > z))
    too_coarse = [FEW_MARKS.notice()] if sample.step > COARSEST else []
    return CompositeTest(
        d=d,
        limits=(low, high),
        z=z,
        exceeding=exceeding,
        allowed=allowed,
        accepted=low <= d <= high and exceeding <= allowed,
        q=q1 + q2,
        notices=(*sample.data.notices, *too_coarse),
    )


def _untied(sample: Sample) -> Array:
    """The scores that the readings would have had before they were rounded, were they normal.

    Ties at the mean lower d, and ties beside it raise d, by far more than its limits allow for. So the k readings
    at a mark take the middles of k equally likely slices of that mark's step under the fitted law.
    """
    fit = fit_sample(sample, "normal")
    z = sample.z
    first, beyond = np.searchsorted(z, z), np.searchsorted(z, z, "right")
    slices = (np.arange(len(z)) - first + 0.5) / (beyond - first)
    # In the lower tail, where the distribution function keeps its digits.
    side = np.where(z > fit.mean, -1.0, 1.0)
    below, above = (
        special.ndtr((side * (z - fit.mean) + half) / fit.sd) for half in (-sample.step / 2, sample.step / 2)
    )
    spread = side * special.ndtri(below + slices * (above - below))
    return np.asarray((spread - spread.mean()) / spread.std(ddof=1))
