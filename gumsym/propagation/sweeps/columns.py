"""The columns of a sweep, from whatever holds them to arrays in the units of the inputs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError, UnitError, brief, nearest
from gumsym.inputs.narrow_floats import narrow_type, narrow_value_notices
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.table_columns import is_table_column, label_notices
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.notices.sampling import COLUMN_UNIT_UNKNOWN
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.propagation.binding import quantities_of
from gumsym.propagation.sweeps.tables import Assignment, GivenColumn, assign, columns_in, is_dataframe, is_series
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.parts import host_and_effects, width_of
from gumsym.quantities.percentages import check_is_absolute
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert, declared_notices, from_cyrillic, is_known, split_unit

MOST_ROWS = 100_000_000  # whose figures alone take some gigabytes

_PLAIN = (int, float, np.float64, type(None))  # items that can have no unit; None is a gap


@dataclass(frozen=True)
class Rows:
    """Every input, with its arrays broadcast together and flattened, and the `shape` that they had.

    `labels` are the columns of a table that set nothing, and `index` is that of the rows in pandas, if they had one.
    """

    varying: Mapping[str, Varying]
    shape: tuple[int, ...]
    labels: Mapping[str, Sequence[str]]
    index: object
    notices: Sequence[Notice]


class _ReadColumn(NamedTuple):
    array: Array
    unit: str | None


def read_rows(model: Model, inputs: Mapping[Any, Any], given: Assignment) -> Rows:
    quantities = quantities_of(inputs)
    titled = {name: column.numbers for name, column in given.values.items()}
    titled |= {f"u({name})": column.numbers for name, column in given.u.items()}
    check_rows(titled)
    notices = list(given.notices)
    notices += [notice for column in titled.values() if is_table_column(column) for notice in column.notices]
    arrays: dict[tuple[str, str], Array] = {}
    for field, columns in (("values", given.values), ("u", given.u)):
        for name, column in columns.items():
            if name not in quantities and name not in model.inputs:
                raise InputError(f"{field} names '{name}', which is not an input{nearest(name, model.inputs)}")
            if name not in quantities and field == "u":
                raise InputError(f"u names '{name}', which has no value; give it one in inputs or in values")
            try:
                arrays[field, name] = _converted(model, quantities, field, name, column, notices)
            except UnitError as error:
                raise UnitError(f"{field}['{name}']: {error}") from None
    shape = _common_shape(arrays)
    flat = {key: np.broadcast_to(array, shape).flatten() for key, array in arrays.items()}
    varying = {
        name: Varying(item, flat.get(("values", name)), flat.get(("u", name))) for name, item in quantities.items()
    }
    for name, column in given.values.items():
        _check_counts(name, varying[name])
        notices += _narrow_notices(column, varying[name])
    if given.labels and shape != (len(next(iter(given.labels.values()))),):
        raise InputError(f"u must have one number for each row of the table, but the two make the shape {shape}")
    return Rows(varying, shape, given.labels, _index_among(titled.values(), shape), notices)


def _index_among(columns: Iterable[Any], shape: tuple[int, ...]) -> object:
    """That of the Series which have a label for every row; they are known to agree."""
    return next((column.index for column in columns if is_series(column) and column.shape == shape), None)


def assignment_of(model: Model, values: object, u: object, optional: Sequence[str] = ()) -> Assignment:
    """`values` is a mapping by input, a DataFrame, or the `Assignment` of a table.

    An `optional` argument of a function is no input unless it is given, but its column must not be passed over.
    """
    if isinstance(values, Assignment):
        given = values
    elif is_dataframe(values):
        names = [*dict.fromkeys([*model.inputs, *optional])]
        given = assign(columns_in(values, names), names)
    else:
        given = Assignment({name: _with_own_heading(column) for name, column in by_name(values, "values").items()})
    for name, column in by_name({} if u is None else u, "u").items():
        if name in given.u:
            raise InputError(f"the u of '{name}' is given twice, in a column of the table and in u")
        given.u[name] = _with_own_heading(column)
    return given


def _with_own_heading(column: object) -> GivenColumn:
    """A column from `read_table` carries the unit of its heading."""
    unit = None if hasattr(column, "iloc") else getattr(column, "unit", None)
    return GivenColumn(column, unit if isinstance(unit, str) else None)


def _converted(
    model: Model, quantities: dict[str, Quantity], field: str, name: str, column: GivenColumn, notices: list[Notice]
) -> Array:
    """In the unit of the input. An input that only the rows give is added to the `quantities`, in their unit."""
    is_u = field == "u"
    try:
        array, unit = _numbers(column.numbers, is_u)
    except UnitError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field}['{name}'] must be an array of real numbers, got {brief(column.numbers)}") from None
    if not unit and column.unit:
        unit = column.unit if is_known(column.unit) else from_cyrillic(column.unit)
        is_own = name in quantities and quantities[name].unit == column.unit
        if not unit and not is_own and model.check_units:
            notices.append(COLUMN_UNIT_UNKNOWN.notice([name], unit=column.unit, name=name))
    wanted = quantities.setdefault(name, Quantity(value=0.0, unit=unit)).unit
    if unit and unit != "1" and not wanted and model.check_units:
        raise UnitError(f"the rows are in {unit}, but the input has no unit; give it one")
    if not unit and is_series(column.numbers) and not column.unit and getattr(column.numbers, "name", name) != name:
        notices += label_notices(column.numbers, wanted)
    if is_u and wanted:
        check_is_absolute("u", column.numbers, wanted)
    if not is_u and unit and unit != wanted:
        notices += declared_notices(float(np.abs(array[np.isfinite(array)]).max(initial=0)), unit, wanted)
    return np.asarray(convert(array, unit, wanted, difference=is_u))


def _numbers(column: object, difference: bool) -> _ReadColumn:
    """As floats with NaN in the gaps, and the unit that they carry themselves."""
    magnitude, unit = split_unit(column)
    kind = getattr(getattr(magnitude, "dtype", None), "kind", None)
    if kind in ("c", "M") or isinstance(magnitude, complex):  # NumPy would make floats of complex numbers and dates
        raise TypeError
    if kind in ("O", "U") and np.ndim(magnitude):
        magnitude = _items(magnitude)
    if isinstance(magnitude, list | tuple) and not all(type(item) in _PLAIN for item in magnitude):
        array, own = _item_by_item(magnitude, difference)
        return _ReadColumn(array, unit or own)
    if is_series(magnitude):
        return _ReadColumn(magnitude.to_numpy(dtype=float, na_value=np.nan), unit)
    if np.ma.isMA(magnitude):
        return _ReadColumn(np.ma.filled(magnitude.astype(float), np.nan), unit)
    return _ReadColumn(np.asarray(magnitude, float), unit)


def _items(column: Any) -> list[object]:
    """With None for the gaps of pandas."""
    array = column.to_numpy(dtype=object, na_value=None) if is_series(column) else np.asarray(column)
    return list(array.tolist())


def _item_by_item(items: Sequence[object], difference: bool) -> _ReadColumn:
    """In the unit of the first that has one. NumPy would strip the items of their units."""
    read = [_numbers(item, difference) for item in items]
    unit = next((own for _, own in read if own), None)
    if not unit:
        return _ReadColumn(np.array([array for array, _ in read]), None)
    arrays = []
    for array, own in read:
        if not own and not np.isnan(array).all():
            raise UnitError(f"some rows are in {unit}, and others have no unit")
        arrays.append(convert(array, own, unit, difference=difference))
    return _ReadColumn(np.array(arrays), unit)


def _check_counts(name: str, varying: Varying) -> None:
    """A negative one is a net count, whose u is not its root."""
    width = width_of(host_and_effects(varying.quantity)[0])
    if width and width.per_event and varying.u is None and varying.values is not None and (varying.values < 0).any():
        raise InputError(f"values['{name}'] are counts, which cannot be negative; subtract a background in the model")


def _narrow_notices(column: GivenColumn, varying: Varying) -> list[Notice]:
    """Single precision is coarsest in the row with the largest value."""
    kind = narrow_type(column.numbers)
    if kind is None or varying.values is None or not np.isfinite(varying.values).any():
        return []
    largest = varying.in_row(int(np.where(np.isfinite(varying.values), np.abs(varying.values), -1).argmax()))
    return narrow_value_notices(kind, largest.value, largest.u)


def _common_shape(arrays: Mapping[tuple[str, str], Array]) -> tuple[int, ...]:
    if not arrays:
        raise InputError("values is empty: give an array for at least one input")
    shapes = [array.shape for array in arrays.values()]
    try:
        shape = np.broadcast_shapes(*shapes) or (1,)
    except ValueError:
        raise InputError(
            f"the arrays of {listing(name for _, name in arrays)} do not broadcast: their shapes are {shapes}"
        ) from None
    if math.prod(shape) > MOST_ROWS:
        raise InputError(f"the arrays make {math.prod(shape):,} rows, and the limit is {MOST_ROWS:,}")
    return shape
