"""Angles as read, and the scale that they are on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gumsym.arguments import positive
from gumsym.errors import InputError, brief, flag
from gumsym.inputs.readings import Data, check_rows, in_unit, read_data
from gumsym.inputs.type_a import identical_notice
from gumsym.notices import Notice
from gumsym.numerics import Array, norm
from gumsym.quantities.coverage import t_factor
from gumsym.turns import DIFFUSE, Turn, mean_direction, shortest, wrap
from gumsym.units import convert, from_cyrillic, full_turn, is_known, split_unit, unit_text

MOST_COUNTED = 20_000_000


class _Unstated(str):
    """The default unit, which gives way to the data's own, or to a period that is not in degrees."""


DEGREES = _Unstated("deg")
_BY_PERIOD = {360.0: "deg", 180.0: "deg", math.tau: "rad", math.pi: "rad"}
_HOURS = ("h", "hr", "hour", "hours")


class Scale(NamedTuple):
    unit: str | None
    turn: Turn

    @property
    def period(self) -> float:
        return self.turn[1] - self.turn[0]

    @property
    def radian(self) -> float:
        """What one radian of phase is on this scale."""
        return self.period / math.tau

    def number(self, angle: Any, *, difference: bool = False) -> Any:
        """An angle that may be text or a Pint quantity, on this scale."""
        if isinstance(angle, str):
            return read_data([angle], self.unit, field="the angle", angles=True).mean
        magnitude, own = split_unit(angle)
        return convert(magnitude, own, self.unit, difference=difference)

    def numbers(self, angles: Any) -> Array:
        try:
            if isinstance(angles, list | tuple):
                return np.array([self.numbers(angle) for angle in angles])
            return np.asarray(self.number(angles) + 0.0, float)
        except (TypeError, ValueError):
            raise InputError(f"expected an angle or an array of angles, got {brief(angles)}") from None


def read_scale(unit: Any, own: str | None, period: Any, axial: bool, signed: bool) -> Scale:
    """`own` is the unit that came with the data."""
    magnitude, period_unit = split_unit(period)
    length = None if period is None else positive("period", magnitude)
    if isinstance(unit, _Unstated):
        unit = own or period_unit or ("deg" if length is None else _BY_PERIOD.get(length))
    unit = unit_text(unit) or own
    natural = 24.0 if unit in _HOURS else full_turn(unit)
    length = natural if length is None else convert(length, period_unit, unit, difference=True)
    if length is None:
        raise InputError(
            f"the unit {brief(unit)} does not say how long a turn is; use deg, rad, gon or h, or give period"
        )
    if axial and (2 * length == natural or (unit is None and length in (180, math.pi))):
        raise InputError(f"axial=True halves the period, and {length:g} is half a turn already; give one or the other")
    length /= 2 if axial else 1
    return Scale(unit, (-length / 2, length / 2) if signed else (0.0, length))


@dataclass(frozen=True, eq=False)
class Sample:
    """`deviations` from the mean direction are in radians of phase, as is all that is worked out from them."""

    data: Data
    scale: Scale
    offset: float  # of the mean direction, from the data's origin
    deviations: Array

    def __len__(self) -> int:
        return len(self.deviations)

    def angle(self, phase: Any = 0.0) -> Any:
        """The angle so far from the mean direction, on the user's scale."""
        return wrap(self.data.at(self.offset) + phase * self.scale.radian, self.scale.turn)

    @cached_property
    def variance(self) -> float:
        """1 - R, without the subtraction that would lose a small spread."""
        return min(float(np.mean(2 * np.sin(self.deviations / 2) ** 2)), 1 - 1e-12)

    @property
    def resultant(self) -> float:
        return 1 - self.variance

    @property
    def sd(self) -> float:
        return math.sqrt(-2 * math.log1p(-self.variance))

    @cached_property
    def u(self) -> float:
        """The law of propagation for atan2(S, C), where S and C are the correlated means of sines and cosines."""
        n = len(self)
        return norm(np.sin(self.deviations)) / math.sqrt(n * (n - 1)) / self.resultant

    @cached_property
    def median(self) -> float:
        """The direction with the least summed distance to the readings; the middle, where a whole arc has it."""
        d = np.sort(self.deviations)
        sums = np.append(0, np.cumsum(d))

        def distance(c: Any) -> Any:
            left, behind, ahead = (np.searchsorted(d, c + shift) for shift in (0, -math.pi, math.pi))
            straight = c * (2 * left - len(d)) + sums[-1] - 2 * sums[left]
            saved = behind * (c - math.pi) - sums[behind] + (sums[-1] - sums[ahead]) - (len(d) - ahead) * (c + math.pi)
            return straight - 2 * saved

        totals = distance(d)
        least = totals.min() * (1 + 1e-11)
        best = d[totals <= max(least, totals.min())]
        ends = np.sort(shortest(best - best[0], math.tau))[[0, -1]]
        middle = float(shortest(best[0] + ends.mean(), math.tau))
        return middle if distance(middle) <= least else float(best[np.abs(best).argmin()])

    def notices(self, method: str = "") -> list[Notice]:
        return [*self.data.notices, *self._spread_notices(method)]

    def _spread_notices(self, method: str) -> list[Notice]:
        if not self.u:
            return [identical_notice()]
        if self.resultant >= DIFFUSE and (t_factor(0.95, len(self) - 1) * self.u < 1 or method == "fieller"):
            return []
        remedy = "Take more readings" if method == "fieller" else 'Take more readings, or try method="fieller"'
        message = (
            f"The angles are diffuse for their number (R = {self.resultant:.2f}, n = {len(self)}), so their direction "
            f"is poorly defined and its interval may cover too little. {remedy}."
        )
        return [Notice("diffuse", message)]


def read_sample(data: Any, unit: Any, period: Any, axial: bool, counts: Any, signed: bool) -> Sample:
    stated = None if isinstance(unit, _Unstated) else unit_text(unit)
    if isinstance(label := getattr(data, "unit", None), str) and not is_known(label):  # as in `Bearing (true)`
        stated = stated or from_cyrillic(label) or "deg"
    check_rows({"data": data, "counts": counts})
    read = read_data(data, stated, angles=True)
    scale = read_scale(unit, read.unit, period, flag("axial", axial), flag("signed", signed))
    if read.unit == "deg" and scale.period in (math.pi, math.tau, 200, 400):
        raise InputError("the angles are in degrees, and the period seems to be in radians or gon")
    if read.in_sixtieths and (scale.period > 360 or full_turn(scale.unit) not in (None, 360)):
        raise InputError(f"text such as 12:30 counts in degrees or hours, and fits no period of {scale.period:g}")
    read = replace(in_unit(read, scale.unit), unit=scale.unit)
    if counts is not None:
        read = read.select(np.repeat(np.arange(len(read)), _counts(counts, len(read))))
    if len(read) < 2:
        raise InputError(f"data needs at least 2 angles, got {len(read)}; for one, use wrapped_normal or von_mises")
    offsets = shortest(read.offsets, scale.period)
    if not np.ptp(offsets):
        return Sample(read, scale, float(offsets[0]), np.zeros(len(read)))
    return Sample(read, scale, *mean_direction(offsets, scale.period))


def _counts(counts: Any, classes: int) -> Any:
    values = read_data(counts, field="counts").values
    if len(values) != classes:
        raise InputError(f"there are {classes} angles but {len(values)} counts")
    for position in np.flatnonzero((values < 0) | (values % 1 != 0)):
        raise InputError(f"counts[{position}] must be a whole number from 0, got {values[position]:g}")
    if values.sum() > MOST_COUNTED:
        raise InputError(f"the counts add up to {values.sum():.3g}, and the limit is {MOST_COUNTED:,}")
    return values.astype(int)


def shape_coefficients(deviations: Array, weights: Array | None = None) -> tuple[float, float, float]:
    """Circular variance, skewness and kurtosis about the mean direction, in forms that keep their digits.

    With h = 1 - cos d and V = mean h: mean sin 2d = -2·mean(h·sin d),
    and mean cos 2d - R⁴ = 2·mean h² - 6V² + 4V³ - V⁴.
    """
    h = 2 * np.sin(deviations / 2) ** 2
    if not (variance := float(np.average(h, weights=weights))):
        return 0.0, math.nan, math.nan
    skewness = -2 * np.average(h / variance * np.sin(deviations), weights=weights) / math.sqrt(variance)
    kurtosis = 2 * np.average((h / variance) ** 2, weights=weights) - 6 + 4 * variance - variance**2
    return variance, float(skewness), float(kurtosis)
