"""The result of a sweep."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gumsym.display.results import Part, Printable, plain_data
from gumsym.display.rounding import percent
from gumsym.display.tables import Cell, Table, degrees, estimate, number, titled
from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.numerics import Array

_SHOWN = 10  # rows at each end


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sweep(Printable):
    """The figures of a budget as arrays, one element a row. They are NaN in a row that is not `valid`."""

    name: str
    unit: str | None
    p: float | None
    value: Array
    u: Array
    dof: Array
    k: Array
    U: Array
    shares: Mapping[str, Array]
    values: Mapping[str, Array]  # as swept, each in the unit of its input
    notices: tuple[Notice, ...]
    _units: Mapping[str, str | None]
    _failures: NDArray[np.int32]  # the place of each row's reason
    _reasons: tuple[str, ...]
    _labels: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the other columns of a table of rows

    @property
    def valid(self) -> NDArray[np.bool_]:
        return np.asarray(self._failures == 0)

    @cached_property
    def reasons(self) -> NDArray[np.object_]:
        """Why each row could not be evaluated; empty text for the others."""
        return np.asarray(np.array(self._reasons, object)[self._failures])

    def __len__(self) -> int:
        return self.value.size

    def _columns(self) -> dict[str, Any]:
        """Flat, in the order of the headers. A column named like a later one gives way."""
        figures = {key: getattr(self, key) for key in ("value", "u", "dof", "k", "U")}
        figures |= {f"share({name})": array for name, array in self.shares.items()} | {"reason": self.reasons}
        for given in (self.values, {name: np.array(cells, object) for name, cells in self._labels.items()}):
            figures = {f"{name} (given)" if name in figures else name: array for name, array in given.items()} | figures
        return {key: array.ravel() for key, array in figures.items()}

    def to_dataframe(self) -> Any:
        """A pandas DataFrame of the swept values, the figures, the shares and the reasons."""
        try:
            import pandas
        except ImportError:
            raise InputError("to_dataframe needs pandas: pip install pandas") from None
        return pandas.DataFrame(self._columns())

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where NaN and an infinite dof are None."""

        def listed(array: Array) -> list[float | None]:
            return list(plain_data(array.ravel()))

        return (
            {"name": self.name, "unit": self.unit, "p": self.p, "shape": list(self.value.shape)}
            | {key: listed(getattr(self, key)) for key in ("value", "u", "dof", "k", "U")}
            | {key: {name: listed(array) for name, array in getattr(self, key).items()} for key in ("values", "shares")}
            | {"reasons": self.reasons.ravel().tolist(), "notices": [notice.to_dict() for notice in self.notices]}
        )

    def _line(self, row: int) -> list[Cell]:
        value, u, dof, k, U = (float(array.flat[row]) for array in (self.value, self.u, self.dof, self.k, self.U))
        figures: list[Cell] = [estimate(value, u), number(u, 3), degrees(dof), number(k, 3), number(U, 3)]
        swept = [number(float(array.flat[row]), 12) for array in self.values.values()]
        reason = self._reasons[self._failures.flat[row]]
        return [
            *(labels[row] for labels in self._labels.values()),
            *swept,
            *([""] * len(figures) if reason else figures),
            reason,
        ]

    def _headers(self, *, shares: bool = True) -> list[str]:
        headers = [*self._labels, *(titled(name, self._units[name]) for name in self.values)]
        headers += [titled(self.name, self.unit), titled("u", self.unit), "dof", "k", titled("U", self.unit)]
        return [*headers, *(f"share({name})" for name in self.shares if shares), "reason"]

    def _table(self, rows: range | list[int]) -> Table:
        return Table(self._headers(shares=False), [self._line(row) for row in rows]).compact()

    def _findings(self) -> list[Part]:
        count = len(self)
        cut = count > 3 * _SHOWN
        table = self._table([*range(_SHOWN), *range(count - _SHOWN, count)] if cut else range(count))
        if cut:
            table = Table(table.headers, [*table.rows[:_SHOWN], ["…"] * len(table.headers), *table.rows[_SHOWN:]])
        return [table, self._summary()]

    def _summary(self) -> str:
        return f"{len(self):,} rows, " + (f"p = {percent(self.p)}" if self.p else "with a fixed k")

    def __repr__(self) -> str:
        return f"<Sweep of '{self.name}' over {len(self):,} rows>"
