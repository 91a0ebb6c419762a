"""The weighted mean of results, and the spread τ between them that their uncertainties do not explain.

All is generalised least squares on a covariance matrix, which for independent results gives the usual sums.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import linalg

from gumsym.numerics import Array

_PRECISION = 1e-14  # of τ, relative to the least u


class WeightedMean(NamedTuple):
    value: float
    weights: Array  # they sum to 1
    chi_squared: float


def weighted_mean(x: Array, covariance: Array, tau: float = 0.0) -> WeightedMean:
    """With τ² added to each variance."""
    factor = linalg.cho_factor(covariance + tau**2 * np.eye(len(x)))
    weights = linalg.cho_solve(factor, np.ones(len(x)))
    weights /= weights.sum()
    value = float(weights @ x)
    residuals = x - value
    return WeightedMean(value, weights, float(residuals @ linalg.cho_solve(factor, residuals)))


def paule_mandel(x: Array, covariance: Array) -> float:
    """The τ at which χ² equals its dof (J. Res. NBS 87, 377)."""
    from scipy.optimize import brentq

    def excess(tau: float) -> float:
        return weighted_mean(x, covariance, tau).chi_squared - (len(x) - 1)

    if excess(0.0) <= 0:
        return 0.0
    # With τ at the standard deviation of the results, χ² is already below its dof.
    enough = 2 * float(np.std(x, ddof=1))
    least_u = math.sqrt(covariance.diagonal().min())
    return float(brentq(excess, 0.0, enough, xtol=_PRECISION * least_u, maxiter=500))


def dersimonian_laird(x: Array, covariance: Array) -> float:
    """The τ at which the expectation of the unadjusted χ² is the one observed (Control. Clin. Trials 7, 177)."""
    excess = weighted_mean(x, covariance).chi_squared - (len(x) - 1)
    whitening = linalg.solve_triangular(linalg.cholesky(covariance, lower=True), np.eye(len(x)), lower=True)
    level = whitening.sum(axis=1)
    level /= linalg.norm(level)
    # This is Σw - Σw²/Σw, in a form that does not cancel where one weight dominates.
    growth = float(np.sum((whitening - np.outer(level, level @ whitening)) ** 2))
    return math.sqrt(max(excess, 0) / growth)


TAU_BY_METHOD: dict[str, Callable[[Array, Array], float]] = {
    "paule-mandel": paule_mandel,
    "dersimonian-laird": dersimonian_laird,
    "weighted-mean": lambda x, covariance: 0.0,
}
