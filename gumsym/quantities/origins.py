"""What a result was computed from. A chain of results may be thousands long, so nothing here recurses."""

import threading
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from gumsym.numerics import Figures

# Gives a result from the values of its inputs, as floats or as arrays of trials.
Rule = Callable[..., Any]


class Descendant(Protocol):
    """All that this module needs to know of a quantity."""

    @property
    def _origin(self) -> "Origin[Any] | None": ...

    def _parents(self) -> Sequence[Any]:
        """The quantities that a pickle of this one holds."""


Q = TypeVar("Q", bound=Descendant, covariant=True)


@dataclass(frozen=True)
class Total:
    """The rule of a quantity with several effects."""

    def __call__(self, *parts: Figures) -> Figures:
        return sum(parts[1:], parts[0])


class Origin(Generic[Q]):
    """The function of other quantities that a quantity is. Without one it is linear in its sources."""

    __slots__ = ("inputs", "rule")

    def __init__(self, rule: Rule, inputs: tuple[Q, ...]) -> None:
        self.rule = rule
        self.inputs = inputs

    def __reduce__(self) -> tuple[object, ...]:
        return ancestors_first(self.inputs, Origin, (self.rule, self.inputs))


def ancestry(quantities: Iterable[Q]) -> list[Q]:
    """The quantities and all that they were computed from, each after its own inputs."""
    return _walk(quantities, lambda item: item._origin.inputs if item._origin else (), ())


def _walk(quantities: Iterable[Q], parents_of: Callable[[Q], Sequence[Q]], without: Container[int]) -> list[Q]:
    """Parents first. The search stops at those whose `id` is in `without`, and leaves them out."""
    done: dict[int, Q] = {}
    waiting = [item for item in quantities if id(item) not in without][::-1]
    while waiting:
        last = waiting[-1]
        if id(last) in done:
            waiting.pop()
            continue
        missing = [item for item in parents_of(last) if id(item) not in done and id(item) not in without]
        if missing:
            waiting += reversed(missing)
        else:
            done[id(last)] = waiting.pop()
    return list(done.values())


def ancestors_first(
    parents: Sequence[Descendant], make: Callable[..., object], arguments: tuple[object, ...]
) -> tuple[object, ...]:
    """What `__reduce__` returns for `make(*arguments)`, so that pickle does not recurse down the chain."""
    return _restored, (_LISTED, _Ancestors(parents), make, arguments)


def _restored(
    _listed: object, _ancestors: object, make: Callable[..., object], arguments: tuple[object, ...]
) -> object:
    return make(*arguments)


class _Listed(threading.local):
    """The ancestors that the pickle in hand has listed. Were each link to list all of its own, n links would take n².

    A pickler asks an object to reduce itself only once, so that call marks the start of a new pickle. The record only
    orders the work: if it is stale, pickle goes deeper, and writes the same objects.
    """

    def __init__(self) -> None:
        self.ids: set[int] = set()

    def __reduce__(self) -> tuple[object, ...]:
        self.ids = set()
        return tuple, ()


_LISTED = _Listed()


class _Ancestors:
    """Pickles as the list of those ancestors that are not yet listed."""

    def __init__(self, parents: Sequence[Descendant]) -> None:
        self.parents = parents

    def __reduce__(self) -> tuple[object, ...]:
        new = _walk(self.parents, lambda item: item._parents(), _LISTED.ids)
        _LISTED.ids.update(map(id, new))
        return tuple, (new,)
