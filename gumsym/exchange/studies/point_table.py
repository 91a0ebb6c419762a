"""The table of a study's `[points]`, and the cells that `{ column = "name" }` stands for at each point."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from unicodedata import normalize

from gumsym.arguments import text
from gumsym.errors import FormatError, brief
from gumsym.exchange.studies.cells import EmptyCell, has_cell, is_cell
from gumsym.exchange.studies.entries import READINGS, TABLE_OPTIONS, Entry, entry, names_in, table_options
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.point_headings import name_doubts, tolerance_in
from gumsym.exchange.tabular.columns import Column, Columns, raw_column, raw_columns
from gumsym.exchange.tabular.reader import read_table
from gumsym.inputs.table_columns import uncertainty_notices
from gumsym.notices import Notice
from gumsym.notices.studies import CELL_UNIT_UNKNOWN
from gumsym.phrases import amount, joined, separated
from gumsym.quantities.complex_text import is_complex_text
from gumsym.units import is_known
from gumsym.units.typed import sexagesimal

MOST_POINTS = 20_000  # each keeps a whole budget; for more rows there are sweeps
_KEYS = ("file", "label", "by", *TABLE_OPTIONS)
_WORDS = frozenset(("kind", "unit", "label", "note", "file", "sheet", "take", "type", "rule"))  # keys that take text


@dataclass(frozen=True)
class PointRows:
    """The rows of one point. For the input that is being made, `doubts` gathers those about its cells.

    `cells` has those cells by their keys, since their headings can be judged only once the input has its unit.
    """

    table: Columns
    rows: Sequence[int]
    check_units: bool
    doubts: list[Notice] = field(default_factory=list)
    cells: list[tuple[str, Column]] = field(default_factory=list)

    def filled(self, key: str, value: object) -> object:
        """The value of a key, with the point's own cells in the place of the columns that it names."""
        if isinstance(value, Mapping) and is_cell(value):
            return self._cell(key, entry(value, ("column", "unit")))
        if isinstance(value, Mapping):
            return {inner: self.filled(inner, item) for inner, item in value.items()}
        if isinstance(value, list) and has_cell(value):
            return [self.filled("", item) for item in value]
        return value

    def take_doubts(self, unit: str | None, k: object) -> list[Notice]:
        """Those about the cells that were read since the last call, for an input with this unit and this k."""
        doubts, values = list(self.doubts), dict(self.cells).get("value")
        for key, cell in self.cells:
            factor = {"u": 1, "U": k}.get(key)
            if isinstance(factor, int | float):
                doubts += uncertainty_notices(cell, values, unit, factor)
            elif not cell.unit:
                doubts += name_doubts(key, cell, unit)
        self.doubts.clear()
        self.cells.clear()
        return list(dict.fromkeys(doubts))

    def readings(self, names: Sequence[str]) -> Column:
        """A point may have fewer readings than the table has room for."""
        found = self.table.block(names, self.rows)
        if not len(found):
            raise EmptyCell(f"{self._where(names[0])}: there are no readings")
        return found

    def check_in_sets(self, groups: Sequence[Sequence[str]]) -> None:
        """Each group of columns holds readings in a row. Passing over an empty cell would pair them wrongly."""
        for together, row in product(zip(*groups), self.rows):
            empty = [name for name in together if not len(self.table.block([name], [row]))]
            if 0 < len(empty) < len(together):
                raise FormatError(
                    f"{self.table.path}: row {row} lacks a value of '{empty[0]}', and these readings come in whole sets"
                )

    def words(self, name: str) -> str:
        """Where a point has several lines, any of them may hold its setting, but they must agree."""
        found = list(dict.fromkeys(filter(None, (self.table.text(name, row).strip() for row in self.rows))))
        if not found:
            raise EmptyCell(f"{self._where(name)}: the cell is empty")
        if len(found) > 1:
            raise FormatError(f"{self._where(name)}: the point has both {brief(found[0])} and {brief(found[1])}")
        return found[0]

    def _cell(self, key: str, named: Entry) -> object:
        name, stated_unit = str(named["column"]), text("unit", named.get("unit"))
        if key in READINGS:
            if stated_unit:
                raise FormatError(f"state the unit of {key} beside it, and not with its column")
            return self.readings([name])
        if key in _WORDS:
            return self.words(name)
        try:
            numbers = self.table.block([name], self.rows)
        except FormatError:
            if key == "value" and is_complex_text(self.words(name)):
                return self._complex_value(name, stated_unit)
            if key != "tolerance":  # which may be written out, as "0.05 % + 2 mV"
                raise
            return self._written_tolerance(name, stated_unit)
        self.cells.append((key, replace(numbers, unit=numbers.unit or stated_unit)))
        return self._number(name, numbers, stated_unit)

    def _complex_value(self, name: str, stated_unit: str | None) -> str:
        column = raw_column(self.table, name)
        number = column.complex_text(column.texts.index(self.words(name)))
        return f"{number} {self._unit_of(name, column.heading.unit, stated_unit) or ''}".strip()

    def _written_tolerance(self, name: str, stated_unit: str | None) -> str:
        column = raw_column(self.table, name)
        unit = self._unit_of(name, column.heading.unit, stated_unit)
        self.cells.append(
            ("tolerance", Column(column.name, unit, (), (), self.table.path, heading=column.heading.text))
        )
        return tolerance_in(self.words(name), unit)

    def _unit_of(self, name: str, unit: str | None, stated_unit: str | None) -> str | None:
        if unit and not is_known(unit):
            if self.check_units:
                self.doubts.append(CELL_UNIT_UNKNOWN.notice(column=name, unit=unit))
            unit = None
        if unit and stated_unit and unit != stated_unit:
            raise FormatError(f"the column '{name}' is in {unit}, and not in {stated_unit}")
        return unit or stated_unit

    def _number(self, name: str, numbers: Column, stated_unit: str | None) -> float | str:
        """With its unit as text, just as the study could have it."""
        if not len(numbers):
            raise EmptyCell(f"{self._where(name)}: the cell is empty")
        numeral = numbers.numerals[0]
        for position, other in enumerate(numbers):
            if other != numbers[0]:
                raise FormatError(
                    f"{numbers._where(position)}: the point has both {numeral} and {numbers.numerals[position]}, "
                    "where one value is needed"
                )
        self.doubts.extend(numbers.notices)
        if sexagesimal(numeral):
            return numeral
        unit = self._unit_of(name, numbers.unit, stated_unit)
        return f"{numeral} {unit}" if unit else float(numbers[0])

    def _where(self, name: str) -> str:
        return f"{self.table.path}, row {self.rows[0]}, column '{name}'"


def read_points(given: object, folder: Folder, check_units: bool) -> dict[str, PointRows]:
    """A point is a row, or with `by` all the rows that agree in those columns."""
    keys = entry(given, _KEYS)
    if "file" not in keys:
        raise FormatError("it needs the key 'file', the table with a row for each point")
    table: Columns = folder.shared(read_table, {"path": folder.path(keys["file"]), **table_options(keys)})
    by = names_in("by", keys.get("by", []))
    groups = _grouped(table, by) if by else [[row] for row in table.rows]
    if len(groups) > MOST_POINTS:
        raise FormatError(f"{table.path} has {len(groups):,} points, and the limit is {MOST_POINTS:,}")
    naming = names_in("label", keys["label"]) if "label" in keys else by or _first_column_of_words(table)
    columns = [_carried_down(table, name) for name in naming]
    labels = [separated(column[rows[0]] for column in columns) for rows in groups]
    return {label: PointRows(table, rows, check_units) for label, rows in zip(_told_apart(labels), groups)}


def _grouped(table: Columns, by: Sequence[str]) -> list[list[int]]:
    columns = [_carried_down(table, name) for name in by]
    groups: dict[tuple[str, ...], list[int]] = {}
    for row in table.rows:
        key = tuple(column[row] for column in columns)
        if not any(key):
            raise FormatError(f"{table.path}, row {row}, column '{by[0]}': the cell is empty, so the row has no point")
        groups.setdefault(key, []).append(row)
    return list(groups.values())


def _carried_down(table: Columns, name: str) -> dict[int, str]:
    """The name of a group often stands only in its first row. Each has the unit of its column."""
    found = {}
    last = ""
    for row in table.rows:
        last = _as_label(table, name, row) or last
        found[row] = last
    return found


def _as_label(table: Columns, name: str, row: int) -> str:
    """Written one way, so that 1,0 and 1 are one point, and so are words that only look alike."""
    written = " ".join(normalize("NFC", table.text(name, row)).split())
    unit = raw_column(table, name).heading.unit
    try:
        number = table.block([name], [row])
    except FormatError:
        return written
    if not len(number) or sexagesimal(number.numerals[0]) or _is_serial(written):
        return written
    unit = number.unit or unit
    return amount(f"{number[0]:.15g}", unit)


def _is_serial(written: str) -> bool:
    """Digits alone may be a serial number, whose zeros and length matter."""
    return written.isdigit() and (len(written) > sys.float_info.dig or (len(written) > 1 and written.startswith("0")))


def _first_column_of_words(table: Columns) -> list[str]:
    first = raw_columns(table)[0]
    return [] if first.is_numeric else [first.heading.text]


def _told_apart(labels: Sequence[str]) -> list[str]:
    """A point with no label has its number. One that is visited again, as on the way down, has `(2)` added."""
    seen: Counter[str] = Counter()
    apart: dict[str, None] = {}
    for number, given in enumerate(labels, 1):
        label = given or str(number)
        seen[label] += 1
        while _visit(label, seen[label]) in apart:
            seen[label] += 1
        apart[_visit(label, seen[label])] = None
    return list(apart)


def _visit(label: str, count: int) -> str:
    return label if count == 1 else joined([label, f"({count})"])
