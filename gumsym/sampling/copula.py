"""A Gaussian copula whose draws attain the declared correlations, whatever their distributions.

Normal scores with correlation ρ, each mapped to its own distribution, have the correlation Σ a_k·b_k·ρᵏ
(Mehler's formula), where a and b are the two maps' coefficients in Hermite polynomials. That is solved for ρ.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from scipy import special

from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.notices.sampling import DRAWS_MISS_CORRELATIONS
from gumsym.numerics import Array, normal_grid
from gumsym.phrases import listing
from gumsym.quantities.distributions import Distribution, Normal, StudentT
from gumsym.quantities.sources import Source, square_root

_FURTHEST_SCORE = 8  # beyond it the normal probability rounds to 1, whose quantile may be infinite
_SCORES, _WEIGHTS = normal_grid(_FURTHEST_SCORE, 3201)
_DEGREE = 40  # of the series; the grid cannot resolve higher polynomials
_TABULATED = 4001  # values of ρ, between which r is linear to about 1e-7
_AT_THE_LIMIT = 1e-9  # an r this close to the largest attainable asks for ρ = 1 exactly

# Errors in r. A million trials fix r no better than the first, and the second is the rounding of the factor.
_UNNOTICED = 2e-3
_ROUNDING = 1e-6
_SMALL_EIGENVALUE = 30  # times the error in r, which then changes the variance of some combination by over 3 %
_PART_OF_WORST = 1 / 3  # of the worst error, from which an input is named


class Copula(NamedTuple):
    factor: Array  # turns independent normal scores into correlated ones
    notices: tuple[Notice, ...] = ()


class _Marginal(NamedTuple):
    law: Distribution
    shares_a_scale: bool  # whether it is drawn as its score times the random scale of its sample


def lacks_variance(law: Distribution) -> bool:
    return isinstance(law, StudentT) and law.dof <= 2


def from_scores(law: Distribution, scores: Array) -> Array:
    """The values of a law that have the ranks of these normal scores."""
    if isinstance(law, Normal):
        return scores
    return np.asarray(law.quantile(special.ndtr(np.clip(scores, -_FURTHEST_SCORE, _FURTHEST_SCORE))))


def fit_copula(members: Sequence[Source], matrix: Array, names: Mapping[Source, str]) -> Copula:
    """For sources with this correlation matrix. `names` gives the input to name for each."""
    inputs = [names[member] for member in members]
    rho = matrix.copy()
    curve_of = cache(_standardised_map)
    for (first, second), pairs in _pairs_to_correct(members, matrix).items():
        attained = _attained(curve_of(first), curve_of(second))
        lowest, highest = attained(-1), attained(1)
        for i, j in pairs:
            if not lowest - _UNNOTICED <= matrix[i, j] <= highest + _UNNOTICED:
                raise InputError(
                    f"{listing([inputs[i], inputs[j]])} cannot be sampled with r = {matrix[i, j]:.3g}: their "
                    f"laws, {first.law.name} and {second.law.name}, attain only {lowest:.3f} to {highest:.3f}"
                )
        rows, columns = np.transpose(pairs)
        rho[rows, columns] = rho[columns, rows] = _solved(attained, matrix[rows, columns])
    # Corrected in pairs, the matrix may have negative eigenvalues. The root drops them, so the rows are rescaled.
    factor = square_root(rho)
    factor /= np.linalg.norm(factor, axis=1, keepdims=True)
    missed = np.abs(factor @ factor.T - rho).max(axis=0)
    return Copula(factor, _notices(missed, matrix, inputs))


def _pairs_to_correct(
    members: Sequence[Source], matrix: Array
) -> dict[tuple[_Marginal, _Marginal], list[tuple[int, int]]]:
    """By their two laws. Normal pairs need no correction, nor do those of one sample, which are a multivariate t."""
    samples = np.array([(member.sample or member.identity).hex() for member in members])
    normal = np.array([isinstance(member.law, Normal) for member in members])
    needed = (matrix != 0) & (samples != samples[:, None]) & ~(normal & normal[:, None])
    marginals = [_Marginal(member.law, member.sample is not None) for member in members]
    pairs = defaultdict(list)
    for i, j in np.argwhere(np.triu(needed)).tolist():
        pairs[marginals[i], marginals[j]].append((i, j))
    return pairs


def _standardised_map(marginal: _Marginal) -> Array:
    """The expectation of a source at each score, over its standard deviation."""
    law = marginal.law
    if lacks_variance(law):  # so there is no r to correct
        return _SCORES
    if isinstance(law, StudentT) and marginal.shares_a_scale:  # the mean of that scale over its root mean square
        return _SCORES * math.sqrt(law.dof / 2 - 1) / float(special.poch((law.dof - 1) / 2, 0.5))
    values = from_scores(law, _SCORES)
    deviations = values - _WEIGHTS @ values
    return np.asarray(deviations / math.sqrt(_WEIGHTS @ deviations**2))


@cache
def _hermite_polynomials() -> Array:
    """Orthonormal, with a row for each score."""
    norms = np.sqrt(special.factorial(np.arange(_DEGREE + 1)))
    return np.asarray(np.polynomial.hermite_e.hermevander(_SCORES, _DEGREE) / norms)


def _attained(a: Array, b: Array) -> Polynomial:
    """r as a function of ρ. Two further terms stand for the rest of the series, and make it exact at ±1."""
    series = Polynomial(((a * _WEIGHTS) @ _hermite_polynomials()) * ((b * _WEIGHTS) @ _hermite_polynomials()))
    rest_at_one = _WEIGHTS @ (a * b) - series(1)
    rest_at_minus_one = _WEIGHTS @ (a * b[::-1]) - series(-1)
    odd = (rest_at_one - rest_at_minus_one) / 2
    even = (rest_at_one + rest_at_minus_one) / 2
    return Polynomial([*series.coef, odd, even])


def _solved(attained: Polynomial, r: Array) -> Array:
    grid = np.linspace(-1, 1, _TABULATED)
    reached = np.maximum.accumulate(attained(grid))
    rho = np.interp(r, reached, grid)
    rho[r > reached[-1] - _AT_THE_LIMIT] = 1
    rho[r < reached[0] + _AT_THE_LIMIT] = -1
    return np.asarray(rho)


def _notices(missed: Array, matrix: Array, inputs: Sequence[str]) -> tuple[Notice, ...]:
    """`missed` is each member's largest error in r. A small one matters too where the inputs can all but cancel."""
    worst = float(missed.max())
    if worst < _ROUNDING:
        return ()
    can_cancel = np.linalg.eigvalsh(matrix)[0] < _SMALL_EIGENVALUE * worst
    if worst <= _UNNOTICED and not can_cancel:
        return ()
    concerned = dict.fromkeys(name for name, error in zip(inputs, missed) if error > _PART_OF_WORST * worst)
    return (DRAWS_MISS_CORRELATIONS.notice(concerned, names=listing(concerned), missed=worst),)
