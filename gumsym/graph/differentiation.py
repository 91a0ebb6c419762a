"""Derivatives inside a model, and the deferring that they share with integrals.

Each stands in the graph as a `Deferred` step, through which the unit check sees its operands. Once the equations are
joined and their units converted, `resolved` replaces it by steps that can be evaluated.
"""

import math
from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.cautions import with_cautions, without_cautions
from gumsym.graph.derivatives import gradient
from gumsym.graph.nodes import Graph
from gumsym.graph.operations.operation import ARITHMETICS
from gumsym.phrases import listing


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Deferred(op.Operation):
    resolve: Callable[[Graph, int, int], int]


def resolved(graph: Graph, roots: list[int]) -> list[int]:
    return graph.rewrite(roots, Deferred, lambda step, first, second: step.resolve(graph, first, second))


def deferred(name: str, units: op.UnitRule, **fields: Any) -> Deferred:
    arithmetics: dict[str, Any] = dict.fromkeys(ARITHMETICS, lambda *_: math.nan)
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


def variables_of_derivatives(graph: Graph) -> set[str]:
    """The x of each dy/dx."""
    if not graph.holds(Deferred):
        return set()
    of_derivatives = [operands for head, operands in zip(graph.heads, graph.operands) if head is derivative()]
    return {*graph.variables([operands[1] for operands in of_derivatives])}


@lru_cache(maxsize=256)
def kept_apart(name: str) -> op.Operation:
    """Its operand, in a node of its own. Equal terms share one node, so that of z = 2 is also the 2 of x^2."""
    arithmetics: dict[str, Any] = dict.fromkeys(ARITHMETICS, lambda x: x)
    return op.Operation(
        name=name,
        slopes=(1,),
        units=op.UnitRule.AS_FIRST,
        in_sympy=lambda _, x: x,
        recipe=(kept_apart, (name,)),
        **arithmetics,
    )


def check_derivatives_in_numbers(
    graph: Graph, roots: list[int], converted: Container[int], outputs: Container[str]
) -> None:
    """Of an empirical equation. Other equations hold a quantity, so their slope in its number would come out as 0."""
    for step in graph.below(roots):
        if graph.heads[step] is derivative():
            of, by = (graph.variables([change]) for change in graph.operands[step])
            others = [name for name in of if name in outputs and name not in by]
            if others and any(variable in converted for variable in by.values()):
                raise ModelError(
                    f"in an empirical equation, a Derivative cannot see through {listing(others)}; "
                    "give the derivative an equation of its own"
                )


def _derivative_in_sympy(sp: Any, y: Any, x: Any) -> Any:
    return sp.Derivative(y, x) if x.is_Symbol else sp.Function("Derivative")(y, x)


def _differentiated(graph: Graph, change_in_y: int, change_in_x: int) -> int:
    if graph.heads[change_in_y] is not op.SUBTRACT or graph.heads[change_in_x] is not op.SUBTRACT:
        raise ModelError("a Derivative cannot be taken in these units; work it out with .doit()")
    y, due = without_cautions(graph, graph.operands[change_in_y][0])
    x, _ = without_cautions(graph, graph.operands[change_in_x][0])
    return with_cautions(graph, gradient(graph, y, [x])[0], due)
