"""A sheet as its file stores it, and as it is shown."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import time, timedelta
from decimal import Decimal

from gumsym.errors import FormatError
from gumsym.exchange.tabular.cells import CellBlock, TableRow
from gumsym.exchange.tabular.notations import unpack
from gumsym.exchange.tabular.stores import Cell
from gumsym.exchange.tabular.workbooks.formulas import Address, CellFormula, summaries
from gumsym.exchange.tabular.workbooks.number_formats import shown_as
from gumsym.units.typed import EXACT

LAST_ROW = 1_048_576
_LARGEST = 1e306  # leaves room for a percent


@dataclass
class StoredSheet:
    rows: dict[int, list[object]] = field(default_factory=dict)  # the values, by the number of their row
    formats: dict[Address, str] = field(default_factory=dict)
    formulas: dict[Address, CellFormula] = field(default_factory=dict)
    faults: dict[Address, str] = field(default_factory=dict)  # what to say of a cell in the place of its value


SheetReaders = dict[str, Callable[[], StoredSheet]]  # by title, since a sheet is read only if it is needed
NEVER_CALCULATED = "=a formula that was never calculated"


def check_row_number(number: int) -> None:
    if number > LAST_ROW:
        raise FormatError(f"the sheet has more than {LAST_ROW:,} rows")


def shown_cells(sheet: StoredSheet) -> CellBlock:
    """What the sheet shows: 45.1 % and not 0.451. A cell that is no reading becomes text that says why."""
    faults = {
        address: f"={sheet.formulas[address].function or 'a formula'}(…) of its own column"
        for address in summaries(sheet.formulas)
    } | sheet.faults
    rows: dict[int, list[Cell]] = {}
    units: dict[Address, str] = {}
    for number, values in sheet.rows.items():
        cells = rows[number] = []
        for place, value in enumerate(values):
            cell, unit = _shown(value, sheet.formats.get((number, place), ""))
            cells.append(cell)
            if unit and (number, place) not in faults:
                units[number, place] = unit
    for (number, place), fault in faults.items():
        cells = rows.setdefault(number, [])
        cells += [""] * (place + 1 - len(cells))
        # A formula whose result is a word, such as a heading, misleads nobody.
        if (number, place) in sheet.faults or not isinstance(cells[place], str):
            cells[place] = fault
    block = CellBlock.of_rows(TableRow(number, cells) for number, cells in sorted(rows.items()))
    return replace(block, units=units)


def _shown(value: object, number_format: str) -> tuple[Cell, str]:
    """The cell and its unit."""
    if value is None:
        return "", ""
    if isinstance(value, timedelta | time) and "°" in number_format:  # [h]°mm′ss″ is how sheets hold angles
        return "{}°{}′{}″".format(*_in_sixtieths(value)), ""
    if isinstance(value, timedelta):
        return ":".join(_in_sixtieths(value)), ""
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < _LARGEST:
        return str(value).replace("\0", "").strip(), ""
    if not number_format:
        return value, ""
    shown = shown_as(number_format, value)
    if shown.picture:
        return unpack(repr(value), shown.picture) or f"{value} as {shown.picture}", ""
    if shown.exponent:
        return float(EXACT.scaleb(Decimal(repr(value)), shown.exponent)), shown.unit
    return value, shown.unit


def _in_sixtieths(value: timedelta | time) -> tuple[str, str, str]:
    """25, 30 and 0, and not a day and 90 minutes."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    minutes, seconds = divmod(abs(value).total_seconds(), 60)
    sign = "-" if value.days < 0 else ""
    return f"{sign}{math.floor(minutes / 60)}", f"{minutes % 60:.0f}", f"{seconds:f}"
