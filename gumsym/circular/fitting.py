"""Johnson curves by least squares on their quantiles, for many samples at once.

Every family is Q(p) = m + s·T(z; a, c) with z = Φ⁻¹(p), which is continuous across their borders:

    S_U, c > 0:  k = √(a² + c),   T = sinh(kz)/k + 2a·(sinh(kz/2)/k)²
    S_B, c < 0:  k = √(a² - 2c),  T = w/(1 - a·w/2),  w = (2/k)·tanh(kz/2)

S_L is c = 0, and the normal law a = c = 0. The shape whose T(z) correlates best with the ordered readings wins.
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gumsym.numerics import Array

FREE_PARAMETERS = {"SN": 2, "SL": 3, "SB": 4, "SU": 4}  # by family

# The grid of shapes. One four times finer moves the median by 0.05 and the mode by 0.15 of their standard errors.
_A_STEP, _C_STEP = 0.04, 0.08
_LARGEST_A, _C_RANGE = 1.2, (-1.0, 2.5)
_STEEPEST_BOUNDED = math.sqrt(2)  # past this k an S_B curve has two modes
_STEEPEST_UNBOUNDED = 1.6  # past this k the tails of an S_U curve only chase single readings
# Shapes beyond these lie at the edge of the grid, where samples with two modes, coarse steps or an outlier end up.
_EDGE_BOUNDED, _EDGE_UNBOUNDED, _EDGE_A = 1.35, 1.55, 1.19
# A shape within a quarter step of the border between two families is on it.
_BORDER_A, _BORDER_C = _A_STEP / 4, _C_STEP / 4
_ZOOMS = (1, 1, 1 / 4, 1 / 16, 1 / 64)  # the reach of each refinement, in steps of the grid

_LEAST_K = 1e-9  # stands for 0, where T is z to all the digits of a float
_SLACK = 1e-12  # for the rounding of the grid's own points
_MOST_RANKS = 1000  # of a large sample; more move no parameter visibly
_MODE_SCORES = np.linspace(-4, 4, 401)

Shape = float | Array  # a parameter of one sample, or of many


def _steepness(a: Shape, c: Shape) -> Array:
    return np.asarray(np.maximum(np.sqrt(a * a + np.where(c < 0, -2 * c, c)), _LEAST_K))


def _transform(z: Array, a: Shape, c: Shape) -> Array:
    k = _steepness(a, c)
    w = 2 / k * np.tanh(k * z / 2)
    return np.where(c < 0, w / (1 - a * w / 2), np.sinh(k * z) / k + 2 * a * (np.sinh(k * z / 2) / k) ** 2)


def _log_density(z: Array, a: Shape, c: Shape) -> Array:
    """ln of exp(-z²/2)/T′(z)."""
    k = _steepness(a, c)
    bounded = (np.cosh(k * z / 2) - a / k * np.sinh(k * z / 2)) ** -2
    unbounded = np.cosh(k * z) + a / k * np.sinh(k * z)
    return np.asarray(-z * z / 2 - np.log(np.where(c < 0, bounded, unbounded)))


class JohnsonFit(NamedTuple):
    """The parameters of one sample. `m` is the median."""

    m: float
    s: float
    a: float
    c: float

    def at(self, z: Array) -> Array:
        return self.m + self.s * _transform(z, self.a, self.c)

    @property
    def mode(self) -> float:
        return float(JohnsonFits(*np.array(self)[:, None]).modes[0])

    @property
    def at_edge(self) -> bool:
        """Whether the data pull towards a shape that is not allowed."""
        steepest = _EDGE_BOUNDED if self.c < 0 else _EDGE_UNBOUNDED
        return bool(_steepness(self.a, self.c) > steepest or abs(self.a) > _EDGE_A)


class JohnsonFits(NamedTuple):
    """The parameters of many samples, each as in `JohnsonFit`."""

    m: Array
    s: Array
    a: Array
    c: Array

    @property
    def modes(self) -> Array:
        """The best of a grid of scores, refined by the parabola through it and its neighbours."""
        best = _log_density(_MODE_SCORES, self.a[:, None], self.c[:, None]).argmax(axis=1)
        z, step = _MODE_SCORES[best], _MODE_SCORES[1] - _MODE_SCORES[0]
        before, here, after = (_log_density(z + shift, self.a, self.c) for shift in (-step, 0, step))
        vertex = (after - before) / 2 / np.maximum(2 * here - before - after, _SLACK)
        return self.m + self.s * _transform(z + step * np.clip(vertex, -1, 1), self.a, self.c)


def _allowed(a_values: Array, c_values: Array, family: str | None = None) -> tuple[Array, Array]:
    """The pairs of a grid that are kept, moved into the family if there is one."""
    if family in ("SL", "SN"):
        c_values = np.zeros(1)
        a_values = np.zeros(1) if family == "SN" else np.copysign(np.maximum(np.abs(a_values), _BORDER_A), a_values)
    elif family:
        c_values = np.unique(np.maximum(c_values, _BORDER_C) if family == "SU" else np.minimum(c_values, -_BORDER_C))
    a, c = (axis.ravel() for axis in np.meshgrid(a_values, c_values))
    steepest = np.where(c < 0, _STEEPEST_BOUNDED, _STEEPEST_UNBOUNDED)
    kept = (_steepness(a, c) <= steepest + _SLACK) & (np.abs(a) <= _LARGEST_A + _SLACK)
    return a[kept], c[kept]


@cache
def _grid(family: str | None) -> tuple[Array, Array]:
    a_values = np.linspace(-_LARGEST_A, _LARGEST_A, round(2 * _LARGEST_A / _A_STEP) + 1)
    return _allowed(a_values, np.arange(*_C_RANGE, _C_STEP), family)


class _Shapes(NamedTuple):
    """Curves T(z) at the scores of the ranks, each centred and of length 1, so that a product is a correlation."""

    a: Array
    c: Array
    means: Array
    norms: Array
    directions: Array

    @staticmethod
    def of(n: int, a: Array, c: Array) -> "_Shapes":
        scores = special.ndtri((_ranks(n) + 5 / 8) / (n + 1 / 4))  # Blom's, for ranks from 0
        curves = _transform(scores, a[:, None], c[:, None])
        centred = curves - curves.mean(axis=1, keepdims=True)
        norms = np.linalg.norm(centred, axis=1)
        return _Shapes(a, c, curves.mean(axis=1), norms, centred / norms[:, None])

    def fit_rows(self, ordered: Array) -> JohnsonFits:
        thinned = ordered[:, _ranks(ordered.shape[1])]
        products = thinned @ self.directions.T
        best = products.argmax(axis=1)
        s = products.max(axis=1) / self.norms[best]
        return JohnsonFits(thinned.mean(axis=1) - s * self.means[best], s, self.a[best], self.c[best])

    def fit(self, ordered: Array) -> JohnsonFit:
        return JohnsonFit(*(float(parameter[0]) for parameter in self.fit_rows(ordered[None])))


def _ranks(n: int) -> NDArray[np.intp]:
    """All of them, or in a large sample the middles of equal slices."""
    return ((np.arange(min(n, _MOST_RANKS)) + 0.5) * max(n / _MOST_RANKS, 1)).astype(np.intp)


@lru_cache(maxsize=4)
def _grid_shapes(n: int, family: str | None) -> _Shapes:
    return _Shapes.of(n, *_grid(family))


def fit_rows(ordered: Array) -> JohnsonFits:
    """The best shape of the grid for each row of ordered readings: one matrix product."""
    return _grid_shapes(ordered.shape[1], None).fit_rows(ordered)


def fit_finely(ordered: Array, family: str | None = None) -> JohnsonFit:
    """One sample, refined beyond the grid. Unless it is held to a family, a shape on a border is the simpler law."""
    fit = _refined(ordered, _grid_shapes(len(ordered), family).fit(ordered), family)
    if family is None and abs(fit.c) < _BORDER_C:
        fit = _refined(ordered, fit, "SL")
        if abs(fit.a) <= _BORDER_A:
            fit = _refined(ordered, fit, "SN")
    return fit


def _refined(ordered: Array, fit: JohnsonFit, family: str | None) -> JohnsonFit:
    for zoom in _ZOOMS:
        around = np.linspace(-zoom, zoom, 9)
        shapes = _allowed(fit.a + around * _A_STEP, fit.c + around * _C_STEP, family)
        fit = _Shapes.of(len(ordered), *shapes).fit(ordered)
    return fit


def is_on_border(fit: JohnsonFit) -> bool:
    """Whether a fit that was held to a family would have left it."""
    return abs(fit.c) == _BORDER_C or (not fit.c and abs(fit.a) == _BORDER_A)


class JohnsonParameters(NamedTuple):
    """Those of z = γ + δ·g((x - ξ)/λ). For S_L, λ has the sign of the skewness."""

    family: str
    gamma: float
    delta: float
    xi: float
    width: float


def usual_parameters(fit: JohnsonFit) -> JohnsonParameters:
    m, s, a, c = fit
    k = float(_steepness(a, c))
    if not a and not c:
        return JohnsonParameters("SN", 0.0, 1.0, m, s)
    if not c:
        return JohnsonParameters("SL", 0.0, 1 / k, m - s / a, s / a)
    tau = a / k
    if c > 0:
        return JohnsonParameters("SU", -math.atanh(tau) / k, 1 / k, m - s * tau / k, s * math.sqrt(1 - tau * tau) / k)
    return JohnsonParameters("SB", 2 * math.atanh(tau) / k, 1 / k, m - 2 * s / (k + a), 4 * s * k / (k * k - a * a))
