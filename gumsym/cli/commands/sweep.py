"""`gumsym sweep`."""

from pathlib import Path

import click

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.options import PATH, command, option
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableSetting, reads_table
from gumsym.display.results import parts_of
from gumsym.exchange.studies.sweeping import sweep_table


@command(example="gauge.toml lengths.csv -o results.xlsx")
@click.argument("study", type=PATH)
@shared.table_file
@option("--output", metavar="NAME", help="The model's output; by default its last.")
@shared.format
@shared.out
@shared.language
@shared.allow_outside
@reads_table
def sweep(
    study: Path,
    file: Path,
    output: str | None,
    format: str | None,
    out: Path | None,
    language: str,
    allow_outside: bool,
    **table_options: TableSetting,
) -> None:
    """A budget for each row of a table, whose columns x and u(x) set the input x."""
    read = gs.read_study(study, allow_outside=allow_outside)
    format = check_target(out, format, file, *read.files)
    result = sweep_table(read, gs.read_table(file, **table_options), output)
    deliver(result, parts_of(result), out, format, read, language=language)
