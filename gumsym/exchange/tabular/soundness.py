"""Rows that would be misread: shifted ones, and those that are no readings."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from gumsym.errors import FormatError, brief
from gumsym.exchange.tabular.layout import STATISTIC, Layout, cell_at, filled, is_name
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.exchange.tabular.splitting import Row

_ALSO_LABELS = re.compile("min|max|range|count", re.IGNORECASE)
_SYMBOL = re.compile(r"[nsuσ] ?[:=]?")  # of a statistic


def check_body(layout: Layout, delimiter: str, ends_as_told: bool) -> None:
    """Labels only suggest that a row is no reading, so a stated last row overrules them."""
    if layout.body and delimiter != "xlsx":
        _check_widths(layout, delimiter)
    if layout.body and not ends_as_told:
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
    """A word in front of numbers: at either end, where most rows start with a number or a date; or a statistic."""
    place = min(row.cells.index(filled(row)[0]) for row in body[:200])
    labels = [(row, cell) for row in body if (cell := cell_at(row, place)) != ""]
    numbered = 2 * sum(not is_name(cell) for _, cell in labels[:200]) > len(labels[:200])
    first = str(labels[0][1])
    for at, (row, cell) in enumerate(labels):
        if not (isinstance(cell, str) and not cell[0].isdigit() and is_name(cell) and any(map(form, row.cells))):
            continue
        last = at >= len(labels) - 10
        statistic = _is_statistic(cell) or (last and _SYMBOL.fullmatch(cell) and len(first) > 1)
        follows = is_name if numbered else _is_statistic
        at_an_end = row is body[0] or (last and all(follows(later) for _, later in labels[at + 1 :]))
        foreign = numbered and (cell[0] == "#" or (at_an_end and not re.search(r"\d", cell)))
        statistic = statistic and (at_an_end or not _ALSO_LABELS.match(cell))
        if foreign or (statistic and not _is_statistic(first) and cell != first):
            raise _no_reading(row, f"starts with {brief(cell)}", body)


def _is_statistic(cell: Cell) -> bool:
    return bool(STATISTIC.fullmatch(str(cell)[:50]))


def _check_end(body: Sequence[Row]) -> None:
    """Last rows that lack the running number of all the others, or that have the name of a statistic behind them."""
    numbered = next((at for at, row in enumerate(body) if str(row.cells[0]) != str(at + 1)), len(body))
    rest = body[numbered:]
    if numbered > 2 and 0 < len(rest) <= 10 and all(row.cells[0] == "" for row in rest):
        for row in rest:
            if any(map(form, row.cells)):
                raise _no_reading(row, "has no running number", body)
    if named := [*takewhile(lambda row: _is_statistic(filled(row)[-1]) and any(map(form, row.cells)), body[:0:-1])]:
        raise _no_reading(named[-1], f"ends with {brief(filled(named[-1])[-1])}", body)


def _no_reading(row: Row, sign: str, body: Sequence[Row]) -> FormatError:
    remedy = "header=" if row is body[0] else f"last_row={row.number - 1}"
    return FormatError(
        f"row {row.number} {sign} and seems no reading; remove it, or give {remedy}. "
        f"If it is a reading, give last_row={body[-1].number}"
    )
