"""Equations on vectors, written out element by element."""

from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from gumsym.errors import InputError, ModelError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph, Node
from gumsym.graph.to_text import term
from gumsym.graph.vectors import Reduction, Shape, element_names, shapes_among, whole_of
from gumsym.modelling.equations import Equations


class _Elements(NamedTuple):
    shape: Shape
    nodes: list[int]


def expanded(equations: Equations, shapes: Mapping[str, Shape]) -> Equations:
    """Operations apply to each element, a scalar goes with every element, and `sum` and `mean` give a scalar."""
    old, graph = equations.graph, Graph()
    shapes = {**shapes, **shapes_among(equations.outputs)}
    made: dict[int, _Elements] = {}

    def expand(root: int) -> _Elements:
        for node in old.below([root]):
            if node not in made:
                made[node] = _expanded(old, node, graph, [made[x] for x in old.operands[node]], shapes)
        return made[root]

    definitions: dict[str, dict[str, int]] = {}
    for name in _order(equations):
        shapes[name], nodes = expand(equations.definitions[name])
        definitions[name] = dict(zip(element_names(name, shapes[name]), nodes))
    return replace(
        equations,
        graph=graph,
        definitions={element: x for name in equations.definitions for element, x in definitions[name].items()},
        residuals=tuple(node for residual in equations.residuals for node in expand(residual).nodes),
        outputs=tuple(element for name in equations.outputs for element in definitions.get(name, [name])),
        typed=(),
        original=equations,
    ).check()


def _order(equations: Equations) -> list[str]:
    """As `Equations.order`, with a vector before whatever uses one of its elements."""
    defined = equations.definitions
    needs = {name: [x for x in map(whole_of, equations.uses[name]) if x in defined] for name in defined}
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        raise ModelError(f"the equations go round in a cycle through '{error.args[1][0]}'") from None


def _expanded(old: Graph, node: int, graph: Graph, operands: list[_Elements], shapes: Mapping[str, Shape]) -> _Elements:
    head = old.heads[node]
    if isinstance(head, str):
        shape = shapes.get(head, ())
        return _Elements(shape, [*map(graph.add, element_names(head, shape))])
    found = {operand.shape for operand in operands if operand.shape}
    if isinstance(head, Reduction):
        if not found:
            raise InputError(f"{term(old, node)} needs a vector: give one of its inputs as a list of quantities")
        total = head.of_total(Node(graph, graph.total(operands[0].nodes)), len(operands[0].nodes))
        assert isinstance(total, Node)
        return _Elements((), [total.number])
    if len(found) > 1:
        lengths = " and ".join("×".join(map(str, shape)) for shape in sorted(found))
        raise InputError(f"{term(old, node)} joins vectors of different lengths, {lengths}")
    count = max((len(operand.nodes) for operand in operands), default=1)
    columns = [operand.nodes if operand.shape else operand.nodes * count for operand in operands]
    nodes = [graph.add(head, *row) for row in zip(*columns)] if isinstance(head, op.Operation) and columns else []
    return _Elements(found.pop() if found else (), nodes or [graph.add(head)])
