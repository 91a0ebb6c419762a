"""`{ column = "name" }` in a study, which stands for a cell of the table of points."""

from collections.abc import Mapping

from gumsym.errors import FormatError


class EmptyCell(FormatError):
    """A point has nothing in a column."""


def is_cell(value: object) -> bool:
    """Whether this is `{ column = "name" }`."""
    return isinstance(value, Mapping) and "column" in value and "kind" not in value


def has_cell(value: object) -> bool:
    if is_cell(value):
        return True
    if isinstance(value, Mapping):
        return any(map(has_cell, value.values()))
    return isinstance(value, list) and any(map(has_cell, value))
