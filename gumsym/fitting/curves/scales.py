"""Which parameters are values on a scale with a zero of its own, such as °C or dBm, and which are differences.

In a sum the zeros must cancel. So the t0 of t - t0 and the a of t = a + b*x are temperatures, while the d of
indication = t + d is a difference.
"""

from collections.abc import Mapping
from itertools import pairwise

from gumsym.errors import UnitError
from gumsym.fitting.curves.open_units import unit_of_column
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.operations import UnitRule
from gumsym.graph.to_text import term
from gumsym.units import parse

_SIGNS = {
    UnitRule.SUM: (1, 1),
    UnitRule.DIFFERENCE: (1, -1),
    UnitRule.COMPARISON: (1, -1),
    UnitRule.NEGATION: (-1,),
}


def scales_of_parameters(graph: Graph, root: int, units: Mapping[str, str | None]) -> dict[str, str]:
    """The unit of each parameter that is a value on such a scale."""
    scales: dict[str, str] = {}
    for terms in _sums(graph, root):  # the whole equation first, so that its a passes the scale on to the b of a - b
        on_a_scale = {node: unit for node in terms if (unit := _scale_of(graph, node, {**units, **scales}))}
        _check_one_scale(graph, on_a_scale)
        net = sum(terms[node] for node in on_a_scale)
        for node, sign in terms.items():
            name = graph.heads[node]
            if net and sign == -net and isinstance(name, str) and name not in units and node not in on_a_scale:
                scales[name] = next(iter(on_a_scale.values()))
    return scales


def _sums(graph: Graph, root: int) -> list[dict[int, int]]:
    """Each whole sum in the equation, as its terms with their signs."""
    sums: dict[int, dict[int, int]] = {}
    whole = [root]
    for node in graph.below([root]):
        head, operands = graph.heads[node], graph.operands[node]
        signs = _SIGNS.get(head.units) if isinstance(head, op.Operation) else None
        if signs is None:
            whole += operands
            continue
        terms = sums[node] = {}
        for operand, sign in zip(operands, signs):
            for part, own in sums.get(operand, {operand: 1}).items():
                terms[part] = terms.get(part, 0) + sign * own
    return [sums[node] for node in whole if node in sums]


def _scale_of(graph: Graph, node: int, units: Mapping[str, str | None]) -> str | None:
    head = graph.heads[node]
    if isinstance(head, op.Operation):
        text = head.unit if head.units is UnitRule.WITH_UNIT else None
    else:
        text = units.get(head) if isinstance(head, str) else None
    return text if unit_of_column(text).zero is not None else None


def _check_one_scale(graph: Graph, on_a_scale: Mapping[int, str]) -> None:
    for (first, unit), (second, other) in pairwise(on_a_scale.items()):
        if parse(unit) != parse(other):
            raise UnitError(
                f"{term(graph, first)} is in {unit} and {term(graph, second)} in {other}; "
                "give both in one unit with units="
            )
