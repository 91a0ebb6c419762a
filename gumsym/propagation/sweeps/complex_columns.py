"""Complex columns of a sweep, taken apart into those of `z.real` and `z.imag`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError
from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.inputs.complex_readings import complex_numbers
from gumsym.modelling.model import Stage
from gumsym.notices.complex_results import ELLIPSE_NOT_TURNED
from gumsym.phrases import listing
from gumsym.propagation.sweeps.tables import Assignment, GivenColumn, is_series
from gumsym.quantities.complex_quantity import as_complex_quantity, is_complex
from gumsym.quantities.ellipses import Ellipse
from gumsym.quantities.parts import origin_of
from gumsym.quantities.quantity import named_quantity

_ROUND = 0.95  # an ellipse whose axes are nearer than this gives the same u in any direction, to its two digits


def split_columns(given: Assignment, inputs: Mapping[Any, Any]) -> tuple[Assignment, set[str]]:
    """The columns by part, and the inputs that they make complex. One column of u serves both parts."""
    named = by_name(inputs)
    declared = {name for name, item in named.items() if is_complex(item)}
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
    for name in sorted(found - declared):
        if name in named and named_quantity(name, named[name]).u and not spreads.keys() >= {*part_names(name)}:
            raise InputError(
                f"values['{name}'] must be real numbers, since the input is real and gives no u to an imaginary "
                "part; declare it with complex_normal"
            )
    notices = [*given.notices]
    for name in sorted(found & declared):
        if _is_turned_result(named[name]) and values.keys() & {*part_names(name)}:
            notices.append(ELLIPSE_NOT_TURNED.notice([name], name=name))
    return Assignment(values, spreads, given.labels, notices), found


def _is_turned_result(item: object) -> bool:
    """Whether it was worked out, as from a magnitude and a phase, and has an ellipse whose direction matters."""
    whole = as_complex_quantity(item)
    ellipse = Ellipse.of(whole.value, whole.u, whole.r)
    origin = origin_of(whole.real)
    return bool(origin and isinstance(origin.rule, Stage)) and ellipse.minor < _ROUND * ellipse.major


def _like(column: Any, numbers: np.ndarray[Any, Any]) -> object:
    """A Series keeps its index."""
    return type(column)(numbers, index=column.index) if is_series(column) else numbers
