"""Where the variance of a result comes from, beyond its rows: pairs of correlated rows, and subtotals."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gumsym.propagation.rows import Row, effect_of, title_of
from gumsym.quantities.combination import Combination, Loadings, combine, correlation_matrix, independent
from gumsym.quantities.parts import loadings_of

SECOND_ORDER = "second order"

_LEAST_R = 1e-12  # less is the rounding of a sum of products of loadings


@dataclass(frozen=True)
class CorrelationTerm:
    """Two rows with their correlation coefficient, and the part 2·c·c·cov/u² of the variance that it gives."""

    first: str
    second: str
    r: float
    share: float
    _rows: tuple[int, int] = field(repr=False)


def rows_of(correlation: CorrelationTerm) -> tuple[int, int]:
    """The places of its two rows in the budget."""
    return correlation._rows


@dataclass(frozen=True)
class Subtotal:
    """The standard uncertainty that a part of a budget gives alone, and its share of the variance."""

    u: float
    share: float


class _Piece(NamedTuple):
    """A part of a budget, with the subtotal that it belongs to."""

    key: str
    contribution: float
    loadings: Loadings
    share: float


def correlation_terms(rows: Sequence[Row], u: float) -> tuple[CorrelationTerm, ...]:
    """The cross terms of GUM eq. 16. Second-order rows come last, and have none."""
    parts = [loadings_of(effect) for effect in map(effect_of, rows) if effect]
    if independent(parts):
        return ()
    matrix = correlation_matrix(parts)
    scaled = [row.contribution / u if u else 0.0 for row in rows]
    terms = []
    for i, j in np.argwhere(np.abs(np.triu(matrix, 1)) > _LEAST_R).tolist():
        r = float(matrix[i, j])
        terms.append(CorrelationTerm(title_of(rows[i]), title_of(rows[j]), r, 2 * scaled[i] * scaled[j] * r, (i, j)))
    return tuple(terms)


def subtotals_by_type(linear: Combination[float], u: float) -> dict[str, Subtotal]:
    """Traced to the original sources, so an input that is a result counts under both A and B."""
    weight = (linear.u / u) ** 2 if u else 0.0
    pieces = []
    for source, loading in linear.loadings.items():
        share = weight * loading * linear.correlations[source]
        pieces.append(_Piece(source.type or SECOND_ORDER, linear.u * loading, {source: 1.0}, share))
    return _subtotals(pieces)


def subtotals_by_label(rows: Iterable[Row]) -> dict[str, Subtotal]:
    pieces = []
    for row in rows:
        effect = effect_of(row)
        if effect:
            pieces.append(_Piece(row.label or row.name, row.contribution, loadings_of(effect), row.share))
    return _subtotals(pieces)


def second_order_subtotal(totals: dict[str, Subtotal], u: float) -> Subtotal:
    """What the first-order subtotals leave of the variance."""
    rest = 1 - math.fsum(total.share for key, total in totals.items() if key != SECOND_ORDER)
    return Subtotal(u * math.sqrt(abs(rest)), rest)


def _subtotals(pieces: Iterable[_Piece]) -> dict[str, Subtotal]:
    groups: dict[str, list[_Piece]] = {}
    for piece in pieces:
        groups.setdefault(piece.key, []).append(piece)
    totals = {}
    for key, members in groups.items():
        total = combine([piece.contribution for piece in members], [piece.loadings for piece in members])
        totals[key] = Subtotal(total.u, math.fsum(piece.share for piece in members))
    return totals
