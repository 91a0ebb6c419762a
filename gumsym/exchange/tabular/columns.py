"""The columns of a table, by name or by position."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.errors import FormatError, nearest
from gumsym.exchange.tabular.blocks import block_of
from gumsym.exchange.tabular.choice import candidates, is_one_series
from gumsym.exchange.tabular.column import Column
from gumsym.exchange.tabular.layout import TableLayout
from gumsym.exchange.tabular.numerals import is_number
from gumsym.exchange.tabular.raw import RawColumn, TableContext
from gumsym.exchange.tabular.survey import survey
from gumsym.phrases import listing

__all__ = ["Column", "Columns", "RawColumn", "raw_column", "raw_columns"]

Folding = Callable[[str], str]
NameIndex = dict[str, list[RawColumn]]
_POSITION = re.compile(r"# ?(\d{1,9})")


class Columns(Mapping[str, Column]):
    """The columns of numbers in a file, by name, whatever its case and spaces, or by position, as "#3".

    With no header their names are "1", "2", ... A column is read when it is asked for, so a flaw in one does not
    block the others.
    """

    def __init__(self, layout: TableLayout, context: TableContext) -> None:
        self.path = context.path
        self._context = context
        self._is_headed = bool(layout.headings)
        self._columns = survey(layout, context)
        self._numeric = [column for column in self._columns if column.is_numeric]

    def __iter__(self) -> Iterator[str]:
        return (column.name for column in self._numeric)

    def __len__(self) -> int:
        return len(self._numeric)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and any(column.is_numeric for column in self._matching(name))

    def get(self, name: str, default: object = None) -> Any:
        return self[name] if self.__contains__(name) else default

    def __getitem__(self, name: str) -> Column:
        raw = self._named(name)
        column = raw.readings()
        # What seemed a row of units held the names after all, if the user asks for `V` or `t`.
        if self._is_headed and len(str(name)) == 1 and name == raw.heading.alias != column.name:
            return replace(column, name=name, unit=None)
        return column

    def __repr__(self) -> str:
        return f"<Columns {listing(self)} of {self.path.name}>"

    def grid(self) -> Column:
        """The whole block as one series, row by row, without a running number in front."""
        if not self._numeric:
            raise FormatError(f"{self.path}: a grid takes real numbers, and there are none")
        has_running_number = len(self._numeric) > 1 and self._numeric[0].counts_rows
        columns = self._numeric[1:] if has_running_number else self._numeric
        return block_of(columns, [column.filled() for column in columns], self.path.stem)

    def readings(self, column: str | None = None) -> Column:
        """The named column; or else the only one besides a running number or a time; or a block with no header."""
        if column is not None:
            return self[column]
        meant = candidates(self._columns)
        if len(meant) == 1:
            return meant[0].readings()
        if meant == self._numeric and not (self._is_headed or self._has_row_labels()):
            block = self.grid()
            if is_one_series(np.asarray(block), len(meant)):
                return block
        names = listing(column.name for column in self._columns if column.is_numeric or column in meant)
        raise FormatError(f"{self.path}: choose one of the columns {names} with column=, or take them all with grid")

    @property
    def rows(self) -> tuple[int, ...]:
        """The numbers of the rows of data, as an editor or a spreadsheet shows them."""
        return self._context.rows

    def text(self, name: str, row: int) -> str:
        """A cell as it is written, in any column."""
        return self._named(name).texts[self._index_of(row)]

    def block(self, names: Sequence[str], rows: Iterable[int]) -> Column:
        """The filled cells of these columns in these rows, row by row, with the unit of these cells alone."""
        columns = [self._named(name) for name in names]
        indices = sorted(set(map(self._index_of, rows)))
        filled = [[index for index in indices if column.cells[index] != ""] for column in columns]
        return block_of(columns, filled, ", ".join(column.name for column in columns))

    def _index_of(self, row: int) -> int:
        index = int(np.searchsorted(self._context.body.numbers, row))
        if self.rows[index : index + 1] != (row,):
            raise FormatError(f"{self.path}: row {row} holds no data")
        return index

    def _has_row_labels(self) -> bool:
        return any(cell != "" and not is_number(cell) for cell in self._context.body[:2].column(0))

    @cached_property
    def _indexes(self) -> list[tuple[Folding, NameIndex]]:
        """The ways to look a name up. An exact match comes first, so that t and T stay apart."""
        spellings = [
            [column.heading.text for column in self._columns],
            [column.heading.name for column in self._columns],
            [column.heading.alias for column in self._columns],
            [column.name for column in self._columns],
        ]
        indexes: list[tuple[Folding, NameIndex]] = []
        for fold in (str.strip, _folded):
            for names in spellings:
                index: NameIndex = {}
                for name, column in zip(names, self._columns):
                    index.setdefault(fold(name), []).append(column)
                indexes.append((fold, index))
        return indexes

    def _matching(self, name: str) -> list[RawColumn]:
        for fold, index in self._indexes:
            if fold(name) and fold(name) in index:
                return index[fold(name)]
        position = _POSITION.fullmatch(name.strip())
        return [column for column in self._columns if position and column.place + 1 == int(position[1])]

    def _named(self, asked: object) -> RawColumn:
        name = str(asked)
        found = self._matching(name)
        if len(found) == 1:
            return found[0]
        if found:
            positions = listing(f"#{column.place + 1}" for column in found)
            raise FormatError(
                f"{self.path}: the columns {positions} all match '{name}'; ask by position, or name them apart"
            )
        hint = "" if self._is_headed else " (no header was found; header= gives its row)"
        there = listing(self) or "none of real numbers"
        raise FormatError(f"{self.path}: no column '{name}'{nearest(name, self)}; there are {there}{hint}")


def _folded(name: str) -> str:
    return re.sub(r"[\s_]+", "", name.casefold())


def raw_columns(table: Columns) -> list[RawColumn]:
    """All columns, also those of text."""
    return table._columns


def raw_column(table: Columns, name: str) -> RawColumn:
    return table._named(name)
