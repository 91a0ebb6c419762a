"""Symbolic differentiation of the graph, into the graph, in one reverse pass.

The derivative of a node with respect to every variable costs a few new nodes for each old one.
They can be evaluated, written out or differentiated again like any others.
"""

from itertools import repeat

from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph, Node


def gradient(graph: Graph, root: int, leaves: list[int]) -> list[int]:
    """The derivative of `root` with respect to each leaf."""
    found = {root: graph.one}
    if graph.operands[root]:
        order = graph.below([root])
        if not set(leaves).isdisjoint(order):
            found = adjoints(graph, order, graph.depending_on(leaves, order))
    return [*map(found.get, leaves, repeat(graph.zero))]


def adjoints(graph: Graph, order: list[int], active: set[int]) -> dict[int, int]:
    """The derivative of the last node in `order` with respect to each active node below it."""
    guard_of = guards(graph, order)
    found = {order[-1]: graph.one}
    for node in reversed(order):
        operands = graph.operands[node]
        if not operands or node not in found:
            continue
        has_branches = guard_of or graph.heads[node] is op.WHERE
        for position, part in _chain_rule(graph, node, found[node], active):
            operand = operands[position]
            if has_branches:  # a branch that is not taken adds nothing, even if its slope is undefined
                guard = _edge_guard(graph, node, position, guard_of.get(node))
                if guard is not None and guard != guard_of.get(operand):
                    part = graph.add(op.WHERE, guard, part, graph.zero)
            found[operand] = graph.plus(found[operand], part) if operand in found else part
    return found


def _chain_rule(graph: Graph, node: int, outer: int, active: set[int]) -> list[tuple[int, int]]:
    """`outer` times the slope of a node in each active operand, by position. Slopes of zero are left out."""
    operands, slopes = graph.operands[node], graph.operation(node).slopes
    handles: list[Node] = []
    parts = []
    for position, operand in enumerate(operands):
        slope = slopes[position]
        if operand not in active or not slope:
            continue
        if not callable(slope):
            parts.append((position, outer if slope > 0 else graph.negative(outer)))
            continue
        handles = handles or [Node(graph, x) for x in operands]
        factor = slope(*handles)
        assert isinstance(factor, Node)
        if factor.number != graph.zero:
            parts.append((position, graph.scaled(outer, factor.number)))
    return parts


def guards(graph: Graph, order: list[int]) -> dict[int, int]:
    """For each operation that only some branches of a Piecewise use, the condition for its being used."""
    if not graph.has(op.WHERE) or op.WHERE not in [graph.heads[node] for node in order]:
        return {}
    found: dict[int, int | None] = {}  # None for a node that is always used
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
    """The condition under which a node, used under `guard`, uses one of its operands."""
    head, operands = graph.heads[node], graph.operands[node]
    if head is not op.WHERE or position == 0:
        return guard
    taken = operands[0] if position == 1 else graph.add(op.NOT, operands[0])
    return taken if guard is None else graph.add(op.AND, guard, taken)
