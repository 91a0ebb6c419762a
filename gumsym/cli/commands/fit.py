"""`gumsym fit`."""

from collections.abc import Callable, Sequence
from pathlib import Path

import click

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.options import command, option
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableSetting, reads_table, source_of_columns
from gumsym.display.results import parts_of
from gumsym.errors import InputError, brief
from gumsym.exchange.tabular.renamed_columns import RenamedColumns
from gumsym.fitting.curves.result import curve_of


def _by_name(flag: str, value: str, meaning: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return option(flag, metavar=f"NAME={value}", multiple=True, help=f"{meaning}; may be repeated.")


@command(example='points.csv "R = R0*(1 + A*t + B*t^2)" -o report.html')
@shared.table_file
@click.argument("equation")
@_by_name("--start", "VALUE", "Where a parameter that enters non-linearly starts")
@_by_name("--u", "U", "The standard uncertainty of a column: a number, or another column")
@_by_name("--unit", "UNIT", "The unit of a column or a parameter")
@_by_name("--column", "HEADING", "The column that a name stands for, or '#3' for the third")
@option("--period", type=float, help="The period of a response that is an angle, such as 360.")
@shared.format
@shared.out
@shared.language
@reads_table
def fit(
    file: Path,
    equation: str,
    start: Sequence[str],
    u: Sequence[str],
    unit: Sequence[str],
    column: Sequence[str],
    period: float | None,
    format: str | None,
    out: Path | None,
    language: str,
    **table_options: TableSetting,
) -> None:
    """Fit an equation to the columns of a table.

    Each name that is no column is a parameter. A report has the curve, its band and the residuals.
    """
    format = check_target(out, format, file)
    table = gs.read_table(file, **table_options)
    data = RenamedColumns(table, _pairs("--column", column))
    stated = {name: table[text] if text.startswith("#") else text for name, text in _pairs("--u", u).items()}
    found = gs.fit(
        equation, data, start=_pairs("--start", start), u=stated, units=_pairs("--unit", unit), period=period
    )
    used = [data[name] for name, _ in curve_of(found).units]
    used += [data[item] if isinstance(item, str) and item in list(data) else item for item in stated.values()]
    source = source_of_columns(file, [item.heading for item in used if isinstance(item, gs.Column)])
    deliver(found, [source, *parts_of(found)], out, format, language=language, source=source)


def _pairs(flag: str, words: Sequence[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for word in words:
        name, _, value = map(str.strip, word.partition("="))
        if not (name and value):
            raise InputError(f"{flag} takes NAME=VALUE, got {brief(word)}")
        if name in pairs:
            raise InputError(f"{flag} gives '{name}' twice")
        pairs[name] = value
    return pairs
