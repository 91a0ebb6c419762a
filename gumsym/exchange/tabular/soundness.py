"""Rows that would be misread: shifted ones, and those that are no readings."""

import re
from collections import Counter
from collections.abc import Sequence

from gumsym.errors import FormatError, brief
from gumsym.exchange.tabular.layout import STATISTIC, Layout, cell_at, filled, is_name
from gumsym.exchange.tabular.numerals import form
from gumsym.exchange.tabular.splitting import Row

_SYMBOL = re.compile(r"[nNsuUσ] ?[:=]?")  # of a statistic


def check_body(layout: Layout, delimiter: str) -> None:
    if layout.body and delimiter != "xlsx":
        _check_widths(layout, delimiter)
    _check_labels(layout.body)
    _check_end(layout.body)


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
        statistic = STATISTIC.fullmatch(str(first)[:50]) or (_SYMBOL.fullmatch(str(first)) and len(str(early[0])) > 1)
        if worded and (numbered or (at and statistic and first != early[0])):
            raise _no_reading(row, f"starts with {brief(first)}", first_row=not at)


def _check_end(body: Sequence[Row]) -> None:
    """Last rows that lack the running number of all the others, or that have the name of a statistic behind them."""
    numbered = next((at for at, row in enumerate(body) if str(row.cells[0]) != str(at + 1)), len(body))
    rest = body[numbered:]
    if numbered > 2 and 0 < len(rest) <= 10 and all(row.cells[0] == "" for row in rest):
        for row in rest:
            if any(map(form, row.cells)):
                raise _no_reading(row, "has no running number")
    for row in body[1:][-10:]:
        *before, last = filled(row)
        if before and form(before[-1]) and STATISTIC.fullmatch(str(last)[:50]) and form(filled(body[0])[-1]):
            raise _no_reading(row, f"ends with {brief(last)}")


def _no_reading(row: Row, sign: str, first_row: bool = False) -> FormatError:
    remedy = "header=" if first_row else f"last_row={row.number - 1}"
    return FormatError(f"row {row.number} {sign} and seems no reading; remove it, or give {remedy}")
