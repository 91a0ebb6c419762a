"""A first row of numbers that names the columns: their count, or their nominal values."""

import re
from collections.abc import Sequence
from statistics import median_low

from gumsym.exchange.tabular.cells import TableRow
from gumsym.exchange.tabular.numerals import NumeralForm, decimal_places, form, is_number, rough_value
from gumsym.exchange.tabular.words import is_name

# A reading lacks a decimal, being a trailing zero, once in ten times. So a row lacks this many once in 10,000.
_LEAST_DECIMALS_LACKING = 4
_TRAILING_ZERO = re.compile(r"[.,]\d*0$")
_JUDGED_ROWS = 20
_FAR_OFF = 20  # spans of the readings, as the number of a channel lies from them
_LEAST_STEP = 0.01  # of the first value; smaller steps are the scatter about a nominal value
_STEP_TOLERANCE = 0.01  # of a step, for times that are rounded as they are written


def numbers_the_columns(first: TableRow, second: TableRow) -> bool:
    """A first row such as `0, 1, 2` over readings that are not whole, or `Run, 10, 20` over a running number."""
    if first.at(0) != "" and is_name(first.at(0)) and is_number(second.at(0)):
        return len(first.filled) == len(second.filled) > 1 and second.follows(first)
    numbers = [str(cell) for cell in first.cells if is_number(cell)]
    counts = any(numbers == [str(start + step) for step in range(len(numbers))] for start in (0, 1))
    is_pandas_series = first.cells == ["", "0"]
    return counts and _has_fractions(second) and (len(numbers) > 1 or is_pandas_series)


def counts_from_one(first: TableRow, second: TableRow) -> bool:
    """1, 2, 3 across, over readings that are not whole."""
    counts = all(str(cell) == str(count) for count, cell in enumerate(first.filled, 1))
    return counts and _has_fractions(second)


def _has_fractions(row: TableRow) -> bool:
    return any(form(str(cell)) not in (NumeralForm.NONE, NumeralForm.WHOLE) for cell in row.cells)


def has_a_name(first: TableRow, numeric: list[int]) -> bool:
    """Whether a word stands over a column of numbers."""
    return any(cell != "" and is_name(cell) for cell in map(first.at, numeric))


def are_nominal_values(rows: Sequence[TableRow], numeric: list[int]) -> bool:
    """Whether the numbers of the first row are all different, and rounder than the readings below them.

    That may be chance, so there must be more: a word among them, many decimals lacking, or values far off.
    """
    first, below = rows[0], rows[1 : _JUDGED_ROWS + 1]
    places = [place for place in numeric if is_number(first.at(place))]
    if not places or len(below) < 2 or len({first.at(place) for place in places}) < len(places):
        return False
    usual = {place: median_low(decimal_places(row.at(place)) for row in below) for place in places}
    lacking = [usual[place] - decimal_places(first.at(place)) for place in places]
    columns = [[rough_value(row.at(place)) for row in (first, *below)] for place in places]
    if min(lacking) < 1 or _is_a_ramp(columns[0]):
        return False
    if has_a_name(first, numeric):
        return True
    if all(map(_starts_far_off, columns)):
        return True
    # A spreadsheet drops the zeros of a lone 100.0000, but then it drops those of the other readings too.
    readings = [row.at(places[0]) for row in below]
    keeps_zeros = any(isinstance(cell, str) and _TRAILING_ZERO.search(cell) for cell in readings)
    return sum(lacking) >= _LEAST_DECIMALS_LACKING and (len(places) > 1 or keeps_zeros)


def _is_a_ramp(values: list[float]) -> bool:
    """A time or a set point rises in even steps from a round first value, which is a reading all the same."""
    a, b, c = values[:3]
    is_even = abs((c - b) - (b - a)) < _STEP_TOLERANCE * abs(b - a)
    return is_even and abs(b - a) > _LEAST_STEP * abs(a)


def _starts_far_off(values: list[float]) -> bool:
    first, *readings = values
    return abs(first - readings[0]) > _FAR_OFF * (max(readings) - min(readings)) > 0
