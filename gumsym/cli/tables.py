"""The table that a command reads, by the options that it was given."""

from pathlib import Path

import typer

import gumsym as gs
from gumsym.exchange.studies.folder import TABLE_OPTIONS


def table_of(context: typer.Context, file: Path) -> gs.Columns:
    return gs.read_table(file, **{name: context.params[name] for name in TABLE_OPTIONS if name in context.params})


def readings_of(context: typer.Context, table: gs.Columns, column: str | None) -> gs.Column:
    return table.grid() if context.params["grid"] else table.readings(column)
