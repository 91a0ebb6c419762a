"""A node as text: in full, or cut short for a message that shows a term."""

from fractions import Fraction

from gumsym.graph import operations as op
from gumsym.graph.joint import Part
from gumsym.graph.lookups import Lookup
from gumsym.graph.nodes import Graph

_DEPTHS = (8, 5, 3, 2)  # to try in turn, until the text fits
_FITTING = 70  # characters, which leave room on a line for the message
_LONGEST = 200
_MOST_ARGUMENTS = 4
_PRODUCT = 2  # the binding of * and /, from which on no spaces are written


def term(graph: Graph, node: int) -> str:
    """The term in backquotes, with as much of its depth as fits a message."""
    for depth in _DEPTHS:
        text = _write(graph, node, depth, 0)
        if len(text) <= _FITTING:
            break
    return f"`{text[:_LONGEST]}`"


def _write(graph: Graph, node: int, depth: int, context: int) -> str:
    """`context` is how tightly the surrounding operator binds."""
    head, operands = graph.heads[node], graph.operands[node]
    if not isinstance(head, op.Operation):
        text = str(head)
        is_compound = isinstance(head, Fraction) or text[0] == "-"
        return f"({text})" if context > _PRODUCT and is_compound else text
    if not operands or isinstance(head, Part):
        return head.name
    if depth == 0:
        return "…"
    if head.units is op.UnitRule.WITH_UNIT:
        return f"{_write(graph, operands[0], depth - 1, _PRODUCT + 2)}[{head.unit}]"
    if head.units in (op.UnitRule.NUMBER_IN, op.UnitRule.AS_FIRST):
        return _write(graph, operands[0], depth - 1, context)
    if head.binding is None:
        operands = operands[:1] if isinstance(head, Lookup) else operands  # the others are the table's values
        return f"{head.name}({', '.join(_write(graph, x, depth - 1, 0) for x in operands[:_MOST_ARGUMENTS])})"
    text = _with_operator(graph, head, head.binding, operands, depth - 1)
    return f"({text})" if head.binding < context else text


def _with_operator(graph: Graph, head: op.Operation, binding: int, operands: tuple[int, ...], depth: int) -> str:
    is_associative = head in (op.ADD, op.MULTIPLY)
    last = _write(graph, operands[-1], depth, binding + (not is_associative))
    if head.arity == 1:
        return f"-{last}"
    first = _write(graph, operands[0], depth, binding + (binding > _PRODUCT))
    return f"{first} {head.name} {last}" if binding < _PRODUCT else f"{first}{head.name}{last}"
