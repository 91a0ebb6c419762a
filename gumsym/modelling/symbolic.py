"""Equations in SymPy, of scalars or of matrices, as lines of scalars."""

from collections.abc import Mapping

import sympy as sp

from gumsym.errors import ModelError, brief
from gumsym.graph.from_function import OwnFunctions
from gumsym.graph.from_sympy import CountNeeded, Findings, Lowering
from gumsym.graph.from_text import Sides
from gumsym.graph.matrices import is_matrix, shape_as_given
from gumsym.graph.nodes import Graph
from gumsym.graph.vectors import element_names, unsized


class SympyReader:
    def __init__(self, graph: Graph, functions: OwnFunctions, counts: Mapping[str, int]) -> None:
        self.findings = Findings()
        self._graph = graph
        self._lowering = Lowering(graph, functions, counts, {}, self.findings)
        self._given: list[tuple[sp.Basic, sp.Basic]] = []

    def stated(self, default: str) -> tuple[tuple[sp.Basic, sp.Basic], ...]:
        """The two sides of each equation as they were given, with this name for a bare expression."""
        lefts = [default if left is None else left for left, _ in self._given]
        symbols = [sp.Symbol(left) if isinstance(left, str) else left for left in lefts]
        return tuple(zip(symbols, [right for _, right in self._given]))

    def scalar(self, expression: sp.Basic) -> int:
        if not isinstance(expression, sp.Expr):
            raise ModelError(f"expected a SymPy expression, an Eq, text or a function, got {brief(expression)}")
        with sp.evaluate(True):  # whatever the host has set
            return self._lowering(expression)

    def sides(self, left: sp.Basic, right: sp.Basic) -> list[Sides]:
        """`left` may be a name, or None for a bare expression."""
        if isinstance(right, sp.Lambda):  # whose variables are the inputs
            right = right.expr
        self._given.append((left, right))
        if is_matrix(right):
            with sp.evaluate(True):
                return self._matrix_sides(left, right)
        if left is None:
            return [Sides(None, self.scalar(right))]
        return [Sides(self._graph.add(left) if isinstance(left, str) else self.scalar(left), self.scalar(right))]

    def _matrix_sides(self, left: sp.Basic, right: sp.Basic) -> list[Sides]:
        graph, used = self._graph, sorted(map(str, right.free_symbols))
        name = "y" + "_" * ("y" in used) if left is None else str(left)
        try:
            rights = self._lowering.matrices(right)
        except CountNeeded:
            return [Sides(graph.add(name), graph.add(unsized("Matrix", len(used)), *map(graph.add, used)))]
        if is_matrix(left):
            lefts = self._lowering.matrices(left).ravel().tolist()
        else:
            lefts = [*map(graph.add, element_names(name, shape_as_given(*rights.shape)))]
        if len(lefts) != rights.size:
            raise ModelError(f"the two sides of {brief(left)} = {brief(right)} have different shapes")
        return [*map(Sides, lefts, rights.ravel().tolist())]
