"""Rows for the functions of SymPy that the table lacks. SymPy evaluates and differentiates them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
import sympy as sp

from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph, Node
from gumsym.graph.operations.precision import TINY, flag_underflow, within_reach

# How the operands are nested in the function's arguments, as in hyper([a, b], [c], x): None stands for one operand.
Layout = tuple["Layout | None", ...]
# Writes a SymPy expression into a graph, given the nodes that stand for its symbols.
Lower = Callable[[Graph, Any, dict[Any, int]], int]

_FLOAT_DIGITS = 20
_PRECISE_DIGITS = 60  # SymPy is too slow at the full precision
_WHOLE = range(-999, 1000)  # arguments that are passed as integers, since orders and degrees must be
_AGREEMENT = 1e-10  # between SciPy and SymPy, relative
_DOUBTFUL_DIGITS = 3  # the last of a number that SymPy has evaluated


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Foreign(op.Operation):
    function: sp.FunctionClass
    layout: Layout


def flattened(arguments: Sequence[sp.Basic]) -> tuple[list[sp.Basic], Layout]:
    """The operands among a function's arguments, and their layout."""
    operands: list[sp.Basic] = []
    layout: list[Layout | None] = []
    for argument in arguments:
        inner, nested = flattened(argument) if isinstance(argument, sp.Tuple) else ([argument], None)
        operands += inner
        layout.append(nested)
    return operands, tuple(layout)


def _nested(layout: Layout, operands: Iterator[sp.Basic]) -> list[sp.Basic]:
    return [next(operands) if inner is None else _nested(inner, operands) for inner in layout]


def count_of(layout: Layout) -> int:
    return sum(1 if inner is None else count_of(inner) for inner in layout)


@lru_cache(maxsize=256)
def foreign_operation(function: sp.FunctionClass, layout: Layout, lower: Lower) -> Foreign:
    evaluator = _Evaluator(function, layout, lower)
    return Foreign(
        name=function.__name__,
        arity=evaluator.arity,
        on_floats=evaluator.on_floats,
        on_arrays=evaluator.on_arrays,
        in_mpmath=evaluator.in_mpmath,
        slopes=[partial(evaluator.slope, position) for position in range(evaluator.arity)],
        in_sympy=lambda _, *operands: evaluator.applied(operands),
        recipe=(foreign_operation, (function, layout, lower)),
        function=function,
        layout=layout,
    )


class _Evaluator:
    def __init__(self, function: sp.FunctionClass, layout: Layout, lower: Lower) -> None:
        self._function, self._layout, self._lower = function, layout, lower
        self.arity = count_of(layout)
        self._slowly = np.vectorize(self.on_floats, otypes=[float])
        self._derivative = lru_cache(maxsize=256)(self._differentiated)

    def applied(self, operands: Sequence[sp.Basic]) -> Any:
        return self._function(*_nested(self._layout, iter(operands)))

    def _evaluated(self, digits: int, operands: Sequence[op.Numeric]) -> Any:
        if not all(abs(x) < np.inf for x in operands):
            return sp.nan
        try:
            with sp.evaluate(True):
                exact = [int(x) if x % 1 == 0 and int(x) in _WHOLE else sp.Float(x, digits) for x in operands]
                real, imaginary = sp.N(self.applied(exact), digits).as_real_imag()
        except (ArithmeticError, ValueError, TypeError, NotImplementedError):
            return sp.nan
        if not all(part.is_Number and part.is_finite for part in (real, imaginary)):
            return sp.nan
        with sp.evaluate(True):
            # A real value that was reached through complex ones may keep a trace of them in its last digits.
            return real if abs(imaginary) <= abs(real) * 10.0 ** (_DOUBTFUL_DIGITS - digits) else sp.nan

    def on_floats(self, *operands: float) -> float:
        value = self._evaluated(_FLOAT_DIGITS, operands)
        return float(value) or (TINY if value else 0.0)

    def in_mpmath(self, *operands: op.Numeric) -> op.Numeric:
        if not within_reach(*operands):
            return np.nan
        return op.multiprecision().mpf(str(self._evaluated(_PRECISE_DIGITS, operands)))

    @cached_property
    def _in_scipy(self) -> Callable[..., Any] | None:
        symbols = sp.symbols(f"x:{self.arity}")
        try:
            with sp.evaluate(True):
                return sp.lambdify(symbols, self.applied(symbols), ["scipy", "numpy"])  # type: ignore[no-any-return]
        except Exception:  # SymPy's printers raise errors of many kinds for what they lack
            return None

    def on_arrays(self, *operands: op.Numeric) -> op.Numeric:
        """By SciPy where it agrees with SymPy at the ends of each operand's range; else one call an element."""
        arrays = np.broadcast_arrays(*operands)
        columns = [array.ravel() for array in arrays]
        values = self._quickly(columns) if columns[0].size else None
        if values is None:
            return flag_underflow(self._slowly(*operands))
        doubtful = ~np.isfinite(values) | (values == 0)  # SciPy's domains and ranges are often the narrower
        if doubtful.any():
            values[doubtful] = self._slowly(*[column[doubtful] for column in columns])
        return flag_underflow(values.reshape(arrays[0].shape))

    def _quickly(self, columns: list[op.Numeric]) -> op.Numeric:
        if not self._in_scipy:
            return None
        try:
            found = np.asarray(self._in_scipy(*columns)) + np.zeros(columns[0].shape)
            values = np.where(np.imag(found) == 0, np.real(found), np.nan).astype(float)
        except Exception:  # as does SciPy
            return None
        ordered = [np.nan_to_num(column) for column in columns]
        ends = {int(end) for column in ordered for end in (column.argmin(), column.argmax())}
        for end in ends:
            expected = self.on_floats(*[column[end] for column in columns])
            is_used = np.isfinite(values[end]) and values[end] != 0
            if is_used and not abs(values[end] - expected) <= _AGREEMENT * abs(expected):
                return None
        return values

    def slope(self, position: int, *operands: Node) -> Node:
        """SymPy's derivative. Written whole numbers are passed as they are, since its rules may depend on them."""
        graph = operands[0].graph
        constants = [x.constant if type(x.constant) is int else None for x in operands]
        constants[position] = None
        symbols, derivative = self._derivative(position, tuple(constants))
        try:
            return Node(graph, self._lower(graph, derivative, {s: x.number for s, x in zip(symbols, operands)}))
        except ValueError:
            return operands[0].like(op.UNDEFINED)

    def _differentiated(self, position: int, constants: tuple[op.Constant | None, ...]) -> tuple[sp.Expr, sp.Expr]:
        symbols = sp.symbols(f"x:{self.arity}", real=True, cls=sp.Dummy)
        try:
            with sp.evaluate(True):
                arguments = [symbol if number is None else number for symbol, number in zip(symbols, constants)]
                derivative = self.applied(arguments).diff(symbols[position])
        except (NotImplementedError, TypeError, ValueError):
            return symbols, sp.nan
        return symbols, sp.nan if derivative.has(sp.Derivative, sp.Subs) else derivative
