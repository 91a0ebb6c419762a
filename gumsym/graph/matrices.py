"""SymPy's matrix expressions as arrays of nodes."""

from collections.abc import Callable
from functools import reduce

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.inverses import LARGEST_WRITTEN, determinant, inverse_of
from gumsym.graph.nodes import Graph
from gumsym.graph.vectors import MOST_ELEMENTS, element_names

Nodes = NDArray[np.intp]  # with two axes

_LARGEST_INVERTED = 30  # rows; the slopes of an inverse grow as the fourth power
_HIGHEST_POWER = 1000


def is_matrix(expression: object) -> bool:
    return isinstance(expression, (sp.MatrixBase, sp.MatrixExpr))


def shape_as_given(rows: int, columns: int) -> tuple[int, ...]:
    """A column vector is one-dimensional."""
    return (rows,) if columns == 1 else (rows, columns)


class Matrices:
    """`scalar` gives the node of a scalar expression, and `whole` the value of a size or an index."""

    def __init__(self, graph: Graph, scalar: Callable[[sp.Basic], int], whole: Callable[[sp.Basic], int]) -> None:
        self._graph, self._scalar, self._whole = graph, scalar, whole
        self._known: dict[sp.Basic, Nodes] = {}

    def __call__(self, matrix: sp.MatrixExpr) -> Nodes:
        if isinstance(matrix, sp.MatrixBase):
            return self._array([self._scalar(entry) for entry in matrix], matrix)
        if matrix not in self._known:
            self._known[matrix] = self._worked_out(matrix)
        return self._known[matrix]

    def _array(self, nodes: list[int], like: sp.MatrixExpr) -> Nodes:
        return np.array(nodes, np.intp).reshape([self._whole(size) for size in like.shape])

    def _worked_out(self, matrix: sp.MatrixExpr) -> Nodes:
        graph = self._graph
        rows, columns = map(self._whole, matrix.shape)
        if not 0 < rows * columns <= MOST_ELEMENTS:
            raise ModelError(f"a matrix must have from 1 to {MOST_ELEMENTS:,} entries, got {rows} by {columns}")
        if isinstance(matrix, sp.MatrixSymbol):
            return self._array([*map(graph.add, element_names(matrix.name, shape_as_given(rows, columns)))], matrix)
        if isinstance(matrix, sp.Transpose):
            return self(matrix.arg).T
        if isinstance(matrix, sp.Adjoint):
            return self._array([*map(self._conjugate, self(matrix.arg).T.ravel().tolist())], matrix)
        if isinstance(matrix, sp.MatPow):  # of which Inverse is one
            return self._power(self(matrix.base), self._whole(matrix.exp))
        if isinstance(matrix, sp.MatAdd):
            return self._by_entry(graph.plus, *map(self, matrix.args))
        if isinstance(matrix, sp.HadamardProduct):
            return self._by_entry(self._times, *map(self, matrix.args))
        if isinstance(matrix, sp.MatMul):
            factor, others = matrix.as_coeff_matrices()
            product = reduce(self._product, map(self, others))
            return self._by_entry(self._times, np.full_like(product, self._scalar(factor)), product)
        return self._array([self._scalar(matrix[i, j]) for i in range(rows) for j in range(columns)], matrix)

    def _conjugate(self, entry: int) -> int:
        return entry if self._graph.constant(entry) is not None else self._graph.add(op.CONJUGATE, entry)

    def _times(self, a: int, b: int) -> int:
        """A written zero stays one, which fits any unit."""
        return self._graph.zero if self._graph.zero in (a, b) else self._graph.times(a, b)

    def _total(self, terms: list[int]) -> int:
        return self._graph.total([term for term in terms if term != self._graph.zero])

    def _by_entry(self, combine: Callable[[int, int], int], *matrices: Nodes) -> Nodes:
        entries = zip(*[matrix.ravel().tolist() for matrix in matrices])
        return np.array([reduce(combine, alike) for alike in entries], np.intp).reshape(matrices[0].shape)

    def _product(self, a: Nodes, b: Nodes) -> Nodes:
        columns = b.T.tolist()
        return np.array([[self._total([*map(self._times, row, column)]) for column in columns] for row in a.tolist()])

    def _power(self, matrix: Nodes, exponent: int) -> Nodes:
        if abs(exponent) > _HIGHEST_POWER:
            raise ModelError(f"a matrix may be raised to at most the power {_HIGHEST_POWER}, got {exponent}")
        identity = np.where(np.eye(len(matrix)), self._graph.one, self._graph.zero)
        factor = self._inverse(matrix) if exponent < 0 else matrix
        return reduce(self._product, [factor] * abs(exponent), identity)

    def trace(self, matrix: sp.MatrixExpr) -> int:
        return self._total(self(matrix).diagonal().tolist())

    def determinant(self, matrix: sp.MatrixExpr) -> int:
        entries, graph = self(matrix), self._graph
        size = len(entries)
        if size <= LARGEST_WRITTEN:
            return self._by_minors(entries)
        scale, numbers = self._as_plain_numbers(entries)
        return graph.times(graph.add(determinant(size), *numbers), graph.add(op.POWER, scale, graph.add(size)))

    def _inverse(self, entries: Nodes) -> Nodes:
        """A small one by Cramer's rule, which gives formulas and lets each entry have a unit of its own."""
        graph, size = self._graph, len(entries)
        if size > LARGEST_WRITTEN:
            divisor, numbers = self._as_plain_numbers(entries)
            above = inverse_of(graph, numbers, size)
        else:
            divisor = self._by_minors(entries)
            above = [self._cofactor(entries, j, i) for i in range(size) for j in range(size)]
        quotients = [x if x == graph.zero else graph.add(op.DIVIDE, x, divisor) for x in above]
        return np.array(quotients, np.intp).reshape(size, size)

    def _cofactor(self, entries: Nodes, row: int, column: int) -> int:
        minor = self._by_minors(np.delete(np.delete(entries, row, 0), column, 1))
        return self._graph.negative(minor) if (row + column) % 2 and minor != self._graph.zero else minor

    def _by_minors(self, entries: Nodes) -> int:
        if not len(entries):
            return self._graph.one
        first = entries[0].tolist()
        return self._total([self._times(entry, self._cofactor(entries, 0, at)) for at, entry in enumerate(first)])

    def _as_plain_numbers(self, entries: Nodes) -> tuple[int, list[int]]:
        """The Frobenius norm, which carries the entries' one unit, and the entries divided by it."""
        if len(entries) > _LARGEST_INVERTED:
            raise ModelError(f"an inverse or a determinant may have {_LARGEST_INVERTED} rows, got {len(entries)}")
        graph, flat = self._graph, entries.ravel().tolist()
        norm = graph.add(op.SQRT, self._total([self._times(entry, entry) for entry in flat]))
        return norm, [entry if entry == graph.zero else graph.add(op.DIVIDE, entry, norm) for entry in flat]
