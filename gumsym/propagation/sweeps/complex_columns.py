"""Complex columns of a sweep, taken apart into those of `z.real` and `z.imag`."""

from collections.abc import Container, Mapping
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError
from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.inputs.complex_readings import complex_numbers
from gumsym.phrases import listing
from gumsym.propagation.sweeps.tables import Assignment, GivenColumn
from gumsym.quantities.complex_quantity import is_complex


def declared_complex(inputs: Mapping[Any, Any]) -> set[str]:
    return {name for name, item in by_name(inputs).items() if is_complex(item)}


def split_columns(given: Assignment, declared: Container[str]) -> tuple[Assignment, set[str]]:
    """The columns by part, and the inputs that they make complex. One column of u serves both parts."""
    values: dict[str, GivenColumn] = {}
    found = {complex_name(name) for name in (*given.values, *given.u) if complex_name(name) != name}
    for name, column in given.values.items():
        if name != complex_name(name):
            values[name] = column
            continue
        if any(part in given.values for part in part_names(name)):
            raise InputError(f"the values of '{name}' are given twice, whole and by part")
        read = complex_numbers(column.numbers, f"values['{name}']", force=name in declared or name in found)
        if read is None:
            values[name] = column
            continue
        found.add(name)
        for part, numbers in zip(part_names(name), (read.numbers.real, read.numbers.imag)):
            values[part] = GivenColumn(_like(column.numbers, numbers), read.unit or column.unit)
    spreads: dict[str, GivenColumn] = {}
    for name, column in given.u.items():
        if complex_numbers(column.numbers, f"u['{name}']"):
            raise InputError(f"u['{name}'] must be real; for a u of each part, name {listing(part_names(name))}")
        spreads |= dict.fromkeys(part_names(name) if name in found or name in declared else [name], column)
    return Assignment(values, spreads, given.labels, given.notices), found


def _like(column: Any, numbers: np.ndarray[Any, Any]) -> object:
    """A Series keeps its index."""
    return type(column)(numbers, index=column.index) if hasattr(column, "iloc") and column.ndim == 1 else numbers
