"""Tests of whitened residuals, which are independent and of one size if the curve and the weights are right."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy import special

from gumsym.fitting.curves.least_squares import Decomposition, Whitening, lengths
from gumsym.numerics import Array, norm

# Low, so that a laboratory that fits a curve every day meets few false alarms.
SCATTER_LEVEL = 0.01
PATTERN_LEVEL = 0.005

_FEWEST_LEFT = 2  # dof beside the added terms; with one, only a perfect pattern could show
_NEW_TERM = 1e-6  # of a polynomial's length: if the curve can follow all but this of it, it adds nothing
_FEWEST_FOR_RUNS = 12  # dof; below that, the normal law does not hold for the correlation of neighbours
_FIXED_BY_ITSELF = 1e-9  # 1 less the leverage of a point whose residual is only rounding


class Departure(NamedTuple):
    """A part of the residuals' sum of squares, and the probability of so large a part by chance."""

    share: float = 0.0
    p_value: float = 1.0
    terms: int = 1


def smooth_departure(
    residuals: Array, decomposition: Decomposition, whitening: Whitening, x: Array, most_terms: int
) -> Departure:
    """An F test of the lowest powers of x that the curve cannot follow."""
    count, parameters = decomposition.q.shape
    dof = count - parameters
    wanted = min(most_terms, dof - _FEWEST_LEFT)
    if wanted < 1 or not np.ptp(x):
        return Departure()
    across = 2 * ((x - x.min()) / np.ptp(x)) - 1
    basis = np.empty((count, 0))
    powers = whitening(chebvander(across, parameters + wanted - 1))
    for power, size in zip(powers.T, lengths(powers)):
        new = decomposition.remainder(power / (size or 1.0))
        new -= basis @ (basis.T @ new)
        left = math.sqrt(new @ new)
        if left > _NEW_TERM:
            basis = np.column_stack([basis, new / left])
        if basis.shape[1] == wanted:
            break
    if not basis.size:
        return Departure()
    return _tested(norm(basis.T @ _of_length_one(residuals)) ** 2, basis.shape[1], dof)


def runs_p_value(residuals: Array, dof: int, x: Array) -> float:
    """Of the correlation between neighbours in x, which shows a ripple. Fitting lowers it, so the test is safe."""
    if dof < _FEWEST_FOR_RUNS or not np.ptp(x):
        return 1.0
    order = np.argsort(x)
    if not np.diff(x[order]).all():  # replicates keep their order, which takes a slower sort
        order = np.argsort(x, kind="stable")
    ordered = _of_length_one(residuals)[order]
    correlation = float(ordered[1:] @ ordered[:-1])
    return float(special.ndtr(-correlation * math.sqrt(len(x))))


def spread_along(residuals: Array, decomposition: Decomposition, x: Array) -> Departure:
    """A t test of a trend in the size of the residuals, against the rank of x (Glejser, JASA 64, 316)."""
    count, parameters = decomposition.q.shape
    if count - parameters < _FEWEST_FOR_RUNS:
        return Departure()
    sizes = np.sqrt(_squares_alike(residuals, decomposition))
    _, level, repeats = np.unique(x, return_inverse=True, return_counts=True)
    ranks = (np.cumsum(repeats) - repeats / 2)[level]
    correlation = float(_of_length_one(sizes - sizes.mean()) @ _of_length_one(ranks - ranks.mean()))
    return _tested(correlation**2, 1, count - parameters)


def worst_point(residuals: Array, decomposition: Decomposition) -> tuple[int, Departure]:
    """The point whose leaving out helps most, tested as the worst of them all (Bonferroni)."""
    count, parameters = decomposition.q.shape
    if count - parameters <= _FEWEST_LEFT:
        return 0, Departure()
    shares = _squares_alike(residuals, decomposition)
    point = int(shares.argmax())
    alone = _tested(float(shares[point]), 1, count - parameters)
    return point, alone._replace(p_value=count * alone.p_value)


def _squares_alike(residuals: Array, decomposition: Decomposition) -> Array:
    """The part of the sum of squares that each point would take with it. All have the same law."""
    return _of_length_one(residuals) ** 2 / np.maximum(1 - decomposition.leverages, _FIXED_BY_ITSELF)


def _of_length_one(residuals: Array) -> Array:
    return residuals / (norm(residuals) or 1.0)


def _tested(share: float, terms: int, dof: int) -> Departure:
    """The F test of so many terms that take this share of a sum of squares, by the beta law of the share."""
    return Departure(share, float(special.betainc((dof - terms) / 2, terms / 2, max(1 - share, 0))), terms)
