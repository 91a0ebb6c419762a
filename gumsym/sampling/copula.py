"""A Gaussian copula whose draws attain the declared correlations, whatever their distributions.

Normal scores with correlation ρ, each mapped to its own distribution, have the correlation Σ a_k·b_k·ρᵏ
(Mehler's formula), where a and b are the two maps' coefficients in Hermite polynomials. That is solved for ρ.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.quantities.distributions import Distribution, Normal, StudentT
from gumsym.quantities.sources import Source, square_root

_SCORES = np.linspace(-8, 8, 3201)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.sum(np.exp(-(_SCORES**2) / 2))
_DEGREE = 40
_UNNOTICED = 2e-3  # in r


class Copula(NamedTuple):
    factor: Array  # turns independent normal scores into correlated ones
    notices: tuple[Notice, ...] = ()


def from_scores(law: Distribution, scores: Array) -> Array:
    """The values of a law that have the ranks of these normal scores."""
    if isinstance(law, Normal):
        return scores
    return np.asarray(law.quantile(special.ndtr(np.clip(scores, -8, 8))))


@cache
def _hermite() -> Array:
    norms = np.sqrt(special.factorial(np.arange(_DEGREE + 1)))
    return np.asarray(np.polynomial.hermite_e.hermevander(_SCORES, _DEGREE) / norms)


def _curve(law: Distribution, shared_scale: bool) -> Array:
    """A source as a function of its score, standardised. With no variance there is no r to correct."""
    if isinstance(law, StudentT) and law.dof <= 2:
        return _SCORES
    if isinstance(law, StudentT) and shared_scale:  # the score times a random scale
        return _SCORES * math.sqrt(law.dof / 2 - 1) / float(special.poch((law.dof - 1) / 2, 0.5))
    values = from_scores(law, _SCORES)
    values = values - _WEIGHTS @ values
    return np.asarray(values / math.sqrt(_WEIGHTS @ values**2))


def _attained(a: Array, b: Array) -> np.polynomial.Polynomial:
    """r as a function of ρ. Two further terms stand for the rest of the series, and make it exact at ±1."""
    series = np.polynomial.Polynomial(((a * _WEIGHTS) @ _hermite()) * ((b * _WEIGHTS) @ _hermite()))
    above, below = _WEIGHTS @ (a * b) - series(1), _WEIGHTS @ (a * b[::-1]) - series(-1)
    return np.polynomial.Polynomial([*series.coef, (above - below) / 2, (above + below) / 2])


def _solved(attained: np.polynomial.Polynomial, r: Array) -> Array:
    rho = np.linspace(-1, 1, 4001)
    reached = np.maximum.accumulate(attained(rho))
    return np.where(r < reached[0] + 1e-9, -1, np.where(r > reached[-1] - 1e-9, 1, np.interp(r, reached, rho)))


def fit_copula(members: Sequence[Source], matrix: Array, names: Mapping[Source, str]) -> Copula:
    """For sources with this correlation matrix. Those of one sample are a multivariate t, and need no help."""
    samples = np.array([(member.sample or member.identity).hex() for member in members])
    normal = np.array([isinstance(member.law, Normal) for member in members])
    bent = np.triu((samples != samples[:, None]) & (matrix != 0) & ~(normal & normal[:, None]))
    kinds = [(member.law, member.sample is not None) for member in members]
    pairs: dict[tuple[tuple[Distribution, bool], ...], list[tuple[int, int]]] = {}
    for i, j in np.argwhere(bent).tolist():
        pairs.setdefault((kinds[i], kinds[j]), []).append((i, j))
    rho, curve = matrix.copy(), cache(_curve)
    for (first, second), places in pairs.items():
        attained, (rows, columns) = _attained(curve(*first), curve(*second)), np.transpose(places)
        r, low, high = matrix[rows, columns], attained(-1), attained(1)
        for at in np.flatnonzero((r < low - _UNNOTICED) | (r > high + _UNNOTICED)):
            raise InputError(
                f"{listing(names[members[i]] for i in places[at])} cannot be sampled with r = {r[at]:.3g}: a "
                f"{first[0].name} and a {second[0].name} distribution attain only {low:.3f} to {high:.3f}"
            )
        rho[rows, columns] = rho[columns, rows] = _solved(attained, r)
    factor = square_root(rho)
    factor /= np.linalg.norm(factor, axis=1, keepdims=True)
    missed = np.abs(factor @ factor.T - rho).max(axis=0)
    if missed.max() < 1e-6:
        return Copula(factor)
    concerned = tuple(dict.fromkeys(names[m] for m, gap in zip(members, missed) if gap > missed.max() / 3))
    message = (
        f"The correlations of {listing(concerned)} can be attained in pairs but not all together, so the draws "
        f"miss them by up to {missed.max():.1g}. If they should cancel exactly, model their common effect."
    )
    singular = np.linalg.eigvalsh(matrix)[0] < 30 * missed.max()
    noticed = missed.max() > _UNNOTICED or singular
    return Copula(factor, (Notice("correlation-not-attained", message, concerned),) if noticed else ())
