"""Johnson curves by least squares on their quantiles, for many samples at once.

Every family is Q(p) = m + s·T(z; a, c) with z = Φ⁻¹(p), which is continuous across their borders:

    S_U, c > 0:  k = √(a² + c),   T = sinh(kz)/k + 2a·(sinh(kz/2)/k)²
    S_B, c < 0:  k = √(a² - 2c),  T = w/(1 - a·w/2),  w = (2/k)·tanh(kz/2)

S_L is c = 0, and the normal law a = c = 0. The shape whose T(z) correlates best with the ordered readings wins.
"""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from gumsym.numerics import Array

_STEPS = 0.04, 0.08  # of the grid, in a and c
_MOST_RANKS = 1000
_MODE_SCORES = np.linspace(-4, 4, 401)


def steepness(a: Any, c: Any) -> Any:
    return np.maximum(np.sqrt(a * a + np.where(c < 0, -2 * c, c)), 1e-9)


def transform(z: Any, a: Any, c: Any) -> Any:
    k = steepness(a, c)
    w = 2 / k * np.tanh(k * z / 2)
    return np.where(c < 0, w / (1 - a * w / 2), np.sinh(k * z) / k + 2 * a * (np.sinh(k * z / 2) / k) ** 2)


def _log_density(z: Any, a: Any, c: Any) -> Any:
    k = steepness(a, c)
    bounded = (np.cosh(k * z / 2) - a / k * np.sinh(k * z / 2)) ** -2
    return -z * z / 2 - np.log(np.where(c < 0, bounded, np.cosh(k * z) + a / k * np.sinh(k * z)))


class Fit(NamedTuple):
    """Numbers for one sample, or arrays for many. `m` is the median."""

    m: Any
    s: Any
    a: Any
    c: Any

    def at(self, z: Any) -> Any:
        return self.m + self.s * transform(z, self.a, self.c)

    @property
    def mode(self) -> Any:
        """The best of a grid of scores, refined by the parabola through it and its neighbours."""
        best = _log_density(_MODE_SCORES, *(np.asarray(x)[..., None] for x in (self.a, self.c))).argmax(axis=-1)
        z, step = _MODE_SCORES[best], _MODE_SCORES[1] - _MODE_SCORES[0]
        before, here, after = (_log_density(z + shift, self.a, self.c) for shift in (-step, 0, step))
        return self.at(z + step * np.clip((after - before) / 2 / np.maximum(2 * here - before - after, 1e-12), -1, 1))

    @property
    def at_edge(self) -> bool:
        """Whether the data pull towards a shape that is not allowed."""
        return bool(steepness(self.a, self.c) > (1.35 if self.c < 0 else 1.55) or abs(self.a) > 1.19)


def _allowed(a: Array, c: Array) -> tuple[Array, Array]:
    """The pairs of a grid that are kept. Past k = √2 an S_B curve would have two modes."""
    a, c = (axis.ravel() for axis in np.meshgrid(a, c))
    kept = (steepness(a, c) <= np.where(c < 0, math.sqrt(2), 1.6) + 1e-12) & (np.abs(a) <= 1.2 + 1e-12)
    return a[kept], c[kept]


@cache
def _grid() -> tuple[Array, Array]:
    return _allowed(np.linspace(-1.2, 1.2, 61), np.arange(-1, 2.5, _STEPS[1]))


class _Shapes(NamedTuple):
    a: Array
    c: Array
    means: Array
    norms: Array
    directions: Array

    @staticmethod
    def of(n: int, a: Array, c: Array) -> "_Shapes":
        curves = transform(special.ndtri((_ranks(n) + 5 / 8) / (n + 1 / 4)), a[:, None], c[:, None])
        centred = curves - curves.mean(axis=1, keepdims=True)
        norms = np.linalg.norm(centred, axis=1)
        return _Shapes(a, c, curves.mean(axis=1), norms, centred / norms[:, None])

    def fit(self, ordered: Array) -> Fit:
        thinned = ordered[..., _ranks(ordered.shape[-1])]
        products = thinned @ self.directions.T
        best = products.argmax(axis=-1)
        s = products.max(axis=-1) / self.norms[best]
        return Fit(thinned.mean(axis=-1) - s * self.means[best], s, self.a[best], self.c[best])


def _ranks(n: int) -> Any:
    """All of them, or in a large sample the middles of equal slices."""
    return ((np.arange(min(n, _MOST_RANKS)) + 0.5) * max(n / _MOST_RANKS, 1)).astype(int)


@lru_cache(maxsize=4)
def _grid_shapes(n: int) -> _Shapes:
    return _Shapes.of(n, *_grid())


def fit_rows(ordered: Array) -> Fit:
    """The best shape of the grid for each row of ordered readings: one matrix product."""
    return _grid_shapes(ordered.shape[-1]).fit(ordered)


def fit_finely(ordered: Array) -> Fit:
    """One sample, refined beyond the grid. A shape within a quarter step of S_L or of the normal law is that law."""

    def refined(fit: Fit, free: float) -> Fit:
        for zoom in (1, 1, 1 / 4, 1 / 16, 1 / 64):
            around = np.linspace(-zoom, zoom, 9)
            shapes = _allowed(fit.a + around * _STEPS[0], np.unique(free * (fit.c + around * _STEPS[1])))
            fit = _Shapes.of(len(ordered), *shapes).fit(ordered)
        return fit

    fit = refined(fit_rows(ordered), 1.0)
    if abs(fit.c) < _STEPS[1] / 4:
        fit = refined(fit, 0.0)
        if abs(fit.a) < _STEPS[0] / 4:
            fit = _Shapes.of(len(ordered), np.zeros(1), np.zeros(1)).fit(ordered)
    return Fit(*map(float, fit))


def usual_parameters(fit: Fit) -> tuple[str, float, float, float, float]:
    """The family, γ, δ, ξ and λ of z = γ + δ·g((x - ξ)/λ). For S_L, λ has the sign of the skewness."""
    m, s, a, c = fit
    k = float(steepness(a, c))
    if c == 0:
        return ("SL", 0.0, 1 / k, m - s / a, s / a) if a else ("SN", 0.0, 1.0, m, s)
    tau = a / k
    if c > 0:
        return "SU", -math.atanh(tau) / k, 1 / k, m - s * tau / k, s * math.sqrt(1 - tau * tau) / k
    return "SB", 2 * math.atanh(tau) / k, 1 / k, m - 2 * s / (k + a), 4 * s * k / (k * k - a * a)
