"""Formulas built by Python's operators and NumPy's functions, and their way into a graph. Nothing here recurses."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NoReturn

import numpy as np

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph

# An expression without its leaves, as steps with the last for the whole. A step is None for the next leaf, a number,
# or an operation followed by the places of its operands. Equal outlines are the same formula.
Outline = tuple[Any, ...]
# What an expression is made of: its operation and its operands.
Step = tuple[op.Operation | None, tuple[object, ...]]

_NO_OPERATION = object()
_BACKWARDS = slice(None, None, -1)
_NUMBERS = frozenset((int, float, Fraction, Decimal))
# What expressions have refused to do, kept for a caller who must know even if the error was caught on the way.
REFUSALS: ContextVar[list[str]] = ContextVar("refusals")


class Expression(op.Operand):
    """An operation on operands, never changed once made.

    An operand is an expression, a plain number, or any other object: a leaf, which is told apart by its identity.
    With no operation, the expression stands for its one operand.
    """

    __slots__ = ("operands", "operation")

    def __init__(self, operation: op.Operation | None, operands: tuple[object, ...]) -> None:
        self.operation = operation
        self.operands = operands

    @staticmethod
    def of(operand: object) -> "Expression":
        """A number or a leaf as an expression, so that operators and the rows of the table apply to it."""
        return operand if isinstance(operand, Expression) else Expression(None, (_as_operand(operand),))

    def _operate(self, operation: op.Operation, operands: tuple[object, ...]) -> Any:
        """On an array or a list among the operands, it works element by element."""
        if any(isinstance(operand, (np.ndarray, list, tuple)) for operand in operands):
            return _by_element(operation, operands)
        return Expression(operation, tuple(map(_as_operand, operands)))

    def like(self, constant: op.Constant | op.Operation) -> "Expression":
        return Expression.of(constant)

    @property
    def real(self) -> "Expression":
        return op.RE(self)

    @property
    def imag(self) -> "Expression":
        return op.IM(self)

    def conj(self) -> "Expression":
        return op.CONJUGATE(self)

    def __floordiv__(self, other: object) -> "Expression":
        return op.FLOOR(self / other)

    def __rfloordiv__(self, other: object) -> "Expression":
        return op.FLOOR(other / self)

    def __eq__(self, other: object) -> "Expression":  # type: ignore[override]
        return self._step("==", self, other)

    def __ne__(self, other: object) -> "Expression":  # type: ignore[override]
        return ~(self == other)

    def __hash__(self) -> NoReturn:
        _refuse("a key")

    def __bool__(self) -> NoReturn:
        _refuse("true or false")

    def __float__(self) -> NoReturn:
        _refuse("a float")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: object, **options: object) -> Any:
        if method != "__call__":  # as np.sum of one expression, which NumPy can do on an array of objects
            return getattr(ufunc, method)(*map(boxed, operands), **options)
        if ufunc not in op.UFUNCS or options:
            _refuse(f"an argument of {ufunc.__name__}")
        return _by_element(op.UFUNCS[ufunc], operands)

    def __array_function__(self, function: Any, types: object, arguments: Any, options: Any) -> Any:
        if function in _ARRAY_FUNCTIONS and not options:
            return _by_element(_ARRAY_FUNCTIONS[function], arguments)
        return function.__wrapped__(*arguments, **options)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        """On an array of objects, np.sin calls each element's method `sin`."""
        if name not in _METHODS:
            raise AttributeError(f"an expression has no attribute {name!r}")
        return lambda *others: _by_element(_METHODS[name], (self, *others))

    def __reduce__(self) -> tuple[Callable[..., object], tuple[Outline, list[object]]]:
        return _from_outline, outline(self)


def _clip(x: Expression, low: Expression, high: Expression) -> Expression:
    if low.operands[0] is not None:
        x = op.MAX(x, low)
    return x if high.operands[0] is None else op.MIN(x, high)


def _where(condition: Expression, a: Expression, b: Expression) -> Expression:
    is_condition = condition.operation and condition.operation.is_condition
    return op.WHERE(condition if is_condition else condition != 0, a, b)


_ARRAY_FUNCTIONS: dict[object, Callable[..., Expression]] = {
    np.where: _where,
    np.angle: op.ARG,
    np.clip: _clip,
    np.sinc: lambda x: op.special.SINC(x * op.PI),
}
_METHODS = {ufunc.__name__: formula for ufunc, formula in op.UFUNCS.items()}


def _refuse(wanted: str) -> NoReturn:
    REFUSALS.get([]).append(wanted)
    raise TypeError(f"an expression has no value yet, so it cannot be {wanted}")


def _as_operand(item: object) -> object:
    if isinstance(item, Expression):
        return item if item.operation else item.operands[0]
    if isinstance(item, op.Operation):
        return Expression(item, ())
    if isinstance(item, (bool, np.bool_, np.integer)):
        return int(item)
    if isinstance(item, (complex, np.complexfloating)):
        imaginary = Expression(op.MULTIPLY, (float(item.imag), Expression(op.IMAGINARY, ())))
        return Expression(op.ADD, (float(item.real), imaginary)) if item.real else imaginary
    return float(item) if isinstance(item, np.floating) else item


def boxed(item: object) -> object:
    """Something with operators, put inside an array, where NumPy does not ask it what to do."""
    if not isinstance(item, op.Operators):
        return item
    box = np.empty((), object)
    box[()] = item
    return box


def _by_element(formula: Callable[..., Any], operands: Sequence[object]) -> Any:
    def one(*items: object) -> Any:
        return formula(*map(Expression.of, items))

    if not any(isinstance(operand, (np.ndarray, list, tuple)) for operand in operands):
        return one(*operands)
    return np.frompyfunc(one, len(operands), 1)(*map(boxed, operands))


def _closed(leaf: object) -> None:
    return None


def outline(expression: Expression, opened: Callable[[Any], Step | None] = _closed) -> tuple[Outline, list[object]]:
    return outline_of_step((expression.operation, expression.operands), opened)


def outline_of_step(last: Step, opened: Callable[[Any], Step | None] = _closed) -> tuple[Outline, list[object]]:
    """The outline of an expression, and its leaves in the order of their first use. Shared parts are visited once.

    A leaf for which `opened` gives a step stands for that step.
    """
    met: list[object] = [last[0] or _NO_OPERATION]
    leaves: list[object] = []
    places: dict[int, int] = {}
    waiting: list[Any] = [*last[1][_BACKWARDS]]
    while waiting:
        operand = waiting.pop()
        key, kind = id(operand), type(operand)
        if key in places:
            met.append((places[key],))
            continue
        places[key] = len(met)
        if kind in _NUMBERS:
            met.append(operand)
        elif step := (operand.operation, operand.operands) if kind is Expression else opened(operand):
            met.append(step[0] or _NO_OPERATION)
            waiting += step[1][_BACKWARDS]
        else:
            met.append(None)
            leaves.append(operand)
    return _in_steps(tuple(met)), leaves


@lru_cache(maxsize=256)
def _in_steps(met: tuple[Any, ...]) -> Outline:
    """From what a walk from the top has met, which is quicker to note: the steps from the bottom.

    It meets an operation before its operands, a number, None for a leaf, or in a tuple the place of what it met before.
    """
    steps: list[object] = []
    step_of: dict[int, int] = {}  # by the place where it was met
    unfinished: list[tuple[int, list[Any]]] = []  # each with its operation, and the operands that it has so far
    for place, item in enumerate(met):
        if item is _NO_OPERATION or isinstance(item, op.Operation):
            unfinished.append((place, [None if item is _NO_OPERATION else item]))
        elif isinstance(item, tuple):
            unfinished[-1][1].append(step_of[item[0]])
        else:
            step_of[place] = len(steps)
            steps.append(item)
            unfinished[-1][1].append(step_of[place])
        while unfinished and _is_whole(unfinished[-1][1]):
            start, step = unfinished.pop()
            step_of[start] = len(steps)
            steps.append(tuple(step))
            if unfinished:
                unfinished[-1][1].append(step_of[start])
    return tuple(steps)


def _is_whole(step: Sequence[Any]) -> bool:
    return len(step) == 1 + (step[0].arity if step[0] else 1)


def lower(graph: Graph, steps: Outline, leaves: Iterable[int]) -> int:
    """Write an outline into a graph, with these nodes for its leaves."""
    remaining = iter(leaves)
    made: list[int] = []
    for step in steps:
        if step is None:
            made.append(next(remaining))
        elif not isinstance(step, tuple):
            made.append(graph.add(_constant(step)))
        else:
            operation, *places = step
            operands = [made[place] for place in places]
            made.append(graph.add(operation, *operands) if operation else operands[0])
    return made[-1]


def _constant(number: op.Constant) -> op.Constant | op.Operation:
    if not isinstance(number, (float, Decimal)) or math.isfinite(number):
        return number
    if math.isnan(number):
        return op.UNDEFINED
    raise ModelError(f"the formula holds {number}, which is not a finite number")


def _from_outline(steps: Outline, leaves: list[object]) -> object:
    remaining = iter(leaves)
    made: list[object] = []
    for step in steps:
        if isinstance(step, tuple):
            made.append(Expression(step[0], tuple(made[place] for place in step[1:])))
        else:
            made.append(next(remaining) if step is None else step)
    return made[-1]
