"""Rows that would be misread: shifted ones, and those that are no readings."""

import re
from collections import Counter
from collections.abc import Sequence

from gumsym.errors import FormatError, brief
from gumsym.exchange.tabular.layout import Layout, cell_at, filled, is_name
from gumsym.exchange.tabular.numerals import form
from gumsym.exchange.tabular.splitting import Row

_SUMMARY = re.compile(
    r"(mean|average|avg|total|sum|sd|st(d|andard)?\.? ?(dev\w*)?|min(imum)?|max(imum)?|median|range|mittelwert|summe"
    r"|moyenne|среднее|итого|сумма|ско)( value| значение)?\.? ?[:=]?",
    re.IGNORECASE,
)


def check_body(layout: Layout, delimiter: str) -> None:
    if layout.body and delimiter != "xlsx":
        _check_widths(layout, delimiter)
    _check_labels(layout.body)


def _check_widths(layout: Layout, delimiter: str) -> None:
    body = layout.body
    width = (
        max(layout.headings) + 1 if layout.headings else Counter(len(row.cells) for row in body).most_common(1)[0][0]
    )
    for at, row in enumerate(body):
        if len(row.cells) != width:
            followed = at + 1 < len(body) and form(cell_at(body[at + 1], width - 1))
            short = len(row.cells) < width and (followed or (delimiter == " " and layout.headings))
            if short or any(map(form, row.cells[width:])):
                raise FormatError(
                    f"row {row.number} has {len(row.cells)} cells where the table has {width} columns, "
                    "so its values may be shifted; check it, or give delimiter= or header="
                )


def _check_labels(body: Sequence[Row]) -> None:
    """A word in front of numbers, where most rows start with a number or a date, or where the word is a statistic."""
    early = [filled(row)[0] for row in body[:200]]
    numbered = 2 * sum(not is_name(cell) for cell in early) > len(early)
    for at, row in enumerate(body if numbered else body[-10:], 0 if numbered else max(len(body) - 10, 0)):
        first = row.cells[0] or filled(row)[0]
        worded = isinstance(first, str) and not first[0].isdigit() and is_name(first) and any(map(form, row.cells))
        if worded and (numbered or (at and _SUMMARY.fullmatch(str(first)) and first != early[0])):
            remedy = f"last_row={row.number - 1}" if at else "header="
            raise FormatError(
                f"row {row.number} starts with {brief(first)} and seems no reading; remove it, or give {remedy}"
            )
