"""Angles as read, and what follows from their deviations from the mean direction."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from gumsym.arguments import check_none_negative, not_negative
from gumsym.circular.medians import circular_median
from gumsym.circular.scales import AngleScale, DefaultUnit, read_scale
from gumsym.errors import InputError, flag
from gumsym.inputs.correlated_readings import MeanScatter, mean_scatter
from gumsym.inputs.missing_values import missing_value_notices
from gumsym.inputs.notation import Notation, notation_of
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.readings import Data, in_unit, read_data
from gumsym.inputs.table_columns import label_notices
from gumsym.notices import Notice
from gumsym.notices.inputs import MISSING_VALUE
from gumsym.notices.tables import UNIT_LABEL
from gumsym.numerics import Array
from gumsym.series.sample import counted_positions
from gumsym.turns import mean_direction, shortest, wrap
from gumsym.units import from_cyrillic, full_turn, is_known, unit_text

_LEAST_RESULTANT = 1e-12  # keeps the logarithm of R finite
# What a header says in place of a unit, where bearings are in degrees: the north that they count from.
_NORTHS = re.compile(r"(°|deg(rees)?)?[ _]*(true|magnetic|mag|grid|compass|T|M|N)([ _]*north)?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class AngleSample:
    """`deviations` from the mean direction are in radians of phase, as is all that is worked out from them.

    `weights` have the mean 1. Angles that are `grouped` came with counts, in no order.
    """

    data: Data
    scale: AngleScale
    offset: float  # of the mean direction, from the data's origin
    deviations: Array
    weights: Array | None = None
    grouped: bool = False
    autocorrelated: bool = False
    resolution: float = 0.0  # on the user's scale
    positions: NDArray[np.intp] | None = None  # of each angle in the user's data, by which a notice names it

    def __len__(self) -> int:
        return len(self.deviations)

    @property
    def notation(self) -> Notation:
        return notation_of(self.data, self.scale.turn)

    @overload
    def angle(self, phase: float = 0.0) -> float: ...
    @overload
    def angle(self, phase: Array) -> Array: ...
    def angle(self, phase: float | Array = 0.0) -> float | Array:
        """The angle so far from the mean direction, on the user's scale."""
        return wrap(self.data.at(self.offset) + phase * self.scale.radian, self.scale.turn)

    @cached_property
    def effective_size(self) -> float:
        """Kish's number of equally weighted angles that give as good a mean."""
        return len(self) if self.weights is None else len(self) / float(np.mean(self.weights**2))

    @cached_property
    def variance(self) -> float:
        """1 - R, without the subtraction that would lose a small spread."""
        versines = 2 * np.sin(self.deviations / 2) ** 2
        return min(float(np.average(versines, weights=self.weights)), 1 - _LEAST_RESULTANT)

    @property
    def resultant(self) -> float:
        return 1 - self.variance

    @property
    def sd(self) -> float:
        return math.sqrt(-2 * math.log1p(-self.variance))

    @cached_property
    def scatter(self) -> MeanScatter:
        """The law of propagation for atan2(S, C), where S and C are the correlated means of w·sin θ and w·cos θ.

        Each angle moves the direction by w·sin(d)/(nR), so the direction scatters as the mean of w·sin(d)/R does.
        Where few angles carry the weight, few terms make up that scatter, and it has only their dof.
        """
        pulls = np.sin(self.deviations) if self.weights is None else self.weights * np.sin(self.deviations)
        found = mean_scatter(pulls / self.resultant, autocorrelated=self.autocorrelated)
        return found._replace(dof=min(found.dof, max(self.effective_size - 1, 1)))

    @property
    def u(self) -> float:
        return self.scatter.u

    @cached_property
    def median(self) -> float:
        return circular_median(self.deviations, np.ones(len(self)) if self.weights is None else self.weights)


class AngleOptions(NamedTuple):
    """The options of the circular functions, as the user gave them."""

    unit: object
    period: object
    axial: bool
    signed: bool
    counts: object
    weights: object = None
    autocorrelated: bool = False
    resolution: object = None


def read_angles(data: object, options: AngleOptions, *, least: int = 2) -> AngleSample:
    check_rows({"data": data, "counts": options.counts, "weights": options.weights})
    read, scale = _on_scale(data, options)
    grouped, autocorrelated = options.counts is not None, flag("autocorrelated", options.autocorrelated)
    if grouped and autocorrelated:
        raise InputError("angles with counts have no order, so they cannot be autocorrelated")
    positions = counted_positions(options.counts, len(read), "angles") if grouped else np.arange(len(read))
    given = None if options.weights is None else _read_weights(options.weights, len(read))
    if given is not None:  # an angle of no weight, such as a vane's in a calm, is no reading
        positions = positions[given.values[positions] > 0]
    if len(positions) < least:
        raise InputError(
            f"data needs at least {least} angles{'' if given is None else ' that have weight'}, got {len(positions)}; "
            "for one, use wrapped_normal or von_mises, or give a pooled_sd"
        )
    read, weights = read.select(positions), None
    if given is not None:
        read = replace(read, notices=(*_still_holding(read), *given.notices))
        weights = given.values[positions] / given.values.max()
        weights /= weights.mean()
    offsets = shortest(read.offsets, scale.period)
    if np.ptp(offsets):
        offset, deviations = mean_direction(offsets, scale.period, weights)
    else:
        offset, deviations = float(offsets[0]), np.zeros(len(read))
    step = 0.0 if options.resolution is None else scale.number(options.resolution, difference=True)
    return AngleSample(
        read, scale, offset, deviations, weights, grouped, autocorrelated, not_negative("resolution", step), positions
    )


def _still_holding(weighty: Data) -> list[Notice]:
    """The notices of all angles, without that of a logger's code if only angles of no weight had one."""
    has_codes = bool(missing_value_notices(weighty.values))
    return [notice for notice in weighty.notices if has_codes or notice.code != MISSING_VALUE.name]


def _on_scale(data: object, options: AngleOptions) -> tuple[Data, AngleScale]:
    stated = None if isinstance(options.unit, DefaultUnit) else unit_text(options.unit)
    label = getattr(data, "unit", None)
    names_north = False
    if isinstance(label, str) and not is_known(label):  # `read_data` gives notice of a label that is overruled
        stated = stated or from_cyrillic(label) or "deg"
        names_north = bool(_NORTHS.fullmatch(label))
    read = read_data(data, stated, angles=True)
    if names_north:
        read = replace(read, notices=tuple(notice for notice in read.notices if notice.code != UNIT_LABEL.name))
    scale = read_scale(options.unit, read.unit, options.period, axial=options.axial, signed=options.signed)
    if not (stated or read.unit):
        read = replace(read, notices=(*read.notices, *label_notices(data, scale.unit)))
    if read.in_sixtieths and (scale.period > 360 or full_turn(scale.unit) not in (None, 360)):
        raise InputError(f"text such as 12:30 counts in degrees or hours, and fits no period of {scale.period:g}")
    return replace(in_unit(read, scale.unit), unit=scale.unit), scale


def _read_weights(weights: object, n: int) -> Data:
    """They may be measured too, as the wind's speed is, and so hold a logger's codes."""
    read = read_data(weights, field="weights")
    if len(read) != n:
        raise InputError(f"there are {n} angles but {len(read)} weights")
    check_none_negative("weights", read.values)
    return read


def shape_coefficients(deviations: Array, weights: Array | None = None) -> tuple[float, float, float]:
    """Circular variance, skewness and kurtosis about the mean direction, in forms that keep their digits.

    With h = 1 - cos d and V = mean h: mean sin 2d = -2·mean(h·sin d),
    and mean cos 2d - R⁴ = 2·mean h² - 6V² + 4V³ - V⁴.
    """
    h = 2 * np.sin(deviations / 2) ** 2
    variance = float(np.average(h, weights=weights))
    if not variance:
        return 0.0, math.nan, math.nan
    skewness = -2 * np.average(h / variance * np.sin(deviations), weights=weights) / math.sqrt(variance)
    kurtosis = 2 * np.average((h / variance) ** 2, weights=weights) - 6 + 4 * variance - variance**2
    return variance, float(skewness), float(kurtosis)


def trigonometric_moment(deviations: Array, weights: Array | None, order: int, mean_phase: float) -> complex:
    """The mean of exp(i·order·phase), where the phases are these deviations from `mean_phase`."""
    about_mean = np.average(np.exp(1j * order * deviations), weights=weights)
    return complex(about_mean * np.exp(1j * order * mean_phase))
