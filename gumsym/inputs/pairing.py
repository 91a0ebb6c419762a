"""Columns that go together, set by set, must agree on what their sets are."""

from collections.abc import Mapping
from typing import Any

from gumsym.errors import FormatError, InputError
from gumsym.inputs.table_columns import is_table_column
from gumsym.phrases import listing


def check_rows(columns: Mapping[str, Any]) -> None:
    """Refuse columns of one file with values in different rows, and pandas Series with different labels."""
    _check_file_rows(columns)
    _check_labels(columns)


def _check_file_rows(columns: Mapping[str, Any]) -> None:
    files: dict[object, dict[str, tuple[int, ...]]] = {}
    for name, column in columns.items():
        if is_table_column(column):
            files.setdefault(column.file, {})[name] = tuple(column.rows)
    for file, own in files.items():
        if len(set(own.values())) == 1:
            continue
        rows = {name: set(numbers) for name, numbers in own.items()}
        for row in sorted(set.union(*rows.values()) - set.intersection(*rows.values())):
            lacking = listing(name for name in rows if row not in rows[name])
            raise FormatError(f"{file}: row {row} lacks a value of {lacking}, and these readings come in whole sets")


def _check_labels(columns: Mapping[str, Any]) -> None:
    """pandas pairs by label and NumPy by position. Where the two differ, either may be meant.

    Series with no label in common, such as two slices of one column, can only be paired by position.
    """
    indices = {name: column.index for name, column in columns.items() if hasattr(column, "iloc")}
    distinct: dict[str, Any] = {}
    for name, index in indices.items():
        if any(map(index.equals, distinct.values())):
            continue
        for earlier, labels in distinct.items():
            if len(index) == len(labels) and not set(index).isdisjoint(labels):
                raise InputError(
                    f"'{earlier}' and '{name}' have different labels in their index, so their pairs are in doubt; "
                    "put them in one DataFrame to pair them by label, or pass .to_numpy() to pair them by position"
                )
        distinct[name] = index
