"""The columns of a table."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from gumsym.errors import FormatError, brief, nearest
from gumsym.exchange.tabular.headings import Heading
from gumsym.exchange.tabular.layout import Layout, cell_at
from gumsym.exchange.tabular.numerals import Cell, Form, Unreadable, form, read_numbers
from gumsym.exchange.tabular.suffixes import are_units
from gumsym.inputs.readings import sexagesimal
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.units import is_known, parse


@dataclass(frozen=True, eq=False, repr=False)
class Column(Sequence[float]):
    """Readings, with the `unit` of their header and the `rows` that they stand in. Estimators get all their digits."""

    name: str
    unit: str | None
    rows: tuple[int, ...]
    _exact: list[str]
    _file: Path

    @cached_property
    def _values(self) -> Array:
        try:
            return np.array(self._exact, float)
        except ValueError:
            return np.array([_float(number) for number in self._exact])

    @property
    def numerals(self) -> Sequence[str]:
        return self._exact

    @property
    def file(self) -> Path:
        return self._file

    @property
    def centred(self) -> tuple[Decimal, Array] | None:
        return None

    @property
    def notices(self) -> tuple[Notice, ...]:
        return ()

    def where(self, position: int) -> str:
        return f"{self._file}, row {self.rows[position]}, column '{self.name}'"

    def take(self, positions: Sequence[int]) -> "Column":
        return replace(self, rows=tuple(self.rows[i] for i in positions), _exact=[self._exact[i] for i in positions])

    def __len__(self) -> int:
        return len(self._exact)

    def __getitem__(self, index: Any) -> Any:
        return self._values[index].tolist()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._values, dtype)

    def __repr__(self) -> str:
        return f"<Column '{self.name}' of {len(self):,} readings{f' in {self.unit}' if self.unit else ''}>"


def _float(number: str) -> float:
    return float(number if (angle := sexagesimal(number)) is None else angle)


def _folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", name.casefold())


class Columns(Mapping[str, Column]):
    """The columns of numbers in a file, by name, whatever its case and spaces. With no header they are "1", "2", ...

    A column is read when it is asked for, so a flaw in one does not block the others.
    """

    def __init__(self, path: Path, layout: Layout, decimal: str | None, delimiter: str, skip_empty: bool) -> None:
        self.path, self._body, self._decimal, self._skip_empty = path, layout.body, decimal, skip_empty
        self._headed = bool(layout.headings)
        early = [(place, form(cell)) for row in layout.body[:2000] for place, cell in enumerate(row.cells)]
        self._numeric = sorted({place for place, kind in early if kind})
        self._angular = {place for place, kind in early if kind == "angle"}
        self._forms: set[Form] = {kind for _, kind in early}
        if delimiter == ";" and "comma?" in self._forms and "point" not in self._forms:  # why semicolons are used
            self._forms.add("comma")
        self._headings = {
            place: Heading(str(place + 1), str(place + 1), layout.unit) for place in self._numeric
        } | layout.headings

    @cached_property
    def _names(self) -> dict[int, str]:
        taken = Counter(heading.name for heading in self._headings.values())
        return {place: h.name if taken[h.name] == 1 else h.text for place, h in sorted(self._headings.items())}

    def __iter__(self) -> Iterator[str]:
        return (self._names[place] for place in self._numeric)

    def __len__(self) -> int:
        return len(self._numeric)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and any(place in self._numeric for place in self._places(name))

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if self.__contains__(name) else default

    def __getitem__(self, name: str) -> Column:
        column = self._column(place := self._place(name))
        named_by_symbol = len(name := str(name)) == 1 and name == self._headings[place].alias != column.name
        return replace(column, name=name, unit=None) if named_by_symbol else column

    def __repr__(self) -> str:
        return f"<Columns {listing(self)} of {self.path.name}>"

    def _places(self, name: str) -> list[int]:
        """An exact match comes first, so that t and T stay apart."""
        for fold in (str.strip, _folded):
            for field in ("text", "name", "alias"):
                names = ((at, fold(getattr(heading, field))) for at, heading in self._headings.items())
                if found := [at for at, own in names if own and own == fold(name)]:
                    return found
        return []

    def _place(self, name: Any) -> int:
        found = self._places(name := str(name))
        if len(found) == 1:
            return found[0]
        if found:
            numbers = " and ".join(str(at + 1) for at in found[:5])
            raise FormatError(f"{self.path}: columns {numbers} all match '{name}'; name them apart")
        hint = "" if self._headed else " (no header was found; header= gives its row)"
        raise FormatError(f"{self.path}: no column '{name}'{nearest(name, self)}; there are {listing(self)}{hint}")

    def _cells(self, place: int) -> list[tuple[int, Cell]]:
        return [(row.number, cell_at(row, place)) for row in self._body]

    def _where(self, row: int, place: int) -> str:
        return f"{self.path}, row {row}, column '{self._names.get(place, place + 1)}'"

    def _read(self, cells: Sequence[tuple[int, Cell]], places: Sequence[int]) -> list[str]:
        try:
            return read_numbers([cell for _, cell in cells], self._decimal, self._forms)
        except Unreadable as flaw:
            row, cell = cells[flaw.place]
            hint = "; correct it, or give header= or last_row= if the row is not data" if not form(cell) else ""
            raise FormatError(f"{self._where(row, places[flaw.place])}: {brief(cell)} {flaw.problem}{hint}") from None

    def _column(self, place: int) -> Column:
        cells = self._cells(place)
        filled = [(row, cell) for row, cell in cells if cell != ""]
        if not filled:
            raise FormatError(f"{self.path}: column '{self._names[place]}' has no values")
        self._refuse_gaps(cells[: len(filled)], [place] * len(filled))
        exact = self._read(filled, [place] * len(filled))
        return Column(self._names[place], self._unit(place, filled), tuple(row for row, _ in filled), exact, self.path)

    def _unit(self, place: int, cells: Sequence[tuple[int, Cell]]) -> str | None:
        """The header's unit, or the one that stands beside every value."""
        stated = self._headings[place].unit
        if stated in ("MV", "MA", "MS") and self._headings[place].text.isupper():
            raise FormatError(
                f"{self.path}: in the capitals of '{self._headings[place].text}', M may be milli or mega; "
                "correct it, or give header_units=False and state the unit"
            )
        units = self._units_beside(place) or {"%" if str(cell).endswith("%") else stated: row for row, cell in cells}
        if len({parse(unit) if unit and is_known(unit) else unit for unit in [*units, *filter(None, [stated])]}) > 1:
            found = listing(dict.fromkeys(unit or "no unit" for unit in ([stated, *units] if stated else units)))
            raise FormatError(
                f"{self._where(max(units.values()), place)}: the readings are in {found}; state them in one unit"
            )
        return next(iter(units), stated)

    def _units_beside(self, place: int) -> dict[str | None, int]:
        """Each with a row that has it: from the next column, or from one before that no other readings claim."""
        if self._counts_rows(place) and place + 2 in self._numeric:
            return {}
        claimed = place - 2 in self._numeric and not self._counts_rows(place - 2)
        for beside in [place + 1] if claimed or place - 1 not in self._headings else [place + 1, place - 1]:
            if beside not in self._numeric:
                heading = self._headings.get(beside)
                written: dict[str | None, int] = {str(cell): row for row, cell in self._cells(beside) if cell != ""}
                if are_units(heading and heading.text, [*map(str, written)]):
                    return written
        return {}

    def _refuse_gaps(self, cells: Sequence[tuple[int, Cell]], places: Sequence[int]) -> None:
        for (row, cell), place in zip(cells, places):
            if cell == "" and not self._skip_empty:
                raise FormatError(f"{self._where(row, place)}: the cell is empty; fill it in, or give skip_empty")

    def _with_gaps(self, place: int) -> Column:
        """A value for every row, and NaN where there is no number: a sweep flags such rows itself."""
        cells = self._cells(place)
        sound = [(row, cell) for row, cell in cells if form(cell)]
        numbers = iter(self._read(sound, [place] * len(sound)))
        exact = [next(numbers) if form(cell) else "nan" for _, cell in cells]
        return Column(self._names[place], self._unit(place, sound), tuple(row for row, _ in cells), exact, self.path)

    def grid(self) -> Column:
        """The whole block as one series, row by row, without a running number in front."""
        columns = self._numeric[len(self._numeric) > 1 and self._counts_rows(self._numeric[0]) :]
        cells = [(row.number, cell_at(row, place)) for row in self._body for place in columns]
        places = columns * len(self._body)
        ends = [max(at for at, row in enumerate(self._body) if cell_at(row, place) != "") for place in columns]
        inner = [at for at in range(len(cells)) if at // len(ends) < ends[at % len(ends)]]
        self._refuse_gaps([cells[at] for at in inner], [places[at] for at in inner])
        filled = [at for at, (_, cell) in enumerate(cells) if cell != ""]
        units = {self._unit(place, [cells[at] for at in filled[:1000]]) for place in columns[:100]}
        if len(units) > 1:
            raise FormatError(f"{self.path}: the columns have different units, so they are not one series")
        exact = self._read([cells[at] for at in filled], [places[at] for at in filled])
        return Column(self.path.stem, units.pop(), tuple(cells[at][0] for at in filled), exact, self.path)

    def readings(self, column: str | None = None) -> Column:
        """The named column; or else the only one besides a running number or a time; or a block with no header."""
        if column is not None:
            return self[column]
        places = [place for place in self._numeric if not self._counts_rows(place)]
        if not places:  # a running number is the readings only where nothing else could be
            worded = [at for at in self._headings if str(cell_at(self._body[-1], at)).lstrip("-+−")[:1].isdigit()]
            places = [at for at in worded if at not in self._numeric] or self._numeric
        places = [place for place in places if not self._is_clock(place)] or places
        if len(places) == 1:
            return self._column(places[0])
        labelled = any(cell != "" and not form(cell) for row in self._body[:2] for cell in row.cells[:1])
        if not (self._headed or labelled) and places == self._numeric and self._is_one_series(block := self.grid()):
            return block
        raise FormatError(
            f"{self.path}: choose one of the columns {listing(self)} with column=, or take them all with grid"
        )

    def _counts_rows(self, place: int) -> bool:
        numbers = [re.sub(r"[.,]0*$", "", str(cell)) for _, cell in islice(self._cells(place), 1000)]
        leading = self._headed and place == 0 and len(numbers) > 2 and len(self) > 2
        starts = (int(numbers[0]),) if leading and re.fullmatch(r"[0-9]{1,9}", numbers[0]) else (0, 1)
        return len(numbers) > 1 and any(numbers == [str(start + i) for i in range(len(numbers))] for start in starts)

    def _is_clock(self, place: int) -> bool:
        return place in self._angular and self._headed and bool(re.search("time|время|zeit", self._names[place], re.I))

    def _is_one_series(self, block: Column) -> bool:
        """Columns of different quantities lie apart, and columns of one series overlap."""
        width = len(self._numeric)
        table = np.asarray(block)[: len(block) // width * width].reshape(-1, width)
        if len(table) < 2:
            return True
        with np.errstate(all="ignore"):
            spans, gap = np.ptp(table, axis=0), table.min(axis=0).max() - table.max(axis=0).min()
            if width > 3:  # some of many short columns may lie apart by chance
                return bool(gap <= 5 * np.median(spans))
            return bool(gap <= spans.min() and spans.max() <= 20 * spans.min())


@dataclass(frozen=True)
class RawColumn:
    """A column as it stands in the file, whether it holds numbers or not."""

    _table: Columns
    place: int

    @property
    def heading(self) -> Heading:
        return self._table._headings[self.place]

    @property
    def is_numeric(self) -> bool:
        return self.place in self._table._numeric

    @property
    def counts_rows(self) -> bool:
        return self._table._counts_rows(self.place)

    @property
    def rows(self) -> list[int]:
        return [row for row, _ in self._table._cells(self.place)]

    @property
    def texts(self) -> list[str]:
        return [str(cell) for _, cell in self._table._cells(self.place)]

    def with_gaps(self) -> Column:
        return self._table._with_gaps(self.place)


def raw_columns(table: Columns) -> list[RawColumn]:
    return [RawColumn(table, place) for place in table._headings]


def raw_column(table: Columns, name: str) -> RawColumn:
    return RawColumn(table, table._place(name))
