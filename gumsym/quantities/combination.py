"""The law of propagation over elementary sources, with shares and effective degrees of freedom.

With t the contribution of each source and R their correlation matrix, let w_i = t_i·(R t)_i. The w_i
sum to u² (GUM eq. 13), so the shares w_i/u² sum to 1 with or without correlation. Sources whose
variances come from one sample form a group, and every other source is its own:

    dof = u⁴ / Σ_groups (Σ w_i)² / dof_group

Without correlation that is Welch-Satterthwaite (GUM G.2b), and for a joint sample it is Willink's rule
(Metrologia 44, 340). For a declared correlation it is the first-order extension, floored at 1, because
nearly cancelling inputs would otherwise give k in the millions.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from gumsym.numerics import Array
from gumsym.quantities.sources import Source, by_block, submatrix

# How a quantity depends on its sources: x = value + u·Σ loading·source. The sum has unit variance.
Loadings = Mapping[Source, float]


class Combination(NamedTuple):
    u: float
    dof: float
    loadings: Loadings
    correlations: Loadings  # of the result with each source


def gather(contributions: Iterable[Any], parts: Iterable[Loadings]) -> dict[Source, Any]:
    """The contribution of each source, from those of the inputs: numbers or arrays."""
    total: dict[Source, Any] = {}
    for contribution, loadings in zip(contributions, parts):
        for source, loading in loadings.items():
            total[source] = total.get(source, 0.0) + contribution * loading
    return total


def correlated(terms: Mapping[Source, Any]) -> Mapping[Source, Any]:
    """R·t, with no matrix for the sources that are independent."""
    for source in terms:
        if source.block:
            break
    else:
        return terms
    product = dict(terms)
    for block, members in by_block(terms):
        stacked = np.array(np.broadcast_arrays(*[terms[member] for member in members]))
        rows = submatrix(block, members) @ stacked
        product.update(zip(members, rows.tolist() if rows.ndim == 1 else rows))
    return product


def dof_sums(terms: Mapping[Source, Any], product: Mapping[Source, Any]) -> tuple[Any, Any, float]:
    """Σ w, Σ_groups (Σ w)²/dof, and the floor of the dof."""
    variance, spread, floor = 0.0, 0.0, 1.0
    groups: dict[tuple[bytes, float], Any] = {}
    for source, weight in zip(terms, map(mul, terms.values(), product.values())):
        if source.second_order:
            continue
        dof = source.dof
        variance = variance + weight
        if dof < math.inf:
            floor = dof if dof < floor else floor
            if source.sample:
                groups[source.sample, dof] = groups.get((source.sample, dof), 0.0) + weight
            else:
                spread = spread + weight * weight / dof
    for (_, dof), weight in groups.items() if groups else ():
        spread = spread + weight * weight / dof
    return variance, spread, floor


def combine_apart(contributions: Sequence[float], sources: Sequence[Source | None]) -> Combination | None:
    """The usual case, at a third of the cost: each part is one source, which no other part shares. Else None."""
    if not 0 < (u := math.hypot(*contributions)) < math.inf or None in sources:
        return None
    loadings, spread = {}, 0.0
    for source, contribution in zip(sources, contributions):
        loadings[source] = loading = contribution / u
        spread += (square := loading * loading) * square / source.dof  # type: ignore[union-attr]
    if len(loadings) < len(sources):
        return None
    return Combination(u, _snapped(1 / spread) if spread else math.inf, loadings, loadings)  # type: ignore[arg-type]


def combine(contributions: Sequence[float], parts: Sequence[Loadings]) -> Combination:
    """The uncertainty of a sum, given each part's signed contribution c·u and its loadings."""
    terms = gather(contributions, parts)
    u = math.hypot(*terms.values())  # which scales before it squares
    if not 0 < u < math.inf:
        by_block(terms)
        return Combination(u, math.inf, {}, {})
    loadings = {source: term / u for source, term in terms.items()}
    correlations = correlated(loadings)
    if correlations is not loadings:
        variance = math.fsum(a * b for a, b in zip(loadings.values(), correlations.values()))
        if variance < 1e-15:  # all that is left of a perfect cancellation is rounding
            rest = combine([1.0], [{source: term for source, term in terms.items() if not source.block}])
            return rest._replace(correlations=dict(rest.loadings))
        ratio = math.sqrt(variance)
        loadings = {source: loading / ratio for source, loading in loadings.items()}
        correlations = {source: r / ratio for source, r in correlations.items()}
        u *= ratio
    variance, spread, floor = dof_sums(loadings, correlations)
    dof = max(variance * variance / spread, floor) if spread else math.inf
    return Combination(u, _snapped(dof), loadings, correlations)


def _snapped(dof: float) -> float:
    """3.9999999999999996 is 4, which matters once it is truncated."""
    return whole if abs(dof - (whole := (dof + 0.5) // 1)) < 1e-11 * dof else dof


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
