"""`gumsym compare`."""

from typing import Annotated

from typer import Option

from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableOptions, reads_table, source_of_columns
from gumsym.display.results import parts_of
from gumsym.exchange.tabular.participants import ParticipantColumns, read_results
from gumsym.fitting.consensus.estimation import consensus


def _column(flag: str, meaning: str) -> object:
    return Option(flag, metavar="NAME", help=meaning)


@reads_table
def compare(
    file: shared.TableFile,
    method: Annotated[str, Option(help="paule-mandel, dersimonian-laird or weighted-mean.")] = "paule-mandel",
    exclude: Annotated[
        list[str] | None, Option(metavar="LABEL", help="A result to give no weight; may be repeated.")
    ] = None,
    column: Annotated[str | None, _column("--column", "The column with the results.")] = None,
    labels: Annotated[str | None, _column("--labels", "The column that names the laboratories.")] = None,
    standard: Annotated[str | None, _column("--u", "The column of standard uncertainties.")] = None,
    expanded: Annotated[str | None, _column("--U", "The column of expanded uncertainties.")] = None,
    k: Annotated[str | None, Option("--k", metavar="K", help="Their coverage factor, or its column.")] = None,
    unit: shared.Unit = None,
    period: Annotated[float | None, Option(help="The period of results that are angles, such as 360.")] = None,
    format: shared.Format = None,
    out: shared.Out = None,
    language: shared.Language = "en",
    *,
    table_options: TableOptions,
) -> None:
    """The consensus of laboratories, from a table with a label, a value, and u or U and k in each row."""
    format = check_target(out, format, file)
    named = ParticipantColumns(column, labels, standard, expanded, k)
    results, headings = read_results(table_options.read(file), named, unit, period)
    found = consensus(results, method=method, exclude=exclude or ())
    source = source_of_columns(file, headings)
    deliver(found, [source, *parts_of(found)], out, format, language=language, source=source)
