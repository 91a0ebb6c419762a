"""What the commands on repeated readings share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from typer import Option

import gumsym as gs
from gumsym.phrases import phrase

Counts = Annotated[str | None, Option(metavar="NAME", help="The column that says how often each value occurs.")]
Resolution = Annotated[str | None, Option(metavar="STEP", help="The step of the readings, such as 0.01 or 1″.")]
Autocorrelated = Annotated[
    bool, Option("--autocorrelated", help="Allow for correlation between successive readings, as a logger's.")
]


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
