"""Statistics below the readings, known by their values where they have no label or one in another language."""

import math
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from gumsym.exchange.tabular.cells import CellBlock, TableRow
from gumsym.exchange.tabular.numerals import is_number, rough_value
from gumsym.exchange.tabular.stores import Cell

_MOST_ROWS = 1000  # a longer table is a logger's, to which nobody has added statistics
_LEAST_READINGS = 3
_FAR_OFF = 5  # standard deviations from the mean, where a reading would not be
_FLOAT_NOISE = 1e-14


def row_of_means(body: CellBlock, most_footer_rows: int) -> TableRow | None:
    """One of the last rows, whose every number is the mean of its column so far."""
    if len(body) > _MOST_ROWS:
        return None
    columns: dict[int, list[Cell]] = {}

    def is_mean(index: int, place: int) -> bool:
        if place not in columns:
            columns[place] = body.column(place)
        return _is_mean(columns[place], index)

    for index in range(max(len(body) - most_footer_rows, _LEAST_READINGS), len(body)):
        row = body.row(index)
        places = [place for place, cell in enumerate(row.cells) if is_number(cell)]
        if places and all(is_mean(index, place) for place in places):
            return row
    return None


def _is_mean(cells: Sequence[Cell], index: int) -> bool:
    """Whether a cell is the mean of those above it.

    A reading may equal that by chance. So it must also have more decimals than they, or their s must stand below it.
    """
    above = np.array([rough_value(cell) for cell in cells[:index] if is_number(cell)])
    # Rising set points may well end with their middle.
    if len(above) < _LEAST_READINGS or not np.isfinite(above).all() or (np.diff(above) > 0).all():
        return False
    with np.errstate(all="ignore"):
        mean, sd = above.mean(), above.std(ddof=1)
    value = rough_value(cells[index])
    if not _rounds_to(mean, value):
        return False
    if _last_place(value) < min(map(_last_place, above.tolist())):
        return True
    n = len(above)
    spreads = sd, sd / math.sqrt(n), sd * math.sqrt((n - 1) / n)  # the last is a spreadsheet's STDEV.P
    below = [number for number in map(rough_value, cells[index + 1 :]) if abs(number - mean) > _FAR_OFF * sd]
    return any(_rounds_to(spread, number) for spread in spreads for number in below if number > 0)


def _rounds_to(exact: float, shown: float) -> bool:
    return math.isfinite(shown) and abs(exact - shown) <= 10.0 ** _last_place(shown) / 2 + _FLOAT_NOISE * abs(shown)


def _last_place(value: float) -> int:
    """The power of ten of the last decimal that is not zero."""
    return 0 if value % 1 == 0 else int(Decimal(repr(value)).as_tuple().exponent)
