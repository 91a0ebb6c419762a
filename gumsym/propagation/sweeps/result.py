"""The result of a sweep."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gumsym.display.results import plain_data
from gumsym.display.tables import Cell, degrees, estimate, number, titled
from gumsym.notices import Notice
from gumsym.numerics import Array, Mask
from gumsym.phrases import phrase
from gumsym.propagation.sweeps.layout import SweepColumn, SweptRows, TabledSweep

_FIGURES = ("value", "u", "dof", "k", "U")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sweep(TabledSweep):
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

    def _swept(self) -> SweptRows:
        return SweptRows(self._labels, self.values, self._units, self._index, self.shares, self.reasons, self.p)

    def _figures(self) -> list[SweepColumn]:
        return [
            SweepColumn("value", titled(self.name, self.unit), self.value),
            SweepColumn("u", titled("u", self.unit), self.u),
            SweepColumn("dof", phrase("dof"), self.dof),
            SweepColumn("k", "k", self.k),
            SweepColumn("U", titled("U", self.unit), self.U),
        ]

    def _rounded(self, figures: Sequence[float]) -> list[Cell]:
        value, u, dof, k, U = figures
        return [estimate(value, u), number(u, 3), degrees(dof), number(k, 3), number(U, 3)]

    def __repr__(self) -> str:
        return f"<Sweep of '{self.name}' over {len(self):,} rows>"


def input_units(sweep: Sweep) -> Mapping[str, str | None]:
    """The unit of each array in `values`."""
    return sweep._units
