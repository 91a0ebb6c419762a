"""A part of the graph as a straight run of steps, on floats, on arrays or in mpmath."""

import math
import threading
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import count
from operator import itemgetter
from types import FunctionType

import numpy as np

from gumsym.graph import operations as op
from gumsym.graph.nodes import Constant, Graph
from gumsym.graph.operations.precision import LARGEST, SMALLEST

__all__ = ["LARGEST", "SMALLEST", "Reader", "Tape", "Values", "chunk_length", "extent", "to_float"]

Values = list[op.Numeric]
Reader = Callable[[Values], Sequence[op.Numeric]]

_RUNS_BEFORE_COMPILING = 50  # compiling costs about as much as this many runs
_MOST_COMPILED = 2000  # steps; Python's compiler is slow on longer functions
_LARGEST_MAGNITUDE = 10**6  # as a power of 2: mpmath's numbers beyond it count as infinite, or as zero
# Rows of a chunk: enough to hide the cost of a call, and few enough for all its arrays to fit in 32 MiB.
_FEWEST_ROWS, _MOST_ROWS, _MOST_CELLS = 64, 32_768, 2**22
_precision = threading.RLock()  # mpmath's functions change their context's precision while they work


def chunk_length(arrays: int) -> int:
    """How many rows to take at a time, so that this many arrays stay in the cache, or at least small."""
    return max(_FEWEST_ROWS, min(_MOST_ROWS, _MOST_CELLS // max(arrays, 1)))


def extent(values: Sequence[op.Numeric]) -> float:
    """How far from 1 the floats reach: the largest size, or the reciprocal of the smallest that is not 0.

    NaN does not count, since a branch that is not taken may hold it.
    """
    smallest = largest = 1.0
    for value in values:
        if value < 0.0:
            value = -value
        if value > largest:
            largest = value
        elif value < smallest and value > 0.0:
            smallest = value
    return largest if largest * smallest > 1.0 else 1 / smallest


def to_float(constant: Constant) -> float:
    """A constant beyond the range of floats becomes infinite, which sends the run to mpmath."""
    try:
        return float(constant) or (math.inf if constant else 0.0)
    except OverflowError:
        return math.inf


def _as_in_floats(constant: Constant) -> Fraction:
    """A written 0.1 is the float that an input of 0.1 is, in any arithmetic. Further digits are kept."""
    is_float = isinstance(constant, Decimal) and Decimal(repr(to_float(constant))) == constant
    return Fraction(to_float(constant) if is_float else constant)


class Tape:
    """Computes some nodes from some variables. A run gives every value on the way; `reader` picks from it.

    A step that has no real value gives NaN, since it may lie in a branch that is not taken.
    """

    def __init__(self, graph: Graph, variables: Sequence[int], results: Sequence[int]) -> None:
        self.graph = graph
        self.nodes: list[int] = []
        self._operations: list[op.Operation] = []
        self._constants: dict[int, Constant] = {}
        for node in graph.below(results):
            head = graph.heads[node]
            if isinstance(head, op.Operation):
                self.nodes.append(node)
                self._operations.append(head)
            elif not isinstance(head, str):
                self._constants[node] = head
        self.slots = dict(zip([*variables, *self._constants, *self.nodes], count()))
        self._operands = [self.reader(graph.operands[node]) for node in self.nodes]
        self._floats = [to_float(constant) for constant in self._constants.values()]
        self._runs = 0
        self._compiled: Callable[..., Values] | None = None

    def reader(self, nodes: Sequence[int]) -> Reader:
        slots = self.slots
        if len(nodes) == 2:  # as most steps have
            return itemgetter(slots[nodes[0]], slots[nodes[1]])
        if len(nodes) > 2:
            return itemgetter(*map(slots.__getitem__, nodes))
        # A getter of one item would give it bare, and there is no getter of none.
        start = slots[nodes[0]] if nodes else 0
        return itemgetter(slice(start, start + len(nodes)))

    def floats(self, x: Sequence[float]) -> Values:
        if self._compiled:
            try:
                return self._compiled(*x)
            except (ArithmeticError, ValueError):
                pass
        elif self._runs == _RUNS_BEFORE_COMPILING and len(self.nodes) < _MOST_COMPILED:
            self._compiled = self._compile()
        else:
            self._runs += 1
        values = [*x, *self._floats]
        for operation, read in zip(self._operations, self._operands):
            try:
                values.append(operation.on_floats(*read(values)))
            except OverflowError:
                values.append(math.inf)
            except (ValueError, ZeroDivisionError):
                values.append(math.nan)
        return values

    def _compile(self) -> Callable[..., Values]:
        """The steps as one Python function. Its text is made of slot numbers and signs, and of nothing from a user."""
        first = len(self.slots) - len(self.nodes)
        given = first - len(self._floats)
        names: dict[str, object] = {f"v{slot}": constant for slot, constant in enumerate(self._floats, given)}
        lines = [f"def run({', '.join(f'v{slot}' for slot in range(given))}):"]
        for slot, (node, operation) in enumerate(zip(self.nodes, self._operations), first):
            operands = [f"v{self.slots[operand]}" for operand in self.graph.operands[node]]
            names[f"f{slot}"] = operation.on_floats
            step = operation.inline.format(*operands) if operation.inline else f"f{slot}({', '.join(operands)})"
            lines.append(f" v{slot} = {step}")
        lines.append(f" return [{', '.join(f'v{slot}' for slot in range(len(self.slots)))}]")
        return FunctionType(compile("\n".join(lines), "<tape>", "exec").co_consts[0], names)

    def safely(self, x: Sequence[float]) -> Values:
        """On floats, unless they may have overflowed or underflowed on the way: then in mpmath."""
        values = self.floats(x)
        return values if extent(values) < LARGEST else self.precisely(x)

    def precisely(self, x: Sequence[op.Numeric]) -> Values:
        mp = op.multiprecision()
        with _precision:
            exact = map(_as_in_floats, self._constants.values())
            values = [*map(mp.mpf, x), *(mp.mpf(c.numerator) / c.denominator for c in exact)]
            for operation, read in zip(self._operations, self._operands):
                values.append(_precise_step(operation, read(values)))
        return values

    def arrays(self, x: Sequence[op.Numeric], *, strict: bool = False) -> Values:
        """On arrays that broadcast together. The caller sets NumPy's error state.

        If `strict`, an infinite step is NaN, as 1/0 is on floats, so that atan(1/x) has no value at 0.
        """
        values = [*(np.asarray(item, float) for item in x), *self._array_constants]
        for operation, read in zip(self._operations, self._operands):
            value = operation.on_arrays(*read(values))
            if strict and not isinstance(value, op.Bundle):
                value = np.where(np.isinf(value), np.nan, value)
            values.append(value)
        return values

    @cached_property
    def _array_constants(self) -> list[np.float64]:
        return [np.float64(constant) for constant in self._floats]

    def first_failure(self, values: Values, node: int) -> int:
        """The step at which the NaN in `node` arose."""
        while True:
            head, operands = self.graph.heads[node], self.graph.operands[node]
            condition = values[self.slots[operands[0]]] if head is op.WHERE else None
            if condition in (0, 1):
                operands = (operands[1 if condition else 2],)
            failed = [x for x in operands if not abs(values[self.slots[x]]) < math.inf]
            if not failed:
                return node
            node = failed[0]


def _precise_step(operation: op.Operation, operands: Sequence[op.Numeric]) -> op.Numeric:
    """A real number of mpmath, or NaN."""
    mp = op.multiprecision()
    try:
        result = operation.in_mpmath(*operands)
        if isinstance(result, op.Bundle):
            return result
        result = mp.convert(result)
    except (ArithmeticError, ValueError, TypeError, mp.NoConvergence):
        return mp.nan
    if not isinstance(result, mp.mpf) or not mp.mag(result) < _LARGEST_MAGNITUDE:
        return mp.nan
    return result if mp.mag(result) > -_LARGEST_MAGNITUDE else mp.zero
