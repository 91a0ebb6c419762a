"""Vectors and matrices in a graph of scalars. An element is a variable with a name such as `X[0]` or `A[1, 2]`."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gumsym.graph import operations as op
from gumsym.graph.operations.operation import ARITHMETICS

Shape = tuple[int, ...]
Names = NDArray[np.object_]

MOST_ELEMENTS = 20_000  # of a sum that is written out; SymPy takes some seconds over this many
_ELEMENT = re.compile(r"(.+)\[(\d{1,9}(?:, \d{1,9})*)\]")


def element_name(name: str, indices: Iterable[int]) -> str:
    return f"{name}[{', '.join(map(str, indices))}]"


def element_names(name: str, shape: Shape) -> list[str]:
    """Row by row. A scalar has the empty shape, and is its own element."""
    return [element_name(name, indices) for indices in np.ndindex(shape)] if shape else [name]


def whole_of(name: str) -> str:
    """The vector that an element belongs to; any other name as it is."""
    match = _ELEMENT.fullmatch(name) if name.endswith("]") else None
    return match[1] if match else name


def shapes_among(names: Iterable[str]) -> dict[str, Shape]:
    """The vectors and matrices of which every element is named."""
    found: dict[str, set[Shape]] = {}
    for match in filter(None, map(_ELEMENT.fullmatch, names)):
        found.setdefault(match[1], set()).add(tuple(map(int, match[2].split(","))))
    shapes = {}
    for name, elements in found.items():
        shape = tuple(max(indices) + 1 for indices in zip(*elements))
        if len(elements) == math.prod(shape) and all(len(indices) == len(shape) for indices in elements):
            shapes[name] = shape
    return shapes


class Unsized(op.Operation):
    """A step that cannot be written out until the inputs say how many terms it has."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Reduction(Unsized):
    """One number from a vector."""

    of_total: Callable[[op.Operand, int], op.Operand]  # of the sum of the elements, and their count


def _placeholder(name: str, arity: int) -> dict[str, Any]:
    return {
        "name": name,
        "arity": arity,
        **dict.fromkeys(ARITHMETICS, lambda *_: math.nan),
        "slopes": (0,) * arity,
        "in_sympy": lambda sp, *operands: sp.Function(name)(*operands),
    }


@cache
def unsized(name: str, arity: int) -> Unsized:
    """Stands for a part of a SymPy expression, such as a Sum up to n, on the variables that it holds."""
    return Unsized(**_placeholder(name, arity), recipe=(unsized, (name, arity)))


def reduction(name: str) -> Reduction:
    return REDUCTIONS[name]


def _reduction(name: str, of_total: Callable[[op.Operand, int], op.Operand]) -> Reduction:
    return Reduction(**_placeholder(name, 1), recipe=(reduction, (name,)), of_total=of_total)


REDUCTIONS = {
    "sum": _reduction("sum", lambda total, count: total),
    "mean": _reduction("mean", lambda total, count: total / count),
    "len": _reduction("len", lambda total, count: total.like(count)),
}
