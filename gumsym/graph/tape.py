"""A part of the graph as a straight run of steps, on floats, on arrays or in mpmath."""

import math
import threading
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from operator import itemgetter
from types import FunctionType
from typing import Any

import numpy as np

from gumsym.graph import operations as op
from gumsym.graph.nodes import Constant, Graph

Values = list[Any]
Reader = Callable[[Values], Sequence[Any]]

# Between these sizes no product or quotient of two floats can overflow or underflow.
SMALLEST, LARGEST = 1e-150, 1e150
_CHEAP_AT_ANY_SIZE = op.ARITHMETIC | op.CONDITIONS | {op.WHERE, op.ABS, op.MIN, op.MAX, op.SQRT, op.LOG}
_DECISIONS = op.COMPARISONS | {op.FLOOR, op.CEILING}
_HOT, _MOST_COMPILED = 50, 2000  # runs before a tape is compiled, and its steps
_INLINE = {op.ADD: "{} + {}", op.SUBTRACT: "{} - {}", op.MULTIPLY: "{} * {}", op.DIVIDE: "{} / {}", op.NEGATE: "-{}"}
_precision = threading.RLock()  # mpmath's functions change their context's precision while they work


def chunk_length(arrays: int) -> int:
    """How many rows to take at a time, so that this many arrays stay in the cache, or at least small."""
    return max(64, min(32_768, 2**22 // max(arrays, 1)))


def _reader(slots: Sequence[int]) -> Reader:
    if len(slots) > 1:
        return itemgetter(*slots)
    return itemgetter(slice(slots[0], slots[0] + 1) if slots else slice(0))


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
        order = graph.below(results)
        self.nodes = [node for node in order if isinstance(graph.heads[node], op.Operation)]
        self._constants: dict[int, Any] = {
            node: head for node in order if not isinstance(head := graph.heads[node], (op.Operation, str))
        }
        self.slots = {node: slot for slot, node in enumerate([*variables, *self._constants, *self.nodes])}
        slot_of = self.slots.__getitem__
        self._operations: list[Any] = [graph.heads[node] for node in self.nodes]
        self._operands = [_reader([*map(slot_of, graph.operands[node])]) for node in self.nodes]
        self._floats = [to_float(constant) for constant in self._constants.values()]
        self._runs = 0
        self._compiled: Callable[..., Values] | None = None
        self._steps = [(head.scalar, read) for head, read in zip(self._operations, self._operands)]

    def reader(self, nodes: Sequence[int]) -> Reader:
        return _reader([self.slots[node] for node in nodes])

    def floats(self, x: Sequence[float]) -> Values:
        if self._compiled:
            try:
                return self._compiled(*x)
            except (ArithmeticError, ValueError):
                pass
        elif self._runs == _HOT and len(self._steps) < _MOST_COMPILED:
            self._compiled = self._compile()
        else:
            self._runs += 1
        values = [*x, *self._floats]
        for function, read in self._steps:
            try:
                values.append(function(*read(values)))
            except OverflowError:
                values.append(math.inf)
            except (ValueError, ZeroDivisionError):
                values.append(math.nan)
        return values

    def _compile(self) -> Callable[..., Values]:
        """The steps as one Python function. Its text is made of slot numbers and signs, and of nothing from a user."""
        first = len(self.slots) - len(self.nodes)
        given = first - len(self._floats)
        names: dict[str, Any] = {f"v{slot}": constant for slot, constant in enumerate(self._floats, given)}
        lines = [f"def run({', '.join(f'v{slot}' for slot in range(given))}):"]
        for slot, (node, operation) in enumerate(zip(self.nodes, self._operations), first):
            operands = [f"v{self.slots[operand]}" for operand in self.graph.operands[node]]
            names[f"f{slot}"] = operation.scalar
            step = _INLINE[operation].format(*operands) if operation in _INLINE else f"f{slot}({', '.join(operands)})"
            lines.append(f" v{slot} = {step}")
        lines.append(f" return [{', '.join(f'v{slot}' for slot in range(len(self.slots)))}]")
        return FunctionType(compile("\n".join(lines), "<tape>", "exec").co_consts[0], names)

    def safely(self, x: Sequence[float]) -> Values:
        """On floats, unless they may have overflowed or underflowed on the way: then in mpmath."""
        values = self.floats(x)
        if not (size := math.hypot(*values)) < LARGEST:  # or a branch that is not taken holds NaN
            size = max([abs(value) for value in values if value == value], default=0.0)
        if not size or (size < LARGEST and min(map(abs, filter(None, (1.0, *values)))) > SMALLEST):
            return values
        return self.precisely(x)

    def precisely(self, x: Sequence[Any]) -> Values:
        mp = op.multiprecision()
        with _precision:
            exact = map(_as_in_floats, self._constants.values())
            values = [*map(mp.mpf, x), *(mp.mpf(c.numerator) / c.denominator for c in exact)]
            for operation, read in zip(self._operations, self._operands):
                values.append(_precise_step(mp, operation, read(values)))
        return values

    def arrays(self, x: Sequence[Any]) -> Values:
        """On arrays that broadcast together. The caller sets NumPy's error state."""
        values = [*(np.asarray(item, float) for item in x), *self._array_constants]
        for operation, read in zip(self._operations, self._operands):
            values.append(operation.array(*read(values)))
        return values

    @cached_property
    def _array_constants(self) -> list[np.float64]:
        return [np.float64(constant) for constant in self._floats]

    def first_failure(self, values: Values, node: int) -> int:
        """The step at which the NaN in `node` arose."""
        while True:
            head, operands = self.graph.heads[node], self.graph.operands[node]
            if head is op.WHERE and (condition := values[self.slots[operands[0]]]) in (0, 1):
                operands = (operands[1 if condition else 2],)
            failed = [x for x in operands if not abs(values[self.slots[x]]) < math.inf]
            if not failed:
                return node
            node = failed[0]


def _precise_step(mp: Any, operation: op.Operation, operands: Sequence[Any]) -> Any:
    function = getattr(mp, operation.precise) if isinstance(operation.precise, str) else operation.precise
    if isinstance(operation, op.Joint | op.Part):
        return function(*operands)
    if operation in _DECISIONS:  # floor(10*0.3) is 3, as it is in floats
        operands = [mp.mpf(float(x)) if SMALLEST < abs(x) < LARGEST else x for x in operands]
    if operation is op.MOD and not operands[1]:
        return mp.nan
    arguments = operands[1:] if operation is op.POWER else operands
    if operation not in _CHEAP_AT_ANY_SIZE and not all(mp.mag(x) < 1100 for x in arguments):
        return mp.nan
    if operation is op.POWER and mp.mag(operands[1]) > 100 and abs(operands[0]) != 1:  # mpmath would take seconds
        return mp.zero if 0 <= operands[0] and (operands[0] < 1) == (operands[1] > 0) else mp.nan
    try:
        result = mp.convert(function(*operands))
    except (ArithmeticError, ValueError, TypeError, mp.NoConvergence):
        return mp.nan
    if not isinstance(result, mp.mpf) or not mp.mag(result) < 10**6:
        return mp.nan
    return result if mp.mag(result) > -(10**6) else mp.zero
