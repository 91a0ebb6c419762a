"""Taking the cautions out of a formula, which leaves the formula and the conditions under which each is due."""

from gumsym.graph import operations as op
from gumsym.graph.derivatives import guards
from gumsym.graph.nodes import Graph
from gumsym.notices import Notice


def without_cautions(graph: Graph, root: int) -> tuple[int, dict[Notice, int]]:
    """A caution in a branch of a Piecewise is due only where that branch is taken."""
    if not graph.holds(op.Caution):
        return root, {}
    order = graph.below([root])
    guard_of = guards(graph, order)
    due: dict[Notice, int] = {}
    for node in order:
        head = graph.heads[node]
        if not isinstance(head, op.Caution):
            continue
        condition = graph.operands[node][1]
        if node in guard_of:
            condition = graph.add(op.AND, guard_of[node], condition)
        due[head.notice] = graph.add(op.OR, due[head.notice], condition) if head.notice in due else condition
    root, *conditions = graph.rewrite([root, *due.values()], op.Caution, lambda _, value, condition: value)
    return root, dict(zip(due, conditions))


def with_cautions(graph: Graph, root: int, due: dict[Notice, int]) -> int:
    for notice, condition in due.items():
        root = graph.add(op.caution(notice), root, condition)
    return root
