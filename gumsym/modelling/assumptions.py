"""What SymPy was told of a symbol. It has already simplified on that ground, so the inputs must bear it out."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from gumsym.graph import operations as op


class Assumption(NamedTuple):
    name: str  # SymPy's
    is_broken: Callable[[op.Operand], Any]
    low: float = -math.inf  # the range that it allows
    high: float = math.inf
    is_discrete: bool = False

    def __str__(self) -> str:
        return f"{self.name}=True"


# A stronger one stands before those that it implies.
_SIGNS = (
    Assumption("zero", lambda x: ~op.EQUAL(x, 0), low=0, high=0),
    Assumption("positive", lambda x: x <= 0, low=0),
    Assumption("negative", lambda x: x >= 0, high=0),
    Assumption("nonnegative", lambda x: x < 0, low=0),
    Assumption("nonpositive", lambda x: x > 0, high=0),
    Assumption("nonzero", lambda x: op.EQUAL(x, 0)),
    Assumption("imaginary", lambda x: ~op.EQUAL(x, 0), low=0, high=0),
)
_KINDS = (
    Assumption("even", lambda x: ~op.EQUAL(x % 2, 0), is_discrete=True),
    Assumption("odd", lambda x: ~op.EQUAL(x % 2, 1), is_discrete=True),
    Assumption("integer", lambda x: op.FLOOR(x) < x, is_discrete=True),
)
_NAMES = frozenset(assumption.name for assumption in (*_SIGNS, *_KINDS))


def assumptions_of(symbol: object) -> list[Assumption]:
    """The strongest on its sign, and the strongest on its being whole."""
    told = getattr(symbol, "assumptions0", {})
    if _NAMES.isdisjoint(told):
        return []
    held = [[assumption for assumption in group if told.get(assumption.name)] for group in (_SIGNS, _KINDS)]
    return [group[0] for group in held if group]
