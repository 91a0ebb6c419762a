"""The columns of a sweep, from whatever holds them to arrays in the units of the inputs."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError, UnitError, brief, nearest
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.table_columns import column_unit
from gumsym.modelling.model import Model
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.propagation.binding import quantities_of
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert, split_unit

MOST_ROWS = 100_000_000  # whose figures alone take some gigabytes


def read_rows(model: Model, inputs: Any, values: Any, u: Any) -> tuple[dict[str, Varying], tuple[int, ...]]:
    """Every input, with its arrays broadcast together and flattened, and the shape that they had."""
    quantities = quantities_of(inputs)
    given = {"values": by_name(values, "values"), "u": by_name({} if u is None else u, "u")}
    check_rows(given["values"] | {f"u({name})": column for name, column in given["u"].items()})
    arrays: dict[tuple[str, str], Array] = {}
    for field, columns in given.items():
        for name, column in columns.items():
            if name not in quantities and (name not in model.inputs or field == "u"):
                raise InputError(f"{field} names '{name}', which is not an input{nearest(name, model.inputs)}")
            array, unit = _array(f"{field}['{name}']", column)
            wanted = quantities.setdefault(name, Quantity(value=0.0, unit=unit)).unit
            try:
                if unit and not wanted and model.check_units:
                    raise UnitError(f"the rows are in {unit}, but the input has no unit; give it one")
                arrays[field, name] = np.asarray(convert(array, unit, wanted, difference=field == "u"))
            except UnitError as error:
                raise UnitError(f"{field}['{name}']: {error}") from None
    shape = _common_shape(arrays)
    flat = {key: np.broadcast_to(array, shape).flatten() for key, array in arrays.items()}
    return {
        name: Varying(item, flat.get(("values", name)), flat.get(("u", name))) for name, item in quantities.items()
    }, shape


def _array(field: str, column: Any) -> tuple[Array, str | None]:
    magnitude, unit = split_unit(column)
    try:
        if not unit and (items := _pint_items(column)):
            unit = split_unit(items[0])[1]
            magnitude = [convert(size, own or "1", unit) for size, own in map(split_unit, items)]
        if np.asarray(magnitude).dtype.kind in "cmM":  # complex numbers, durations and times
            raise TypeError
        array = np.ma.filled(magnitude.astype(float), np.nan) if np.ma.isMA(magnitude) else np.asarray(magnitude, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field} must be an array of real numbers, got {brief(column)}") from None
    return array, unit or column_unit(column, "1")


def _pint_items(column: Any) -> list[Any]:
    """The items of a list of Pint quantities, which NumPy would strip of their units; else nothing."""
    holds_objects = isinstance(column, list | tuple) or (getattr(column, "dtype", None) == "O" and column.ndim)
    return list(column) if holds_objects and len(column) and split_unit(next(iter(column)))[1] else []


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
