"""The linear algebra under every fit: weights as a whitening, and the QR decomposition of the slopes.

No variance and no normal equation is formed, so the data may be of any size that floats hold.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gumsym.numerics import Array

# Of the slopes, once each column has length 1. NIST's hardest set, Filip, has 5e9; two parameters that are truly one
# give 1e15 or more.
_WORST_CONDITION = 1e12
_INVOLVED = 1e-3  # of the largest entry of a null vector: a parameter with less takes no part in it


@dataclass(frozen=True)
class Whitening:
    """The W that makes errors independent with u = 1, so that WᵀW is the inverse of their covariance.

    It divides by `sds`, and then stretches by `factors` along some orthonormal `directions`. An error that all the
    points share is one such direction, and so needs no n×n matrix.
    """

    sds: Array
    directions: Array | None = None
    factors: Array | None = None

    def __call__(self, rows: Array) -> Array:
        return self._stretched(self._divided(rows), 1)

    def transposed(self, rows: Array) -> Array:
        return self._divided(self._stretched(rows, 1))

    def unstretched(self, rows: Array) -> Array:
        """Whitened errors as they are in units of `sds`, with their correlations."""
        return self._stretched(rows, -1)

    def _divided(self, rows: Array) -> Array:
        return np.asarray((rows.T / self.sds).T)

    def _stretched(self, rows: Array, power: int) -> Array:
        if self.directions is None or self.factors is None:
            return rows
        along = self.directions.T @ rows
        return rows + self.directions @ (along.T * (self.factors**power - 1)).T


def lengths(columns: Array) -> Array:
    """The root of the sum of squares of each column, at any scale."""
    largest = np.abs(columns).max(axis=0)
    divisors = np.where(largest > 0, largest, 1.0)
    scaled = columns / divisors
    return np.asarray(largest * np.sqrt(np.einsum("ij,ij->j", scaled, scaled)))


def finite_or_zero(slopes: Array) -> Array:
    """A point where a slope has no finite value is taken to say nothing of it."""
    return np.nan_to_num(slopes, posinf=0.0, neginf=0.0)


def scale_of(values: Array) -> float:
    """A power of 2 near the largest of the values, which divides them without rounding."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0)) or 1.0
    return math.ldexp(1.0, math.frexp(largest)[1] - 1)


class Decomposition:
    """Whitened slopes J, with a row for each point and a column for each parameter, as Q·R·diag(scales)."""

    def __init__(self, slopes: Array) -> None:
        self.sizes = lengths(slopes)
        self._scales = np.where(self.sizes > 0, self.sizes, 1.0)
        q, self._r = np.linalg.qr(slopes / self._scales)
        self.q = np.asfortranarray(q)  # whose long columns are then quick to multiply
        self._left, self._singular, self._right = np.linalg.svd(self._r)
        self._is_resolved = self._singular > self._singular[0] / _WORST_CONDITION

    @property
    def condition(self) -> float:
        return float(self._singular[0] / self._singular[-1])

    @property
    def confounded(self) -> list[int]:
        """The parameters that can change, alone or together, with no effect on the curve."""
        null = np.abs(self._right[~self._is_resolved]).max(axis=0, initial=0)
        return [int(place) for place in np.flatnonzero(null > _INVOLVED * null.max())]

    @cached_property
    def root(self) -> Array:
        """The F with F·Fᵀ = (JᵀJ)⁻¹. What the points leave open is left at zero."""
        if self._is_resolved.all():
            inverse = np.linalg.inv(self._r)  # which keeps the triangle, and more digits than the SVD
        else:
            kept = self._is_resolved
            inverse = (self._right[kept].T / self._singular[kept]) @ self._left[:, kept].T
        return np.asarray(inverse / self._scales[:, None])

    @cached_property
    def leverages(self) -> Array:
        """The part that each point has in the curve at that point."""
        return np.asarray(np.einsum("ij,ij->i", self.q, self.q))

    def solve(self, target: Array) -> Array:
        """The b that brings J·b nearest to the target."""
        return np.asarray(self.root @ (self.q.T @ target))

    def remainder(self, rows: Array) -> Array:
        """What no change of the parameters can explain."""
        return np.asarray(rows - self.q @ (self.q.T @ rows))
