"""Declared correlations (GUM 5.2), and the correlation between any quantities."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from gumsym.arguments import by_name, finite, key_name, one_of
from gumsym.errors import InputError, brief, nearest
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.quantities.combination import correlation_matrix
from gumsym.quantities.distributions import NORMAL
from gumsym.quantities.origins import Origin, ancestry
from gumsym.quantities.quantity import Quantity, as_quantity, elementary, named_quantity, plain
from gumsym.quantities.sources import Block, Source, by_block, new_identity

MOST_SOURCES = 3000
_TOLERANCE = 1e-9

Pairs = dict[tuple[int, int], float]


def correlate(inputs: Mapping[Any, Any], r: Any = None, *, covariance: Any = None) -> dict[str, Quantity]:
    """Correlated copies of the inputs, to use in their place; the others are passed through.

    `r` is `{(a, b): coefficient}` or a matrix in the order of the inputs. With `covariance`, exact inputs
    become normal ones with its variances. On a quantity with several sources, r applies to the whole.
    """
    one_of("r or covariance", r, covariance)
    quantities = {name: named_quantity(name, item) for name, item in by_name(inputs).items()}
    names = list(quantities)
    if covariance is not None:
        r = _from_covariance(quantities, _matrix("covariance", covariance, names))
    stated = _pairs(r, names) if isinstance(r, Mapping) else _from_matrix(_matrix("r", r, names), names)
    items = list(quantities.values())
    before = correlation_matrix([item._loadings for item in items])
    wanted = before.copy()
    for (i, j), coefficient in stated.items():
        wanted[i, j] = wanted[j, i] = coefficient
    new = {
        (i, j): coefficient
        for (i, j), coefficient in stated.items()
        if abs(coefficient - before[i, j]) > 1e-14 and items[i]._loadings and items[j]._loadings
    }
    for i, j in new:
        if before[i, j] or not _support(items[i]).keys().isdisjoint(_support(items[j])):
            raise InputError(
                f"'{names[i]}' and '{names[j]}' already share a source or a correlation (r = {before[i, j]:.3g}), "
                f"so r = {new[i, j]:g} cannot be declared; correlate the inputs that they were made from"
            )
    _check_possible(wanted, names)
    copies = _copies(items, names, new, wanted) if new else items
    for i in {i for pair in new for i in pair if any(notice.code == "nonlinear" for notice in items[i].notices)}:
        message = f"r is declared for the linear part of '{names[i]}', which is not linear, so its draws miss that r."
        copies[i] = replace(
            copies[i], notices=(*copies[i].notices, Notice("correlation-not-attained", message, (names[i],)))
        )
    return dict(zip(names, copies))


def _pairs(r: Mapping[Any, Any], names: list[str]) -> Pairs:
    position = {name: i for i, name in enumerate(names)}
    pairs: Pairs = {}
    for key, given in r.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"each key of r must be a pair of inputs, got {brief(key)}")
        a, b = map(key_name, key)
        for name in (a, b):
            if name not in position:
                raise InputError(f"r names '{name}', which is not among the inputs{nearest(name, names)}")
        coefficient = _coefficient(a, b, finite(f"r({a}, {b})", given))
        i, j = sorted((position[a], position[b]))
        if i != j and pairs.setdefault((i, j), coefficient) != coefficient:
            raise InputError(f"r({a}, {b}) is given twice, as {pairs[i, j]:g} and {coefficient:g}")
    return pairs


def _coefficient(a: str, b: str, r: float) -> float:
    if not abs(r) <= 1 + _TOLERANCE or (a == b and abs(r - 1) > _TOLERANCE):
        raise InputError(f"r between '{a}' and '{b}' must be {'1' if a == b else 'from -1 to 1'}, got {r:g}")
    return max(-1.0, min(1.0, r))


def _matrix(field: str, given: Any, names: list[str]) -> Array:
    rows, columns = (_places(field, getattr(given, axis, None), names) for axis in ("index", "columns"))
    try:
        matrix = np.array(given, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field} must be a matrix of numbers, got {brief(given)}") from None
    if matrix.shape != (len(names),) * 2 or not np.isfinite(matrix).all():
        raise InputError(
            f"{field} must be a finite {len(names)}×{len(names)} matrix for {listing(names)}, got {brief(given)}"
        )
    order = range(len(names))
    return matrix[np.ix_(rows or columns or order, columns or rows or order)]


def _places(field: str, labels: Any, names: list[str]) -> list[int]:
    """Where each input stands along one axis of a DataFrame; nothing if that is not labelled with names."""
    if not np.iterable(labels) or all(isinstance(label, Integral) for label in labels):
        return []
    given = [key_name(label) for label in labels]
    if sorted(given) != sorted(names):
        raise InputError(f"{field} is labelled {listing(given)}, but the inputs are {listing(names)}")
    return [given.index(name) for name in names]


def _from_matrix(matrix: Array, names: list[str]) -> Pairs:
    pairs: Pairs = {}
    rows = matrix.tolist()
    for i, a in enumerate(names):
        for j, b in enumerate(names[i:], i):
            if abs(rows[i][j] - rows[j][i]) > _TOLERANCE:
                raise InputError(f"the matrix is not symmetric between '{a}' and '{b}'")
            pairs[i, j] = _coefficient(a, b, rows[i][j])
        del pairs[i, i]
    return pairs


def _from_covariance(quantities: dict[str, Quantity], matrix: Array) -> Array:
    """The correlation matrix. Exact entries of `quantities` are given their variances."""
    for (name, item), variance, row in zip(list(quantities.items()), np.diag(matrix), matrix):
        if variance < 0 or (not variance and row.any()):
            raise InputError(f"the variance of '{name}', {variance:g}, is impossible with these covariances")
        u = math.sqrt(variance)
        if not item.u:
            quantities[name] = elementary(
                item.value, u, NORMAL, math.inf, "B", unit=item.unit, label=item.label, note=item.note
            )
        elif not math.isclose(u, item.u, rel_tol=1e-3):
            raise InputError(f"'{name}' has u = {item.u:g}, but the covariance matrix gives it {u:g}")
    scale = np.sqrt(np.where(np.diag(matrix) > 0, np.diag(matrix), 1.0))
    r = matrix / scale / scale[:, None]
    np.fill_diagonal(r, 1.0)
    return np.asarray(r)


def _check_possible(matrix: Array, names: Sequence[str]) -> None:
    involved = np.flatnonzero(np.count_nonzero(matrix, axis=0) > 1)
    values, vectors = np.linalg.eigh(matrix[np.ix_(involved, involved)])
    if len(values) and values[0] < -_TOLERANCE:
        culprits = dict.fromkeys(names[i] for i in involved[np.abs(vectors[:, 0]) > 0.1 * np.abs(vectors[:, 0]).max()])
        raise InputError(
            f"the correlations between {listing(culprits)} are impossible together: their matrix has the "
            f"negative eigenvalue {values[0]:.3g}. Check their signs, and give rounded ones with more digits"
        )


def _support(item: Quantity) -> dict[Source, float]:
    return {source: loading for source, loading in item._loadings.items() if loading}


def _copies(items: list[Quantity], names: list[str], pairs: Pairs, wanted: Array) -> list[Quantity]:
    """The items, rebuilt on one new block in which each pair has its coefficient."""
    involved = sorted({i for pair in pairs for i in pair})
    owner = {source: names[i] for i in involved for source in _support(items[i])}
    for block, members in by_block(owner):
        owner |= {source: owner.get(source, owner[members[0]]) for source in block.sources()}
    if len(owner) > MOST_SOURCES:
        raise InputError(f"this would correlate {len(owner):,} sources, and the limit is {MOST_SOURCES:,}")
    matrix = correlation_matrix([{source: 1.0} for source in owner])
    # Each source takes part in the new correlation as far as it is correlated with its own quantity.
    loadings = {i: np.array([items[i]._loadings.get(source, 0.0) for source in owner]) for i in involved}
    reach = {i: (matrix @ row) * (row != 0) for i, row in loadings.items()}
    support = {i: np.flatnonzero(row) for i, row in loadings.items()}
    for (i, j), r in pairs.items():
        added = r * np.outer(reach[i][support[i]], reach[j][support[j]])
        matrix[np.ix_(support[i], support[j])] += added
        matrix[np.ix_(support[j], support[i])] += added.T
    _check_possible(matrix, list(owner.values()))
    replaced = {source.identity for source in owner}.union(*(block.replaces for block, _ in by_block(owner)))
    twins = tuple(replace(s, identity=new_identity(), block=None, place=0) for s in owner)
    copies = _rebuilt(items, dict(zip(owner, Block(new_identity(), twins, matrix, frozenset(replaced)).sources())))
    attained = correlation_matrix([copy._loadings for copy in copies])
    uncertain = np.array([bool(item._loadings) for item in items])
    for i, j in np.argwhere((np.abs(attained - wanted) > 1e-7) & uncertain & uncertain[:, None]):
        raise InputError(
            f"through a shared source, this would also change r between '{names[i]}' and '{names[j]}' to "
            f"{attained[i, j]:.3g}; correlate the inputs that they were made from"
        )
    return copies


def _rebuilt(items: list[Quantity], copy_of: dict[Source, Source]) -> list[Quantity]:
    done: dict[int, Quantity] = {}

    def rebuild(item: Quantity) -> Quantity:
        if id(item) not in done:
            origin = item._origin and Origin(item._origin.rule, tuple(map(rebuild, item._origin.inputs)))
            same = not origin or all(a is b for a, b in zip(origin.inputs, item._origin.inputs))  # type: ignore[union-attr]
            done[id(item)] = item
            if not (same and copy_of.keys().isdisjoint(item._loadings)):
                loadings = {copy_of.get(source, source): loading for source, loading in item._loadings.items()}
                effects = tuple(map(rebuild, item._effects))
                done[id(item)] = replace(plain(item), _loadings=loadings, _effects=effects, _origin=origin)
        return done[id(item)]

    for ancestor in ancestry(items):  # in this order the recursion is one level deep
        rebuild(ancestor)
    return [done[id(item)] for item in items]


def _items(items: Any) -> list[Any]:
    if not np.iterable(items) or isinstance(items, str):
        raise InputError(f"expected a sequence or a mapping of quantities, got {brief(items)}")
    listed = list(items.values() if isinstance(items, Mapping) else items)
    return listed if any(hasattr(item, "_correlation_with") for item in listed) else [*map(as_quantity, listed)]


def correlation(items: Any) -> Array:
    """The correlation matrix of quantities, or of simulations from one run (GUM 5.2.2, JCGM 102 7.6)."""
    listed = _items(items)
    if all(isinstance(item, Quantity) for item in listed):
        return correlation_matrix([item._loadings if item.u else {} for item in listed])
    if not all(hasattr(item, "_correlation_with") for item in listed):
        raise InputError("simulations and quantities cannot be mixed; pass one kind or the other")
    return np.array([[a._correlation_with(b) for b in listed] for a in listed])


def covariance(items: Any) -> Array:
    """The covariance matrix of quantities, or of simulations from one run, in their own units."""
    listed = _items(items)
    u = np.array([item.u for item in listed])
    return np.asarray(correlation(listed) * u * u[:, None])
