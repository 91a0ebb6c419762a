"""Which column holds the readings, where the user names none."""

import re
from collections.abc import Sequence

import numpy as np

from gumsym.exchange.tabular.headings import known_unit
from gumsym.exchange.tabular.labels import unit_of_label
from gumsym.exchange.tabular.numerals import LONGEST_NUMERAL, NumeralForm, form
from gumsym.exchange.tabular.raw import RawColumn
from gumsym.exchange.tabular.words import is_failed_reading
from gumsym.numerics import Array

_JUDGED_ROWS = 200
_NAMES_A_TIME = re.compile("time|время|zeit", re.IGNORECASE)
_NAMES_NO_READINGS = re.compile(
    r"time|date|zeit|datum|время|дата|serial|comment|remark|note|status|result|(\b|_)(id|no|nr|s/n|lot|batch|name)\b",
    re.IGNORECASE,
)
_DATE_OR_TIME = re.compile(
    r"\d{4}[-/.]\d\d|\d\d?[-/.](\d\d?|[A-Za-z]{3})[-/.](\d{4}|\d\d)\b|\d\d?:\d\d|\d\d? \w+ \d{4}"
)
# A number with something that we cannot read in or around it: 211.07.42, <0.5, N45°E, 10.1oz. or 12 kgs.
_FLAWED_NUMBER = re.compile(r"[-+−<>~≈(±]? ?\d+([-.,'°/ ]+\d|°| \w)|[<>~≈±] ?\d|[NSEW] ?\d+[°. ]")
_PART_NUMBER = re.compile(r"\d+-\d{3,}")  # which is no angle with its minutes
_MOSTLY_FAILED = re.compile(r"ov|under|ol|#|=|err|nan|[-+]?inf", re.IGNORECASE)  # and not `none` or `-` as a remark

# Columns of one series overlap and scatter alike. With many short columns, some may lie apart by chance.
_FEW_COLUMNS = 3
_WIDEST_GAP = 5  # usual spans of a column
_WIDEST_SPAN = 20  # narrowest spans


def candidates(columns: Sequence[RawColumn]) -> list[RawColumn]:
    """The columns that may be meant, be they readable or not. A time, a range or a count is the last resort."""
    numeric = [column for column in columns if column.is_numeric]
    measured = [column for column in numeric if not column.counts_rows]
    flawed = [column for column in columns if not column.is_numeric and _may_be_meant(column, bool(measured))]
    readings = [column for column in measured if not (_is_clock(column) or _is_range_setting(column))]
    meant = sorted(readings + flawed, key=lambda column: column.place)
    return meant or measured or numeric


def _early_cells(column: RawColumn) -> list[str]:
    cells = column.context.body[:_JUDGED_ROWS].column(column.place)
    return [str(cell)[:LONGEST_NUMERAL] for cell in cells if cell != ""]


def _is_clock(column: RawColumn) -> bool:
    return bool(_NAMES_A_TIME.search(column.name)) and NumeralForm.ANGLE in map(form, _early_cells(column))


def _is_range_setting(column: RawColumn) -> bool:
    """A meter logs its range beside each reading. A distance may have that name too, but it varies."""
    return column.name.casefold() == "range" and len(set(_early_cells(column))) == 1


def _may_be_meant(column: RawColumn, beside_readings: bool) -> bool:
    """A column without one number that yet has a unit, or cells that were meant as readings."""
    if _NAMES_NO_READINGS.search(column.name):
        return False
    if known_unit(column.heading.text) or unit_of_label(column.heading.alias):
        return True
    cells = _early_cells(column)
    meant = sum(_was_meant_as_reading(cell, beside_readings) for cell in cells)
    return 2 * meant > len(cells)


def _was_meant_as_reading(cell: str, beside_readings: bool) -> bool:
    if is_failed_reading(cell):
        return bool(_MOSTLY_FAILED.match(cell))
    if _DATE_OR_TIME.match(cell) or (beside_readings and _PART_NUMBER.fullmatch(cell)):
        return False
    return bool(_FLAWED_NUMBER.match(cell)) or (not beside_readings and cell.lstrip("-+−")[:1].isdigit())


def is_one_series(values: Array, width: int) -> bool:
    """Whether a block, read row by row, is one series. Its columns then overlap; those of two quantities lie apart."""
    table = values[: len(values) // width * width].reshape(-1, width)
    if len(table) < 2:
        return True
    with np.errstate(all="ignore"):
        spans = np.ptp(table, axis=0)
        gap = table.min(axis=0).max() - table.max(axis=0).min()  # between the highest column and the lowest
        if width > _FEW_COLUMNS:
            return bool(gap <= _WIDEST_GAP * np.median(spans))
        return bool(gap <= spans.min() and spans.max() <= _WIDEST_SPAN * spans.min())
