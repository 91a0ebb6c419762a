"""The columns of a fit or a table as users hold them: numbers with stated uncertainties, or quantities."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from gumsym.arguments import check_none_negative
from gumsym.errors import InputError, UnitError, brief
from gumsym.fitting.curves.reading_off import in_unit
from gumsym.inputs.readings import Data, read_data
from gumsym.inputs.table_columns import is_table_column, uncertainty_notices
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.propagation.binding import inherited
from gumsym.quantities.differences import scale_of
from gumsym.quantities.gtc import is_gtc_number
from gumsym.quantities.parts import reading_of, turn_of, width_of
from gumsym.quantities.percentages import FRACTIONS, fraction_of_host, may_be_relative, size_of_share
from gumsym.quantities.quantity import Quantity, named_quantity
from gumsym.quantities.sources import square_root
from gumsym.quantities.ufloats import is_ufloat
from gumsym.quantities.widths import READING, Width, share_and_base
from gumsym.turns import Turn
from gumsym.units import LARGEST_CORRECTION, Reading, convert, difference_unit, parse, split_unit, unit_text

_ASYMMETRY = 1e-9  # between two correlation coefficients that should be equal
_NEGATIVE_EIGENVALUE = 1e-9  # of a correlation matrix, for each row: more than its rounding


@dataclass(frozen=True)
class FitColumn:
    """At most one of `quantities` and `stated` gives its uncertainty.

    `stated` has a u for each point, or is a matrix F whose F·Fᵀ is their covariance.
    """

    values: Array
    unit: str | None
    notices: tuple[Notice, ...] = ()
    quantities: Sequence[Quantity] = ()
    stated: Array | None = None
    turn: Turn | None = None
    reading: Reading = "plain"
    widths: Mapping[Width, list[int]] = dataclass_field(default_factory=dict)  # with the points whose u follows each

    @cached_property
    def u(self) -> Array | None:
        if self.quantities:
            return np.array([item.u for item in self.quantities])
        if self.stated is None or self.stated.ndim == 1:
            return self.stated
        return np.asarray(np.linalg.norm(self.stated, axis=1))

    def widening(self, shifts: Array) -> Array:
        """The factor by which each u changes when the shift is taken off its value."""
        factors = np.ones(len(self.values))
        for width, points in self.widths.items():
            values = self.values[points]
            factors[points] = width.at(values - shifts[points]) / width.at(values)
        return factors


def is_sequence(given: object) -> bool:
    return not isinstance(given, str | Quantity) and np.iterable(split_unit(given)[0])


def read_column(name: str, given: Any, unit: object, u: object, *, u_field: str, k: float = 1) -> FitColumn:
    """`unit` is that of bare numbers, and the one to convert to. `k` is the coverage factor of `u`."""
    if not is_sequence(given):
        raise InputError(f"'{name}' must have a value for each point, got {brief(given)}")
    given = given if hasattr(given, "__len__") else list(given)
    if _holds_quantities(given):
        if u is not None:
            raise InputError(f"'{name}' holds quantities, which have their own uncertainties, so leave out {u_field}")
        return _from_quantities(name, given, unit_text(unit))
    data = read_data(given, unit, field=name)
    column = FitColumn(data.values, data.unit, (*data.notices, *uncertainty_notices(u, given, data.unit, k)))
    return column if u is None else _with_stated(column, u, u_field)


def constant_column(item: Quantity, count: int, unit: str | None) -> FitColumn:
    """One quantity at every point, whose error they all share."""
    column = _from_quantities("", [item], unit)
    return replace(column, values=np.repeat(column.values, count), quantities=[*column.quantities] * count, widths={})


def _holds_quantities(given: Any) -> bool:
    if is_table_column(given) or getattr(getattr(given, "dtype", None), "kind", "O") != "O":
        return False
    one_of_each_type = {type(item): item for item in given}.values()
    return any(isinstance(item, Quantity) or is_ufloat(item) or is_gtc_number(item) for item in one_of_each_type)


def _from_quantities(name: str, given: Any, unit: str | None) -> FitColumn:
    items = [named_quantity(f"{name}[{place}]", item) for place, item in enumerate(given)]
    unit = unit or _unit_of(items)
    items = [in_unit(item, unit) for item in items]
    values = np.array([item.value for item in items])
    uncertain = items if any(item.u for item in items) else ()
    turn = next(filter(None, map(turn_of, items)), None)
    widths = _by_width(map(width_of, items), values)
    return FitColumn(
        values, unit, tuple(inherited(items)), uncertain, turn=turn, reading=common_reading(items), widths=widths
    )


def common_reading(items: Sequence[Quantity]) -> Reading:
    """Whether a column holds temperatures or differences of them. One sure difference settles it for all."""
    readings = [reading_of(item) for item in items]
    if "difference" in readings:
        return "difference"
    return readings[0] if len(set(readings)) == 1 else "plain"


def _unit_of(items: Sequence[Quantity]) -> str | None:
    """That of the first, but Δ°C for differences that are stated in °C."""
    unit = next((item.unit for item in items if item.unit), None)
    if common_reading(items) == "difference":
        return difference_unit(unit)
    # Values such as t - d are in Δ°C too, but large ones are most often corrected temperatures.
    are_corrected = any(
        reading_of(item) == "assumed difference" and abs(item.value) > LARGEST_CORRECTION for item in items
    )
    return scale_of(unit) if are_corrected and parse(unit).is_difference else unit


def _by_width(widths: Iterable[Width | None], values: Array) -> dict[Width, list[int]]:
    points: dict[Width, list[int]] = {}
    for point, (width, value) in enumerate(zip(widths, values.tolist())):
        if width and width.at(value):
            points.setdefault(width, []).append(point)
    return points


def _with_stated(column: FitColumn, u: Any, field: str) -> FitColumn:
    """A u in % or ppm of a column with a dimension is relative to each value, as a width is."""
    values, unit = column.values, column.unit
    if _is_matrix(u):
        return replace(column, stated=_root_of_covariance(u, len(values), unit, field))
    share, base = share_and_base(u) if isinstance(u, str) else (u, None)
    is_of_reading = base in READING
    given = read_data(u if is_sequence(u) else [share if is_of_reading else u], field=field, measured=False)
    if is_of_reading:
        fraction = size_of_share(given.unit)
    elif (given.unit in FRACTIONS and not unit) or may_be_relative(given.unit, unit):
        remedy = f"add 'of reading', or give {f'it in {unit}' if unit else 'its column a unit'}"
        raise UnitError(f"{field} is in {given.unit}, which may or may not be relative; {remedy}")
    else:
        fraction = fraction_of_host(given.unit, unit) if given.unit else None
    if not fraction:
        return replace(column, stated=_read_uncertainties(given, len(values), unit, field))
    relative = fraction * _read_uncertainties(given, len(values), None, field)
    return replace(column, stated=relative * np.abs(values), widths=_by_width(map(Width, relative.tolist()), values))


def _is_matrix(u: Any) -> bool:
    if not is_sequence(u):
        return False
    shape = getattr(u, "shape", None)
    if shape is not None:
        return len(shape) == 2 and min(shape) > 1
    return isinstance(u, list | tuple) and bool(u) and not isinstance(u[0], Real) and is_sequence(u[0])


def _read_uncertainties(u: Any, count: int, unit: str | None, field: str) -> Array:
    """From one standard uncertainty, or one for each point."""
    given = read_data(u if isinstance(u, Data) or is_sequence(u) else [u], field=field, measured=False)
    if len(given) not in (1, count):
        raise InputError(f"{field} must be one number or one for each of the {count} points, got {len(given)}")
    check_none_negative(field, given.values)
    return np.broadcast_to(convert(given.values, given.unit, unit, difference=True), count).copy()


def _root_of_covariance(given: Any, count: int, unit: str | None, field: str) -> Array:
    numbers, own = split_unit(given)
    if own:
        raise InputError(f"{field} is a covariance matrix, so give it as plain numbers in the square of {unit or own}")
    try:
        matrix = np.array(numbers, float)
    except (TypeError, ValueError):
        raise InputError(f"{field} must be a matrix of numbers, got {brief(given)}") from None
    if matrix.shape != (count, count) or not np.isfinite(matrix).all():
        raise InputError(f"{field} must be a finite {count}×{count} covariance matrix, got the shape {matrix.shape}")
    sds = np.sqrt(np.abs(np.diag(matrix)))
    divisors = np.where(sds > 0, sds, 1.0)
    correlation = matrix / divisors / divisors[:, None]
    if np.abs(correlation - correlation.T).max() > _ASYMMETRY:
        raise InputError(f"{field} is a covariance matrix, so it must be symmetric")
    if np.linalg.eigvalsh(correlation)[0] < -_NEGATIVE_EIGENVALUE * count:
        raise InputError(f"{field} is no covariance matrix: some combination of the points has a negative variance")
    return np.asarray(sds[:, None] * square_root(correlation))
