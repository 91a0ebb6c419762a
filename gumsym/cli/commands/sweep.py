"""`gumsym sweep`."""

from typing import Annotated

import typer
from typer import Option

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import table_of
from gumsym.exchange.studies.sweeping import sweep_table


def sweep(
    context: typer.Context,
    study: shared.StudyFile,
    file: shared.TableFile,
    output: Annotated[str | None, Option(metavar="NAME", help="The model's output; by default its last.")] = None,
    format: shared.Format = None,
    out: shared.Out = None,
    allow_outside: shared.AllowOutside = False,
    sheet: shared.Sheet = None,
    header: shared.Header = None,
    last_row: shared.LastRow = None,
    delimiter: shared.Delimiter = None,
    decimal: shared.DecimalMark = None,
    encoding: shared.Encoding = None,
    header_units: shared.HeaderUnits = True,
) -> None:
    """A budget for each row of a table, whose columns x and u(x) set the input x."""
    read = gs.read_study(study, allow_outside=allow_outside)
    format = check_target(out, format, file, *read._files)
    result = sweep_table(read, table_of(context, file), output)
    deliver(result, result._parts(), out, format, read)
