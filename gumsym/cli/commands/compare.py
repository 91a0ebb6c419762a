"""`gumsym compare`."""

from collections.abc import Sequence
from pathlib import Path

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.options import command, option
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableSetting, reads_table, source_of_columns
from gumsym.display.results import parts_of
from gumsym.exchange.tabular.participants import ParticipantColumns, read_results
from gumsym.fitting.consensus.estimation import consensus


@command(example="laboratories.csv --exclude LNE -o report.html")
@shared.table_file
@option("--method", default="paule-mandel", help="paule-mandel, dersimonian-laird or weighted-mean.")
@option("--exclude", metavar="LABEL", multiple=True, help="A result to give no weight; may be repeated.")
@option("--column", metavar="NAME", help="The column with the results.")
@option("--labels", metavar="NAME", help="The column that names the laboratories.")
@option("--u", "standard", metavar="NAME", help="The column of standard uncertainties.")
@option("--U", "expanded", metavar="NAME", help="The column of expanded uncertainties.")
@option("--k", metavar="K", help="Their coverage factor, or its column.")
@shared.unit
@option("--period", type=float, help="The period of results that are angles, such as 360.")
@shared.format
@shared.out
@shared.language
@reads_table
def compare(
    file: Path,
    method: str,
    exclude: Sequence[str],
    column: str | None,
    labels: str | None,
    standard: str | None,
    expanded: str | None,
    k: str | None,
    unit: str | None,
    period: float | None,
    format: str | None,
    out: Path | None,
    language: str,
    **table_options: TableSetting,
) -> None:
    """The consensus of laboratories, from a table with a label, a value, and u or U and k in each row."""
    format = check_target(out, format, file)
    named = ParticipantColumns(column, labels, standard, expanded, k)
    results, headings = read_results(gs.read_table(file, **table_options), named, unit, period)
    found = consensus(results, method=method, exclude=exclude)
    source = source_of_columns(file, headings)
    deliver(found, [source, *parts_of(found)], out, format, language=language, source=source)
