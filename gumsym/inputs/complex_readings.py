"""Complex readings as users hold them, taken apart into two real columns of one joint sample."""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumsym.errors import InputError, UnitError, brief
from gumsym.graph.complex_nodes import part_names
from gumsym.inputs.table_columns import column_unit, is_table_column
from gumsym.quantities.complex_quantity import check_linear_unit, complex_number, is_complex
from gumsym.quantities.complex_text import is_complex_text
from gumsym.units import convert, split_unit, unit_text


class ComplexNumbers(NamedTuple):
    numbers: NDArray[np.complexfloating]
    unit: str | None


@dataclass(frozen=True)
class ComplexColumn:
    """Readings whose parts came apart, as two columns of a file. So each keeps its rows, its unit and its digits."""

    real: Any
    imag: Any


def complex_numbers(data: object, field: str, *, force: bool = False) -> ComplexNumbers | None:
    """The numbers in an array, a Series or a list, with NaN for None. Nothing if all are real, unless `force`."""
    if not (force or _holds_complex(data)):
        return None
    numbers, unit = split_unit(data)
    if is_table_column(data) or getattr(getattr(numbers, "dtype", None), "kind", "O") in "cfiu":
        # Single precision is kept, so that it can be noticed where it is too coarse.
        kind: Any = np.complex64 if getattr(numbers, "dtype", None) in (np.complex64, np.float32) else np.complex128
        array = np.ma.filled(numbers.astype(kind), np.nan) if np.ma.isMA(numbers) else np.asarray(numbers, kind)
        return ComplexNumbers(array, unit)
    items = np.asarray(numbers, object) if not isinstance(numbers, list | tuple) else _as_objects(numbers)
    read = [(complex("nan"), None) if item is None else _item(field, item) for item in items.flat]
    units = {own for number, own in read if not cmath.isnan(number)}
    if len(units) > 1 and None in units:
        raise UnitError(f"some of {field} have a unit, and others have none")
    first = next((own for _, own in read if own), None)
    values = [number * float(convert(1.0, own, first)) if own != first and own else number for number, own in read]
    return ComplexNumbers(np.array(values, complex).reshape(items.shape), unit or first)


def _as_objects(items: Any) -> NDArray[np.object_]:
    """NumPy would strip the items of their units."""
    if any(np.ndim(item) for item in items):
        return np.asarray(items, object)
    array = np.empty(len(items), object)
    array[:] = items
    return array


def _item(field: str, item: object) -> tuple[complex, str | None]:
    """A number that is not finite is left for the caller to refuse or to flag, with its place."""
    return (complex(item), None) if isinstance(item, complex | float) else complex_number(field, item)


def _holds_complex(data: Any) -> bool:
    if isinstance(data, list | tuple):
        kinds = set(map(type, data))
        return not kinds <= {float, int} and any(map(_holds_complex, data))
    if is_table_column(data):
        return False
    kind = getattr(getattr(getattr(data, "magnitude", data), "dtype", None), "kind", None)
    if kind in ("O", "U") and np.ndim(data):
        return _holds_complex(np.asarray(data).tolist())
    return kind == "c" or is_complex(data) or is_complex_text(data)


def are_complex(data: object) -> bool:
    return isinstance(data, ComplexColumn) or _holds_complex(data)


def columns_by_part(columns: Mapping[str, Any]) -> dict[str, Any]:
    """With the two columns of each `ComplexColumn` in its place."""
    found: dict[str, Any] = {}
    for name, column in columns.items():
        if isinstance(column, ComplexColumn):
            found.update(zip(part_names(name), (column.real, column.imag)))
        else:
            found[name] = column
    return found


def _unit_of_parts(name: str, column: ComplexColumn, stated: str | None) -> str | None:
    """Parts in two units are converted to one. A magnitude beside a phase is refused."""
    real, imag = (column_unit(part, stated) for part in (column.real, column.imag))
    if bool(real) != bool(imag):
        raise UnitError(f"only one part of '{name}' has a unit, {real or imag}")
    if real != imag:
        convert(1.0, imag, real)  # which refuses units of two kinds
    for unit in (stated, real, imag):
        check_linear_unit(unit)
    return stated or real


def by_parts(columns: Mapping[str, Any], units: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Columns of readings and their units, with `z.real` and `z.imag` in place of each complex `z`."""
    real_columns: dict[str, Any] = {}
    real_units = dict(units)
    for name, column in columns.items():
        if isinstance(column, ComplexColumn):
            real_columns |= columns_by_part({name: column})
            unit = _unit_of_parts(name, column, unit_text(real_units.pop(name, None)))
            real_units.update(dict.fromkeys(part_names(name), unit))
            continue
        read = complex_numbers(column, f"'{name}'")
        if read is None:
            real_columns[name] = column
            continue
        if read.numbers.ndim == 0:
            raise InputError(f"'{name}' must be a sequence of readings, got {brief(column)}")
        unit = unit_text(real_units.pop(name, None)) or read.unit
        for own in (unit, read.unit):
            check_linear_unit(own)
        factor = float(convert(1.0, read.unit, unit))
        numbers = read.numbers if factor == 1 else read.numbers.astype(complex) * factor
        real_columns.update(zip(part_names(name), (numbers.real, numbers.imag)))
        real_units.update(dict.fromkeys(part_names(name), unit))
    return real_columns, real_units
