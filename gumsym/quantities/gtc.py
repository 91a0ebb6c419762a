"""Uncertain numbers of GTC, whose elementary inputs ("leaves") stand for sources one to one.

A leaf's uid is unique across processes, so a source takes its identity from it. Numbers that are taken in one at a
time, live or from separate archives, then stay correlated. GTC itself is not imported.
"""

import hashlib
import math
import sys
import weakref
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array
from gumsym.quantities.combination import Combination, combine
from gumsym.quantities.distributions import NORMAL
from gumsym.quantities.sources import Block, Source

MOST_CORRELATED = 2000  # leaves in one block, whose matrix is dense
_NEGATIVE_EIGENVALUE = -1e-9  # beyond rounding, so that no quantities can have these correlations

# The latest block of each correlated leaf, for as long as a quantity uses it.
_blocks: weakref.WeakValueDictionary[str, Block] = weakref.WeakValueDictionary()


class Leaf(NamedTuple):
    """What GTC knows of an elementary input, apart from its size."""

    dof: float
    correlations: Mapping[str, float]  # with other leaves, by uid
    ensemble: frozenset[str]  # the leaves whose variances come from the same sample


Leaves = Callable[[str], Leaf | None]  # by uid; None for one that is named but not there


def is_gtc_number(item: object) -> bool:
    return type(item).__name__ == "UncertainReal" and hasattr(item, "_u_components")


def is_gtc_complex(item: object) -> bool:
    return type(item).__name__ == "UncertainComplex" and is_gtc_number(getattr(item, "real", None))


def read_gtc_number(number: Any) -> tuple[float, Combination[float], str | None]:
    """The value of an uncertain real number, its uncertainty in terms of sources, and its label.

    GTC's public names give a number's components, but not their leaves' correlations and dof.
    """
    nodes, components = {}, {}
    for vector in (number._u_components, number._d_components):
        for node, component in zip(vector.keys(), vector.values()):
            nodes[str(node.uid)] = node
            components[str(node.uid)] = component
    living = sys.modules["GTC.context"]._context._registered_leaf_nodes

    def leaves(uid: str) -> Leaf | None:
        """A leaf that is only correlated with this number's is found in GTC's register, by the tuple of its uid."""
        node = nodes.get(uid) or living.get(tuple(int(part) for part in uid.strip("()").split(",")))
        return node and _leaf_of(node)

    return float(number.x), combination_of(components, leaves), number.label


def _leaf_of(node: Any) -> Leaf:
    correlations = {str(uid): r for uid, r in getattr(node, "correlation", {}).items()}
    together = getattr(node, "ensemble", None) or getattr(node, "complex", ())
    return Leaf(node.df, correlations, frozenset(map(str, together)))


def combination_of(components: Mapping[str, float], leaves: Leaves) -> Combination[float]:
    """The uncertainty of a number with these signed components c·u, by uid."""
    sources: dict[str, Source] = {}
    for uid in components:
        if uid not in sources:
            sources |= _sources_around(uid, leaves)
    return combine(list(components.values()), [{sources[uid]: 1.0} for uid in components])


def _sources_around(uid: str, leaves: Leaves) -> dict[str, Source]:
    """The source of a leaf, and those of the leaves that are correlated with it."""
    known = _connected(uid, leaves)
    if len(known) == 1:
        return {uid: _source(_identity(uid), known[uid])}
    block = _blocks.get(uid)
    if block is None or not _describes(block, known):
        block = _new_block(known)
        _blocks.update(dict.fromkeys(known, block))
    places = _places(block, known)
    return {
        name: _source(block.members[places[name]].identity, leaf, block, places[name]) for name, leaf in known.items()
    }


def _connected(uid: str, leaves: Leaves) -> dict[str, Leaf | None]:
    """A leaf and all that correlations lead to from it, in the order of their uids."""
    found, waiting = {}, [uid]
    while waiting:
        name = waiting.pop()
        if name not in found:
            found[name] = leaf = leaves(name)
            waiting += [other for other, r in leaf.correlations.items() if r] if leaf else []
        if len(found) > MOST_CORRELATED:
            raise InputError(f"more than {MOST_CORRELATED:,} of GTC's inputs are correlated with each other")
    return dict(sorted(found.items()))


def _source(identity: bytes, leaf: Leaf | None, block: Block | None = None, place: int = 0) -> Source:
    dof = leaf.dof if leaf else math.inf
    # An ensemble can gain members, and keeps its first one.
    sample = _identity("sample", min(leaf.ensemble, key=_age)) if leaf and leaf.ensemble else None
    return Source(identity, NORMAL, dof, "A" if dof < math.inf else "B", sample, block=block, place=place)


def _age(uid: str) -> tuple[int, str]:
    """A uid ends in a counter, so a shorter one is older."""
    return len(uid), uid


def _new_block(known: Mapping[str, Leaf | None]) -> Block:
    """Its identity follows from its content, and it replaces the leaves themselves.

    So two accounts of the same leaves are either one block, or are refused when they meet in a model.
    """
    matrix = _matrix(known)
    identity = _identity(*known, matrix.tobytes().hex())
    members = tuple(_source(_identity(identity.hex(), uid), leaf) for uid, leaf in known.items())
    return Block(identity, members, matrix, frozenset(map(_identity, known)))


def _matrix(known: Mapping[str, Leaf | None]) -> Array:
    rows = {place: _row(uid, leaf, known) for place, (uid, leaf) in enumerate(known.items()) if leaf}
    present, stated = list(rows), np.array(list(rows.values()))
    among_present = stated[:, present]
    if not np.allclose(among_present, among_present.T) or np.linalg.eigvalsh(among_present)[0] < _NEGATIVE_EIGENVALUE:
        raise InputError("the correlations of GTC's inputs are impossible: no quantities can have them all")
    # An archive may name leaves that it does not hold, and then lacks the correlations between those. Nothing in it
    # depends on them, so any sound matrix will do: here they are correlated only through the leaves that it holds.
    matrix = stated.T @ np.linalg.pinv(among_present, hermitian=True) @ stated
    matrix[present] = stated
    matrix[:, present] = stated.T
    np.fill_diagonal(matrix, 1.0)
    return np.asarray(np.clip(matrix, -1, 1))


def _row(uid: str, leaf: Leaf, others: Iterable[str]) -> list[float]:
    return [1.0 if other == uid else leaf.correlations.get(other, 0.0) for other in others]


def _places(block: Block, uids: Iterable[str]) -> dict[str, int]:
    """Where each leaf stands in a block, if it does."""
    place_of = {member.identity: place for place, member in enumerate(block.members)}
    identities = {uid: _identity(block.identity.hex(), uid) for uid in uids}
    return {uid: place_of[identity] for uid, identity in identities.items() if identity in place_of}


def _describes(block: Block, known: Mapping[str, Leaf | None]) -> bool:
    """Whether an earlier block holds these leaves, with the correlations that they state."""
    places = _places(block, known)
    if len(places) < len(known):
        return False
    columns = list(places.values())
    stated = ((uid, leaf) for uid, leaf in known.items() if leaf)
    return all(block.matrix[places[uid], columns].tolist() == _row(uid, leaf, known) for uid, leaf in stated)


def _identity(*words: str) -> bytes:
    return hashlib.sha256(" ".join(["GTC", *words]).encode(errors="replace")).digest()[:16]
