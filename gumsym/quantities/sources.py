"""Elementary sources of uncertainty, and the correlations between them."""

import math
import os
import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array
from gumsym.quantities.distributions import NORMAL, Distribution, Normal, StudentT

T = TypeVar("T")

_unused: list[bytes] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_unused.clear)


def new_identity() -> bytes:
    """Random, so that no two processes, forked or not, make the same one. The system is asked for many at a time."""
    try:
        return _unused.pop()
    except IndexError:
        _unused.extend(struct.unpack("16s" * 64, os.urandom(16 * 64)))
        return new_identity()


def assemble(kind: type[T], fields: dict[str, Any]) -> T:
    """A frozen dataclass at a fifth of the cost of its `__init__`, for those made on every budget."""
    made = object.__new__(kind)
    object.__setattr__(made, "__dict__", fields)
    return made


@dataclass(frozen=True, eq=False)
class Source(bytes):
    """One random effect, scaled to u = 1. It hashes and compares as the bytes of its identity, which it is."""

    identity: bytes
    distribution: Distribution = NORMAL
    dof: float = math.inf
    type: str = "B"
    sample: bytes | None = None  # shared by the sources whose variances come from one sample
    sampling_dof: float | None = None  # of the t law to draw from, where that is not `dof`
    second_order: bool = False  # a product of two others, with no part in the dof
    block: "Block | None" = None
    place: int = 0  # in the block

    def __new__(cls, identity: bytes, *_: Any, **__: Any) -> Self:
        return super().__new__(cls, identity)

    @property
    def is_normal(self) -> bool:
        """Normal but for what finite dof add."""
        return isinstance(self.distribution, Normal)

    @property
    def law(self) -> Distribution:
        """What to sample: finite dof make a normal source a scaled t, and leave any other as it is."""
        dof = self.sampling_dof or self.dof
        return StudentT(dof) if self.is_normal and dof < math.inf else self.distribution


def new_source(distribution: Distribution, dof: float, type: str) -> Source:
    """At a quarter of the cost of `Source(new_identity(), ...)`, since every input makes one."""
    source = bytes.__new__(Source, identity := new_identity())
    fields = source.__dict__
    fields["identity"], fields["dof"], fields["type"] = identity, dof, type
    if distribution is not NORMAL:  # the garbage collector passes over a dict of plain values
        fields["distribution"] = distribution
    return source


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
    kept = np.where(values > 1e-14 * len(values) * values.max(initial=0), values, 0)
    return np.asarray((vectors * np.sqrt(kept)) @ vectors.T)


def by_block(sources: Iterable[Source]) -> list[tuple[Block, list[Source]]]:
    """The correlated sources, block by block; refuses a copy together with what it replaces."""
    found: dict[bytes, tuple[Block, list[Source]]] = {}
    sources = list(sources)
    for source in sources:
        if source.block:
            found.setdefault(source.block.identity, (source.block, []))[1].append(source)
    replaced = [identity for block, _ in found.values() for identity in block.replaces]
    if replaced and len({*replaced, *(source.identity for source in sources)}) < len(replaced) + len(sources):
        raise InputError(
            "a quantity from correlate() is used together with one that it replaces (or with a result or another "
            "copy of that one), and their correlation is undefined; pass all of them through one call of "
            "correlate() and use only what it returns"
        )
    return list(found.values())


def submatrix(block: Block, members: Sequence[Source]) -> Array:
    indices = [member.place for member in members]
    return block.matrix[np.ix_(indices, indices)]
