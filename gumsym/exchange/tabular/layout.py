"""Which rows are titles, which is the header, and what it says of each column."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gumsym.errors import FormatError
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.exchange.tabular.splitting import Row
from gumsym.units import is_known

_MOST_TITLES = 200
# What stands in the place of a reading, and so names no column.
_FAILED = re.compile(
    r"n/?a|n\.a\.|[-+]?(nan|inf|infinity)|null|none|err(or)?|ov(er)?(load|ld|flow)?|ol|#\S+[!?A]|[-–—?*]+", re.I
)
_DAMAGED = re.compile(r"^[-+−<>~≈(]? ?\d|^\S{0,8} ?[-+−]?\d+[.,]\d+$")
_SUMMARY = re.compile(
    r"(mean|average|avg|total|sum|sd|std\.? ?(dev)?|mittelwert|summe|moyenne|среднее( значение)?|итого|сумма|ско):?",
    re.I,
)
_WITH_UNIT = re.compile(r"(.+?) ?\[([^\[\]]+)\]|(.+?) ?\(((?:[^()]|\([^()]*\))+)\)|(.+), ?([^,]+)|(.+) / (\S+)")


class Heading(NamedTuple):
    text: str
    name: str
    unit: str | None = None
    alias: str = ""


class Layout(NamedTuple):
    headings: dict[int, Heading]  # by the place of the column; empty if there is no header
    body: Sequence[Row]


def cell_at(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else ""


def find_layout(rows: Sequence[Row], header: int | None) -> Layout:
    """`header` is the number of the header's row, or 0 for none."""
    if header == 0:
        return Layout({}, rows)
    if header is not None:
        if (at := next((at for at, row in enumerate(rows) if row.number == header), None)) is None:
            raise FormatError(f"row {header} is empty, so it cannot be the header")
        return Layout(_headings(rows[at]), rows[at + 1 :])
    numeric = _numeric_columns(rows)
    at = _header_place(rows[:_MOST_TITLES], numeric)
    if at is None:
        if _numbers_the_columns(rows):
            return Layout(_headings(rows[0]), rows[1:])
        titles = next((at for at, row in enumerate(rows) if len(numeric) < 2 or not _is_title(row, numeric)), 0)
        return Layout({}, rows[titles:])
    if at and _are_units(rows[at], rows[at - 1], numeric):
        units = {column: str(cell) for column, cell in enumerate(rows[at].cells) if cell not in ("", "-")}
        named = _headings(rows[at - 1])
        named |= {c: named[c]._replace(unit=unit.strip("[]()"), alias=unit) for c, unit in units.items() if c in named}
        return Layout(named, rows[at + 1 :])
    return Layout(_headings(rows[at]), rows[at + 1 :])


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    """Those that hold numbers in the later rows, where there are no titles."""
    votes: Counter[int] = Counter()
    for row in rows[min(len(rows) // 2, _MOST_TITLES) :][:100]:
        votes.update({column: 2 if form(cell) else -1 for column, cell in enumerate(row.cells) if cell != ""})
    return sorted(column for column, vote in votes.items() if vote > 0)


def _is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and not (form(cell) or _FAILED.fullmatch(cell) or _DAMAGED.search(cell[:100]))


def _is_title(row: Row, numeric: list[int]) -> bool:
    """Text that does not start like data, in a row that does not fill the table."""
    filled = [cell for cell in row.cells if cell != ""]
    return _is_name(filled[0]) and sum(bool(form(cell)) for cell in filled) <= len(numeric) / 2 - (len(numeric) == 2)


def _header_place(rows: Sequence[Row], numeric: list[int]) -> int | None:
    """The last row of names above the data. Rows with numbers above it must be set apart, as export details are."""
    found, details = None, False
    for at, row in enumerate(rows):
        cells, first = ([cell_at(row, column) for column in numeric], next(cell for cell in row.cells if cell != ""))
        if not _is_name(first):
            if any(map(form, row.cells)):
                break
            continue  # a date, or a row of failed readings
        named = sum(cell != "" for cell in cells)
        if (
            not any(map(form, cells))
            and all(cell == "-" or _is_name(cell) for cell in cells)
            and (named > len(cells) / 2 or (found == at - 1 and named))
        ):
            apart = at > 0 and (
                rows[at - 1].number < row.number - 1 or not all(form(cell_at(rows[at - 1], c)) for c in numeric)
            )
            if not details or apart or found is None:
                found, details = at, False
        else:
            details |= any(map(form, cells))
    return found


def _numbers_the_columns(rows: Sequence[Row]) -> bool:
    """A first row of 1, 2, 3 over readings that are not whole numbers."""
    numbers = [str(cell) for cell in rows[0].cells if form(cell)] if len(rows) > 1 else []
    counted = len(numbers) > 1 and numbers == [str(n) for n in range(1, len(numbers) + 1)]
    return counted and any(form(str(cell)) not in ("", "whole") for cell in rows[1].cells)


def _are_units(row: Row, above: Row, numeric: list[int]) -> bool:
    names = [cell_at(above, column) for column in numeric]
    if above.number + 1 != row.number or "" in names or not all(map(_is_name, names)) or len(set(names)) < len(names):
        return False
    units = [str(cell) for column in numeric if (cell := cell_at(row, column)) not in ("", "-")]
    if all(unit[0] + unit[-1] in ("[]", "()") for unit in units):
        return True
    return (len(numeric) > 1 or " " not in str(names[0])) and all(map(is_known, units))


def _headings(row: Row) -> dict[int, Heading]:
    return {column: _heading(" ".join(str(cell).split())) for column, cell in enumerate(row.cells) if cell != ""}


def _heading(text: str) -> Heading:
    """`Mass, g`, `V [mV]`, `t (°C)` or `l / mm`."""
    if len(text) > 200 or not (match := _WITH_UNIT.fullmatch(text)):
        return Heading(text, text)
    name, unit = (part.strip() for part in match.groups() if part is not None)
    return Heading(text, name.rstrip(", "), unit) if unit and not form(unit) else Heading(text, text)


def check_body(layout: Layout, delimiter: str) -> None:
    """Refuse rows whose cells may have slipped into other columns, and rows that sum up the others."""
    body = layout.body
    if delimiter == "xlsx" or not body:
        width = 0
    else:
        width = (
            max(layout.headings) + 1
            if layout.headings
            else Counter(len(row.cells) for row in body).most_common(1)[0][0]
        )
    for at, row in enumerate(body):
        if width and len(row.cells) != width:
            extra = any(map(form, row.cells[width:]))
            short = len(row.cells) < width and (
                (delimiter == " " and layout.headings)
                or (at + 1 < len(body) and form(cell_at(body[at + 1], width - 1)))
            )
            if extra or short:
                raise FormatError(
                    f"row {row.number} has {len(row.cells)} cells where the table has {width} "
                    "columns, so its values may "
                    "be shifted; check it, or give delimiter= or header="
                )
    for row in body[1:][-10:]:
        for cell in row.cells:
            if isinstance(cell, str) and _SUMMARY.fullmatch(cell) and cell not in body[0].cells:
                raise FormatError(
                    f"row {row.number} is marked '{cell}' and is no reading; remove it, or "
                    f"give last_row={row.number - 1}"
                )
