"""The places where a model is not smooth, each with a margin: a node that is zero there."""

from collections.abc import Iterable, Iterator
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
    smooth: set[tuple[op.Operation, tuple[int, ...]]] = set()
    for node in order:
        head = graph.heads[node]
        if not (isinstance(head, op.Operation) and head.singularities and node in active):
            continue
        # What is smooth in its first operand is so whatever that is, as are the thousand squares of a long sum.
        form = head, graph.operands[node][1:]
        if form in smooth:
            continue
        places = head.singularities(*[Node(graph, operand) for operand in graph.operands[node]])
        if not places and graph.operands[node][0] in active:
            smooth.add(form)
        for kind, margin in _margins(places, active):
            if node in guard_of:
                margin = graph.formula(op.only_if, guard_of[node], margin)
            found.setdefault((kind, margin), Hazard(kind, node, margin))
    return list(found.values())


def _margins(places: Iterable[op.Singularity], active: set[int]) -> Iterator[tuple[op.SingularityKind, int]]:
    for kind, margin, moving in places:
        assert isinstance(margin, Node)
        if not isinstance(moving, Node) or moving.number in active:
            yield kind, margin.number
