"""`gumsym new`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gumsym.cli.output import verbatim
from gumsym.errors import FormatError, check_choice
from gumsym.exchange.files import write_whole


def new(
    equations: Annotated[
        list[str], Argument(metavar="EQUATION...", help="The model, as 'name = expression'.", show_default=False)
    ],
    out: Annotated[Path | None, Option("--out", "-o", metavar="FILE", help="Write the study to this file.")] = None,
    format: Annotated[str, Option("--format", help="Study files are toml.")] = "toml",
    solve_for: Annotated[list[str] | None, Option(metavar="NAME", help="An unknown of an implicit equation.")] = None,
    points: Annotated[bool, Option("--points", help="For a calibration: also write a table of points.")] = False,
    force: Annotated[bool, Option("--force", help="Replace the files if they exist.")] = False,
) -> None:
    """Write a commented study file for a model."""
    from gumsym.cli.template import draft  # which the other commands need not load

    check_choice("format", format, ["toml"])
    table = _table_beside(out) if points else None
    written = draft("\n".join(equations), solve_for or [], table.name if table else None)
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
