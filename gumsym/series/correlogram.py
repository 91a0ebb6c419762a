"""The autocorrelation function of readings taken at even intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import special

from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import Cell, Number, Table, facts, number
from gumsym.errors import InputError
from gumsym.inputs.correlated_readings import correlation_by_lag, effective_size
from gumsym.inputs.readings import read_data
from gumsym.inputs.type_a import wrap_notices
from gumsym.notices import Notice, issue
from gumsym.numerics import Array
from gumsym.phrases import Numeral, phrase

_LAGS_PRINTED = 10


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Autocorrelation(Record):
    """`r` by lag, from lag 0; the result itself is indexed as that array is.

    The `n` readings are worth `effective` independent ones. Were they independent, 95 % of the r would lie within
    ± `limit`.
    """

    n: int
    effective: float
    limit: float
    r: Array
    notices: tuple[Notice, ...]

    @overload
    def __getitem__(self, lag: int) -> float: ...
    @overload
    def __getitem__(self, lag: slice) -> Array: ...
    def __getitem__(self, lag: int | slice) -> float | Array:
        found = self.r[lag]
        return found if isinstance(found, np.ndarray) else float(found)

    def __len__(self) -> int:
        return len(self.r)

    def __iter__(self) -> Iterator[float]:
        return map(float, self.r)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.r, dtype)

    def _findings(self) -> list[Part]:
        lines = [
            (phrase("Readings"), phrase("{count:,}", count=self.n)),
            (phrase("Worth as independent readings"), phrase("{count:,}", count=round(self.effective))),
            (phrase("95 % limit of r for independent readings"), figure(self.limit, 2)),
        ]
        first = enumerate(self.r[1 : _LAGS_PRINTED + 1].tolist(), 1)
        rows: list[list[Cell]] = [[number(lag), Number(r, Numeral(f"{r:z.3f}"))] for lag, r in first]
        return [facts(lines), Table([phrase("Lag"), "r"], rows)]


def autocorrelation(data: object, *, unit: object = None) -> Autocorrelation:
    """rₖ = Σ dᵢ·dᵢ₊ₖ / Σ dᵢ² for each lag k from 0 to n - 1, where d are the deviations from the mean."""
    read = read_data(data, unit, least=2)
    if not read.sd:
        raise InputError(f"all {len(read)} readings are {read.mean:g}, so they have no autocorrelation")
    r = correlation_by_lag(read.deviations)
    notices = (*read.notices, *wrap_notices(np.ptp(read.offsets), read.unit))
    issue(notices)
    limit = float(special.ndtri(0.975) / np.sqrt(len(read)))
    return Autocorrelation(n=len(read), effective=effective_size(r), limit=limit, r=r, notices=notices)
