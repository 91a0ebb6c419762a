"""Units that stand beside the values: in their own cells, or in the next column."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from gumsym.exchange.tabular.cells import MOST_TITLES, CellBlock
from gumsym.exchange.tabular.headings import NAMES_UNITS
from gumsym.exchange.tabular.labels import unit_of_label
from gumsym.exchange.tabular.numerals import LONGEST_NUMERAL, NumeralForm, form, is_number
from gumsym.exchange.tabular.stores import Cell
from gumsym.units import is_known, parse

_NUMBER_AND_LABEL = re.compile(r"([-+−]?[\s\d.,']*\d(?:[eE][-+]?\d+)?)(\s*)([^\s\d.,:/'+-].*)")
_JUDGED_ROWS = 5  # the last ones, which are readings and not titles
_JUDGED_COLUMNS = 1000
_MOST_RANGES = 8  # of one quantity, such as µV, mV and V, in a column of units


def with_units_apart(rows: CellBlock, header: int | None) -> CellBlock:
    """In a column whose last cells hold a number with its unit, as `10.10 g` does, each unit is set aside."""
    last = rows[len(rows) // 2 :][-_JUDGED_ROWS:]
    width = min(int(last.widths.max(initial=0)), _JUDGED_COLUMNS)
    for place in range(width):
        cells = last.column(place)
        if set(cells) == {""}:  # the column ends early
            cells = [cell for cell in rows[:MOST_TITLES].column(place) if cell != ""][1:][-_JUDGED_ROWS:]
        if _has_units(cells, may_be_labels=place == 0 and width > 1):
            rows = _set_aside(rows, place, header)
            if all(parts and parts[1] and is_known(parts[2]) for parts in map(_apart, cells)):
                rows = replace(rows, two_word_places=(*rows.two_word_places, place))
    return rows


def _apart(cell: Cell) -> tuple[str, str, str] | None:
    """The number, the gap and the label."""
    if not isinstance(cell, str) or len(cell) > LONGEST_NUMERAL or is_number(cell):
        return None
    match = _NUMBER_AND_LABEL.fullmatch(cell)
    return (match[1], match[2], match[3]) if match and is_number(match[1]) else None


def _has_units(cells: Sequence[Cell], may_be_labels: bool) -> bool:
    """Whether most cells are a number with a label, and the labels are units. A first column `may_be_labels`."""
    parts = list(filter(None, map(_apart, cells)))
    if 2 * len(parts) <= sum(cell != "" for cell in cells):
        return False
    labels = {label for _, _, label in parts}
    with_gaps = all(gap for _, gap, _ in parts)
    with_decimals = any(form(number) is not NumeralForm.WHOLE for number, _, _ in parts)
    if not all(map(unit_of_label, labels)):  # 60.5 HRC is a reading, but 3 May is a date
        return with_gaps and with_decimals and len(labels) == 1 and labels.pop().isalpha()
    return with_gaps or with_decimals or (len(labels) == 1 and not may_be_labels)  # 1A and 2A may name samples


def _set_aside(rows: CellBlock, place: int, header: int | None) -> CellBlock:
    cells, units = rows.column(place), {}
    for index, number in enumerate(rows.numbers.tolist()):
        parts = _apart(cells[index])
        # A heading such as `101 (VDC)` stays whole.
        if parts and number != header and (parts[2].isalpha() or not parts[2].endswith((")", "]"))):
            cells[index], _, units[number, place] = parts
    return rows.with_column(place, cells, units)


def are_units(heading: str | None, written: Collection[str]) -> bool:
    """Whether a column, with these different entries, gives the unit of the one beside it."""
    if heading is not None:
        if NAMES_UNITS.fullmatch(heading):
            return bool(written)
        if not NAMES_UNITS.fullmatch(heading.rpartition(" ")[2]):
            return False
    # With no heading, or one such as `Test unit`, the entries themselves must be units of one quantity.
    if len(written) > _MOST_RANGES:
        return False
    units = [unit for unit in map(unit_of_label, written) if unit]
    return len(units) == len(written) and len({parse(unit).dimension for unit in units}) == 1
