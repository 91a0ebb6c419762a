"""Coverage factors from the t law (GUM G.3, G.4)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.special import cython_special as scalar

from gumsym.arguments import positive, probability
from gumsym.errors import InputError, flag
from gumsym.numerics import Array


def t_factor(p: float, dof: float) -> float:
    """t_p(ν) of GUM table G.2."""
    return -float(scalar.stdtrit(float(dof), (1 - p) / 2) if dof < 1e15 else scalar.ndtri((1 - p) / 2))


def t_coverage(k: Any, dof: Any) -> Any:
    """The probability that ±k·u covers."""
    return 1 - 2 * special.stdtr(np.minimum(dof, 1e15), -k)


def t_factors(p: float, dof: Array) -> Array:
    """For many dof at once. The quantile is slow, and smooth in 1/ν: a checked polynomial stands in for it."""

    def exact(inverse: Array) -> Array:
        return np.asarray(-special.stdtrit(1 / np.maximum(inverse, 1e-15), (1 - p) / 2))

    inverse = 1 / dof
    low, high = inverse.min(initial=np.inf), inverse.max(initial=0)
    if high - low <= 1e-15:
        return np.full(dof.shape, t_factor(p, dof.max(initial=0.1)))
    if dof.size > 500:
        curve = np.polynomial.Chebyshev.interpolate(lambda x: np.log(exact(x)), 40, (low, high)).trim(1e-15)
        trial = np.linspace(low, high, 67)
        if np.allclose(np.exp(curve(trial)), exact(trial), rtol=1e-12, atol=0):
            return np.asarray(np.exp(curve(inverse)))
    return exact(inverse)


@dataclass(frozen=True)
class Coverage:
    """How k is chosen: from a probability `p`, or fixed."""

    p: float | None = 0.95
    k: float | None = None
    truncate_dof: bool = False

    @staticmethod
    def of(p: Any, k: Any, truncate_dof: bool = False) -> "Coverage":
        if p is k is None and truncate_dof is False:
            return _USUAL
        if k is None:
            return Coverage(probability("p", 0.95 if p is None else p), None, flag("truncate_dof", truncate_dof))
        if p is not None:
            raise InputError(f"give p or k, not both; got p = {p} and k = {k}")
        return Coverage(None, positive("k", k))

    def factor(self, dof: float) -> float:
        if self.p is None:
            return self.k or 0.0
        return t_factor(self.p, float(_truncated(dof)) if self.truncate_dof else dof)

    def factors(self, dof: Array) -> Array:
        if self.p is None:
            return np.full(dof.shape, self.k)
        return t_factors(self.p, _truncated(dof) if self.truncate_dof else dof)


_USUAL = Coverage()


def _truncated(dof: Any) -> Any:
    """To the next lower integer (GUM G.4.1), where 3.9999999999 is 4."""
    return np.where(dof < 1, dof, np.floor(dof * (1 + 1e-9)))
