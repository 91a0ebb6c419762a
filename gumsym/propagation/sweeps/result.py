"""The result of a sweep."""

from collections.abc import Callable, Mapping, Sequence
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
from gumsym.numerics import Array, Mask
from gumsym.phrases import Numeral, phrase

_SHOWN = 10  # rows at each end of a long sweep
_MOST_SHOWN_WHOLE = 3 * _SHOWN
_FIGURES = ("value", "u", "dof", "k", "U")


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
    _index: object = None  # of the rows, where they came from pandas

    @property
    def valid(self) -> Mask:
        return np.asarray(self._failures == 0)

    @cached_property
    def reasons(self) -> NDArray[np.object_]:
        """Why each row could not be evaluated; empty text for the others."""
        return np.asarray(np.array(self._reasons, object)[self._failures])

    def __len__(self) -> int:
        return self.value.size

    def to_dataframe(self) -> Any:
        """A pandas DataFrame of the swept values, the figures, the shares and the reasons, on the rows' index."""
        return as_frame(self._columns(), self._index)

    def _columns(self) -> dict[str, NDArray[np.generic]]:
        """Flat, in the order of the headers."""
        columns = {key: getattr(self, key) for key in _FIGURES}
        columns |= {f"share({name})": array for name, array in self.shares.items()}
        columns["reason"] = self.reasons
        return self._after_given(columns)

    def _after_given(self, columns: dict[str, Any]) -> dict[str, NDArray[np.generic]]:
        """The labels and the swept values before these columns. One that is named like a later one gives way."""
        labels = {name: np.array(cells, object) for name, cells in self._labels.items()}
        for given in (self.values, labels):
            renamed = {f"{name} (given)" if name in columns else name: array for name, array in given.items()}
            columns = renamed | columns
        return {key: array.ravel() for key, array in columns.items()}

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON, where NaN and an infinite dof are None."""
        return {
            "name": self.name,
            "unit": self.unit,
            "p": self.p,
            "shape": list(self.value.shape),
            **{key: plain_data(getattr(self, key).ravel()) for key in _FIGURES},
            "values": {name: plain_data(array.ravel()) for name, array in self.values.items()},
            "shares": {name: plain_data(array.ravel()) for name, array in self.shares.items()},
            "reasons": [str(reason) for reason in self.reasons.flat],
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def _given_headers(self) -> list[str]:
        return [*self._labels, *(titled(name, self._units[name]) for name in self.values)]

    def _given_cells(self, row: int) -> list[Cell]:
        labels = [cells[row] for cells in self._labels.values()]
        return [*labels, *(number(float(array.flat[row]), 12) for array in self.values.values())]

    def _headers(self, *, shares: bool = True) -> list[str]:
        figures = [titled(self.name, self.unit), titled("u", self.unit), phrase("dof"), "k", titled("U", self.unit)]
        of_shares = [phrase("share({name})", name=name) for name in self.shares] if shares else []
        return [*self._given_headers(), *figures, *of_shares, phrase("reason")]

    def _line(self, row: int) -> list[Cell]:
        given = self._given_cells(row)
        reason = self._reasons[self._failures.flat[row]]
        if reason:
            return [*given, *[""] * len(_FIGURES), reason]
        value, u, dof, k, U = (float(getattr(self, key).flat[row]) for key in _FIGURES)
        return [*given, estimate(value, u), number(u, 3), degrees(dof), number(k, 3), number(U, 3), ""]

    def _findings(self) -> list[Part]:
        return [ends_of(len(self), lambda rows: sweep_table(self, rows)), summary_of(self)]

    def __repr__(self) -> str:
        return f"<Sweep of '{self.name}' over {len(self):,} rows>"


def as_frame(columns: Mapping[str, object], index: object) -> Any:
    try:
        import pandas
    except ImportError:
        raise InputError("to_dataframe needs pandas: pip install pandas") from None
    return pandas.DataFrame(columns, index=index)


def ends_of(count: int, table_of: Callable[[Sequence[int]], Table]) -> Table:
    """All the rows of a short sweep, and the first and last of a long one."""
    if count <= _MOST_SHOWN_WHOLE:
        return table_of(range(count))
    ends = table_of([*range(_SHOWN), *range(count - _SHOWN, count)])
    gap = ["…"] * len(ends.headers)
    return Table(ends.headers, [*ends.rows[:_SHOWN], gap, *ends.rows[_SHOWN:]])


def sweep_table(sweep: Sweep, rows: Sequence[int]) -> Table:
    """Some rows as they are shown: rounded, and without their shares."""
    return Table(sweep._headers(shares=False), [sweep._line(row) for row in rows]).compact()


def columns_of(sweep: Sweep) -> dict[str, NDArray[np.generic]]:
    """All the columns with every digit, under their headers."""
    return told_apart(sweep._headers(), sweep._columns())


def told_apart(headers: Sequence[str], named: Mapping[str, NDArray[np.generic]]) -> dict[str, NDArray[np.generic]]:
    """The columns under these headers, of which one that is there already is marked."""
    columns: dict[str, NDArray[np.generic]] = {}
    for header, column in reversed([*zip(headers, named.values())]):
        while header in columns:
            header = phrase("{header} (given)", header=header)
        columns[header] = column
    return dict(reversed(columns.items()))


def summary_of(sweep: Sweep) -> str:
    if sweep.p is None:
        return phrase("{count:,} rows, with a fixed k", count=len(sweep))
    return phrase("{count:,} rows, p = {level}", count=len(sweep), level=Numeral(percent(sweep.p)))


def input_units(sweep: Sweep) -> Mapping[str, str | None]:
    """The unit of each array in `values`."""
    return sweep._units
