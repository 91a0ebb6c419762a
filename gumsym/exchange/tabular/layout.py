"""Which rows are titles, which is the header, and which are data."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gumsym.errors import FormatError
from gumsym.exchange.tabular.headings import NAMES_UNITS, NO_UNIT, Heading, headings, is_bare_unit, known_unit
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.exchange.tabular.splitting import Row

_MOST_TITLES, _MOST_DETAILS = 200, 25
# What stands in the place of a reading, and so names no column.
_FAILED = re.compile(
    r"n/?a|n\.a\.|[-+]?(nan|inf|infinity)|null|none|err|(ov(er)?|under) ?(load|ld|flow|range)?|ol"
    r"|missing|lost|fail(ed)?|invalid|timeout|unstable|no (signal|data|reading)|#\S+[!?A]|[-–—?*]+|=.*",
    re.IGNORECASE,
)
_FAILED_OR_NAME = ("error", "open")
_DAMAGED = re.compile(r"^[-+−<>~≈(]? ?\d|^\S{0,8} ?[-+−]?\d+[.,]\d+$")
STATISTIC = re.compile(
    r"(mean|average|avg|total|sum|r?sd|cv|count|st(d|andard)?\.? ?(dev\w*)?|min(imum)?|max(imum)?|median|range"
    r"|mittelwert|summe|moyenne|среднее|итого|сумма|ско)([ ,(\[]\D*)?\.? ?[:=]?",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_:+| ]{2,}")


class Layout(NamedTuple):
    headings: dict[int, Heading]  # by the place of the column; empty if there is no header
    body: Sequence[Row]
    unit: str | None = None  # from the title of a block with no header


def cell_at(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else ""


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != ""]


def is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and not (form(cell) or _FAILED.fullmatch(cell) or _DAMAGED.search(cell[:100]))


def find_layout(rows: Sequence[Row], header: int | None) -> Layout:
    """`header` is the number of the header's row, or 0 for none."""
    if header == 0:
        return Layout({}, rows)
    if header is not None:
        if (at := next((at for at, row in enumerate(rows) if row.number == header), None)) is None:
            raise FormatError(f"row {header} is empty, so it cannot be the header")
        if at + 2 < len(rows) and _are_units(rows[at + 1], rows[at], _numeric_columns(rows[at:])):
            return Layout(headings(rows[at], rows[at + 1]), rows[at + 2 :])
        return Layout(headings(rows[at]), rows[at + 1 :])
    rows = [row for at, row in enumerate(rows) if not (0 < at < _MOST_TITLES and _underlines(row, rows[at - 1]))]
    numeric = _numeric_columns(rows)
    if (at := _header_place(rows[:_MOST_TITLES], numeric)) is None:
        return _without_names(rows, numeric)
    if at and _are_units(rows[at], rows[at - 1], numeric):
        return Layout(headings(rows[at - 1], rows[at]), rows[at + 1 :])
    return Layout(headings(rows[at]), rows[at + 1 :])


def _underlines(row: Row, above: Row) -> bool:
    ruled = all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in filled(row))
    return ruled and not any(map(form, above.cells))


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    """Those that hold numbers in the later rows, where there are no titles."""
    votes: Counter[int] = Counter()
    for row in rows[min(len(rows) // 2, _MOST_TITLES) :][:100]:
        aside = {column + 1 for column, cell in enumerate(row.cells) if column and STATISTIC.fullmatch(str(cell)[:50])}
        cells = ((column, cell) for column, cell in enumerate(row.cells) if cell != "" and column not in aside)
        votes.update({column: 2 if form(cell) else -1 for column, cell in cells})
    return sorted(column for column, vote in votes.items() if vote > 0)


def _header_place(rows: Sequence[Row], numeric: list[int]) -> int | None:
    """The last row of names above the data. Rows with numbers above it must look like the details of an export."""
    found, details = None, 0
    for at, row in enumerate(rows):
        cells = [cell_at(row, column) for column in numeric]
        if any(map(form, row.cells)) and not is_name(filled(row)[0]):
            break
        if any(map(form, cells)):
            details += 1
            continue
        units = found == at - 1 and all(cell in NO_UNIT or is_name(cell) for cell in cells)
        if _is_key(row) or not (units or _names(row, numeric)):
            continue
        if found is None or _replaces(rows[found], rows[at - 1], row, numeric, details):
            if details > 1 and _alike(rows[at - 1], rows[min(at + 1, len(rows) - 1)], numeric):
                raise FormatError(
                    f"row {row.number} seems a header, but the rows above it seem readings too; "
                    "give header= and last_row= for the table that is meant"
                )
            found, details = at, 0
    return found


def _alike(first: Row, second: Row, numeric: list[int]) -> bool:
    """Whether both rows are a label with its readings."""
    whole = all(is_name(filled(row)[0]) and all(form(cell_at(row, at)) for at in numeric) for row in (first, second))
    return whole and len(filled(first)) == len(filled(second)) and not _is_key(first)


def _is_key(row: Row) -> bool:
    """Such as `Serial:` before its value."""
    first, *rest = map(str, filled(row))
    return first.endswith(":") and any(not cell.endswith(":") for cell in rest)


def _names(row: Row, numeric: list[int]) -> bool:
    """Whether a row could name the columns of numbers. Beside another, `10 V` or `PM2.5` is a name and no reading."""
    cells = [cell for column in numeric if (cell := cell_at(row, column)) != ""]
    if len(cells) > 1 and len(cells) == len(numeric):
        return not any(form(cell) or _FAILED.fullmatch(str(cell)) for cell in cells)
    return len(cells) > len(numeric) / 2 and all(map(is_name, cells)) and is_name(filled(row)[0])


def _replaces(header: Row, above: Row, row: Row, numeric: list[int], details: int) -> bool:
    doubtful = any(str(cell).casefold() in _FAILED_OR_NAME for cell in row.cells)
    if doubtful and len(filled(row)) <= len(filled(header)) and above is header and above.number + 1 == row.number:
        return False
    if not details:  # but a word below `V [mV]` is a failed reading
        return len(numeric) > 1 or above.number + 1 < row.number or not known_unit(str(cell_at(header, numeric[0])))
    apart = (
        above.number + 1 < row.number or _is_key(above) or not all(form(cell_at(above, column)) for column in numeric)
    )
    wide = len(filled(row)) >= min(len(filled(header)), max(len(numeric), 2))  # blanks split a title into many cells
    return apart and wide and details <= _MOST_DETAILS and filled(row) != filled(header)


def _are_units(row: Row, above: Row, numeric: list[int]) -> bool:
    names = [cell_at(above, column) for column in numeric]
    if above.number + 1 != row.number or "" in names or not all(map(is_name, names)) or len(set(names)) < len(names):
        return False
    if _is_key(above) or len(filled(row)) > len(filled(above)) or any(NAMES_UNITS.fullmatch(str(x)) for x in row.cells):
        return False
    units = [str(cell) for column in numeric if (cell := cell_at(row, column)) not in NO_UNIT]
    if all(unit[0] + unit[-1] in ("[]", "()") for unit in units):
        return True
    titled = len(numeric) == 1 and " " in str(names[0]) and len(units[0]) == 1  # a title over the name t
    known = [unit for unit in units if is_bare_unit(unit)]
    mostly = 2 * sum(len(unit) > 1 for unit in known) >= len(units)  # mg beside HRC; but V and I are names
    return not titled and not any(map(form, units)) and (known == units or mostly)


def _without_names(rows: Sequence[Row], numeric: list[int]) -> Layout:
    if len(rows) > 1 and _numbers_the_columns(rows[0], rows[1]):
        return Layout(headings(rows[0]), rows[1:])

    def is_title(row: Row) -> bool:
        most = 0 if len(numeric) == 2 else len(numeric) / 2
        return is_name(filled(row)[0]) and sum(map(bool, map(form, row.cells))) <= most

    start = next((at for at, row in enumerate(rows) if len(numeric) < 2 or not is_title(row)), 0)
    labelled = next((at for at, row in enumerate(rows) if not is_name(filled(row)[0])), 0)
    if start < labelled <= _MOST_DETAILS and rows[labelled - 1].number + 1 < rows[labelled].number:
        start = labelled  # details of an export, above an empty row
    title = ", ".join(map(str, filled(rows[start - 1]))) if start else ""
    return Layout({}, rows[start:], known_unit(title) or known_unit(title.replace(", ", " ")))


def _numbers_the_columns(first: Row, second: Row) -> bool:
    """A first row such as `0, 1, 2` over readings that are not whole, or `Run, 10, 20` over a running number."""
    if first.cells[0] != "" and is_name(first.cells[0]) and form(second.cells[0]):
        return len(filled(first)) == len(filled(second)) > 1 and first.number + 1 == second.number
    numbers = [str(cell) for cell in first.cells if form(cell)]
    counted = any(numbers == [str(n + start) for n in range(len(numbers))] for start in (0, 1))
    fractional = any(form(str(cell)) not in ("", "whole") for cell in second.cells)
    return counted and fractional and (len(numbers) > 1 or first.cells == ["", "0"])
