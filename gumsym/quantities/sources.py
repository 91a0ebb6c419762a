"""Elementary sources of uncertainty, and the correlations between them."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array
from gumsym.quantities.distributions import NORMAL, Distribution, Normal, StudentT

IDENTITY_BYTES = 16  # as in a UUID

# An eigenvalue of a correlation matrix is rounding below this part of the largest one, for each row.
_EIGENVALUE_NOISE = 1e-14

# Random, so that no two processes, forked or not, make the same one.
new_identity: Callable[[], bytes] = partial(os.urandom, IDENTITY_BYTES)


@dataclass(slots=True, eq=False)
class Source:
    """One random effect, scaled to u = 1. It is never changed, and equals any source with its `identity`."""

    identity: bytes
    distribution: Distribution = NORMAL
    dof: float = math.inf
    type: str = "B"
    sample: bytes | None = None  # shared by the sources whose variances come from one sample
    sampling_dof: float | None = None  # of the t law to draw from, where that is not `dof`
    second_order: bool = False  # a product of two others, with no part in the dof
    block: "Block | None" = None
    place: int = 0  # in the block

    def __hash__(self) -> int:
        return hash(self.identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Source) and self.identity == other.identity

    @property
    def is_normal(self) -> bool:
        """Normal but for what finite dof add."""
        return isinstance(self.distribution, Normal)

    @property
    def law(self) -> Distribution:
        """What to sample: finite dof make a normal source a scaled t, and leave any other as it is."""
        dof = self.sampling_dof or self.dof
        if self.is_normal and dof < math.inf:
            return StudentT(dof)
        return self.distribution


def are_normal(sources: Iterable[Source]) -> bool:
    for source in sources:  # noqa: SIM110 (a generator takes twice as long)
        if source.distribution is not NORMAL and not source.is_normal:
            return False
    return True


@dataclass(frozen=True, eq=False)
class Block:
    """Sources that are correlated with each other and with no others."""

    identity: bytes
    members: tuple[Source, ...]  # each without this block, so that nothing is cyclic
    matrix: Array
    replaces: frozenset[bytes] = frozenset()  # the sources that `correlate` copied to make these

    def sources(self) -> list[Source]:
        return [replace(member, block=self, place=index) for index, member in enumerate(self.members)]

    @cached_property
    def factor(self) -> Array:
        return square_root(self.matrix)


def square_root(matrix: Array) -> Array:
    """The symmetric F with F·F = matrix. Unlike Cholesky's it exists for singular matrices."""
    values, vectors = np.linalg.eigh(matrix)
    noise = _EIGENVALUE_NOISE * len(values) * values.max(initial=0)
    kept = np.where(values > noise, values, 0)
    return np.asarray((vectors * np.sqrt(kept)) @ vectors.T)


def by_block(sources: Iterable[Source]) -> list[tuple[Block, list[Source]]]:
    """The correlated sources, block by block; refuses a copy together with what it replaces."""
    listed = list(sources)
    found: dict[bytes, tuple[Block, list[Source]]] = {}
    for source in listed:
        if source.block:
            _, members = found.setdefault(source.block.identity, (source.block, []))
            members.append(source)
    _check_no_originals([block for block, _ in found.values()], listed)
    return list(found.values())


def _check_no_originals(blocks: Sequence[Block], sources: Sequence[Source]) -> None:
    identities = [identity for block in blocks for identity in block.replaces]
    if not identities:
        return
    identities += [source.identity for source in sources]
    if len(set(identities)) < len(identities):
        raise InputError(
            "a quantity from correlate() is used together with one that it replaces (or with a result or another "
            "copy of that one), and their correlation is undefined; pass all of them through one call of "
            "correlate() and use only what it returns. Numbers of GTC meet this if they come from archives that hold "
            "different parts of their correlations"
        )


def submatrix(block: Block, members: Sequence[Source]) -> Array:
    """The correlation matrix of some members of a block."""
    places = [member.place for member in members]
    return block.matrix[np.ix_(places, places)]
