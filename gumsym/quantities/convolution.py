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
from gumsym.quantities.sources import Source, by_block, submatrix

Term = tuple[float, Distribution]  # a signed scale and a shape

_POINTS = 2**15  # on each side of zero


def independent_terms(loadings: Loadings) -> list[Term]:
    """A quantity's sources as independent terms. Jointly normal sources merge, and so does a joint sample."""
    used = {source: loading for source, loading in loadings.items() if loading}
    for block, members in by_block(used):
        for i, j in np.argwhere(np.triu(submatrix(block, members), 1)):
            if (key := _family(members[i])) != _family(members[j]) or key == members[i].identity:
                raise InputError(
                    "convolution needs independent sources, unless they are normal with infinite dof or one "
                    "joint sample, and these have a declared correlation; use monte_carlo instead"
                )
    families: dict[bytes, dict[Source, float]] = {}
    for source, loading in used.items():
        families.setdefault(_family(source), {})[source] = loading
    terms = []
    for family in families.values():
        source, loading = next(iter(family.items()))
        law = StudentT(source.dof) if source.sampling_dof else source.law
        terms.append((combine([1.0], [family]).u if source.is_normal else loading, law))
    return [term for term in terms if term[0]]


def _family(source: Source) -> bytes:
    if not source.is_normal:
        return source.identity
    return b"normal" if source.dof == math.inf else source.sample or source.identity


class Sum:
    """Σ scale·Z, accurate out to the tail probability `tail`."""

    def __init__(self, terms: Sequence[Term], tail: float = 1e-3) -> None:
        ordered = sorted(terms or [(1.0, NORMAL)], key=lambda term: _reach(term, tail))
        self._widest = ordered.pop()
        self._reach = math.hypot(*(_reach(term, tail) for term in terms)) or 1.0
        bulk = math.hypot(*(_reach(term, 1e-12) for term in ordered))
        limit = min(sum(_reach(term, 1e-12) for term in ordered), 4 * bulk, 30 * self._reach)
        step = limit / _POINTS
        mass = np.ones(1)
        for term in ordered:
            mass = _clipped(_convolved(mass, _lattice(term, step)))
        self._points, self._mass = step * (np.arange(len(mass)) - len(mass) // 2), mass

    def cdf(self, x: float) -> float:
        return float(np.clip(np.sum(self._mass * _cdf(self._widest, x - self._points)), 0, 1))

    def quantile(self, p: float) -> float:
        scale, shape = self._widest
        if len(self._mass) == 1:
            return float(scale * shape.quantile(p if scale > 0 else 1 - p))
        from scipy.optimize import brentq

        reach = self._reach
        while not self.cdf(-reach) <= p <= self.cdf(reach) and reach < 1e12 * self._reach:
            reach *= 2
        return float(brentq(lambda x: self.cdf(x) - p, -reach, reach, xtol=1e-12 * reach))


def _reach(term: Term, tail: float) -> float:
    scale, shape = term
    return abs(scale) * float(np.abs(shape.quantile(np.array([tail, 1 - tail]))).max())


def _cdf(term: Term, x: Array) -> Array:
    scale, shape = term
    below = shape.cdf(x / scale)
    return np.asarray(below if scale > 0 else 1 - below)


def _lattice(term: Term, step: float) -> Array:
    """The probability of each lattice point; the two end points take the tails."""
    count = math.ceil(min(_reach(term, 1e-12) / step + 1, _POINTS))
    return np.diff(_cdf(term, step * (np.arange(-count, count) + 0.5)), prepend=0.0, append=1.0)


def _convolved(a: Array, b: Array) -> Array:
    if min(len(a), len(b)) < 64:
        return np.convolve(a, b)
    size = len(a) + len(b) - 1
    padded = 1 << (size - 1).bit_length()
    return np.fft.irfft(np.fft.rfft(a, padded) * np.fft.rfft(b, padded), padded)[:size]


def _clipped(mass: Array) -> Array:
    if (excess := len(mass) // 2 - _POINTS) <= 0:
        return mass
    kept = mass[excess:-excess].copy()
    kept[0] += mass[:excess].sum()
    kept[-1] += mass[-excess:].sum()
    return kept
