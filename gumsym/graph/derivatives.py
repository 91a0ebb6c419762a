"""Symbolic differentiation of the graph, into the graph, in one reverse pass.

The derivative of a node with respect to every variable costs a few new nodes for each old one.
They can be evaluated, written out or differentiated again like any others.
"""

from decimal import Decimal
from fractions import Fraction

from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph

_FLAT = op.CONDITIONS | {op.SIGN, op.FLOOR, op.CEILING}


def gradient(graph: Graph, root: int, leaves: list[int]) -> list[int]:
    """The derivative of `root` with respect to each leaf."""
    order = graph.below([root])
    found = adjoints(graph, order, graph.depending_on(leaves, order))
    return [found.get(leaf, graph.zero) for leaf in leaves]


def adjoints(graph: Graph, order: list[int], active: set[int]) -> dict[int, int]:
    """The derivative of the last node in `order` with respect to each active node below it."""
    guard_of = guards(graph, order)
    found = {order[-1]: graph.one}
    for node in reversed(order):
        if node not in found:
            continue
        branches = guard_of or graph.heads[node] is op.WHERE
        for position, operand in enumerate(graph.operands[node]):
            if operand not in active or (part := _chain(graph, node, position, found[node])) is None:
                continue
            if branches:  # a branch that is not taken adds nothing, even if its slope is undefined
                guard = _edge_guard(graph, node, position, guard_of.get(node))
                if guard is not None and guard != guard_of.get(operand):
                    part = graph.add(op.WHERE, guard, part, graph.zero)
            found[operand] = graph.plus(found[operand], part) if operand in found else part
    return found


def guards(graph: Graph, order: list[int]) -> dict[int, int]:
    """For each operation that only some branches of a Piecewise use, the condition for its being used."""
    if op.WHERE not in [graph.heads[node] for node in order]:
        return {}
    found: dict[int, int | None] = {}
    for node in reversed(order):
        for position, operand in enumerate(graph.operands[node]):
            if not graph.operands[operand]:
                continue
            guard = _edge_guard(graph, node, position, found.get(node))
            other = found.get(operand, guard)
            if guard is None or other is None:
                found[operand] = None
            else:
                found[operand] = guard if guard == other else graph.add(op.OR, other, guard)
    return {node: guard for node, guard in found.items() if guard is not None}


def _edge_guard(graph: Graph, node: int, position: int, guard: int | None) -> int | None:
    head, operands = graph.heads[node], graph.operands[node]
    if head is not op.WHERE or position == 0:
        return guard
    taken = operands[0] if position == 1 else graph.add(op.NOT, operands[0])
    return taken if guard is None else graph.add(op.AND, guard, taken)


def _chain(graph: Graph, node: int, position: int, outer: int) -> int | None:
    """`outer` times the derivative of a node with respect to one operand; None where that is zero."""
    head, operands = graph.heads[node], graph.operands[node]
    if head is op.ADD:
        return outer
    if head is op.MULTIPLY:
        return graph.times(outer, operands[1 - position])
    if head is op.SUBTRACT:
        return graph.negative(outer) if position else outer
    if head is op.NEGATE:
        return graph.negative(outer)
    if head is op.DIVIDE:
        share = graph.add(op.DIVIDE, outer, operands[1])
        return graph.negative(graph.times(share, node)) if position else share
    if head is op.WHERE:
        return outer if position else None
    if head is op.MIN or head is op.MAX:
        first = graph.add(op.AT_MOST, *(operands if head is op.MIN else operands[::-1]))
        return graph.add(op.WHERE, first, *((graph.zero, outer) if position else (outer, graph.zero)))
    slope = _slope(graph, node, position)
    return None if slope is None or slope == graph.zero else graph.times(outer, slope)


def _slope(graph: Graph, node: int, position: int) -> int | None:
    head, operands = graph.heads[node], graph.operands[node]
    assert isinstance(head, op.Operation)
    if head is op.POWER:
        return graph.times(node, graph.add(op.LOG, operands[0])) if position else _power_slope(graph, node)
    if head is op.SQRT:
        return graph.add(op.DIVIDE, graph.add(Fraction(1, 2)), node)
    if head in _FLAT:
        return None
    if head is op.MOD:
        return graph.negative(graph.add(op.FLOOR, graph.add(op.DIVIDE, *operands))) if position else graph.one
    if isinstance(head, op.Part):
        return head.slope(graph, node, position)
    from gumsym.graph.from_sympy import local_derivative

    made = list(operands)
    for step, uses in local_derivative(head, position):
        made.append(made[uses[0]] if step is None else graph.add(step, *[made[i] for i in uses]))
    return made[-1]


def _power_slope(graph: Graph, node: int) -> int:
    base, exponent = graph.operands[node]
    power = graph.constant(exponent)
    if power is None:
        lowered = graph.add(op.SUBTRACT, exponent, graph.one)
    elif power in (0, 1):
        return exponent
    elif power == 2:
        return graph.times(exponent, base)
    else:
        lowered = graph.add(Fraction(power) - 1 if isinstance(power, Decimal) else power - 1)
    return graph.times(exponent, graph.add(op.POWER, base, lowered))
