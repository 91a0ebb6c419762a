"""Which rows are titles, which is the header, and which are data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gumsym.errors import FormatError
from gumsym.exchange.tabular.cells import MOST_TITLES, CellBlock, TableRow
from gumsym.exchange.tabular.header_search import MOST_DETAILS, VOTING_ROWS, find_header, last_names, numeric_columns
from gumsym.exchange.tabular.headings import Heading, headings, known_unit
from gumsym.exchange.tabular.missing import MissingCodes
from gumsym.exchange.tabular.numerals import has_number, is_number
from gumsym.exchange.tabular.numeric_headings import (
    are_nominal_values,
    counts_from_one,
    has_a_name,
    numbers_the_columns,
)
from gumsym.exchange.tabular.printouts import tag_notices
from gumsym.exchange.tabular.spans import spanned_headings, spans_over
from gumsym.exchange.tabular.unit_rows import are_names_again, are_units_of, says_how_processed, with_units_from
from gumsym.exchange.tabular.words import is_labelled, is_name, is_rule
from gumsym.notices import Notice
from gumsym.notices.tables import NUMERIC_HEADER

_SAMPLE_ROWS = MOST_TITLES + VOTING_ROWS
_LEAST_NUMBERED = 3  # columns; 1, 2 is as likely a first reading, and even 1, 2, 3 may be one


@dataclass(frozen=True)
class TableLayout:
    headings: dict[int, Heading]  # by the place of the column; empty if there is no header
    body: CellBlock
    unit: str | None = None  # from the title of a block with no header
    notices: tuple[Notice, ...] = ()


def find_layout(rows: CellBlock, header: int | None, first_row: int | None, missing: MissingCodes) -> TableLayout:
    """`header` is the number of the header's row, or 0 for none, and `first_row` that of the first readings."""
    if header == 0 or not rows:
        return TableLayout({}, rows.from_row(first_row or 1))
    if header is not None:
        layout = _below_header(rows, header, first_row, missing)
    elif first_row is not None:
        layout = _above_first_row(rows, first_row, missing)
    else:
        layout = _found(rows, missing)
    return _with_unit_of_rows(_without_repeated_headers(layout if first_row else _without_column_numbers(layout)))


def _sample(rows: CellBlock, missing: MissingCodes) -> list[TableRow]:
    """The first rows, without the lines drawn below titles, and with a number for each missing reading."""
    sample: list[TableRow] = []
    for row in rows[:_SAMPLE_ROWS]:
        if sample and all(map(is_rule, row.filled)) and not has_number(sample[-1].cells):
            continue
        if missing.texts and (has_number(row.cells) or all(map(missing.is_written_in, row.filled))):
            row = replace(
                row, cells=["0" if cell != "" and missing.is_written_in(cell) else cell for cell in row.cells]
            )
        sample.append(row)
    return sample


def _below(rows: CellBlock, sample: Sequence[TableRow], index: int) -> CellBlock:
    """The rows after one of the sample."""
    is_last = index + 1 == len(sample)
    return rows.from_row(sample[index].number + 1 if is_last else sample[index + 1].number)


def _below_header(rows: CellBlock, header: int, first_row: int | None, missing: MissingCodes) -> TableLayout:
    sample = _sample(rows.from_row(header), missing)
    if not sample or sample[0].number != header:
        raise FormatError(f"row {header} is empty, so it cannot be the header")
    numeric = numeric_columns(sample)
    # The last row of a table is never its units, and neither is a stated first row.
    candidates = [row for row in sample[:-1] if first_row is None or row.number < first_row]
    if len(candidates) > 1 and spans_over(sample[0], sample[1], numeric):
        body = rows.from_row(first_row) if first_row else _below(rows, sample, 1)
        return TableLayout(spanned_headings(sample[0], sample[1]), body)
    last = 0
    if len(candidates) > 1 and are_units_of(sample[1], sample[0], numeric):
        last = 2 if len(candidates) > 2 and says_how_processed(sample[2], numeric) else 1
    named = headings(rows.from_row(header).row(0), sample[1] if last else None)
    named = with_units_from(list(rows.up_to_row(header - 1)[-MOST_TITLES:]), named, numeric)
    return TableLayout(named, rows.from_row(first_row) if first_row else _below(rows, sample, last))


def _above_first_row(rows: CellBlock, first_row: int, missing: MissingCodes) -> TableLayout:
    body = rows.from_row(first_row)
    numeric = numeric_columns(_sample(body, missing))
    # Readings that are passed over may stand between the header and the first row.
    above = _sample(rows.up_to_row(first_row - 1)[-MOST_TITLES:], missing)
    last = last_names(above, numeric)
    if last is None:
        return replace(_found(rows, missing), body=body)
    if last + 1 < len(above) and are_units_of(above[last + 1], above[last], numeric):
        last += 1
    return TableLayout(_headings_ending(above[: last + 1], numeric), body)


def _found(rows: CellBlock, missing: MissingCodes) -> TableLayout:
    sample = _sample(rows, missing)
    numeric = numeric_columns(sample)
    for index, (upper, lower) in enumerate(pairwise(sample[:-1])):
        if spans_over(upper, lower, numeric) and has_number(sample[index + 2].cells):
            return TableLayout(spanned_headings(upper, lower), _below(rows, sample, index + 1))
        if all(is_number(upper.at(place)) for place in numeric):  # the readings have begun
            break
    last = find_header(sample, numeric)
    if last is None:
        return _without_names(rows, sample, numeric)
    return TableLayout(_headings_ending(sample[: last + 1], numeric), _below(rows, sample, last))


def _headings_ending(above: Sequence[TableRow], numeric: list[int]) -> dict[int, Heading]:
    """From the rows above the data. They end with names; names and units; or those and how each was processed."""
    if len(above) > 2 and says_how_processed(above[-1], numeric) and are_units_of(above[-2], above[-3], numeric):
        return headings(above[-3], above[-2])
    if len(above) > 1 and are_units_of(above[-1], above[-2], numeric):
        return headings(above[-2], above[-1])
    named = headings(above[-1])
    if len(above) > 1 and are_names_again(above[-1], above[-2], numeric):
        upper = headings(above[-2])
        named |= {place: named[place]._replace(unit=upper[place].unit) for place in numeric}
    return with_units_from(above[:-1], named, numeric)


def _without_names(rows: CellBlock, sample: list[TableRow], numeric: list[int]) -> TableLayout:
    if len(sample) > 1 and numbers_the_columns(sample[0], sample[1]):
        return TableLayout(headings(sample[0]), _below(rows, sample, 0))
    start = _count_titles(sample, numeric)
    first = sample[start]
    if are_nominal_values(sample[start:], numeric):
        doubts = () if has_a_name(first, numeric) else (NUMERIC_HEADER.notice(row=first.number),)
        return TableLayout(headings(first), _below(rows, sample, start), notices=doubts)
    title = ", ".join(map(str, sample[start - 1].filled)) if start else ""
    body = rows.from_row(first.number)
    return TableLayout({}, body, known_unit(title) or known_unit(title.replace(", ", " ")), tuple(tag_notices(body)))


def _count_titles(sample: list[TableRow], numeric: list[int]) -> int:
    """The rows above a block with no header: words with few numbers, or details of an export above an empty row."""
    most_numbers = 0 if len(numeric) == 2 else len(numeric) / 2

    def is_title(row: TableRow) -> bool:
        return len(numeric) > 1 and is_labelled(row) and sum(map(is_number, row.cells)) <= most_numbers

    titles = next((index for index, row in enumerate(sample) if not is_title(row)), 0)
    labelled = next((index for index, row in enumerate(sample) if not is_labelled(row)), 0)
    if titles < labelled <= MOST_DETAILS and not sample[labelled].follows(sample[labelled - 1]):
        return labelled
    return titles


def _with_unit_of_rows(layout: TableLayout) -> TableLayout:
    """Readings that run across have their heading in front of them, and at most their numbers above them."""
    others = [own.text for place, own in layout.headings.items() if place]
    if layout.unit or not all(text.isdigit() for text in others):
        return layout
    labels = layout.body[:VOTING_ROWS].column(0)
    units = {known_unit(str(cell)) if is_name(cell) else None for cell in labels}
    if len(units) != 1 or None in units:
        return layout
    (unit,) = units
    named = {place: own._replace(unit=unit) if place else own for place, own in layout.headings.items()}
    return replace(layout, headings=named, unit=unit)


def _without_column_numbers(layout: TableLayout) -> TableLayout:
    """A printed form numbers its columns 1, 2, 3 in a row below their names."""
    if len(layout.headings) < _LEAST_NUMBERED or len(layout.body) < 2:
        return layout
    first, second = layout.body.row(0), layout.body.row(1)
    if len(first.filled) != len(layout.headings) or not counts_from_one(first, second):
        return layout
    is_narrow, below = len(first.filled) == _LEAST_NUMBERED, str(second.filled[0])
    if is_narrow and below == "2":  # the first column goes on counting
        return layout
    if below == "2" or (is_narrow and is_number(below) and below != "1"):
        raise FormatError(
            f"row {first.number} may hold the numbers of the columns; "
            f"give first_row={second.number} if it does, or first_row={first.number} if it holds readings"
        )
    return replace(layout, body=layout.body[1:])


def _without_repeated_headers(layout: TableLayout) -> TableLayout:
    """A logger may print its header on each page. After an empty row, or where the rows start anew, it is a table."""
    if not layout.headings or not layout.body:
        return layout
    body, place = layout.body, min(layout.headings)
    names = {place: own.text for place, own in layout.headings.items()}
    units = {place: own.alias for place, own in layout.headings.items() if own.alias}
    first_labels = body[:2].column(place)
    repeated: list[int] = []
    for index, word in body.words_in(place).items():
        if word != names[place] or not 0 < index < len(body) - 1:
            continue
        row = body.row(index)
        end = index + 2 if units and _repeats(body.row(index + 1), units) else index + 1
        starts_anew = len(names) > 1 and body[end : end + 2].column(place) == first_labels
        if _repeats(row, names) and row.follows(body.row(index - 1)) and not starts_anew:
            repeated += range(index, end)
    return replace(layout, body=body.without(repeated))


def _repeats(row: TableRow, texts: dict[int, str]) -> bool:
    return all(str(row.at(place)).split() == text.split() for place, text in texts.items())
