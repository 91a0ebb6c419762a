"""Which row above the readings names the columns."""

from collections import Counter
from collections.abc import Sequence

from gumsym.errors import FormatError
from gumsym.exchange.tabular.cells import MOST_TITLES, TableRow
from gumsym.exchange.tabular.headings import NO_UNIT, known_unit
from gumsym.exchange.tabular.labels import are_one_unit, unit_of_label
from gumsym.exchange.tabular.notations import is_triple
from gumsym.exchange.tabular.numerals import has_number, is_number
from gumsym.exchange.tabular.stores import Cell
from gumsym.exchange.tabular.words import is_failed_reading, is_key, is_labelled, is_name, is_statistic
from gumsym.quantities.complex_text import is_complex_text

VOTING_ROWS = 100
MOST_DETAILS = 60  # rows such as `Serial,1234` above a header; more of them are readings with labels
_FAILED_OR_NAME = ("error", "open")


def numeric_columns(rows: Sequence[TableRow]) -> list[int]:
    """The places that hold numbers in over a third of their filled cells. Only later rows vote: they are no titles."""
    votes: Counter[int] = Counter()
    for row in _later_rows(rows):
        # A statistic beside the table, such as `Mean, 1.2`, makes no column.
        aside = {place + 1 for place, cell in enumerate(row.cells) if place and is_statistic(cell)}
        for place, cell in enumerate(row.cells):
            if cell != "" and place not in aside:
                votes[place] += 2 if _is_reading(cell) else -1
    return sorted(place for place, vote in votes.items() if vote > 0)


def _is_reading(cell: Cell) -> bool:
    return is_number(cell) or is_triple(cell) or is_complex_text(cell)


def _later_rows(rows: Sequence[TableRow]) -> Sequence[TableRow]:
    """The later half of the rows; or those below a header in it, where a long preamble reaches so far."""
    later = rows[min(len(rows) // 2, MOST_TITLES) :][:VOTING_ROWS]
    for index in reversed(range(len(later))):
        if is_labelled(later[index]):
            below = later[index + 1 :]
            is_header = len(later[index].filled) > 1 and not has_number(later[index].cells)
            return below if is_header and len(below) > 1 else later
    return later


def last_names(rows: Sequence[TableRow], numeric: list[int]) -> int | None:
    """The index of the last row that could be a header, where all these rows are known to be no data."""
    for index in reversed(range(len(rows))):
        if _names_columns(rows[index], numeric) and not is_key(rows[index]):
            return index
    return None


def find_header(rows: Sequence[TableRow], numeric: list[int]) -> int | None:
    """The index of the last row of words above the data. Rows with numbers above it must look like details."""
    found = None
    details = 0  # rows such as `Serial,1234` since the row that was found
    width = len(rows[-1].filled)
    for index, row in enumerate(rows[:MOST_TITLES]):
        if _starts_the_data(row, numeric, width):
            break
        cells = [row.at(place) for place in numeric]
        if has_number(cells):
            details += 1
            continue
        continues_header = found == index - 1 and all(cell in NO_UNIT or is_name(cell) for cell in cells)
        if is_key(row) or not (continues_header or _names_columns(row, numeric)):
            continue
        if found is None or _replaces(rows[found], rows[index - 1], row, numeric, details):
            if details > 1:
                _refuse_two_tables(rows[index - 1], row, rows[index + 1 : index + 3], numeric)
            found, details = index, 0
    return found


def _starts_the_data(row: TableRow, numeric: list[int], width: int) -> bool:
    """A row that starts with a number or a date, unless it is prose or the row of a table of settings.

    Those have another width than the readings, and words where the readings have numbers.
    """
    if is_labelled(row) or not has_number(row.cells):
        return False
    words = sum(cell != "" and is_name(cell) for cell in map(row.at, numeric))
    is_foreign = words > 0 and (len(row.filled) != width or not is_number(row.at(numeric[-1])))
    return not is_foreign


def _names_columns(row: TableRow, numeric: list[int]) -> bool:
    """Whether a row could name the columns of numbers. Beside another, `10 V` or `PM2.5` is a name and no reading."""
    cells = [cell for cell in map(row.at, numeric) if cell != ""]
    fills_all = len(cells) == len(numeric)
    if fills_all and len(cells) > 1:
        return not any(_is_reading(cell) or is_failed_reading(cell) for cell in cells)
    stands_alone = fills_all and len(cells) == len(row.filled) == 1
    if stands_alone and str(cells[0]).endswith((")", "]")):
        return is_name(cells[0]) or bool(known_unit(str(cells[0])))  # a channel, such as `101 (C)`
    return 2 * len(cells) > len(numeric) and all(map(is_name, cells)) and is_labelled(row)


def _replaces(header: TableRow, above: TableRow, row: TableRow, numeric: list[int], details: int) -> bool:
    """Whether a later row of words is the header, and the earlier one a title."""
    # `Error` and `Open` may head a column, but right below a header they are failed readings.
    may_be_failed = any(str(cell).casefold() in _FAILED_OR_NAME for cell in row.cells)
    if may_be_failed and above is header and row.follows(above) and len(row.filled) <= len(header.filled):
        return False
    # With nothing but words between them, the later row wins. But a lone word right below `V [mV]` is a failed reading,
    # unless it is that unit again.
    if not details:
        unit = known_unit(str(header.at(numeric[0]))) if len(numeric) == 1 and row.follows(above) else None
        return not unit or are_one_unit([unit, unit_of_label(str(row.at(numeric[0])))])
    # Otherwise the rows between may be readings, so the later row must clearly begin a new table.
    is_set_apart = not row.follows(above) or is_key(above) or not _is_complete(above, numeric)
    # Blanks split a title into many cells, so a header need be no wider than the readings.
    is_wide = len(row.filled) >= min(len(header.filled), max(len(numeric), 2))
    return is_set_apart and is_wide and details <= MOST_DETAILS and row.filled != header.filled


def _is_complete(row: TableRow, numeric: list[int]) -> bool:
    return all(is_number(row.at(place)) for place in numeric)


def _refuse_two_tables(above: TableRow, header: TableRow, below: Sequence[TableRow], numeric: list[int]) -> None:
    """Where the rows on both sides of a header are a label with its readings."""
    both_readings = all(is_labelled(row) and _is_complete(row, numeric) for row in (above, *below))
    if below and both_readings and len(above.filled) == len(below[0].filled) and not is_key(above):
        raise FormatError(
            f"row {header.number} seems a header, but the rows above it seem readings too; "
            "give header= and last_row= for the table that is meant"
        )
