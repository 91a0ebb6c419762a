"""The distribution of a sum of independent terms, without sampling (GUM G.1.5).

All terms but the widest are convolved on a lattice. The widest enters through its exact distribution
function, so one term alone is exact, and the lattice's error is of the order of its step squared.
"""

import math
from collections.abc import Sequence

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array
from gumsym.quantities.combination import Loadings, combine
from gumsym.quantities.distributions import NORMAL, Distribution, StudentT
from gumsym.quantities.radial_laws import with_parts_merged
from gumsym.quantities.sources import Source, by_block, submatrix

Summand = tuple[float, Distribution]  # a signed scale and a shape

_POINTS = 2**15  # on each side of zero, which give a coverage factor about seven digits
_TABULATED_POINTS = 512  # likewise for a table, which give it two decimals in under a millisecond
_TABULATED_REACHES = 3  # of the sum, which a table spans: mass further out stays outside the interval
_WIDEST_TAIL = 0.025  # by which that reach is measured, so that a table for a low p still spans the bulk
_NEGLIGIBLE_TERM = 1e-100  # of the sum: the step of a lattice for such a term might underflow
_NEGLIGIBLE_TAIL = 1e-12  # beyond which a term is taken to end
_SHORTEST_BY_FFT = 64  # points, below which the direct sum is quicker
_QUANTILE_TOLERANCE = 1e-12  # of the range searched
_WIDEST_SEARCH = 1e12  # times the sum's own reach

# The lattice need not span the sum of the terms' reaches. Many terms add in quadrature, and four times that root is
# never reached. A t law has no end to speak of, but mass thirty times beyond the tail in question may be put there.
_ROOTS_SPANNED = 4
_REACHES_SPANNED = 30


def independent_terms(loadings: Loadings) -> list[Summand]:
    """A quantity's sources as independent terms. Jointly normal sources merge, and so does a joint sample."""
    used = {source: loading for source, loading in with_parts_merged(loadings).items() if loading}
    _check_correlations(list(used))
    families: dict[bytes, dict[Source, float]] = {}
    for source, loading in used.items():
        families.setdefault(_family(source), {})[source] = loading
    terms = map(_as_one_term, families.values())
    return [(scale, law) for scale, law in terms if scale]


def _family(source: Source) -> bytes:
    """A key that sources share if any sum of them has their own law."""
    if not source.is_normal:
        return source.identity
    if source.dof == math.inf:
        return b"normal"
    return source.sample or source.identity


def _check_correlations(sources: list[Source]) -> None:
    for block, members in by_block(sources):
        for i, j in np.argwhere(np.triu(submatrix(block, members), 1)):
            if _family(members[i]) != _family(members[j]):
                raise InputError(
                    "convolution needs independent sources, unless they are normal with infinite dof or one "
                    "joint sample, and these have a declared correlation; use monte_carlo instead"
                )


def _as_one_term(family: Loadings) -> Summand:
    source, loading = next(iter(family.items()))
    law = StudentT(source.dof) if source.sampling_dof else source.law
    return combine([1.0], [family]).u if source.is_normal else loading, law


class Sum:
    """Σ scale·Z, accurate out to the tail probability `tail`."""

    def __init__(self, terms: Sequence[Summand], tail: float = 1e-3) -> None:
        *others, self._widest = sorted(terms or [(1.0, NORMAL)], key=lambda term: _reach(term, tail))
        self._reach = math.hypot(*(_reach(term, tail) for term in terms)) or 1.0
        others = [term for term in others if _reach(term, tail) > _NEGLIGIBLE_TERM * self._reach]
        ends = [_reach(term, _NEGLIGIBLE_TAIL) for term in others]
        span = min(sum(ends), _ROOTS_SPANNED * math.hypot(*ends), _REACHES_SPANNED * self._reach)
        step = span / _POINTS
        mass = np.ones(1)
        for term, end in zip(others, ends):
            mass = _with_term(mass, term, end / step, step, _POINTS)
        self._mass = mass
        self._points = step * (np.arange(len(mass)) - len(mass) // 2)

    def cdf(self, x: float) -> float:
        return float(np.clip(np.sum(self._mass * _cdf(self._widest, x - self._points)), 0, 1))

    def quantile(self, p: float) -> float:
        scale, shape = self._widest
        if len(self._mass) == 1:
            return float(scale * shape.quantile(p if scale > 0 else 1 - p))
        from scipy.optimize import brentq

        reach = self._reach
        while not self.cdf(-reach) <= p <= self.cdf(reach) and reach < _WIDEST_SEARCH * self._reach:
            reach *= 2
        return float(brentq(lambda x: self.cdf(x) - p, -reach, reach, xtol=_QUANTILE_TOLERANCE * reach))


def tabulated_sum(terms: Sequence[Summand], tail: float) -> tuple[Array, Array]:
    """Even points and the distribution function at each, with every term on the lattice: rough, and quick."""
    span = _TABULATED_REACHES * math.hypot(*(_reach(term, min(tail, _WIDEST_TAIL)) for term in terms))
    step = span / _TABULATED_POINTS
    mass = np.ones(1)
    for term in terms:
        mass = _with_term(mass, term, _reach(term, _NEGLIGIBLE_TAIL) / step, step, _TABULATED_POINTS)
    boundaries = step * (np.arange(len(mass) + 1) - len(mass) / 2)
    return boundaries, np.append(0.0, np.cumsum(np.maximum(mass, 0.0)))


def _reach(term: Summand, tail: float) -> float:
    """How far from zero the further of its two tails begins."""
    scale, shape = term
    return abs(scale) * float(np.abs(shape.quantile(np.array([tail, 1 - tail]))).max())


def _cdf(term: Summand, x: Array) -> Array:
    scale, shape = term
    below = shape.cdf(x / scale)
    return np.asarray(below if scale > 0 else 1 - below)


def _with_term(mass: Array, term: Summand, steps: float, step: float, points: int) -> Array:
    """The mass on a lattice of so many `points` each way, once a term that reaches so many `steps` is added."""
    count = math.ceil(min(steps + 1, points))
    boundaries = step * (np.arange(-count, count) + 0.5)
    own = np.diff(_cdf(term, boundaries), prepend=0.0, append=1.0)  # the two end points take the tails
    return _clipped(_convolved(mass, own), points)


def _convolved(a: Array, b: Array) -> Array:
    if min(len(a), len(b)) < _SHORTEST_BY_FFT:
        return np.convolve(a, b)
    size = len(a) + len(b) - 1
    padded = 1 << (size - 1).bit_length()
    return np.fft.irfft(np.fft.rfft(a, padded) * np.fft.rfft(b, padded), padded)[:size]


def _clipped(mass: Array, points: int) -> Array:
    """Cut to the lattice, with what lay beyond it on its two end points."""
    excess = len(mass) // 2 - points
    if excess <= 0:
        return mass
    kept = mass[excess:-excess].copy()
    kept[0] += mass[:excess].sum()
    kept[-1] += mass[-excess:].sum()
    return kept
