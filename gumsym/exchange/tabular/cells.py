"""The cells of a file, by row for the few rows that show the layout, and by column for the many readings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gumsym.errors import FormatError

Cell = str | float  # a spreadsheet's own numbers need no reading
Indices = NDArray[np.intp]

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
    """Rows of any widths over one flat array of cells, so that a column is taken without a loop over the rows."""

    cells: NDArray[np.object_]  # ends with an empty cell, which stands for all that a short row lacks
    starts: Indices
    widths: Indices
    numbers: Indices
    units: Mapping[tuple[int, int], str] = field(default_factory=dict)  # a cell's own, by row number and place

    @classmethod
    def of_cells(cls, cells: list[Cell], widths: Sequence[int] | Indices, numbers: Sequence[int] | Indices) -> Self:
        """From the cells of all rows in one list, which is used up. Empty rows are left out."""
        counts = np.asarray(widths, np.intp)
        check_size(len(cells), int(counts.max(initial=0)))
        cells.append("")
        flat = np.fromiter(cells, object, len(cells))
        block = cls(flat, np.cumsum(counts) - counts, counts, np.asarray(numbers, np.intp))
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
        return cls.of_cells(cells, widths, numbers)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[TableRow]:
        return map(self.row, range(len(self)))

    def __getitem__(self, which: slice | Indices | NDArray[np.bool_]) -> Self:
        return replace(self, starts=self.starts[which], widths=self.widths[which], numbers=self.numbers[which])

    def row(self, index: int) -> TableRow:
        start = self.starts[index]
        return TableRow(int(self.numbers[index]), self.cells[start : start + self.widths[index]].tolist())

    def column(self, place: int) -> list[Cell]:
        cells: list[Cell] = self.cells[self._addresses(place)].tolist()
        return cells

    def without(self, indices: Sequence[int]) -> Self:
        kept = np.ones(len(self), bool)
        kept[list(indices)] = False
        return self[kept]

    def from_row(self, number: int) -> Self:
        return self[self.numbers >= number]

    def up_to_row(self, number: int) -> Self:
        return self[self.numbers <= number]

    def with_column(self, place: int, column: Sequence[Cell], units: Mapping[tuple[int, int], str]) -> Self:
        cells = self.cells.copy()
        cells[self._addresses(place)] = np.fromiter(column, object, len(column))
        return replace(self, cells=cells, units={**self.units, **units})

    def _addresses(self, place: int) -> Indices:
        return np.where(place < self.widths, self.starts + place, -1)

    def _empty_rows(self) -> list[int]:
        starting_empty = np.flatnonzero(self.cells[self._addresses(0)] == "").tolist()
        return [index for index in starting_empty if not self.row(index).filled]
