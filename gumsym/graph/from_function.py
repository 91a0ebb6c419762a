"""Python functions into the graph. A function is traced, by calling it on expressions, or else is a black box."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph.black_boxes import Caller, call_black_box
from gumsym.graph.expression import REFUSALS, Expression, Outline, lower, outline
from gumsym.graph.lookups import called
from gumsym.graph.nodes import Graph, Node
from gumsym.graph.trace_check import holds_on_numbers
from gumsym.notices.complex_results import TAKEN_FOR_REAL
from gumsym.units import split_unit

Function = Callable[..., Any]
Outlines = list[tuple[Outline, list[object]]]


@dataclass(frozen=True)
class _Argument:
    position: int


@dataclass(frozen=True, eq=False)
class Trace:
    """What a function did with its arguments: an outline of each result, with its leaves."""

    results: Outlines
    real_only: tuple[int, ...] = ()  # the arguments for which it is wrong if they are complex


def trace(function: Callable[..., Sequence[object]], arity: int, complex_places: Container[int] = ()) -> Trace | None:
    """None if the function needs the value of an argument, as `math.sin` and `if` do, or fails for another reason.

    An error of its own comes again when it is called on numbers, and is reported then.
    """
    refusals: list[str] = []
    token = REFUSALS.set(refusals)
    try:
        results, again = (_outlines(function, arity) for _ in range(2))
    except Exception:
        return None
    finally:
        REFUSALS.reset(token)
    # A function that caught a refusal has taken a way that it would not take on numbers.
    if refusals or not all(_is_known(leaf) for _, leaves in results for leaf in leaves):
        return None
    # One that draws random numbers or keeps a state does not do the same twice.
    if [steps for steps, _ in results] != [steps for steps, _ in again]:
        return None
    traced = Trace(results)
    return traced if _holds(function, traced, arity, complex_places) else None


def _for_any_arguments(function: Callable[..., Sequence[object]], arity: int) -> Trace | None:
    """Inside an equation, a function is traced before it is known which of its arguments are complex."""
    traced = trace(function, arity)
    if traced is None:
        return None
    return replace(traced, real_only=tuple(at for at in range(arity) if not _holds(function, traced, arity, {at})))


def _holds(function: Callable[..., Sequence[object]], traced: Trace, arity: int, complex_at: Container[int]) -> bool:
    graph = Graph()
    own, arguments = OwnFunctions(graph, {}), [f"x{position}" for position in range(arity)]
    roots = own.written("f", traced, [*map(graph.add, arguments)])
    return holds_on_numbers(function, graph, roots, arguments, own.held.get("f", {}), complex_at)


def _outlines(function: Callable[..., Sequence[object]], arity: int) -> Outlines:
    returned = function(*[Expression.of(_Argument(position)) for position in range(arity)])
    return [outline(Expression.of(result)) for result in returned]


def _is_known(leaf: object) -> bool:
    return isinstance(leaf, (_Argument, Real)) or _is_uncertain(leaf) or _has_unit(leaf)


def _is_uncertain(leaf: object) -> bool:
    """One of our quantities, which this folder lies below, or a number of `uncertainties` or GTC."""
    return any(hasattr(type(leaf), name) for name in ("statement", "std_dev", "df"))


def _has_unit(leaf: Any) -> bool:
    return hasattr(leaf, "units") and isinstance(getattr(leaf, "magnitude", None), Real)


@dataclass(frozen=True)
class _OneResult:
    function: Function

    def __call__(self, *arguments: object) -> list[object]:
        return [self.function(*arguments)]


class OwnFunctions:
    """The user's functions in one graph, by name, and the quantities that they turn out to hold."""

    def __init__(self, graph: Graph, functions: Mapping[str, Function]) -> None:
        for name, function in functions.items():
            if not callable(function):
                raise ModelError(f"functions['{name}'] must be callable, got {brief(function)}")
        self._graph = graph
        self._functions = functions
        self._read: dict[tuple[int, int], Trace | Caller] = {}
        self._held_names: dict[tuple[str, int], str] = {}
        self.held: dict[str, dict[str, object]] = {}  # by function, and then by their names as inputs

    def __contains__(self, name: str) -> bool:
        return name in self._functions

    def __iter__(self) -> Iterator[str]:
        return iter(self._functions)

    def call(self, name: str, operands: Sequence[int], otherwise: Function | None = None) -> int:
        """The node of a function of these nodes. `otherwise` is the function, if none was given by that name."""
        function = self._functions.get(name, otherwise)
        assert function is not None
        key = id(function), len(operands)
        if key not in self._read:
            arguments = [f"argument {position + 1}" for position in range(len(operands))]
            wrapped = _OneResult(called(name, function))
            self._read[key] = _for_any_arguments(wrapped, len(operands)) or Caller(name, wrapped, arguments)
        found = self._read[key]
        if isinstance(found, Caller):
            return call_black_box(self._graph, found, 0, operands)
        result = Node(self._graph, self.written(name, found, operands)[0])
        for place in found.real_only:
            is_complex = ~op.EQUAL(op.IM(Node(self._graph, operands[place])), 0)
            result = op.caution(TAKEN_FOR_REAL.notice(function=name))(result, is_complex)
        return result.number

    def written(self, name: str, traced: Trace, operands: Sequence[int]) -> list[int]:
        """The node of each result of a traced function."""
        return [
            lower(self._graph, steps, [self._leaf(name, leaf, operands) for leaf in leaves])
            for steps, leaves in traced.results
        ]

    def _leaf(self, function: str, leaf: Any, operands: Sequence[int]) -> int:
        graph = self._graph
        if isinstance(leaf, _Argument):
            return operands[leaf.position]
        if not _is_uncertain(leaf):
            magnitude, unit = split_unit(leaf)
            number = graph.add(float(magnitude))
            return graph.add(op.with_unit(unit), number) if unit else number
        held = self.held.setdefault(function, {})
        name = self._held_names.setdefault((function, id(leaf)), f"{function}.{len(held)}")
        held[name] = leaf
        return graph.add(name)
