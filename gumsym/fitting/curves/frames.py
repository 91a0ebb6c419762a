"""Columns of a DataFrame or a mapping whose headings hold their units, as `x [mV]` and `t (°C)` do."""

import re
from collections.abc import Container, Iterable
from typing import Any

from gumsym.fitting.curves.points import is_sequence
from gumsym.inputs.table_columns import is_table_column
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import Quantity, named_quantity
from gumsym.units import is_known, split_unit

# The blank tells the unit in `u (t)` from the argument in `u(t)`.
_HEADING = re.compile(r"(.+?)(?: ?\[(.+)\]| \((.+)\)|, ?(.+)| / (.+))")


class HeadedColumn(list[Any]):
    """Numbers in the `unit` of their heading."""

    def __init__(self, numbers: Iterable[Any], name: str, unit: str) -> None:
        super().__init__(numbers)
        self.name = name
        self.unit = unit


def name_and_unit(heading: object, columns: Container[str]) -> tuple[str, str] | None:
    """None unless it ends in a known unit that is no name of a column."""
    match = _HEADING.fullmatch(heading.strip()) if isinstance(heading, str) else None
    unit = match[match.lastindex].strip() if match and match.lastindex else ""
    return (match[1], unit) if match and is_known(unit) and unit not in columns else None


def with_unit_of(heading: object, column: Any, columns: Container[str]) -> Any:
    """A column that has a unit of its own keeps it."""
    found = name_and_unit(heading, columns)
    if not found or is_table_column(column) or split_unit(column)[1]:
        return column
    name, unit = found
    if not is_sequence(column):
        return _labelled(named_quantity(name, column), unit)
    return HeadedColumn([_labelled(item, unit) if isinstance(item, Quantity) else item for item in column], name, unit)


def _labelled(item: Quantity, unit: str) -> Quantity:
    return item if item.unit else revised(item, unit=unit)
