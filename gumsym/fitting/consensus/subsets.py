"""The largest subsets of results that pass the χ² test (Cox, Metrologia 44, 187).

About a given mean, the best r results are the r nearest in units of their own u. That order changes only where two
results are equally near, so some n² stretches of the mean hold all the candidates for the least χ². The other subsets
follow in the order of their χ², by Lawler's partition (Management Sci. 18, 401). For correlated results the same
search runs on a lower bound of χ², and each candidate is tested in full.
"""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gumsym.fitting.consensus.weights import weighted_mean
from gumsym.numerics import Array, Mask

SIGNIFICANCE = 0.05
MOST_SEARCHED = 300  # results; the first pass takes n³ steps

# Work is counted in results ranked. The whole allowance takes a few seconds.
_ALLOWANCE = 5e7
_WORK_OF_A_CALL = 2e3
_CELLS_AT_ONCE = 500_000
_SLACK = 1 + 1e-9  # so that rounding in the bound loses no subset


class Subsets(NamedTuple):
    """The places of the members of each, with the least χ² first."""

    found: list[list[int]]
    complete: bool


def largest_consistent_subsets(x: Array, covariance: Array) -> Subsets:
    """Of at least two results."""
    if weighted_mean(x, covariance).chi_squared <= _critical(len(x)):
        return Subsets([list(range(len(x)))], complete=True)
    if len(x) > MOST_SEARCHED:
        return Subsets([], complete=False)
    search = _SubsetSearch(x, covariance)
    for size in range(len(x) - 1, 1, -1):
        found = sorted(search.consistent(size))
        if found or search.is_cut_short:
            return Subsets([members for _, members in found], complete=not search.is_cut_short)
    return Subsets([], complete=True)


def _critical(size: int) -> float:
    return float(special.chdtri(size - 1, SIGNIFICANCE))


class _Branch(NamedTuple):
    """The subsets that hold all of `taken` and none of `barred`, with the best of them."""

    bound: float
    serial: int  # settles ties in the heap
    best: Mask
    taken: Mask
    barred: Mask
    stretches: Array  # rows of (low, high), in which the mean of a consistent one may lie


class _SubsetSearch:
    def __init__(self, x: Array, covariance: Array) -> None:
        self._x = x
        self._covariance = covariance
        self._u = _independent_bound(covariance)
        self._stretches = _stretches(x, self._u)
        self._serials = count()
        self._work = 0.0
        self.is_cut_short = False
        nobody = np.zeros(len(x), bool)
        limits = _SLACK * special.chdtri(np.arange(len(x)), SIGNIFICANCE)
        chunks = np.array_split(self._stretches, 1 + len(self._stretches) * len(x) // _CELLS_AT_ONCE)
        # By stretch and by size, whether the nearest results pass.
        self._passes = np.vstack([self._ranked(chunk, nobody, nobody)[1] <= limits for chunk in chunks])

    def consistent(self, size: int) -> Iterator[tuple[float, list[int]]]:
        """The χ² and the members of each subset of this size that passes."""
        nobody = np.zeros(len(self._x), bool)
        waiting = list(self._branch(size, nobody, nobody, self._stretches[self._passes[:, size - 1]]))
        while waiting:
            branch = heapq.heappop(waiting)
            chi_squared = self._chi_squared(branch.best)
            if chi_squared <= _critical(size):
                yield chi_squared, np.flatnonzero(branch.best).tolist()
            # Any other subset takes in some outsider. They are divided by the first that they take.
            barred = branch.barred
            for outsider in np.flatnonzero(~branch.best & ~barred).tolist():
                if self._work > _ALLOWANCE:
                    self.is_cut_short = True
                    return
                for child in self._branch(size, _with(branch.taken, outsider), barred, branch.stretches):
                    heapq.heappush(waiting, child)
                barred = _with(barred, outsider)

    def _branch(self, size: int, taken: Mask, barred: Mask, stretches: Array) -> Iterator[_Branch]:
        """The branch, unless none of its subsets can pass."""
        if not len(stretches) or taken.sum() > size:
            return
        self._work += _WORK_OF_A_CALL + len(stretches) * len(taken)
        order, bounds = self._ranked(stretches, taken, barred)
        least = bounds[:, size - 1]
        hopeful = least <= _SLACK * _critical(size)
        # χ² never falls as results are added.
        if hopeful.any() and self._chi_squared(taken) <= _critical(size):
            best = _with(np.zeros_like(taken), order[least.argmin(), :size])
            yield _Branch(float(least.min()), next(self._serials), best, taken, barred, stretches[hopeful])

    def _ranked(self, stretches: Array, taken: Mask, barred: Mask) -> tuple[NDArray[np.intp], Array]:
        """For each stretch, the results from the nearest on, and the least χ² in it of the first 1, 2, 3... of them."""
        middles = stretches.mean(axis=1, keepdims=True)
        reach = stretches[:, 1:] - middles
        distances = np.abs(self._x - middles) / self._u
        distances[:, taken] = -1
        distances[:, barred] = np.inf
        order = np.argsort(distances, axis=1)
        offsets, weights = self._x[order] - middles, self._u[order] ** -2
        total, first, second = (np.cumsum(weights * offsets**power, axis=1) for power in range(3))
        mean = np.clip(first / total, -reach, reach)
        return order, second - 2 * mean * first + mean**2 * total

    def _chi_squared(self, members: Mask) -> float:
        if members.sum() < 2:
            return 0.0
        return weighted_mean(self._x[members], self._covariance[np.ix_(members, members)]).chi_squared


def _with(members: Mask, places: int | NDArray[np.intp]) -> Mask:
    more = members.copy()
    more[places] = True
    return more


def _independent_bound(covariance: Array) -> Array:
    """Uncertainties with which, taken as independent, no subset has a larger χ² than it really has."""
    # What all results share moves them together and leaves χ² as it is. Taking it out tightens the bound.
    shared = covariance.min()
    if 0 < shared < covariance.diagonal().min():
        covariance = covariance - shared
    u = np.sqrt(covariance.diagonal())
    widest = np.linalg.eigvalsh(covariance / u / u[:, None])[-1]
    return np.asarray(u * np.sqrt(widest))


def _stretches(x: Array, u: Array) -> Array:
    """The range of the results, cut wherever two of them are equally many of their own u away."""
    i, j = np.triu_indices(len(x), 1)
    with np.errstate(all="ignore"):
        cuts = [x[i] + (x[j] - x[i]) * u[i] / (u[i] + sign * u[j]) for sign in (1, -1)]
    points = np.unique(np.concatenate([x, *cuts]))
    points = points[(points >= x.min()) & (points <= x.max())]
    return np.column_stack([points[:-1], points[1:]])
