"""A wide graph in layers: nodes of one operation and one depth make a single step on arrays.

A sum of a thousand like terms has some twenty layers. The reverse pass is then done on numbers, with each
operation's local derivative from the same rules as ever, and no derivative nodes need to be made.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.joint import Joint
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape, to_float
from gumsym.numerics import Array

_LEAST_WIDTH = 20  # nodes a layer, on average, below which a tape is faster


@lru_cache(maxsize=256)
def _local_slopes(operation: op.Operation, positions: tuple[int, ...]) -> Callable[[list[Array]], Sequence[Array]]:
    graph = Graph()
    operands = [graph.add(f"x{place}") for place in range(operation.arity)]
    slopes = gradient(graph, graph.add(operation, *operands), [operands[position] for position in positions])
    tape = Tape(graph, operands, slopes)
    read = tape.reader(slopes)
    return lambda values: read(tape.arrays(values))


class _Layer(NamedTuple):
    operation: op.Operation
    nodes: NDArray[np.intp]
    operands: NDArray[np.intp]  # one row for each position
    varying: tuple[int, ...]  # the positions that hold more than constants


class Layers:
    """Arrays here are indexed by node."""

    def __init__(self, graph: Graph, variables: Sequence[int], order: Sequence[int]) -> None:
        heads, operands_of, depth = graph.heads, graph.operands, [0] * len(graph)
        self._variables, self._start = np.array(variables), np.zeros(len(graph))
        self.constant = np.zeros(len(graph), bool)
        groups: dict[tuple[int, op.Operation], list[int]] = {}
        for node in order:
            head, operands = heads[node], operands_of[node]
            if isinstance(head, op.Operation) and operands:
                below = 0
                for operand in operands:
                    if depth[operand] > below:
                        below = depth[operand]
                depth[node] = below + 1
                groups.setdefault((below, head), []).extend((node, *operands))
            elif not isinstance(head, str):
                self._start[node] = head.on_floats() if isinstance(head, op.Operation) else to_float(head)
                self.constant[node] = True
        # A step with several results has no place in an array.
        self.is_wide = len(order) > _LEAST_WIDTH * len(groups) and not any(isinstance(h, Joint) for _, h in groups)
        self._layers = []
        for below, head in sorted(groups, key=lambda key: key[0]) if self.is_wide else ():
            table = np.array(groups[below, head]).reshape(-1, 1 + head.arity).T.copy()
            varying = tuple(position for position, row in enumerate(table[1:]) if not self.constant[row].all())
            self._layers.append(_Layer(head, table[0], table[1:], varying))

    def run(self, x: Sequence[float], root: int) -> tuple[Array, Array]:
        """Every node's value, and the derivative of `root` with respect to it. Leaving the floats is an error."""
        values, adjoints = self._start.copy(), np.zeros(len(self._start))
        values[self._variables], adjoints[root] = x, 1.0
        reached = np.zeros(len(values), bool)  # the margins of hazards are not, and may be undefined
        reached[root] = True
        with np.errstate(all="ignore", over="raise", under="raise"):
            for operation, nodes, operands, _ in self._layers:
                values[nodes] = operation.on_arrays(*values[operands])
            for operation, nodes, operands, varying in reversed(self._layers):
                used = reached[nodes]
                nodes, operands = (nodes, operands) if used.all() else (nodes[used], operands[:, used])
                reached[operands] = True
                for position, slopes in zip(varying, _local_slopes(operation, varying)(list(values[operands]))):
                    np.add.at(adjoints, operands[position], adjoints[nodes] * slopes)
        return values, adjoints
