"""The cells of a file, by row for the few rows that show the layout, and by column for the many readings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from gumsym.errors import FormatError
from gumsym.exchange.tabular.stores import Cell, Indices, ListedCells, PackedCells, spans
from gumsym.numerics import Mask

# These keep a table within about a gigabyte of memory.
MOST_CELLS = 10_000_000
MOST_COLUMNS = 100_000
MOST_TITLES = 200  # rows above the data, which is several times the longest preamble of an instrument


def check_size(cells: int, columns: int) -> None:
    if cells > MOST_CELLS or columns > MOST_COLUMNS:
        raise FormatError(f"the table passes the limit of {MOST_CELLS:,} cells or {MOST_COLUMNS:,} columns")


@dataclass(frozen=True, slots=True)
class TableRow:
    number: int  # as an editor or a spreadsheet shows it
    cells: Sequence[Cell]

    def at(self, place: int) -> Cell:
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    def follows(self, above: "TableRow") -> bool:
        """Whether no empty row stands between the two."""
        return self.number == above.number + 1


@dataclass(frozen=True, eq=False)
class CellBlock:
    """Rows of any widths over one store of cells, so that a column is taken without a loop over the rows."""

    cells: ListedCells | PackedCells
    starts: Indices
    widths: Indices
    numbers: Indices
    units: Mapping[tuple[int, int], str] = field(default_factory=dict)  # a cell's own, by row number and place
    two_word_places: tuple[int, ...] = ()  # of the columns whose cells were like `10.1 g`

    @classmethod
    def of_cells(cls, cells: ListedCells | PackedCells, widths: Indices, numbers: Indices) -> Self:
        """From the cells of all rows, one after another. Empty rows are left out."""
        check_size(len(cells), int(widths.max(initial=0)))
        block = cls(cells, np.cumsum(widths) - widths, widths, numbers)
        return block.without(block._empty_rows())

    @classmethod
    def of_rows(cls, rows: Iterable[TableRow]) -> Self:
        cells: list[Cell] = []
        widths, numbers = [], []
        for row in rows:
            cells += row.cells
            widths.append(len(row.cells))
            numbers.append(row.number)
            check_size(len(cells), len(row.cells))
        return cls.of_cells(ListedCells(cells), np.array(widths, np.intp), np.array(numbers, np.intp))

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[TableRow]:
        return map(self.row, range(len(self)))

    def __getitem__(self, which: slice | Indices | Mask) -> Self:
        return replace(self, starts=self.starts[which], widths=self.widths[which], numbers=self.numbers[which])

    def row(self, index: int) -> TableRow:
        start = self.starts[index]
        return TableRow(int(self.numbers[index]), self.cells.between(start, start + self.widths[index]))

    def column(self, place: int) -> list[Cell]:
        return self.cells.take(self._addresses(place))

    def all_cells(self) -> list[Cell]:
        """Row by row."""
        return self.cells.take(spans(self.starts, self.widths))

    def words_in(self, place: int) -> dict[int, Cell]:
        """By the index of their row, the cells of a column that may be no numbers, the empty ones among them."""
        addresses = self._addresses(place)
        indices = np.flatnonzero(self.cells.may_be_words(addresses))
        return dict(zip(indices.tolist(), self.cells.take(addresses[indices])))

    def without(self, indices: Sequence[int]) -> Self:
        kept = np.ones(len(self), bool)
        kept[list(indices)] = False
        return self[kept]

    def from_row(self, number: int) -> Self:
        return self[self.numbers >= number]

    def up_to_row(self, number: int) -> Self:
        return self[self.numbers <= number]

    def with_column(self, place: int, column: Sequence[Cell], units: Mapping[tuple[int, int], str]) -> Self:
        cells = self.cells.between(0, len(self.cells))
        for address, cell in zip(self._addresses(place).tolist(), column):
            if address >= 0:
                cells[address] = cell
        return replace(self, cells=ListedCells(cells), units={**self.units, **units})

    def _addresses(self, place: int) -> Indices:
        return np.where(place < self.widths, self.starts + place, -1)

    def _empty_rows(self) -> list[int]:
        return [index for index, first in self.words_in(0).items() if first == "" and not self.row(index).filled]
