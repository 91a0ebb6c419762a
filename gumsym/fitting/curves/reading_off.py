"""What is read from a fitted line or curve: it is a model like any other, on plain numbers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Unpack

import numpy as np

from gumsym.display.rounding import figure
from gumsym.errors import InputError
from gumsym.fitting.curves.least_squares import Decomposition
from gumsym.modelling.model import Model, Stage
from gumsym.notices import Notice, issue
from gumsym.notices.units import RESULT_WITH_NO_UNIT
from gumsym.numerics import Array, norm
from gumsym.phrases import Numeral, UnitSymbol, separated
from gumsym.propagation.derived import derive
from gumsym.quantities.making import Details, revised
from gumsym.quantities.parts import basis_of, data_of, origin_of, reading_of
from gumsym.quantities.quantity import Quantity
from gumsym.units import is_known, parse

RANGE_MARGIN = 1e-9  # of the range, so that an end point that went through a conversion is still inside
_MOST_READINGS_NAMED = 12  # in the basis of an x that they gave; more are named by their mean

# Of the greatest leverage among the points. The corners of a range that they fill at random stay below this.
_FURTHEST_LEVERAGE = 2.0

_GRID = 2001  # points at which a range is searched for a change of sign
_WIDENINGS = (1.0, 10.0, 1e3, 1e6)  # how far beyond the range to search, in its own lengths
_NEAREST_TO_ZERO = 1e-12  # of the end of the range: how far the search goes towards zero, decade by decade
_BISECTIONS = 200  # which leave no float between the ends, unless the root is at zero
_CLOSED = 1e-6  # of the step across a change of sign: what is left at a root, but not at a pole or a jump


def in_unit(given: Quantity, unit: str | None) -> Quantity:
    """A quantity in the unit of a column. One with no unit is taken to be in that unit.

    That is in doubt for a model's result beside a column in % or degrees, since it may be a fraction or in radians.
    """
    if not unit or given.unit == unit:
        return given
    if given.unit or (reading_of(given) == "ratio" and _is_scaled_number(unit)):
        return given.to(unit)
    origin = origin_of(given)
    is_of_a_model = origin and isinstance(origin.rule, Stage) and not basis_of(given)  # a fit's own results have one
    if not (is_of_a_model and _is_scaled_number(unit)):
        return given
    doubt = RESULT_WITH_NO_UNIT.notice(value=given.value, unit=UnitSymbol(unit))
    issue([doubt])
    return revised(given, notices=(*given.notices, doubt))


def _is_scaled_number(unit: str) -> bool:
    """As % and deg are."""
    return is_known(unit) and not parse(unit).dimension and not parse(unit).is_logarithmic and parse(unit).scale != 1


def is_outside(x: float, values: Array) -> bool:
    low, high = float(values.min()), float(values.max())
    margin = RANGE_MARGIN * (high - low)
    return not low - margin <= x <= high + margin


def is_beside(point: Sequence[float], columns: Sequence[Array]) -> bool:
    """Whether a point lies outside the ellipsoid that holds all the others, as it may where predictors go together."""
    cloud = np.column_stack([np.ones(len(columns[0])), *(values - values.mean() for values in columns)])
    decomposition = Decomposition(cloud)
    place = np.array([1.0, *(x - values.mean() for x, values in zip(point, columns))])
    leverage = norm(place @ decomposition.root) ** 2
    return bool(leverage > _FURTHEST_LEVERAGE * decomposition.leverages.max())


def values_of(given: Quantity) -> str:
    """The readings behind a quantity, or else its value."""
    data = data_of(given)
    values: Iterable[float] = [given.value] if data is None or len(data) > _MOST_READINGS_NAMED else data.tolist()
    return separated(Numeral(figure(value, 12)) for value in values)


def read_off(
    model: Model, inputs: Mapping[str, Quantity], doubts: Sequence[Notice], **details: Unpack[Details]
) -> Quantity:
    """The units fit by construction, and may be mere labels, so the model gets plain numbers."""
    numbers = {name: revised(item, unit=None, reading="plain") if item.unit else item for name, item in inputs.items()}
    return derive(model, numbers, doubts=doubts, **details)


def roots_near(function: Callable[[Array], Array], values: Array, name: str) -> list[float]:
    """The roots within the range of the values or, if there is none, the nearest one outside it."""
    low, high = float(values.min()), float(values.max())
    span = high - low or abs(high) or 1.0
    margin = RANGE_MARGIN * span
    # The points themselves join the grid, since they may crowd at one end of a range of several decades.
    crowded = np.quantile(values, np.linspace(0, 1, _GRID))
    inside = _roots(function, np.union1d(np.linspace(low - margin, high + margin, _GRID), crowded))
    if inside:
        return inside
    for widening in _WIDENINGS:
        grid = np.linspace(low - widening * span, high + widening * span, _GRID)
        towards_zero = np.geomspace(_NEAREST_TO_ZERO, 1, _GRID) * (low if low > 0 else high)  # where a logarithm ends
        outside = _roots(function, np.union1d(grid, towards_zero))
        if outside:
            return [min(outside, key=lambda root: abs(root - (low + high) / 2))]
    raise InputError(f"the curve does not reach that value at any '{name}'")


def _roots(function: Callable[[Array], Array], grid: Array) -> list[float]:
    """By bisection of all the changes of sign at once."""
    heights = function(grid)
    crossings = np.flatnonzero(np.sign(heights[:-1]) * np.sign(heights[1:]) < 0)
    low, high, low_sign = grid[crossings], grid[crossings + 1], np.sign(heights[crossings])
    for _ in range(_BISECTIONS):
        middle = low + (high - low) / 2
        if ((middle == low) | (middle == high)).all():
            break
        is_low = np.sign(function(middle)) == low_sign
        low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    rounding = np.finfo(float).eps * np.abs(heights[np.isfinite(heights)]).max(initial=0) / _CLOSED
    is_root = np.abs(function(high)) <= _CLOSED * np.abs(np.diff(heights)[crossings]) + rounding
    roots = np.sort([*high[is_root], *grid[heights == 0]])
    is_new = np.diff(roots, prepend=-np.inf) > RANGE_MARGIN * np.ptp(grid)
    return roots[is_new].tolist()  # type: ignore[no-any-return]
