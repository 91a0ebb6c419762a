"""Declared correlations (GUM 5.2), and the correlation between any quantities."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol, Self, runtime_checkable

import numpy as np

from gumsym.arguments import key_name, one_of
from gumsym.errors import InputError, brief
from gumsym.graph.complex_nodes import part_names
from gumsym.notices.quantities import R_OF_CURVED_RESULT
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.quantities.coefficients import Pairs, check_possible, read_coefficients, read_matrix
from gumsym.quantities.combination import correlation_matrix
from gumsym.quantities.complex_quantity import (
    ComplexQuantity,
    any_quantities_of,
    as_complex_quantity,
    by_part,
    is_complex,
)
from gumsym.quantities.making import elementary, revised
from gumsym.quantities.origins import Origin, ancestry
from gumsym.quantities.quantity import Quantity, as_quantity, plain
from gumsym.quantities.radial_laws import RadialLaw
from gumsym.quantities.sources import Block, Source, by_block, new_identity

MOST_SOURCES = 3000  # in one block, whose matrix is dense and is diagonalised

_SAME_R = 1e-14  # a coefficient this near the present one declares nothing new
_ATTAINED_R = 1e-7  # allows for the rounding of products of large matrices
_SAME_U = 1e-3  # relatively: a covariance matrix is often printed to four digits


def correlate(inputs: Mapping[Any, Any], r: object = None, *, covariance: object = None) -> dict[str, Any]:
    """Correlated copies of the inputs, to use in their place; the others are passed through.

    `r` is `{(a, b): coefficient}` or a matrix in the order of the inputs. With `covariance`, exact inputs
    become normal ones with its variances. On a quantity with several sources, r applies to the whole.
    A complex `z` counts as two inputs, `z.real` and `z.imag`.
    """
    one_of("r or covariance", r, covariance)
    given = any_quantities_of(inputs)
    wholes = [name for name, item in given.items() if isinstance(item, ComplexQuantity)]
    _check_parts_are_named(covariance if r is None else r, wholes)
    made: dict[str, Any] = _correlated(by_part(given), r, covariance)
    for name in wholes:
        real, imag = part_names(name)
        made[name] = ComplexQuantity(real=made[real], imag=made[imag])
    return {name: made[name] for name in given}


def _check_parts_are_named(pairs: object, wholes: Sequence[str]) -> None:
    if not wholes or not isinstance(pairs, Mapping):
        return
    for name in (key_name(key) for pair in pairs if isinstance(pair, tuple) for key in pair):
        if name in wholes:
            raise InputError(f"'{name}' is complex, so r is that of a part; name {listing(part_names(name))}")


def _correlated(given: Mapping[str, Quantity], r: object, covariance: object) -> dict[str, Quantity]:
    names, items = list(given), list(given.values())
    if covariance is not None:
        matrix = read_matrix("covariance", covariance, names)
        items = [
            _with_variance(name, item, row, row[i]) for i, (name, item, row) in enumerate(zip(names, items, matrix))
        ]
        r = _normalised(matrix)
    stated = read_coefficients(r, names)

    present = correlation_matrix([item._loadings for item in items])
    new = _new_pairs(stated, present, items, names)
    wanted = present.copy()
    for (i, j), coefficient in stated.items():
        wanted[i, j] = wanted[j, i] = coefficient
    check_possible(wanted, names)
    if not new:
        return dict(zip(names, items))

    copies = _rebuilt(items, _correlated_sources(items, names, new))
    _check_attained(copies, names, wanted)
    for i in _involved(new):
        if any(notice.code == "nonlinear" for notice in items[i].notices):
            doubt = R_OF_CURVED_RESULT.notice([names[i]], name=names[i])
            copies[i] = revised(copies[i], notices=(*copies[i].notices, doubt))
    return dict(zip(names, copies))


def _with_variance(name: str, item: Quantity, covariances: Array, variance: float) -> Quantity:
    if variance < 0 or (not variance and covariances.any()):
        raise InputError(f"the variance of '{name}', {variance:g}, is impossible with these covariances")
    u = math.sqrt(variance)
    if not item.u:
        return elementary(item.value, u, Source(new_identity()), unit=item.unit, label=item.label, note=item.note)
    if not math.isclose(u, item.u, rel_tol=_SAME_U):
        raise InputError(f"'{name}' has u = {item.u:g}, but the covariance matrix gives it {u:g}")
    return item


def _normalised(covariances: Array) -> Array:
    variances = np.diag(covariances)
    scale = np.sqrt(np.where(variances > 0, variances, 1.0))
    r = covariances / scale / scale[:, None]
    np.fill_diagonal(r, 1.0)
    return np.asarray(r)


def _new_pairs(stated: Pairs, present: Array, items: Sequence[Quantity], names: Sequence[str]) -> Pairs:
    """The coefficients that change something. Only independent quantities can be given one."""
    new: Pairs = {}
    for (i, j), coefficient in stated.items():
        if abs(coefficient - present[i, j]) <= _SAME_R or not items[i]._loadings or not items[j]._loadings:
            continue
        if present[i, j] or not set(_support(items[i])).isdisjoint(_support(items[j])):
            raise InputError(
                f"'{names[i]}' and '{names[j]}' already share a source or a correlation (r = {present[i, j]:.3g}), "
                f"so r = {coefficient:g} cannot be declared; correlate the inputs that they were made from"
            )
        new[i, j] = coefficient
    return new


def _involved(pairs: Pairs) -> list[int]:
    return sorted({i for pair in pairs for i in pair})


def _support(item: Quantity) -> list[Source]:
    return [source for source, loading in item._loadings.items() if loading]


def _correlated_sources(items: Sequence[Quantity], names: Sequence[str], pairs: Pairs) -> dict[Source, Source]:
    """A copy of each source concerned, all in one new block in which each pair has its coefficient."""
    owner = {source: names[i] for i in _involved(pairs) for source in _support(items[i])}
    for source, name in owner.items():
        if isinstance(source.distribution, RadialLaw):
            raise InputError(
                f"'{name}' comes from a {source.distribution.name}, whose shape no coefficient would keep; "
                "write what it shares with the others into the model"
            )
    blocks = by_block(owner)
    for block, members in blocks:  # an earlier block is copied whole
        for source in block.sources():
            owner.setdefault(source, owner[members[0]])
    if len(owner) > MOST_SOURCES:
        raise InputError(f"this would correlate {len(owner):,} sources, and the limit is {MOST_SOURCES:,}")
    sources = list(owner)
    matrix = _block_matrix(sources, items, pairs)
    check_possible(matrix, list(owner.values()))
    replaced = frozenset(source.identity for source in sources).union(*(block.replaces for block, _ in blocks))
    twins = tuple(replace(source, identity=new_identity(), block=None, place=0) for source in sources)
    return dict(zip(sources, Block(new_identity(), twins, matrix, replaced).sources()))


def _block_matrix(sources: Sequence[Source], items: Sequence[Quantity], pairs: Pairs) -> Array:
    """The correlation matrix of the sources, with what the `pairs` of quantities add to it.

    A quantity may have several sources. Each takes part in a new correlation as far as it is correlated with its own
    quantity, which is its `reach`. So the quantities attain r, and the sources within each stay as they were.
    """
    matrix = correlation_matrix([{source: 1.0} for source in sources])
    places, reach = {}, {}
    for i in _involved(pairs):
        loadings = np.array([items[i]._loadings.get(source, 0.0) for source in sources])
        places[i] = np.flatnonzero(loadings)
        reach[i] = (matrix @ loadings)[places[i]]
    for (i, j), r in pairs.items():
        added = r * np.outer(reach[i], reach[j])
        matrix[np.ix_(places[i], places[j])] += added
        matrix[np.ix_(places[j], places[i])] += added.T
    return matrix


def _check_attained(copies: Sequence[Quantity], names: Sequence[str], wanted: Array) -> None:
    attained = correlation_matrix([copy._loadings for copy in copies])
    uncertain = np.array([bool(copy._loadings) for copy in copies])
    missed = np.argwhere((np.abs(attained - wanted) > _ATTAINED_R) & uncertain & uncertain[:, None])
    if len(missed):
        i, j = missed[0]
        raise InputError(
            f"through a shared source, this would also change r between '{names[i]}' and '{names[j]}' to "
            f"{attained[i, j]:.3g}; correlate the inputs that they were made from"
        )


def _rebuilt(items: Sequence[Quantity], copy_of: Mapping[Source, Source]) -> list[Quantity]:
    """The items on the copied sources, with all that they were computed from, so that Monte Carlo sees the copies."""
    done: dict[int, Quantity] = {}

    def rebuild(item: Quantity) -> Quantity:
        if id(item) in done:
            return done[id(item)]
        origin = item._origin
        inputs = origin.inputs if origin else ()
        new_inputs = tuple(map(rebuild, inputs))
        done[id(item)] = item
        if new_inputs != inputs or not copy_of.keys().isdisjoint(item._loadings):
            done[id(item)] = replace(
                plain(item),
                _loadings={copy_of.get(source, source): loading for source, loading in item._loadings.items()},
                _effects=tuple(map(rebuild, item._effects)),
                _origin=Origin(origin.rule, new_inputs) if origin else None,
            )
        return done[id(item)]

    for ancestor in ancestry(items):  # in this order the recursion is one level deep
        rebuild(ancestor)
    return [done[id(item)] for item in items]


@runtime_checkable
class Sampled(Protocol):
    """What a simulation offers to `correlation`. The method is private only in that it is no part of the API."""

    def _correlation_with(self, other: Self) -> float: ...


def _is_simulation(item: object) -> bool:
    return not isinstance(item, Quantity) and isinstance(item, Sampled)


def real_parts(item: Any) -> tuple[Any, ...]:
    """The two parts of a complex quantity or simulation, and anything else alone."""
    whole = as_complex_quantity(item) if is_complex(item) else item
    is_pair = isinstance(whole, ComplexQuantity) or (
        not isinstance(whole, Quantity) and _is_simulation(getattr(whole, "imag", None))
    )
    return (whole.real, whole.imag) if is_pair else (item,)


def _listed(items: object) -> list[Any]:
    """All quantities, or all simulations."""
    if not np.iterable(items) or isinstance(items, str):
        raise InputError(f"expected a sequence or a mapping of quantities, got {brief(items)}")
    listed = [part for item in (items.values() if isinstance(items, Mapping) else items) for part in real_parts(item)]
    if not any(map(_is_simulation, listed)):
        return [as_quantity(item) for item in listed]
    if not all(map(_is_simulation, listed)):
        raise InputError("simulations and quantities cannot be mixed; pass one kind or the other")
    return listed


def correlation(items: object) -> Array:
    """The correlation matrix of quantities, or of simulations from one run (GUM 5.2.2, JCGM 102 7.6).

    A complex one has two rows, for its real and its imaginary part.
    """
    listed = _listed(items)
    if all(isinstance(item, Quantity) for item in listed):
        return correlation_matrix([item._loadings if item.u else {} for item in listed])
    return np.array([[a._correlation_with(b) for b in listed] for a in listed])


def covariance(items: object) -> Array:
    """The covariance matrix of quantities, or of simulations from one run, in their own units."""
    listed = _listed(items)
    u = np.array([item.u for item in listed])
    return np.asarray(correlation(listed) * u * u[:, None])
