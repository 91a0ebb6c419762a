"""`gumsym new`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from gumsym.cli.options import PATH, command, flag, option
from gumsym.cli.output import verbatim
from gumsym.errors import FormatError, check_choice
from gumsym.exchange.files import write_whole


@command(example='"R = V/I" -o resistance.toml')
@click.argument("equations", metavar="EQUATION...", nargs=-1, required=True)
@option("--out", "-o", metavar="FILE", type=PATH, help="Write the study to this file.")
@option("--format", default="toml", help="Study files are toml.")
@option("--solve-for", metavar="NAME", multiple=True, help="An unknown of an implicit equation.")
@flag("--points", help="For a calibration: also write a table of points.")
@flag("--force", help="Replace the files if they exist.")
def new(
    equations: Sequence[str], out: Path | None, format: str, solve_for: Sequence[str], points: bool, force: bool
) -> None:
    """Write a commented study file for a model, given as 'name = expression'."""
    from gumsym.cli.template import draft  # which the other commands need not load

    check_choice("format", format, ["toml"])
    table = _table_beside(out) if points else None
    written = draft("\n".join(equations), list(solve_for), table.name if table else None)
    if out is None:
        sys.stdout.buffer.write(written.study.encode())
        return
    files = {out: written.study}
    if table and written.table:
        files[table] = written.table
    for path in files:
        if path.exists() and not force:
            raise FormatError(f"{path} exists; choose another name, or add --force")
    for path, content in files.items():
        write_whole(path, content.encode())
    written_to = " and ".join(map(str, files))
    print(verbatim(f"Wrote {written_to}. Fill in the placeholders, and run: gumsym budget {out}", sys.stdout))


def _table_beside(study: Path | None) -> Path:
    if study is None or not study.name or study.suffix.lower() == ".csv":
        raise FormatError("--points writes two files, so name the study: add -o NAME.toml")
    return study.with_suffix(".csv")
