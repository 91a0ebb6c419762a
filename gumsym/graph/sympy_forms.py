"""The forms and functions of SymPy that are written in rows of the table."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy as sp

from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.operations.compounds import heaviside

_RELATIONS: dict[str, Callable[..., Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": op.EQUAL,
    "!=": lambda a, b: ~op.EQUAL(a, b),
}


def product(graph: Graph, factors: list[int]) -> int:
    """SymPy's powers of -1 become a division and its factor -1 a sign, as a person would compute."""
    above, below, negative = graph.one, graph.one, False
    for factor in factors:
        head, operands = graph.heads[factor], graph.operands[factor]
        if head is op.DIVIDE and operands[0] == graph.one:
            below = graph.times(below, operands[1])
        elif not operands and head == -1:
            negative = not negative
        else:
            above = graph.times(above, factor)
    result = above if below == graph.one else graph.add(op.DIVIDE, above, below)
    return graph.negative(result) if negative else result


def power(graph: Graph, base: int, exponent: int) -> int:
    if graph.heads[exponent] == -1:
        return graph.add(op.DIVIDE, graph.one, base)
    return graph.add(op.SQRT, base) if graph.heads[exponent] == 0.5 else graph.add(op.POWER, base, exponent)


def choice(graph: Graph, operands: list[int]) -> int:
    """A Piecewise, from its values and conditions in turn."""
    result = graph.add(op.UNDEFINED)
    for value, condition in reversed(list(zip(operands[::2], operands[1::2]))):
        result = value if condition == graph.one else graph.add(op.WHERE, condition, value, result)
    return result


def comparison(graph: Graph, sign: str, left: int, right: int) -> int:
    return graph.formula(_RELATIONS[sign], left, right)


def _beam_bracket(x: op.Operand, start: op.Operand, order: op.Operand) -> Any:
    """Macaulay's ⟨x - a⟩ⁿ. The negative orders are impulses, which are 0 wherever they have a value."""
    if order.constant is not None and order.constant < 0:
        return _impulse(x - start)
    return op.WHERE(x < start, 0, (x - start) ** order)


def is_impulse(function: Any) -> bool:
    is_bracket = isinstance(function, sp.SingularityFunction)
    return bool(function.args[2].is_negative) if is_bracket else isinstance(function, sp.DiracDelta)


def _impulse(x: op.Operand, *_: op.Operand) -> Any:
    return op.only_if(~op.EQUAL(x, 0), 0)


def _differ(a: op.Operand, b: op.Operand) -> Any:
    return ~op.EQUAL(a, b)


FORMS: dict[type, Callable[..., Any]] = {
    sp.UnevaluatedExpr: lambda x: x,
    sp.Min: lambda *x: reduce(op.MIN, x),
    sp.Max: lambda *x: reduce(op.MAX, x),
    sp.And: lambda *x: reduce(op.AND, x),
    sp.Or: lambda *x: reduce(op.OR, x),
    sp.Xor: lambda *x: reduce(_differ, x),
    sp.Not: op.NOT,
    sp.ITE: op.WHERE,
    sp.Heaviside: heaviside,
    sp.DiracDelta: _impulse,
    sp.KroneckerDelta: lambda a, b: op.WHERE(op.EQUAL(a, b), 1, 0),
    sp.SingularityFunction: _beam_bracket,
    sp.frac: lambda x: x % 1,
    sp.Rem: lambda x, m: op.SIGN(x) * (abs(x) % abs(m)),
    sp.log: lambda x, base: op.LOG(x) / op.LOG(base),
    # SymPy knows nothing of where these have their poles, and the table's gamma does.
    sp.factorial: lambda x: op.special.GAMMA(x + 1),
}
