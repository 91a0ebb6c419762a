"""What stands in for the unit check where units are absent or mere labels."""

from collections.abc import Mapping

from gumsym.graph.nodes import Graph
from gumsym.graph.operations import Operation, UnitRule
from gumsym.graph.to_text import term as written
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.terms import Measure
from gumsym.notices import Notice
from gumsym.notices.units import LABELS_DIFFER
from gumsym.phrases import UnitSymbol
from gumsym.units import is_known, parse

# The rules whose operands must be in one unit, and whose result is in it too.
_OF_LIKE_TERMS = {UnitRule.SUM, UnitRule.DIFFERENCE, UnitRule.NEGATION, UnitRule.MAGNITUDE, UnitRule.EXTREME}


class Labels:
    """Joins definitions as `Dimensions` does, and converts nothing.

    It follows each label through sums. A product has none, since its factor may be a conversion.
    """

    def __init__(self, graph: Graph, measures: Mapping[str, Measure]) -> None:
        self.graph = graph
        self.known: dict[int, int] = {}  # the node of each defined name, by that name's variable
        self._labels = {graph.add(name): measure.unit for name, measure in measures.items() if measure.unit}
        self._notices: list[Notice] = []

    def declare(self, name: str, node: int, measure: Measure) -> None:
        self.known[self.graph.add(name)] = node
        if measure.unit:
            self._labels[self.graph.add(name)] = measure.unit

    def define(self, name: str, node: int) -> None:
        self.known[self.graph.add(name)] = self.residual(node)
        if node in self._labels:
            self._labels[self.graph.add(name)] = self._labels[node]

    def residual(self, node: int) -> int:
        for step in self.graph.below([node]) if self._labels else ():
            self._follow(step)
        return self.graph.substitute([node], self.known)[0] if self.known else node

    def finish(self, name: str, asked: str | None) -> tuple[int, Measure]:
        variable = self.graph.add(name)
        return self.known.get(variable, variable), Measure(asked)

    def notices(self, root: int) -> tuple[list[Notice], list[Conditional]]:
        return self._notices[:1], []

    def _follow(self, node: int) -> None:
        head = self.graph.heads[node]
        if node in self._labels or not isinstance(head, Operation) or head.units not in _OF_LIKE_TERMS:
            return
        labels = [self._labels[operand] for operand in self.graph.operands[node] if operand in self._labels]
        if not labels:
            return
        self._labels[node] = labels[0]
        if not _add_as_they_are(labels[0], labels[-1]):
            inputs = self.graph.variables(self.graph.substitute([node], self.known))
            first, second = UnitSymbol(labels[0]), UnitSymbol(labels[-1])
            self._notices.append(
                LABELS_DIFFER.notice(inputs, term=written(self.graph, node), first=first, second=second)
            )


def _add_as_they_are(first: str, second: str) -> bool:
    """Two spellings of one unit do, and so does a step on a scale: K beside °C, and dB beside dBm."""
    if first == second:
        return True
    if not (is_known(first) and is_known(second)):
        return False
    a, b = parse(first), parse(second)
    on_two_scales = a.zero is not None and b.zero is not None and a != b
    return not on_two_scales and (a.dimension, a.scale) == (b.dimension, b.scale)
