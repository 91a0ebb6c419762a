"""A user's function that cannot be traced, as an operation. It is called as it is, and its slopes are differences."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from gumsym.errors import EvaluationError
from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.differences import derivative, derivative_at_any_scale, is_unsettled, step_for
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape
from gumsym.notices.models import UNSETTLED

_REMEMBERED_CALLS = 4096  # the differences and checks of one budget return to the same points
# A solver's tolerance may part a call on arrays from those on floats, but by no more than either of these.
_PART_OF_VALUE = 1e-9
_PART_OF_SPREAD = 1e-3
_ROUNDING = 1e-15  # of the value, by which NumPy's functions may differ from those of `math`
_MOST_NAMED = 12  # arguments in a message
# How Python's math module words an argument outside a function's domain, before and since 3.14.
_DOMAIN_ERRORS = ("math domain error", "expected a positive input", "expected a nonnegative input", "expected a number")


class Caller:
    """Calls a function of numbers that returns a sequence of numbers, one thread at a time."""

    def __init__(self, name: str, function: Callable[..., Sequence[Any]], arguments: Sequence[str]) -> None:
        self.name, self.function, self.arguments = name, function, arguments
        self.at = lru_cache(maxsize=_REMEMBERED_CALLS)(self._at)
        self._lock = threading.RLock()
        self._takes_arrays = True  # until shown otherwise

    def __reduce__(self) -> tuple[type["Caller"], tuple[object, ...]]:
        return Caller, (self.name, self.function, self.arguments)

    @property
    def is_mathematical(self) -> bool:
        """Whether it is a function of Python's `math`, which are known to take pure numbers and radians."""
        return getattr(getattr(self.function, "function", None), "__module__", None) == "math"

    def afresh(self) -> "Caller":
        """One that remembers nothing, since what the function depends on may have changed."""
        return Caller(self.name, self.function, self.arguments)

    def _at(self, x: tuple[float, ...]) -> list[float]:
        try:
            with self._lock, np.errstate(all="ignore"):
                return [_real(value) for value in self.function(*x)]
        except Exception as error:
            raise self.failure(x, error) from error

    def failure(self, x: Sequence[float], error: Exception) -> EvaluationError:
        where = ", ".join(f"{name} = {value:.12g}" for name, value in zip(self.arguments[:_MOST_NAMED], x))
        return EvaluationError(f"the function {self.name} raised {type(error).__name__} at {where}: {error}")

    def or_nan(self, index: int, x: tuple[float, ...]) -> float:
        """For points that only probe the function, where its refusing is no fault."""
        if not all(map(math.isfinite, x)):
            return math.nan
        try:
            return self.at(x)[index]
        except EvaluationError:
            return math.nan

    def on_arrays(self, index: int, *operands: op.Numeric) -> op.Numeric:
        arrays = np.broadcast_arrays(*operands)
        columns = [array.ravel() for array in arrays]
        values = self._all_at_once(index, columns) if self._takes_arrays and columns[0].size > 1 else None
        if values is None:
            values = np.array([self._trial(index, x) for x in zip(*[column.tolist() for column in columns])])
        return values.reshape(arrays[0].shape)

    def _trial(self, index: int, x: tuple[float, ...]) -> float:
        """A trial outside the domain of a mathematical function is counted, as in any model. Other errors stop."""
        if not all(map(math.isfinite, x)):
            return math.nan
        try:
            return self._at(x)[index]
        except EvaluationError as error:
            if isinstance(error.__cause__, ArithmeticError) or str(error.__cause__).startswith(_DOMAIN_ERRORS):
                return math.nan
            raise

    def _all_at_once(self, index: int, columns: list[op.Numeric]) -> op.Numeric:
        """None unless it gives what it gives one by one. A function that takes a mean, say, does not."""
        try:
            with self._lock, np.errstate(all="ignore"):
                values = np.asarray(self.function(*[column.copy() for column in columns])[index])
        except Exception:  # whatever it makes of arrays, it may still work on floats
            values = np.empty(0)
        if values.shape == columns[0].shape and values.dtype.kind in "fiu":
            tried = [0, -1, *(end for column in columns for end in (column.argmin(), column.argmax()))]
            expected = [self.or_nan(index, tuple(float(column[at]) for column in columns)) for at in tried]
            if _agree(values[tried], np.array(expected)):
                return values.astype(float)
        self._takes_arrays = False
        return None


def _agree(found: op.Numeric, expected: op.Numeric) -> bool:
    """A mean over the trials of a small correction shows only beside the spread, and not beside the value."""
    finite = expected[np.isfinite(expected)]
    allowed = min(_PART_OF_VALUE * np.abs(finite).max(), _PART_OF_SPREAD * np.ptp(finite)) if finite.size else 0.0
    return bool(np.allclose(found, expected, rtol=_ROUNDING, atol=allowed, equal_nan=True))


def _real(value: Any) -> float:
    if isinstance(value, (complex, np.complexfloating)):
        return math.nan if value.imag else float(value.real)
    if hasattr(value, "u") and hasattr(value, "dof"):
        raise TypeError("it holds an uncertain quantity and cannot be traced; make that quantity an argument")
    return float(value.item() if isinstance(value, np.ndarray) else value)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class BlackBox(op.Operation):
    """One result of a function, or its derivative of the given `orders` in each operand."""

    caller: Caller
    index: int
    orders: tuple[int, ...]


@lru_cache(maxsize=1024)
def black_box(caller: Caller, index: int, orders: tuple[int, ...], spreads: tuple[float, ...]) -> BlackBox:
    """`spreads` are the standard uncertainties of the operands, or 0 where they are not known."""
    is_blind = any(order and not spread for order, spread in zip(orders, spreads))
    differentiate = derivative_at_any_scale if is_blind else derivative

    def on_floats(*operands: op.Numeric) -> float:
        x = tuple(map(float, operands))
        if not any(orders) or not all(map(math.isfinite, x)):
            return caller.or_nan(index, x)
        return differentiate(partial(caller.or_nan, index), x, orders, [*map(step_for, x, spreads)]).value

    def slope(position: int, *operands: op.Operand) -> op.Operand:
        higher = tuple(order + (at == position) for at, order in enumerate(orders))
        return black_box(caller, index, higher, spreads)(*operands)

    def in_sympy(sp: Any, *operands: Any) -> Any:
        # Lagrange's notation, with the argument's number where there are several.
        marks = "".join(f"_{at + 1}" * order for at, order in enumerate(orders)) if len(orders) > 1 else ""
        return sp.Function(caller.name + "′" * sum(orders) + marks)(*operands)

    return BlackBox(
        name=caller.name,
        arity=len(orders),
        on_floats=on_floats,
        on_arrays=np.vectorize(on_floats, otypes=[float]) if any(orders) else partial(caller.on_arrays, index),
        in_mpmath=on_floats,
        slopes=[partial(slope, position) for position in range(len(orders))],
        in_sympy=in_sympy,
        recipe=(black_box, (caller, index, orders, spreads)),
        caller=caller,
        index=index,
        orders=orders,
    )


def call_black_box(graph: Graph, caller: Caller, index: int, operands: Sequence[int]) -> int:
    return graph.add(black_box(caller, index, (0,) * len(operands), (0.0,) * len(operands)), *operands)


def _unsettled(caller: Caller, index: int, spreads: tuple[float, ...]) -> op.Operation:
    def on_floats(*operands: op.Numeric) -> float:
        x = tuple(map(float, operands))
        return float(all(map(math.isfinite, x)) and is_unsettled(partial(caller.or_nan, index), x, spreads))

    return op.Operation(
        name="unsettled",
        arity=len(spreads),
        on_floats=on_floats,
        on_arrays=np.vectorize(on_floats, otypes=[float]),
        in_mpmath=on_floats,
        slopes=(0,) * len(spreads),
        is_condition=True,
    )


def on_the_scale_of(graph: Graph, roots: list[int], around: Mapping[str, tuple[float, float]]) -> list[int]:
    """The roots, with each black box stepping by the uncertainty of its operands, and doubted if it does not settle.

    `around` has the estimate and the standard uncertainty of each variable.
    """
    if not graph.holds(BlackBox):
        return roots
    afresh = lru_cache(Caller.afresh)

    def scaled(box: BlackBox, *operands: int) -> int:
        caller, spreads = afresh(box.caller), tuple(_spread(graph, operand, around) for operand in operands)
        value = graph.add(black_box(caller, box.index, box.orders, spreads), *operands)
        doubt = graph.add(_unsettled(caller, box.index, spreads), *operands)
        return graph.add(op.caution(UNSETTLED.notice(function=caller.name)), value, doubt)

    return graph.rewrite(roots, BlackBox, scaled)


def _spread(graph: Graph, node: int, around: Mapping[str, tuple[float, float]]) -> float:
    """About the standard uncertainty of a node. Only its scale is needed, so correlations are left out."""
    variables = graph.variables([node])
    figures = [around.get(name, (math.nan, 0.0)) for name in variables]
    slopes = gradient(graph, node, [*variables.values()])
    tape = Tape(graph, [*variables.values()], slopes)
    found = tape.reader(slopes)(tape.floats([value for value, _ in figures]))
    spread = math.hypot(*[slope * u for slope, (_, u) in zip(found, figures) if u])
    return spread if math.isfinite(spread) else 0.0
