"""The places where a model is not smooth, each with a margin: a node that is zero there."""

from collections.abc import Iterator
from typing import NamedTuple

from gumsym.graph import operations as op
from gumsym.graph.derivatives import guards
from gumsym.graph.nodes import Graph, Node


class Hazard(NamedTuple):
    kind: op.SingularityKind
    node: int
    margin: int  # NaN wherever the hazard does not apply


def find_hazards(graph: Graph, order: list[int], active: set[int]) -> list[Hazard]:
    """Those that the active nodes can run into."""
    guard_of = guards(graph, order)
    found: dict[tuple[str, int], Hazard] = {}
    for node in order:
        head = graph.heads[node]
        if not (isinstance(head, op.Operation) and head.singularities and node in active):
            continue
        for kind, margin in _margins(graph, node, active):
            if node in guard_of:
                margin = graph.formula(op.only_if, guard_of[node], margin)
            found.setdefault((kind, margin), Hazard(kind, node, margin))
    return list(found.values())


def _margins(graph: Graph, node: int, active: set[int]) -> Iterator[tuple[op.SingularityKind, int]]:
    singularities = graph.operation(node).singularities
    assert singularities
    for kind, margin, moving in singularities(*[Node(graph, operand) for operand in graph.operands[node]]):
        assert isinstance(margin, Node)
        if not isinstance(moving, Node) or moving.number in active:
            yield kind, margin.number
