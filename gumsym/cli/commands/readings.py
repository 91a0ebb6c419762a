"""What the commands on repeated readings share."""

from collections.abc import Iterable
from pathlib import Path

import gumsym as gs
from gumsym.phrases import phrase


def pick_readings(table: gs.Columns, column: str | None, *, grid: bool, beside: Iterable[str | None]) -> gs.Column:
    """The named column, or the only one left `beside` those that other options name."""
    if grid:
        return table.grid()
    taken = {table[name].name for name in beside if name is not None}
    others = set(table) - taken
    if column is None and taken and len(others) == 1:
        (column,) = others
    return table.readings(column)


def has_own_name(readings: gs.Column, file: Path) -> bool:
    """A column with no header is known by its number, and a grid by its file."""
    return not readings.name.isdigit() and readings.name != file.stem


def source_of(readings: gs.Column, file: Path) -> str:
    if readings.name == file.stem:
        return phrase("From {file}.", file=file.name)
    return phrase("From {file}, column '{column}'.", file=file.name, column=readings.name)
