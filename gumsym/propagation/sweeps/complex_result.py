"""The result of a sweep of a complex output."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gumsym.display.results import plain_data
from gumsym.display.tables import Cell, degrees, estimate, number, titled
from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.notices import Notice
from gumsym.numerics import Array, Mask
from gumsym.phrases import phrase
from gumsym.propagation.sweeps.layout import SweepColumn, SweptRows, TabledSweep
from gumsym.propagation.sweeps.result import Sweep

ComplexArray = NDArray[np.complex128]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ComplexSweep(TabledSweep):
    """The figures of a complex budget as arrays, one element a row. They are NaN in a row that is not `valid`.

    `real` and `imag` are the sweeps of the parts. `r` is their correlation, and `dof` and `k` are of the ellipse.
    """

    real: Sweep
    imag: Sweep
    r: Array
    dof: Array
    k: Array
    notices: tuple[Notice, ...]

    @property
    def name(self) -> str:
        return complex_name(self.real.name)

    @property
    def unit(self) -> str | None:
        return self.real.unit

    @property
    def p(self) -> float | None:
        return self.real.p

    @cached_property
    def value(self) -> ComplexArray:
        return np.asarray(self.real.value + 1j * self.imag.value, np.complex128)

    @property
    def u(self) -> tuple[Array, Array]:
        """Of the real and of the imaginary part."""
        return self.real.u, self.imag.u

    @cached_property
    def covariance(self) -> Array:
        """A 2×2 matrix for each row, on the last two axes."""
        x, y = self.u
        crossed = self.r * x * y
        return np.stack([np.stack([x * x, crossed], -1), np.stack([crossed, y * y], -1)], -2)

    @cached_property
    def shares(self) -> Mapping[str, Array]:
        """Each input's part of the sum of the two variances."""
        size = np.hypot(*self.u)
        x, y = (u / np.where(size == 0, 1.0, size) for u in self.u)
        return {name: x * x * share + y * y * self.imag.shares[name] for name, share in self.real.shares.items()}

    @property
    def values(self) -> Mapping[str, Array]:
        """As swept, each in the unit of its input. A complex `z` is there as `z.real` and `z.imag`."""
        return self.real.values

    @property
    def valid(self) -> Mask:
        return self.real.valid & self.imag.valid

    @cached_property
    def reasons(self) -> NDArray[np.object_]:
        """Why each row could not be evaluated; empty text for the others."""
        return np.where(self.real.valid, self.imag.reasons, self.real.reasons)

    def __len__(self) -> int:
        return len(self.real)

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON, where NaN and an infinite dof are None."""
        figures = {key: plain_data(getattr(self, key).ravel()) for key in ("r", "dof", "k")}
        return figures | {
            key: plain_data(getattr(self, key)) for key in ("name", "unit", "p", "real", "imag", "notices")
        }

    def _swept(self) -> SweptRows:
        return self.real._swept()._replace(shares=self.shares, reasons=self.reasons)

    def _figures(self) -> list[SweepColumn]:
        real, imag = part_names(self.name)
        of_parts = {real: self.real.value, imag: self.imag.value, f"u({real})": self.real.u, f"u({imag})": self.imag.u}
        return [
            *(SweepColumn(name, titled(name, self.unit), array) for name, array in of_parts.items()),
            SweepColumn("r", "r", self.r),
            SweepColumn("dof", phrase("dof"), self.dof),
            SweepColumn("k", "k", self.k),
        ]

    def _rounded(self, figures: Sequence[float]) -> list[Cell]:
        x, y, u_x, u_y, r, dof, k = figures
        parts = [estimate(x, u_x), estimate(y, u_y), number(u_x, 3), number(u_y, 3)]
        return [*parts, number(round(r, 3), 3), degrees(dof), number(k, 3)]

    def __repr__(self) -> str:
        return f"<ComplexSweep of '{self.name}' over {len(self):,} rows>"
