"""Implicit models (JCGM 102 6.3): unknowns as nodes.

Their slopes are those of the implicit function theorem, dy/dx = -J⁻¹ ∂F/∂x, written into the graph.
"""

from collections.abc import Mapping
from functools import partial

from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.inverses import inverse_of
from gumsym.graph.joint import Joint, Part, part
from gumsym.graph.newton import Newton
from gumsym.graph.nodes import Graph, Node

MOST_UNKNOWNS = 30  # the slopes of their slopes grow as the fourth power


class Solution(Joint):
    """The roots of a system of equations."""


def solve(graph: Graph, residuals: list[int], guesses: Mapping[str, float]) -> dict[int, int]:
    """Add the solution of `residuals = 0` to the graph; map each unknown's variable to its root."""
    unknowns = [graph.add(name) for name in guesses]
    given = [node for name, node in graph.variables(residuals).items() if name not in guesses]
    size = len(unknowns)
    rows = [gradient(graph, residual, unknowns + given) for residual in residuals]
    newton = Newton(graph, unknowns + given, residuals, [row[:size] for row in rows], [*guesses.values()])
    solution = Solution(
        name="solve",
        arity=len(given),
        on_floats=newton.on_floats,
        on_arrays=newton.on_arrays,
        in_mpmath=newton.in_mpmath,
        slopes=(0,) * len(given),
    )
    whole = graph.add(solution, *given)
    slopes: list[list[int]] = []  # filled below, since they are written in the roots themselves
    roots = {
        graph.add(name): graph.add(_root(name, index, len(given), slopes), whole, *given)
        for index, name in enumerate(guesses)
    }
    slopes += _implicit_slopes(graph, [graph.substitute(row, roots) for row in rows])
    return roots


def root_name(graph: Graph, node: int) -> str | None:
    """The unknown whose root this node is, if it is one."""
    head = graph.heads[node]
    is_root = isinstance(head, Part) and isinstance(graph.heads[graph.operands[node][0]], Solution)
    return graph.operation(node).name if is_root else None


def _root(name: str, index: int, count: int, slopes: list[list[int]]) -> Part:
    def slope(position: int, whole: Node, *_: Node) -> Node:
        return Node(whole.graph, slopes[index][position])

    return part(name, index, [partial(slope, at) for at in range(count)], in_sympy=lambda sp, *_: sp.Symbol(name))


def _implicit_slopes(graph: Graph, rows: list[list[int]]) -> list[list[int]]:
    """Each row holds the slopes of one residual: first in the unknowns, then in what is given."""
    size = len(rows)
    inverse = inverse_of(graph, [entry for row in rows for entry in row[:size]], size)

    def slope(unknown: int, column: int) -> int:
        total = graph.zero
        for weight, row in zip(inverse[unknown * size :], rows):
            if row[column] != graph.zero:
                total = graph.add(op.SUBTRACT, total, graph.times(weight, row[column]))
        return total

    return [[slope(unknown, column) for column in range(size, len(rows[0]))] for unknown in range(size)]
