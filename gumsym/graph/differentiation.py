"""Derivatives inside a model, and the deferring that they share with integrals.

Each stands in the graph as a `Deferred` step, through which the unit check sees its operands. Once the equations are
joined and their units converted, `resolved` replaces it by steps that can be evaluated.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.cautions import with_cautions, without_cautions
from gumsym.graph.derivatives import gradient
from gumsym.graph.nodes import Graph


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Deferred(op.Operation):
    resolve: Callable[[Graph, int, int], int]


def resolved(graph: Graph, roots: list[int]) -> list[int]:
    return graph.rewrite(roots, Deferred, lambda step, first, second: step.resolve(graph, first, second))


def deferred(name: str, units: op.UnitRule, **fields: Any) -> Deferred:
    def no_value(*_: op.Numeric) -> float:
        return math.nan

    arithmetics: dict[str, Any] = {"on_floats": no_value, "on_arrays": no_value, "in_mpmath": no_value}
    return Deferred(name=name, arity=2, slopes=(0, 0), units=units, **arithmetics, **fields)


def derivative_of(graph: Graph, y: int, x: int) -> int:
    """dy/dx. It has the unit of Δy/Δx, and is written on differences so that a °C in it is one."""
    return graph.add(derivative(), graph.add(op.SUBTRACT, y, y), graph.add(op.SUBTRACT, x, x))


@cache
def derivative() -> Deferred:
    return deferred(
        "Derivative",
        op.UnitRule.QUOTIENT,
        resolve=_differentiated,
        in_sympy=_derivative_in_sympy,
        recipe=(derivative, ()),
    )


def _derivative_in_sympy(sp: Any, y: Any, x: Any) -> Any:
    return sp.Derivative(y, x) if x.is_Symbol else sp.Function("Derivative")(y, x)


def _differentiated(graph: Graph, change_in_y: int, change_in_x: int) -> int:
    if graph.heads[change_in_y] is not op.SUBTRACT or graph.heads[change_in_x] is not op.SUBTRACT:
        raise ModelError("a Derivative cannot be taken in these units; work it out with .doit()")
    y, due = without_cautions(graph, graph.operands[change_in_y][0])
    x, _ = without_cautions(graph, graph.operands[change_in_x][0])
    return with_cautions(graph, gradient(graph, y, [x])[0], due)
