"""Several columns as one series, row by row."""

from collections.abc import Sequence

from gumsym.errors import FormatError
from gumsym.exchange.tabular.column import Column
from gumsym.exchange.tabular.decimal_marks import UnreadableCell, decimal_mark
from gumsym.exchange.tabular.labels import are_one_unit
from gumsym.exchange.tabular.numerals import Numerals
from gumsym.exchange.tabular.raw import RawColumn
from gumsym.phrases import listing


def block_of(columns: Sequence[RawColumn], filled: Sequence[Sequence[int]], name: str) -> Column:
    """`filled` has, for each column, the indices of the cells to take."""
    mark = _shared_mark(columns, filled)
    parts = [column.read(own, mark) for column, own in zip(columns, filled)]
    units = list(dict.fromkeys(part.unit for part in parts if part))
    if not are_one_unit(units):
        found = listing(unit or "no unit" for unit in units)
        raise FormatError(f"{parts[0].file}: the columns have different units, {found}, so they are not one series")
    cells = [cell for part in parts for cell in zip(part.rows, part.numerals)]
    cells.sort(key=lambda cell: cell[0])  # the sort is stable, so each row keeps the order of its columns
    notices = tuple(dict.fromkeys(notice for part in parts for notice in part.notices))
    rows, numerals = tuple(row for row, _ in cells), [numeral for _, numeral in cells]
    heading = parts[0].heading if len(parts) == 1 else ""
    return Column(name, units[0] if units else parts[0].unit, rows, numerals, parts[0].file, notices, heading)


def _shared_mark(columns: Sequence[RawColumn], filled: Sequence[Sequence[int]]) -> str:
    """One series has one decimal mark, so its cells are judged together before each column is read."""
    context = columns[0].context
    every = ((column, index) for column, own in zip(columns, filled) for index in own)
    addresses = [(column, index) for column, index in every if not context.missing.is_written_in(column.cells[index])]
    cells = Numerals([column.cells[index] for column, index in addresses])
    try:
        return decimal_mark(cells, context.decimal, context.forms)
    except UnreadableCell as flaw:
        column, index = addresses[flaw.position]
        raise column.unreadable(index, flaw.problem) from None
