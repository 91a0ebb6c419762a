"""The law of propagation over elementary sources, with shares and effective degrees of freedom.

With t the contribution of each source and R their correlation matrix, let w_i = t_i·(R t)_i. The w_i
sum to u² (GUM eq. 13), so the shares w_i/u² sum to 1 with or without correlation. Sources whose
variances come from one sample form a group, and every other source is its own:

    dof = u⁴ / Σ_groups (Σ w_i)² / dof_group

Without correlation that is Welch-Satterthwaite (GUM G.2b), and for a joint sample it is Willink's rule
(Metrologia 44, 340). For a declared correlation it is the first-order extension, floored at 1, because
nearly cancelling inputs would otherwise give k in the millions.

The law is written once. It runs on floats for a budget, and on arrays for all the rows of a sweep.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from math import inf
from typing import Any, Generic

import numpy as np

from gumsym.numerics import Array, Figures
from gumsym.quantities.sources import Source, by_block, submatrix

# How a quantity depends on its sources: x = value + u·Σ loading·source. The sum has unit variance.
Loadings = Mapping[Source, float]

# Of the variance that the sources would give without their correlation. Less than this is the rounding of a perfect
# cancellation, a few units in the last place.
_CANCELLED = 1e-15

# A dof this close to a whole number, relatively, is that number: 3.9999999999999996 must not be truncated to 3.
WHOLE_DOF = 1e-11
# Floats from here on are whole, so adding this rounds. That serves floats and arrays, and `//` is slow on arrays.
_ONLY_WHOLE = 2.0**52


@dataclass(slots=True)
class Combination(Generic[Figures]):
    """The uncertainty of a sum of sources. Where u is 0 or not finite, it has no loadings."""

    u: Figures
    dof: Figures
    loadings: Mapping[Source, Figures]
    correlations: Mapping[Source, Figures]  # of the sum with each source; `loadings` itself if none is correlated

    def __iter__(self) -> Iterator[Any]:
        return iter((self.u, self.dof, self.loadings, self.correlations))


@dataclass(frozen=True, slots=True)
class _Spelling(Generic[Figures]):
    """The few steps that are spelled differently on floats and on arrays. A condition is a bool or a mask."""

    hypot: Callable[..., Figures]
    total: Callable[[Iterable[Figures]], Figures]
    where: Callable[[Any, Any, Any], Figures]
    anywhere: Callable[[Any], object]


def _hypot_of_arrays(*terms: Array) -> Array:
    """Scaled before it is squared, as `math.hypot` is. NumPy's own is several times slower."""
    largest = reduce(np.maximum, map(np.abs, terms), np.zeros(()))
    divisor = np.where(largest > 0, largest, 1.0)
    return np.asarray(largest * np.sqrt(sum((term / divisor) ** 2 for term in terms)))


_FLOATS: _Spelling[float] = _Spelling(
    hypot=math.hypot,
    total=math.fsum,
    where=lambda condition, if_true, if_false: if_true if condition else if_false,
    anywhere=bool,
)
_ARRAYS: _Spelling[Array] = _Spelling(
    hypot=_hypot_of_arrays,
    total=lambda terms: np.asarray(sum(terms)),
    where=np.where,
    anywhere=np.any,
)


def combine(contributions: Iterable[float], parts: Iterable[Loadings]) -> Combination[float]:
    """The uncertainty of a sum, given each part's signed contribution c·u and its loadings."""
    return _law(gather(contributions, parts), _FLOATS)


def combine_rows(terms: Mapping[Source, Array]) -> Combination[Array]:
    """The same for many rows, given what `gather` returns. The figures broadcast to the shape of the terms."""
    with np.errstate(all="ignore"):
        return _law(terms, _ARRAYS)


def gather(contributions: Iterable[Figures], parts: Iterable[Mapping[Source, Any]]) -> dict[Source, Figures]:
    """The contribution of each source, from those of the parts. Floats and arrays may be mixed."""
    terms: dict[Source, Any] = {}
    for contribution, loadings in zip(contributions, parts):
        for source, loading in loadings.items():
            term = contribution * loading
            earlier = terms.setdefault(source, term)
            if earlier is not term:
                if source.sample:  # a consensus holds its results' sources as one sample, whichever comes first here
                    del terms[source]
                terms[source] = earlier + term
    return terms


def correlation_with(total: Combination[Figures], part: Mapping[Source, Any]) -> Figures:
    """The correlation of a sum with a quantity that has these loadings. Times c·u(x)/u(y) it is that part's share."""
    correlation: Any = 0.0
    for source, loading in part.items():
        correlation = correlation + loading * total.correlations.get(source, 0.0)
    return correlation  # type: ignore[no-any-return]


def effective_dof(variances: Sequence[float], dofs: Sequence[float]) -> float:
    """Satterthwaite's dof of a sum of independent estimates of variance, some of which may be subtracted."""
    spread = sum(part * part / dof for part, dof in zip(variances, dofs))
    return _satterthwaite(math.fsum(variances), spread, _FLOATS)


def _law(terms: Mapping[Source, Figures], numbers: _Spelling[Figures]) -> Combination[Figures]:
    size = numbers.hypot(*terms.values())
    usable = (size > 0.0) & (size < inf)
    divisor = numbers.where(usable, size, inf)
    if not numbers.anywhere(usable):
        by_block(terms)  # a copy beside its original is refused even here
        return Combination(size, divisor, {}, {})
    loadings = {}
    correlated = False
    for source, term in terms.items():
        loadings[source] = term / divisor
        if source.block:
            correlated = True
    if correlated:
        return _with_correlation(size, loadings, numbers)
    return Combination(size, _dof(loadings, loadings, numbers), loadings, loadings)


def _with_correlation(
    size: Figures, terms: Mapping[Source, Figures], numbers: _Spelling[Figures]
) -> Combination[Figures]:
    """The `terms` are in units of `size`, which is what u would be without the correlation."""
    products = times_correlation_matrix(terms)
    variance = numbers.total(term * product for term, product in zip(terms.values(), products.values()))
    cancelled = (variance < _CANCELLED) & (size > 0) & (size < inf)
    if numbers.anywhere(cancelled):
        # The correlated sources leave only rounding, which would swamp what the independent ones give.
        rest = {
            source: numbers.where(cancelled, 0.0, term * size) if source.block else term * size
            for source, term in terms.items()
        }
        return _law(rest, numbers)
    ratio = numbers.where(variance > 0, variance, 1.0) ** 0.5
    loadings = {source: term / ratio for source, term in terms.items()}
    correlations = {source: product / ratio for source, product in products.items()}
    return Combination(size * ratio, _dof(loadings, correlations, numbers), loadings, correlations)


def times_correlation_matrix(terms: Mapping[Source, Figures]) -> dict[Source, Figures]:
    """R·t, with no matrix for the sources that are independent."""
    products = dict(terms)
    for block, members in by_block(terms):
        stacked = np.array(np.broadcast_arrays(*[terms[member] for member in members]))
        rows = submatrix(block, members) @ stacked
        products.update(zip(members, rows.tolist() if rows.ndim == 1 else rows))
    return products


def _dof(
    loadings: Mapping[Source, Figures], correlations: Mapping[Source, Figures], numbers: _Spelling[Figures]
) -> Figures:
    variance: Any = 0.0
    spread: Any = 0.0
    samples: dict[tuple[bytes, float], Any] = {}
    for source, loading in loadings.items():
        if source.second_order:
            continue
        weight = loading * (loading if correlations is loadings else correlations[source])
        variance = variance + weight
        if source.sample:
            group = source.sample, source.dof
            samples[group] = samples.get(group, 0.0) + weight
        elif source.dof < inf:
            spread = spread + weight * weight / source.dof
    for (_, sample_dof), weight in samples.items():
        spread = spread + weight * weight / sample_dof
    dof = _satterthwaite(variance, spread, numbers)
    if numbers.anywhere(dof < 1.0):
        floor = min(1.0, *(source.dof for source in loadings))
        return numbers.where(dof < floor, floor, dof)
    return dof


def _satterthwaite(variance: Figures, spread: Any, numbers: _Spelling[Figures]) -> Figures:
    """GUM G.2b. The `spread` is its denominator: the sum of each part's square over its dof."""
    estimated = spread > 0.0
    dof = variance * variance / numbers.where(estimated, spread, 1.0)
    whole = dof + _ONLY_WHOLE - _ONLY_WHOLE
    dof = numbers.where(abs(dof - whole) < WHOLE_DOF * dof, whole, dof)
    return numbers.where(estimated, dof, inf)


def independent(parts: Sequence[Loadings]) -> bool:
    """Whether no two parts have a source or a block in common."""
    keys = [source.block.identity if source.block else source.identity for part in parts for source in part]
    return len(set(keys)) == len(keys)


def coordinates(parts: Sequence[Loadings]) -> tuple[list[bytes], Array]:
    """The parts as rows of coefficients on uncorrelated effects, and a lasting identity for each effect."""
    sources = dict.fromkeys(source for part in parts for source in part)
    keys = [source.identity for source in sources if not source.block]
    keys += [member.identity for block, _ in by_block(sources) for member in block.members]
    column = {key: position for position, key in enumerate(keys)}
    rows = np.zeros((len(parts), len(keys)))
    for row, part in zip(rows, parts):
        for source, loading in part.items():
            if source.block:
                first = column[source.block.members[0].identity]
                row[first : first + len(source.block.members)] += loading * source.block.factor[source.place]
            else:
                row[column[source.identity]] = loading
    return keys, rows


def correlation_matrix(parts: Sequence[Loadings]) -> Array:
    """With 1 on the diagonal, and 0 beside it for an exact quantity."""
    sources = dict.fromkeys(source for part in parts for source in part)
    column = {source: position for position, source in enumerate(sources)}
    rows = np.zeros((len(parts), len(column)))
    for row, part in zip(rows, parts):
        row[[column[source] for source in part]] = list(part.values())
    projected = rows.copy()
    for block, members in by_block(column):
        columns = [column[member] for member in members]
        projected[:, columns] = rows[:, columns] @ submatrix(block, members)
    matrix = projected @ rows.T
    matrix = np.clip((matrix + matrix.T) / 2, -1, 1)
    np.fill_diagonal(matrix, 1.0)
    return np.asarray(matrix)
