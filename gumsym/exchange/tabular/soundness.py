"""Rows that would be misread: shifted ones, and those that are no readings."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from gumsym.errors import FormatError, brief
from gumsym.exchange.tabular.cells import CellBlock, TableRow
from gumsym.exchange.tabular.delimiters import RUNS_OF_BLANKS
from gumsym.exchange.tabular.footers import row_of_means
from gumsym.exchange.tabular.layout import TableLayout
from gumsym.exchange.tabular.missing import MissingCodes
from gumsym.exchange.tabular.numerals import has_digit, has_number, is_number
from gumsym.exchange.tabular.stores import Cell
from gumsym.exchange.tabular.words import is_name, is_statistic
from gumsym.quantities.complex_text import is_complex_text

_ALSO_LABELS = re.compile("min|max|range|count", re.IGNORECASE)  # of test points, or of people
_SYMBOL = re.compile(r"[nsuσ] ?[:=]?")  # of a statistic
_FRACTION = re.compile(r'\d+/\d+["″]?')
_MOST_FOOTER_ROWS = 10  # more than the statistics that people put below a table
_JUDGED_ROWS = 200
_LEAST_RUNNING = 3  # rows that must count from 1 before that is a running number


def check_widths(layout: TableLayout, delimiter: str) -> None:
    """A row with too many numbers, or with too few in the middle of the table, has lost track of its columns."""
    body = layout.body
    width = max(layout.headings) + 1 if layout.headings else _commonest_width(body)
    # Between blanks an empty cell leaves no trace, so any cell may be the one that is lacking.
    gaps_vanish = delimiter == RUNS_OF_BLANKS and bool(layout.headings)
    last_cells_below = [*body[1:].column(width - 1), ""] if (body.widths < width).any() else []
    for index in np.flatnonzero(body.widths != width).tolist():
        if body.widths[index] < width:  # the last column may end early, but then it does not go on below
            is_shifted = gaps_vanish or is_number(last_cells_below[index])
        else:
            is_shifted = any(map(_may_be_part_of_a_number, body.row(index).cells[width:]))
        if is_shifted:
            raise FormatError(
                f"row {body.numbers[index]} has {body.widths[index]} cells where the table has {width} columns, "
                "so its values may be shifted; check it, or give delimiter=, header= or first_row="
            )


def _may_be_part_of_a_number(cell: Cell) -> bool:
    """As the end of `0.2 - 0.1i` and of `1 3/8` is, between blanks."""
    return is_number(cell) or is_complex_text(cell) or bool(_FRACTION.fullmatch(str(cell)))


def _commonest_width(body: CellBlock) -> int:
    """Among widths that are equally common, the first."""
    counts = np.bincount(body.widths)[body.widths]
    return int(body.widths[counts.argmax()])


@dataclass(frozen=True)
class RowLabels:
    """What is known of the first column of a table, without its empty cells."""

    count: int
    first: str
    last: list[Cell]  # as many as a footer may have
    are_numbers: bool  # most of them are numbers or dates

    def may_be_foreign(self, label: str) -> bool:
        """A quick sieve: a label that fails it is that of a reading, wherever it stands."""
        return self.are_numbers or is_statistic(label) or bool(_SYMBOL.fullmatch(label))

    def seems_no_reading(self, label: str, position: int, is_first_row: bool) -> bool:
        """Whether a word at this position in the first column marks a comment, a title or a statistic."""
        remaining = self.count - position - 1
        is_late = remaining < _MOST_FOOTER_ROWS
        is_alike = is_name if self.are_numbers else is_statistic
        is_in_a_footer = is_late and all(map(is_alike, self.last[len(self.last) - remaining :]))
        at_an_end = is_first_row or is_in_a_footer

        # Among numbers, a word is a comment or a footer; but one with a digit, as A104, names a sample.
        if self.are_numbers and (label.startswith("#") or (at_an_end and not has_digit(label))):
            return True

        # A late `s` or `n` is a statistic too, unless the rows are lettered anyway.
        is_a_symbol = is_late and bool(_SYMBOL.fullmatch(label)) and len(self.first) > 1
        if not (is_statistic(label) or is_a_symbol):
            return False
        # Even such a name labels readings where the first row has one too, and so does `Max` in the midst of a table.
        is_ordinary = is_statistic(self.first) or label == self.first or (_ALSO_LABELS.match(label) and not at_an_end)
        return not is_ordinary


def check_labels(body: CellBlock, starts_as_told: bool, missing: MissingCodes) -> None:
    """Refuse a row of numbers whose label says that they are no readings.

    That is the name of a statistic, or any word at either end of a table whose rows start with a number or a date.
    """
    place = min(row.cells.index(row.filled[0]) for row in body[:_JUDGED_ROWS])
    labelled = body.without([index for index, word in body.words_in(place).items() if word == ""])
    judged = labelled[:_JUDGED_ROWS].column(place)
    are_numbers = 2 * sum(not is_name(cell) for cell in judged) > len(judged)
    labels = RowLabels(len(labelled), str(judged[0]), labelled[-_MOST_FOOTER_ROWS:].column(place), are_numbers)
    words = labelled.words_in(place)
    suspects = {word for word in set(words.values()) if is_name(word) and labels.may_be_foreign(str(word))}
    for position, word in words.items():
        if word not in suspects:
            continue
        is_first_row = position == 0 and labelled.numbers[0] == body.numbers[0]
        if missing.is_written_in(word) or (is_first_row and starts_as_told):
            continue
        if labels.seems_no_reading(str(word), position, is_first_row) and _has_figures(labelled.row(position)):
            raise _no_reading(labelled.row(position), f"starts with {brief(word)}", body)


def _has_figures(row: TableRow) -> bool:
    return has_number(row.cells) or any(map(is_complex_text, row.cells))


def check_end(body: CellBlock) -> None:
    """Refuse last rows that lack the others' running number, have a statistic's name behind them, or hold a mean."""
    last_rows = list(body[1:][-_MOST_FOOTER_ROWS - 1 :])
    unnumbered = _ending(last_rows, lambda row: row.at(0) == "")
    if unnumbered and _is_numbered(body[: len(body) - len(unnumbered)]):
        for row in unnumbered:
            if has_number(row.cells):
                raise _no_reading(row, "has no running number", body)
    named = _ending(last_rows, lambda row: is_statistic(row.filled[-1]) and has_number(row.cells))
    if named:
        raise _no_reading(named[0], f"ends with {brief(named[0].filled[-1])}", body)
    means = row_of_means(body, _MOST_FOOTER_ROWS)
    if means:
        raise _no_reading(means, "holds the mean of the rows above it", body)


def _ending(rows: list[TableRow], holds: Callable[[TableRow], bool]) -> list[TableRow]:
    """The unbroken run of rows at the end of which something holds."""
    return list(takewhile(holds, reversed(rows)))[::-1]


def _is_numbered(rows: CellBlock) -> bool:
    counts = all(str(cell) == str(count) for count, cell in enumerate(rows.column(0), 1))
    return len(rows) >= _LEAST_RUNNING and counts


def _no_reading(row: TableRow, sign: str, body: CellBlock) -> FormatError:
    is_first = row.number == body.numbers[0]
    remedy = f"header= or first_row={row.number + 1}" if is_first else f"last_row={row.number - 1}"
    return FormatError(
        f"row {row.number} {sign} and seems no reading; remove it, or give {remedy}. "
        f"If it is a reading, give last_row={body.numbers[-1]}"
    )
