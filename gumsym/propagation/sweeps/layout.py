"""A sweep, real or complex, as a table: the columns that were given, then its figures, its shares and its reasons."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumsym.display.frames import pandas
from gumsym.display.results import Part, Printable
from gumsym.display.rounding import percent
from gumsym.display.tables import Cell, Table, number, titled
from gumsym.numerics import Array
from gumsym.phrases import Numeral, phrase

_SHOWN = 10  # rows at each end of a long sweep
_MOST_SHOWN_WHOLE = 3 * _SHOWN
_GIVEN_DIGITS = 12  # all that anyone types, and none of the rounding of a conversion


class SweepColumn(NamedTuple):
    key: str  # in a DataFrame
    header: str  # on a page, with its unit
    cells: NDArray[Any]


class SweptRows(NamedTuple):
    """All that the table of a sweep holds beside its figures."""

    labels: Mapping[str, Sequence[str]]  # the columns of a table of rows that set no input
    values: Mapping[str, Array]
    units: Mapping[str, str | None]
    pandas_index: object
    shares: Mapping[str, Array]
    reasons: NDArray[np.object_]
    p: float | None

    def headers_of_given(self) -> list[str]:
        return [*self.labels, *(titled(name, self.units[name]) for name in self.values)]


class TabledSweep(Printable):
    """A base that lays out the figures of each kind of sweep."""

    @abstractmethod
    def _swept(self) -> SweptRows:
        """What varied from row to row, and why any row failed."""

    @abstractmethod
    def _figures(self) -> list[SweepColumn]:
        """The columns of results."""

    @abstractmethod
    def _rounded(self, figures: Sequence[float]) -> list[Cell]:
        """The cells for one row of the `_figures`."""

    @abstractmethod
    def __len__(self) -> int:
        """The number of rows."""

    def to_dataframe(self) -> Any:
        """A pandas DataFrame of the swept values, the figures, the shares and the reasons, on the rows' index."""
        columns = _told_apart([(column.key, column.cells) for column in _all_columns(self)])
        return pandas().DataFrame({str(key): cells for key, cells in columns.items()}, index=self._swept().pandas_index)

    def _findings(self) -> list[Part]:
        count = len(self)
        if count <= _MOST_SHOWN_WHOLE:
            return [rounded_rows(self, range(count)), summary_of(self)]
        ends = rounded_rows(self, [*range(_SHOWN), *range(count - _SHOWN, count)])
        gap = ["…"] * len(ends.headers)
        return [Table(ends.headers, [*ends.rows[:_SHOWN], gap, *ends.rows[_SHOWN:]]), summary_of(self)]


def rounded_rows(sweep: TabledSweep, rows: Sequence[int]) -> Table:
    """Some rows as they are shown: rounded, and without their shares."""
    swept, figures = sweep._swept(), sweep._figures()

    def line(row: int) -> list[Cell]:
        labels = [cells[row] for cells in swept.labels.values()]
        values = [number(float(array.flat[row]), _GIVEN_DIGITS) for array in swept.values.values()]
        reason: Any = swept.reasons.flat[row]
        if reason:
            return [*labels, *values, *[""] * len(figures), reason]
        return [*labels, *values, *sweep._rounded([float(column.cells.flat[row]) for column in figures]), ""]

    headers = [*swept.headers_of_given(), *(column.header for column in figures), phrase("reason")]
    return Table(headers, [line(row) for row in rows]).compact()


def columns_of(sweep: TabledSweep) -> dict[str, NDArray[Any]]:
    """All the columns with every digit, under their headers."""
    return _told_apart([(column.header, column.cells) for column in _all_columns(sweep)])


def summary_of(sweep: TabledSweep) -> str:
    p = sweep._swept().p
    if p is None:
        return phrase("{count:,} rows, with a fixed k", count=len(sweep))
    return phrase("{count:,} rows, p = {level}", count=len(sweep), level=Numeral(percent(p)))


def _all_columns(sweep: TabledSweep) -> list[SweepColumn]:
    swept = sweep._swept()
    given = [*((name, np.array(cells, object)) for name, cells in swept.labels.items()), *swept.values.items()]
    shares = [(phrase("share({name})", name=name), array) for name, array in swept.shares.items()]
    return [
        *(SweepColumn(name, header, cells) for (name, cells), header in zip(given, swept.headers_of_given())),
        *sweep._figures(),
        *(SweepColumn(header, header, array) for header, array in shares),
        SweepColumn("reason", phrase("reason"), swept.reasons),
    ]


def _told_apart(named: Sequence[tuple[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
    """Flat columns by name. A given one that is named like a later one, as an input k is, gives way."""
    columns: dict[str, NDArray[Any]] = {}
    for name, cells in reversed(named):
        while name in columns:
            name = phrase("{header} (given)", header=name)
        columns[name] = cells.ravel()
    return dict(reversed(columns.items()))
