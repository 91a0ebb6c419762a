"""A column of readings, with all their digits."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np

from gumsym.exchange.tabular.numerals import shapes_of
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.units.typed import sexagesimal

_SURE_DIGITS = 15  # two numbers of so few digits are never the same float
_EXACT_POWERS = 22  # 10**22 is the last power of ten that a float holds exactly


@dataclass(frozen=True, eq=False, repr=False)
class Column(Sequence[float]):
    """Readings, with the `unit` of their header and the `rows` that they stand in. Estimators get all their digits."""

    name: str
    unit: str | None
    rows: tuple[int, ...]
    numerals: Sequence[str]  # as Python writes numbers, or as angles are written
    file: Path
    notices: tuple[Notice, ...] = ()
    heading: str = ""  # as it is written

    @cached_property
    def _decimals(self) -> Array | None:
        """None if there are angles among the numerals."""
        try:
            return np.array(self.numerals, float)
        except ValueError:
            return None

    @cached_property
    def _values(self) -> Array:
        if self._decimals is not None:
            return self._decimals
        return np.array([_value_of(numeral) for numeral in self.numerals])

    @cached_property
    def _centred(self) -> tuple[Decimal, Array] | None:
        """The middle reading, and the offsets of all from it, each rounded only once. None if floats cannot give that.

        Scaled by a power of ten, readings of up to 15 digits are whole numbers, and floats subtract those exactly.
        """
        values = self._decimals
        if values is None or not len(values) or not np.isfinite(values).all() or not self._has_few_digits():
            return None
        whole_digits = math.floor(math.log10(np.abs(values).max() or 1)) + 1
        if whole_digits > _SURE_DIGITS:
            return None
        scale = float(10 ** min(_SURE_DIGITS - whole_digits, _EXACT_POWERS))
        scaled = np.rint(values * scale)
        if (scaled / scale != values).any():  # a small reading has decimals beyond those of the largest
            return None
        middle = np.argpartition(values, len(values) // 2)[len(values) // 2]
        return Decimal(self.numerals[middle]), (scaled - scaled[middle]) / scale

    def _has_few_digits(self) -> bool:
        if max(map(len, self.numerals)) <= _SURE_DIGITS:
            return True
        mantissas = (re.split("[eE]", shape)[0] for shape in set(shapes_of(self.numerals)))
        return all(mantissa.count("1") <= _SURE_DIGITS for mantissa in mantissas)

    def _where(self, position: int) -> str:
        """The file, row and column of a reading, for a message."""
        return f"{self.file}, row {self.rows[position]}, column '{self.name}'"

    def take(self, positions: Sequence[int]) -> Self:
        """Some of the readings."""
        rows = tuple(self.rows[position] for position in positions)
        return replace(self, rows=rows, numerals=[self.numerals[position] for position in positions])

    def __len__(self) -> int:
        return len(self.numerals)

    def __getitem__(self, index: Any) -> Any:
        return self._values[index].tolist()

    def __iter__(self) -> Iterator[float]:
        return map(float, self._values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._values, dtype)

    def __repr__(self) -> str:
        unit = f" in {self.unit}" if self.unit else ""
        return f"<Column '{self.name}' of {len(self):,} readings{unit}>"


def _value_of(numeral: str) -> float:
    angle = sexagesimal(numeral)
    return float(numeral if angle is None else angle.number)
