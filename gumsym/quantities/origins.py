"""What a result was computed from. A chain of results may be thousands long, so nothing here recurses."""

import threading
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar

from gumsym.numerics import Figures

# Gives a result from the values of its inputs, as floats or as arrays of trials.
Rule = Callable[..., Any]


class Descendant(Protocol):
    """All that this module needs to know of a quantity."""

    @property
    def _origin(self) -> "Origin[Any] | None": ...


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
        # Ancestors go first, or pickle would recurse down the chain.
        return self._restored, (_LISTED, _Ancestors(self.inputs), self.rule, self.inputs)

    @classmethod
    def _restored(cls, _listed: object, _ancestors: object, rule: Rule, inputs: tuple[Q, ...]) -> Self:
        return cls(rule, inputs)


def ancestry(quantities: Iterable[Q], *, without: Container[int] = ()) -> list[Q]:
    """The quantities and all that they were computed from, each after its own inputs.

    The search stops at those whose `id` is in `without`, and leaves them out.
    """
    done: dict[int, Q] = {}
    waiting = [item for item in quantities if id(item) not in without][::-1]
    while waiting:
        last = waiting[-1]
        if id(last) in done:
            waiting.pop()
            continue
        inputs = last._origin.inputs if last._origin else ()
        missing = [item for item in inputs if id(item) not in done and id(item) not in without]
        if missing:
            waiting += reversed(missing)
        else:
            done[id(last)] = waiting.pop()
    return list(done.values())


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

    def __init__(self, inputs: tuple[Descendant, ...]) -> None:
        self.inputs = inputs

    def __reduce__(self) -> tuple[object, ...]:
        new = ancestry(self.inputs, without=_LISTED.ids)
        _LISTED.ids.update(map(id, new))
        return tuple, (new,)
