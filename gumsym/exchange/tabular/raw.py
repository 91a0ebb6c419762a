"""A column as it stands in a file, and its cells read as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from gumsym.errors import FormatError, brief
from gumsym.exchange.tabular.cells import CellBlock
from gumsym.exchange.tabular.column import Column
from gumsym.exchange.tabular.decimal_marks import UnreadableCell, decimal_mark
from gumsym.exchange.tabular.headings import Heading
from gumsym.exchange.tabular.labels import are_one_unit, unit_in_column
from gumsym.exchange.tabular.missing import MissingCodes
from gumsym.exchange.tabular.notations import (
    holds_triples,
    is_triple,
    names_an_angle,
    picture_of,
    seem_packed,
    unpacked,
    with_signs,
)
from gumsym.exchange.tabular.numerals import NumeralForm, Numerals, is_number, rough_value
from gumsym.exchange.tabular.stores import Cell
from gumsym.notices import Notice
from gumsym.notices.tables import PACKED_ANGLES
from gumsym.phrases import listing
from gumsym.quantities.complex_text import is_complex_text
from gumsym.units import is_known, parse

EARLY_ROWS = 2000  # those that show what kind of column it is
_FIRST_VALUES = 100  # those that show the size and the notation of its readings
_THOUSANDS = re.compile(r"(?<![\d,.])[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_IN_CAPITALS = re.compile(r"M[VAS](?: ?[AD]C| ?RMS)?")


@dataclass(frozen=True)
class TableContext:
    """What all the columns of one file share."""

    path: Path
    body: CellBlock
    decimal: str | None
    forms: frozenset[NumeralForm]  # of the early cells of all columns, which may settle the decimal mark
    missing: MissingCodes
    skip_empty: bool
    notices: tuple[Notice, ...]

    @cached_property
    def rows(self) -> tuple[int, ...]:
        return tuple(self.body.numbers.tolist())


@dataclass(frozen=True, eq=False)
class RawColumn:
    """A column, whether it holds numbers or not. Its cells are addressed by the index of their row in the body."""

    context: TableContext
    place: int
    name: str  # no other column has it
    heading: Heading
    is_numeric: bool
    counts_rows: bool
    units_beside: int | None  # the place of a column that has the unit of each reading

    @property
    def rows(self) -> tuple[int, ...]:
        return self.context.rows

    @cached_property
    def cells(self) -> list[Cell]:
        cells = self.context.body.column(self.place)
        return list(map(with_signs, cells)) if self._in_triples else cells

    @cached_property
    def texts(self) -> list[str]:
        """The cells as they are written."""
        body = self.context.body
        written = zip(self.rows, body.column(self.place))
        return [f"{cell} {body.units.get((row, self.place), '')}".rstrip() for row, cell in written]

    @cached_property
    def is_complex(self) -> bool:
        """Whether it has cells such as 0.3-0.2j."""
        return any(map(is_complex_text, self.texts))

    def complex_text(self, index: int) -> str:
        """The cell with decimal points."""
        text = self.texts[index]
        if "," not in text or self.context.decimal == ".":
            return _THOUSANDS.sub(lambda number: number[0].replace(",", ""), text)
        if not (self.context.decimal or self._shows_decimal_commas):
            raise FormatError(
                f"{self.where(index)}: {brief(text)} may have a decimal mark or a thousands separator; "
                "give decimal=',' or decimal='.'"
            )
        return text.replace(",", ".")

    @cached_property
    def _shows_decimal_commas(self) -> bool:
        return NumeralForm.COMMA in self.context.forms or any("," in _THOUSANDS.sub("", text) for text in self.texts)

    def where(self, index: int) -> str:
        return f"{self.context.path}, row {self.rows[index]}, column '{self.name}'"

    def readings(self) -> Column:
        """The whole column, which may end early."""
        filled = self.filled()
        column = self.read(filled)
        if not column:
            reason = "only missing readings" if filled else "no values"
            raise FormatError(f"{self.context.path}: column '{self.name}' has {reason}")
        return column

    def with_gaps(self) -> Column:
        """A value for every row, and NaN where there is no number: a sweep flags such rows itself."""
        sound = self.read([index for index, cell in enumerate(self.cells) if is_number(cell)])
        numerals = dict(zip(sound.rows, sound.numerals))
        return replace(sound, rows=self.rows, numerals=[numerals.get(row, "nan") for row in self.rows])

    def filled(self) -> Sequence[int]:
        """The indices of the cells that are not empty. A gap among them is refused, unless the user allows it."""
        if "" not in self.cells:
            return range(len(self.cells))
        filled = [index for index, cell in enumerate(self.cells) if cell != ""]
        has_gap = bool(filled) and filled[-1] >= len(filled)
        if has_gap and not (self.context.skip_empty or self.context.missing.is_written_in("")):
            raise FormatError(f"{self.where(self.cells.index(''))}: the cell is empty; fill it in, or give skip_empty")
        return filled

    def read(self, indices: Sequence[int], mark: str | None = None) -> Column:
        """These cells, none of them empty, without the missing readings. `mark` is a decimal mark known already."""
        missing = self.context.missing
        if missing.texts:
            indices = [index for index in indices if not missing.is_written_in(self.cells[index])]
        is_whole = len(indices) == len(self.cells)
        cells = Numerals(self.cells if is_whole else [self.cells[index] for index in indices])
        picture = picture_of(self.heading)
        try:
            numerals = cells.plain(decimal_mark(cells, mark or self.context.decimal, self.context.forms))
            if missing.values:
                kept = [position for position, text in enumerate(numerals) if not missing.has_value_of(text)]
                indices, numerals = [indices[at] for at in kept], [numerals[at] for at in kept]
            numerals = unpacked(numerals, picture) if picture else numerals
        except UnreadableCell as flaw:
            raise self.unreadable(indices[flaw.position], flaw.problem) from None
        rows = self.rows if len(indices) == len(self.rows) else tuple(self.rows[index] for index in indices)
        unit = self._unit_of(indices, cells.has_percent())
        if numerals and _needs_a_larger_unit(numerals[0], unit):
            raise self.unreadable(indices[0], f"is in sixtieths, and its first part is not in {unit}; write one number")
        notices = self.context.notices + self._notices_of(numerals, unit)
        return Column(self.name, unit, rows, numerals, self.context.path, notices, self.heading.text)

    def unreadable(self, index: int, problem: str) -> FormatError:
        cell = self.cells[index]
        if not is_number(cell):
            problem += (
                "; correct it, name it in missing=, or give header=, first_row= or last_row= if the row is not data"
            )
        return FormatError(f"{self.where(index)}: {brief(cell)} {problem}")

    def _notices_of(self, numerals: Sequence[str], unit: str | None) -> tuple[Notice, ...]:
        if names_an_angle(self.heading._replace(unit=unit)) and seem_packed(numerals[:EARLY_ROWS]):
            return (PACKED_ANGLES.notice(column=self.name),)
        return ()

    @cached_property
    def _first_cells(self) -> list[Cell]:
        return self.context.body[:_FIRST_VALUES].column(self.place)

    @cached_property
    def _in_triples(self) -> bool:
        early = self.context.body[:EARLY_ROWS].column(self.place)
        return any(map(is_triple, self._first_cells)) and holds_triples(early, self.heading)

    def _unit_of(self, indices: Sequence[int], has_percent: bool) -> str | None:
        """The header's unit, or the one that stands beside every value."""
        stated = self._stated_unit
        own = self._own_units(indices, has_percent)
        found = list(dict.fromkeys([stated, *own] if stated else own))
        if not are_one_unit(found):
            units = listing(unit or "no unit" for unit in found)
            raise FormatError(f"{self.where(max(own.values()))}: the readings are in {units}; state them in one unit")
        return next(iter(own), stated)

    def _own_units(self, indices: Sequence[int], has_percent: bool) -> dict[str | None, int]:
        """Each unit of these cells, with the index of the first that has it."""
        units = self.context.body.units
        if self.units_beside is None and not units and not has_percent:
            return {}
        first_of: dict[str, int] = {}
        for index in indices:
            label = units.get((self.rows[index], self.place), "")
            if self.units_beside is not None and not label:
                label = str(self._labels_beside[index])
                if not label:  # a column of units often has its entry only once
                    continue
            if str(self.cells[index]).endswith(("%", "％")):
                label = "%"
            first_of.setdefault(label, index)
        return {self._meant(label) if label else self._stated_unit: index for label, index in first_of.items()}

    @cached_property
    def _labels_beside(self) -> list[Cell]:
        return [] if self.units_beside is None else self.context.body.column(self.units_beside)

    @cached_property
    def _stated_unit(self) -> str | None:
        label = self.heading.unit
        if label and _IN_CAPITALS.fullmatch(label) and self.heading.text.isupper():
            raise FormatError(
                f"{self.context.path}: in the capitals of '{self.heading.text}', M may be milli or mega; "
                "correct it, or give header_units=False and state the unit"
            )
        if picture_of(self.heading) or (self._in_triples and not (label and is_known(label))):
            return "deg"
        return self._meant(label) if label else None

    def _meant(self, label: str) -> str:
        return unit_in_column(label, self.heading.name, self._first_values)

    @cached_property
    def _first_values(self) -> list[float]:
        return [rough_value(cell) for cell in self._first_cells if is_number(cell)]


def _needs_a_larger_unit(numeral: str, unit: str | None) -> bool:
    """1:30.5 counts in its first part, so it cannot be in seconds, nor 0:01:30 in minutes."""
    if ":" not in numeral or not (unit and is_known(unit)) or parse(unit).dimension != parse("s").dimension:
        return False
    return bool(parse(unit).scale < 60 ** numeral.count(":"))


def is_running_number(cells: Sequence[Cell], from_anywhere: bool) -> bool:
    """Whether the cells count up by one: from 0 or 1, or else from any number."""
    counts = [re.sub(r"[.,]0*$", "", str(cell)) for cell in cells]
    if len(counts) < 2 or not all(re.fullmatch(r"0|[1-9][0-9]{0,8}", count) for count in counts):
        return False
    return (from_anywhere or counts[0] in ("0", "1")) and bool((np.diff(np.array(counts, int)) == 1).all())
