"""From the graph back to SymPy: formulas for people to read."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Constant, Graph
from gumsym.graph.roots import root_name

_DEEPEST = 60  # SymPy recurses, and takes some ten frames for each level
_LARGEST = 200_000


def expand(graph: Graph, roots: Sequence[int], symbols: Mapping[str, Any], names: Mapping[int, str]) -> list[Any]:
    """The nodes as SymPy expressions. Where they would be too large, the `names` of parts stand for them."""
    for kept in ({}, names):
        order = _order(graph, roots, kept)
        extents = _extents(graph, order, kept)
        if all(extents[root][0] <= _LARGEST and extents[root][1] <= _DEEPEST for root in roots):
            with sp.evaluate(True):
                return _expand(graph, order, roots, symbols, kept)
    raise ModelError("this formula is too large or too deeply nested to write out; its numbers are not affected")


def as_text(expression: Any) -> str:
    """SymPy evaluates terms to put them in order, which some do not survive."""
    try:
        return str(sp.sstr(expression, full_prec=False))
    except (ArithmeticError, TypeError, ValueError):
        return str(sp.sstr(expression, full_prec=False, order="none"))


def sizes(graph: Graph, roots: Sequence[int]) -> list[int]:
    """How many operations and leaves each formula has when written out in full."""
    extents = _extents(graph, graph.below(roots), {})
    return [extents[root][0] for root in roots]


def _operands(graph: Graph, node: int, kept: Mapping[int, str]) -> tuple[int, ...]:
    return () if node in kept or root_name(graph, node) else graph.operands[node]


def _order(graph: Graph, roots: Sequence[int], kept: Mapping[int, str]) -> list[int]:
    needed = set(roots)
    for node in range(max(roots, default=0), -1, -1):
        if node in needed:
            needed.update(_operands(graph, node, kept))
    return sorted(needed)


def _extents(graph: Graph, order: list[int], kept: Mapping[int, str]) -> dict[int, tuple[int, int]]:
    """The size and depth of each node as a tree. SymPy flattens sums of sums and products of products."""
    family = {op.ADD: "sum", op.SUBTRACT: "sum", op.MULTIPLY: "product", op.DIVIDE: "product"}
    extents: dict[int, tuple[int, int]] = {}
    for node in order:
        size, depth, own = 1, 0, family.get(graph.heads[node], "other")  # type: ignore[arg-type]
        for operand in _operands(graph, node, kept):
            flat = own == family.get(graph.heads[operand])  # type: ignore[arg-type]
            size, depth = size + extents[operand][0], max(depth, extents[operand][1] + (not flat))
        extents[node] = min(size, 10 * _LARGEST), depth
    return extents


def _expand(
    graph: Graph, order: list[int], roots: Sequence[int], symbols: Mapping[str, Any], kept: Mapping[int, str]
) -> list[Any]:
    def symbol(name: str) -> Any:
        return symbols.get(name) or sp.Symbol(name)

    uses = Counter([*roots, *(x for node in order for x in _operands(graph, node, kept))])
    terms: dict[int, list[Any]] = {}  # sums still open: adding terms one by one to an Add is quadratic
    made: dict[int, Any] = {}

    def value(node: int) -> Any:
        if node in terms:
            made[node] = sp.Add(*terms.pop(node))
        return made[node]

    for node in order:
        head, operands = graph.heads[node], graph.operands[node]
        if node in kept:
            made[node] = symbol(kept[node])
        elif isinstance(head, str):
            made[node] = symbol(head)
        elif not isinstance(head, op.Operation):
            made[node] = _number(head)
        elif head is op.ADD or head is op.SUBTRACT:
            first, second = operands
            terms[node] = terms.pop(first) if first in terms and uses[first] == 1 else [value(first)]
            terms[node].append(value(second) if head is op.ADD else -value(second))
        elif root_name(graph, node):
            made[node] = symbol(head.name)
        else:
            made[node] = _applied(head, [value(x) for x in _operands(graph, node, kept)])
    return [value(root) for root in roots]


def _number(constant: Constant) -> Any:
    if isinstance(constant, Decimal):
        return sp.Float(str(constant)) if len(constant.as_tuple().digits) > 15 else sp.Float(str(constant), 15)
    return sp.Rational(constant.numerator, constant.denominator) if isinstance(constant, Fraction) else sp.S(constant)


def _applied(operation: op.Operation, operands: list[Any]) -> Any:
    try:
        if operation.in_sympy:
            return operation.in_sympy(sp, *operands)
        if not operation.stepped:
            return getattr(sp, operation.name)(*operands)
        if all(operand.is_number for operand in operands):
            return sp.Float(operation.on_floats(*map(float, operands)))
        return getattr(sp, operation.name)(*operands, evaluate=False)
    except ModelError:
        raise
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ModelError(f"this formula cannot be written out: {error}") from None
