"""Where the cells of a file are kept, one after another. The last is empty, and stands for all that a row lacks."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gumsym.numerics import Mask

Cell = str | float  # a spreadsheet's own numbers need no reading
Indices = NDArray[np.intp]


def spans(starts: Indices, lengths: Indices) -> Indices:
    """The indices of several ranges, one after another. All those of a range are shifted alike from their position."""
    indices = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
    indices += np.arange(len(indices))
    return indices


class ListedCells:
    """Cells that exist as objects already."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._cells = np.fromiter([*cells, ""], object, len(cells) + 1)

    def __len__(self) -> int:
        return len(self._cells) - 1

    def between(self, start: int, stop: int) -> list[Cell]:
        return list(self._cells[start:stop])

    def take(self, addresses: Indices) -> list[Cell]:
        return list(self._cells[addresses])

    def may_be_words(self, addresses: Indices) -> Mask:
        """False for cells that start with a digit."""
        return np.array([isinstance(cell, str) and not cell[:1].isdigit() for cell in self.take(addresses)], bool)


class PackedCells:
    """Cells in UTF-8, each ended by a zero byte. Making objects is slow, so only those asked for become one."""

    def __init__(self, packed: bytes, padded: bool) -> None:
        self._packed, self._padded = packed + b"\0", padded
        self._codes = np.frombuffer(self._packed, np.uint8)
        self._ends = np.flatnonzero(self._codes == 0) + 1
        self._starts = np.concatenate([[0], self._ends[:-1]])

    def __len__(self) -> int:
        return len(self._ends) - 1

    def between(self, start: int, stop: int) -> list[Cell]:
        return self._unpacked(self._packed[self._starts[start] : self._starts[stop]])

    def take(self, addresses: Indices) -> list[Cell]:
        starts = self._starts[addresses]
        return self._unpacked(self._codes.take(spans(starts, self._ends[addresses] - starts)).tobytes())

    def may_be_words(self, addresses: Indices) -> Mask:
        """False for cells that start with a digit."""
        first = self._codes[self._starts[addresses]]
        is_no_digit: Mask = (first < ord("0")) | (first > ord("9"))
        return is_no_digit

    def _unpacked(self, packed: bytes) -> list[Cell]:
        cells = packed.decode().split("\0")
        cells.pop()
        return list(map(str.strip, cells)) if self._padded else list(cells)
