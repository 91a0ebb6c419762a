"""Coverage factors from the t law (GUM G.3, G.4)."""

from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.special import cython_special

from gumsym.arguments import positive, probability
from gumsym.errors import InputError, flag
from gumsym.numerics import Array, Figures

USUAL_P = 0.95  # wherever no p is given

NORMAL_DOF = 1e15  # from here on the t law is the normal one to the last digit of a float
_NEARLY_WHOLE = 1e-9  # relatively: 3.9999999999 dof are truncated to 4

# The polynomial that stands in for the quantile. Fitting and checking it costs about a hundred quantiles.
_FEWEST_FOR_POLYNOMIAL = 500
_DEGREE = 40
_CHECKED_POINTS = 67  # evenly spaced, so that they fall between the nodes
_POLYNOMIAL_ERROR = 1e-12


def t_factor(p: float, dof: float) -> float:
    """t_p(ν) of GUM table G.2."""
    tail = (1 - p) / 2
    if dof < NORMAL_DOF:
        return -float(cython_special.stdtrit(float(dof), tail))
    return -float(cython_special.ndtri(tail))


def t_coverage(k: Figures, dof: Figures) -> Figures:
    """The probability that ±k·u covers."""
    covered: Figures = 1 - 2 * special.stdtr(np.minimum(dof, NORMAL_DOF), -k)
    return covered


def t_factors(p: float, dof: Array) -> Array:
    """For many dof at once. The quantile is slow, and smooth in 1/ν: a checked polynomial stands in for it."""

    def exact(inverse: Array) -> Array:
        return np.asarray(-special.stdtrit(1 / np.maximum(inverse, 1 / NORMAL_DOF), (1 - p) / 2))

    inverse = 1 / dof
    low, high = inverse.min(initial=np.inf), inverse.max(initial=0)
    if high - low <= 1 / NORMAL_DOF:
        return np.full(dof.shape, t_factor(p, dof.max(initial=0.1)))
    if dof.size > _FEWEST_FOR_POLYNOMIAL:
        curve = np.polynomial.Chebyshev.interpolate(lambda x: np.log(exact(x)), _DEGREE, (low, high))
        curve = curve.trim(_POLYNOMIAL_ERROR / 1000)
        trial = np.linspace(low, high, _CHECKED_POINTS)
        if np.allclose(np.exp(curve(trial)), exact(trial), rtol=_POLYNOMIAL_ERROR, atol=0):
            return np.asarray(np.exp(curve(inverse)))
    return exact(inverse)


@dataclass(frozen=True)
class Coverage:
    """How k is chosen: from a probability `p`, or fixed."""

    p: float | None = USUAL_P
    k: float | None = None
    truncate_dof: bool = False

    @staticmethod
    def of(p: object, k: object, truncate_dof: bool = False) -> "Coverage":
        """From the user's arguments."""
        if p is None and k is None and truncate_dof is False:
            return _USUAL
        if k is None:
            return Coverage(probability("p", USUAL_P if p is None else p), None, flag("truncate_dof", truncate_dof))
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


def _truncated(dof: float | Array) -> Array:
    """To the next lower integer (GUM G.4.1). Less than 1 stays as it is."""
    return np.where(dof < 1, dof, np.floor(dof * (1 + _NEARLY_WHOLE)))
