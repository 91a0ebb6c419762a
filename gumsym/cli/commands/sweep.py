"""`gumsym sweep`."""

from typing import Annotated

from typer import Option

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableOptions, reads_table
from gumsym.display.results import parts_of
from gumsym.exchange.studies.sweeping import sweep_table


@reads_table
def sweep(
    study: shared.StudyFile,
    file: shared.TableFile,
    output: Annotated[str | None, Option(metavar="NAME", help="The model's output; by default its last.")] = None,
    format: shared.Format = None,
    out: shared.Out = None,
    language: shared.Language = "en",
    allow_outside: shared.AllowOutside = False,
    *,
    table_options: TableOptions,
) -> None:
    """A budget for each row of a table, whose columns x and u(x) set the input x."""
    read = gs.read_study(study, allow_outside=allow_outside)
    format = check_target(out, format, file, *read.files)
    result = sweep_table(read, table_options.read(file), output)
    deliver(result, parts_of(result), out, format, read, language=language)
