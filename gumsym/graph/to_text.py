"""A node as a short piece of text, for messages that show a term."""

from fractions import Fraction

from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph

_BINDING = {op.ADD: 1, op.SUBTRACT: 1, op.MULTIPLY: 2, op.DIVIDE: 2, op.NEGATE: 2, op.POWER: 3}
_BINDING |= dict.fromkeys(op.COMPARISONS, 0)


def term(graph: Graph, node: int) -> str:
    """The term in backquotes, with as much of its depth as fits a message."""
    for depth in (8, 5, 3, 2):
        if len(text := _write(graph, node, depth, 0)) <= 70:
            break
    return f"`{text[:200]}`"


def _write(graph: Graph, node: int, depth: int, context: int) -> str:
    head, operands = graph.heads[node], graph.operands[node]
    if not isinstance(head, op.Operation):
        text = str(head)
        return f"({text})" if context > 2 and (isinstance(head, Fraction) or text[0] == "-") else text
    if not operands or isinstance(head, op.Part):
        return head.name
    if depth == 0:
        return "…"
    if head not in _BINDING:
        return f"{head.name}({', '.join(_write(graph, x, depth - 1, 0) for x in operands[:4])})"
    binding = _BINDING[head]
    last = _write(graph, operands[-1], depth - 1, binding + (head not in (op.ADD, op.MULTIPLY)))
    if head is op.NEGATE:
        text = f"-{last}"
    else:
        first = _write(graph, operands[0], depth - 1, binding + (head is op.POWER))
        text = f"{first} {head.name} {last}" if binding < 2 else f"{first}{head.name}{last}"
    return f"({text})" if binding < context else text
