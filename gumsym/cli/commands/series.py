"""`gumsym series`."""

import re
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableOptions, reads_table
from gumsym.errors import InputError
from gumsym.exchange.studies.entries import within


@reads_table
def series(
    context: typer.Context,
    file: shared.TableFile,
    column: shared.ColumnName = None,
    systematic: Annotated[
        list[str] | None, Option(metavar="BOUND...", help="Systematic bounds, in the unit of the readings.")
    ] = None,
    p: shared.Probability = 0.95,
    rule: Annotated[str | None, Option(help="The rule for gross errors; 'none' keeps all readings.")] = None,
    unit: shared.Unit = None,
    format: shared.Format = None,
    out: shared.Out = None,
    grid: shared.Grid = False,
    *,
    table_options: TableOptions,
) -> None:
    """Screen repeated readings, find their law, and bound the error of their mean."""
    if context.args and not systematic:
        raise InputError(f"unexpected argument {context.args[0]!r}")
    extra = context.args
    if extra and not file.exists() and Path(extra[-1]).is_file():  # the file comes after the bounds
        file, extra = Path(extra[-1]), [str(file), *extra[:-1]]
    format, table = check_target(out, format, file), table_options.read(file)
    readings = table.grid() if grid else table.readings(column)
    bounds = [bound for given in [*(systematic or ()), *extra] for bound in _bounds(given)]
    with within(file):
        label = None if readings.name.isdigit() or readings.name == file.stem else readings.name
        note = f"From {file.name}."
        analysis = gs.series.analyse(readings, systematic=bounds, p=p, rule=rule, unit=unit, label=label, note=note)
    deliver(analysis, analysis._parts(), out, format)


def _bounds(given: str) -> list[str]:
    if re.fullmatch(r"\d+,\d+", given):
        raise InputError(
            f"--systematic {given} may be one bound or two; write decimals with a point, and spaces between bounds"
        )
    return re.split(r"[,; ]+", given.strip(",; "))
