"""The places where a model is not smooth, each with a margin: a node that is zero there."""

from collections.abc import Iterator
from typing import NamedTuple

from gumsym.graph import operations as op
from gumsym.graph.derivatives import guards
from gumsym.graph.nodes import Graph


class Hazard(NamedTuple):
    kind: op.Kind
    node: int
    margin: int  # NaN wherever the hazard does not apply


_WITHOUT_TABLE = op.COMPARISONS | {op.MIN, op.MAX, op.MOD, op.ATAN2, op.POWER, op.GAMMA}
_SUSPECTS = _WITHOUT_TABLE | {head for head in op.OPERATIONS.values() if head.singularities}


def find_hazards(graph: Graph, order: list[int], active: set[int]) -> list[Hazard]:
    """Those that the active nodes can run into."""
    guard_of = guards(graph, order)
    found: dict[tuple[str, int], Hazard] = {}
    # Most powers are whole and positive, and harmless.
    harmless = {node for node in order if type(head := graph.heads[node]) is int and head >= 0}
    for node in order:
        head, operands = graph.heads[node], graph.operands[node]
        if head in _SUSPECTS and node in active and not (head is op.POWER and operands[1] in harmless):
            for kind, margin in _margins(graph, node, active):
                if node in guard_of:
                    margin = _only_if(graph, guard_of[node], margin)
                found.setdefault((kind, margin), Hazard(kind, node, margin))
    return list(found.values())


def _margins(graph: Graph, node: int, active: set[int]) -> Iterator[tuple[op.Kind, int]]:
    head, operands = graph.heads[node], graph.operands[node]
    assert isinstance(head, op.Operation)
    first, last = operands[0], operands[-1]
    if head is op.POWER:
        power = graph.constant(last)
        if first not in active:
            return
        if power is None:
            fractional = graph.add(op.LESS, graph.add(op.FLOOR, last), last)
            yield ("edge", _only_if(graph, graph.add(op.OR, fractional, graph.add(op.LESS, last, graph.zero)), first))
        elif power < 0 or power != int(power):
            yield "pole" if power < 0 else "edge", first
    elif head is op.MOD:
        yield "cut", _residue(graph, first, last)
    elif head is op.ATAN2:
        yield "cut", _only_if(graph, graph.add(op.LESS, last, graph.zero), first)
    elif head is op.GAMMA:
        yield (
            "pole",
            graph.add(op.WHERE, graph.add(op.LESS, graph.zero, last), last, _residue(graph, last, graph.one)),
        )
    elif head in _WITHOUT_TABLE:
        yield "jump" if head in op.COMPARISONS else "kink", graph.add(op.SUBTRACT, first, last)
    elif last in active:
        for kind, at, every in head.singularities:
            margin = graph.add(op.SUBTRACT, last, graph.add(at)) if at else last
            yield kind, _residue(graph, margin, graph.add(every)) if every else margin


def _only_if(graph: Graph, condition: int, margin: int) -> int:
    return graph.add(op.WHERE, condition, margin, graph.add(op.UNDEFINED))


def _residue(graph: Graph, x: int, period: int) -> int:
    """x less the nearest multiple of the period."""
    count = graph.add(op.FLOOR, graph.add(op.ADD, graph.add(op.DIVIDE, x, period), graph.add(0.5)))
    return graph.add(op.SUBTRACT, x, graph.times(count, period))
