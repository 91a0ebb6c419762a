"""The covariance of a complex quantity, its degrees of freedom, and its coverage ellipse (JCGM 102 6.5).

The covariance matrix is V = Σ vᵢ, with one term for each independent source or joint sample. By Willink and Hall
(Metrologia 39, 361), with g(v) = 2v₁₁² + v₁₁v₂₂ + v₁₂² + 2v₂₂²,

    dof = g(V) / Σ g(vᵢ)/dofᵢ

It is written once, for the floats of a quantity and the arrays of a sweep.
"""

import math
from collections.abc import Hashable, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumsym.numerics import Array
from gumsym.quantities.combination import WHOLE_DOF, times_correlation_matrix
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.sources import Source

Terms = Mapping[Source, Array | float]  # what each source adds to one part

FLAT = 1e-7  # of the major axis: a minor one below this is the root of a rounding in the covariance matrix


class Spread(NamedTuple):
    """What the two parts have together, beyond the u of each."""

    r: Array
    dof: Array


def spread_of(real: Terms, imag: Terms) -> Spread:
    """Where a part is exact, r is 0."""
    sources = {**real, **imag}
    with np.errstate(all="ignore"):
        largest = reduce(np.maximum, map(np.abs, [*real.values(), *imag.values()]), np.zeros(()))
        scale = np.where(largest > 0, largest, 1.0)
        x, y = ({source: terms.get(source, 0.0) / scale for source in sources} for terms in (real, imag))
        groups = _terms_by_group(x, y)
        xx, xy, yy = _total(list(groups.values()))
        r = np.where(xx * yy > 0, xy / np.sqrt(xx * yy), 0.0)
        return Spread(np.clip(r, -1, 1), _willink_hall(groups))


def _terms_by_group(x: Mapping[Source, Any], y: Mapping[Source, Any]) -> dict[tuple[Hashable, float | None], Array]:
    """v₁₁, v₁₂ and v₂₂ of each group, by the group and its dof. A second-order term has no part in the dof."""
    with_x, with_y = times_correlation_matrix(x), times_correlation_matrix(y)
    groups: dict[tuple[Hashable, float | None], list[Any]] = {}
    for source in x:
        crossed = (x[source] * with_y[source] + y[source] * with_x[source]) / 2
        key = source.sample or source.identity, None if source.second_order else source.dof
        groups.setdefault(key, []).append((x[source] * with_x[source], crossed, y[source] * with_y[source]))
    return {key: _total(terms) for key, terms in groups.items()}


def _total(terms: list[Any]) -> Any:
    return [sum((term[place] for term in terms), np.zeros(())) for place in range(3)]


def _willink_hall(groups: Mapping[tuple[Hashable, float | None], Array]) -> Array:
    linear = [(term, dof) for (_, dof), term in groups.items() if dof]
    doubt = sum((_g(*term) / dof for term, dof in linear), np.zeros(()))
    dof = np.where(doubt > 0, _g(*_total([term for term, _ in linear])) / doubt, np.inf)
    dof = np.where(np.abs(dof - np.round(dof)) < WHOLE_DOF * dof, np.round(dof), dof)
    # As for a real quantity, declared correlations that nearly cancel must not take the dof towards 0.
    return np.asarray(np.maximum(dof, min([1.0, *(own for _, own in linear)])))


def _g(xx: Array, xy: Array, yy: Array) -> Array:
    return 2 * xx * xx + xx * yy + xy * xy + 2 * yy * yy


def ellipse_factors(coverage: Coverage, dof: Array | float) -> Array:
    """k² = ν·((1 - p)^(-2/(ν - 1)) - 1), which is Hotelling's T² in two dimensions. It is infinite for ν ≤ 1."""
    if coverage.p is None:
        return np.full(np.shape(dof), coverage.k)
    dof = np.floor(dof) if coverage.truncate_dof else np.asarray(dof, float)
    at_infinity = -2 * math.log1p(-coverage.p)
    with np.errstate(all="ignore"):
        squared = np.where(np.isinf(dof), at_infinity, dof * np.expm1(at_infinity / (dof - 1)))
        return np.asarray(np.sqrt(np.where(dof <= 1, np.inf, squared)))


def ellipse_coverage(k: float, dof: float) -> float:
    """The probability that the ellipse with this k covers."""
    if dof == math.inf:
        return -math.expm1(-k * k / 2)
    return max(1 - math.pow(1 + k * k / dof, -(dof - 1) / 2), 0.0)


class Ellipse(NamedTuple):
    """Its semi-axes, and the angle from the real axis to the major one, in radians."""

    centre: complex
    major: float
    minor: float
    angle: float

    @classmethod
    def of(cls, centre: complex, u: tuple[float, float], r: float, k: float = 1.0) -> "Ellipse":
        """The points within k of the centre, by the covariance that u and r make."""
        scale = max(u)
        if not scale:
            return cls(centre, 0.0, 0.0, 0.0)
        x, y = u[0] / scale, u[1] / scale
        half_difference = (x * x - y * y) / 2
        major = math.sqrt((x * x + y * y) / 2 + math.hypot(half_difference, r * x * y))
        unexplained = math.sqrt(1 - r * r)
        minor = x * y * unexplained / major if unexplained > FLAT else 0.0
        angle = math.atan2(r * x * y, half_difference) / 2
        return cls(centre, k * scale * major, minor and k * scale * minor, angle)

    def distances(self, points: complex | NDArray[np.complex128]) -> Array:
        """Of complex numbers from the centre, with 1 on the ellipse. A flat one is as thick as its rounding."""
        turned = (np.asarray(points) - self.centre) * np.exp(-1j * self.angle)
        rounding = 4 * math.ulp(abs(self.centre))
        major, minor = max(self.major, rounding), max(self.minor or FLAT * self.major, rounding)
        with np.errstate(over="ignore"):
            return np.asarray(np.hypot(turned.real / major, turned.imag / minor))

    def outline(self, count: int = 361) -> Any:
        """Points on it, as complex numbers."""
        angles = np.linspace(0, math.tau, count)
        return self.centre + (self.major * np.cos(angles) + 1j * self.minor * np.sin(angles)) * np.exp(1j * self.angle)
