"""What stands in for the unit check where units are absent or mere labels."""

from collections.abc import Mapping

from gumsym.graph.nodes import Graph
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.terms import Measure
from gumsym.notices import Notice


class Labels:
    """Joins definitions as `Dimensions` does, and converts nothing."""

    def __init__(self, graph: Graph, measures: Mapping[str, Measure]) -> None:
        self.graph = graph
        self.known: dict[int, int] = {}  # the node of each defined name, by that name's variable

    def declare(self, name: str, node: int, measure: Measure) -> None:
        self.known[self.graph.add(name)] = node

    def define(self, name: str, node: int) -> None:
        self.known[self.graph.add(name)] = self.residual(node)

    def residual(self, node: int) -> int:
        return self.graph.substitute([node], self.known)[0] if self.known else node

    def finish(self, name: str, asked: str | None) -> tuple[int, Measure]:
        variable = self.graph.add(name)
        return self.known.get(variable, variable), Measure(asked)

    def notices(self, root: int) -> tuple[list[Notice], list[Conditional]]:
        return [], []
