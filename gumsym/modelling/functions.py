"""A Python function as a whole model. Its arguments are the inputs, and what it returns are the outputs."""

import inspect
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gumsym.errors import EvaluationError, ModelError, brief
from gumsym.graph.black_boxes import Caller, call_black_box
from gumsym.graph.from_function import Function, OwnFunctions, trace
from gumsym.graph.nodes import Graph
from gumsym.graph.tokens import is_name
from gumsym.graph.vectors import Shape, element_names
from gumsym.modelling.equations import Equations, Layout, name_of
from gumsym.modelling.reading import free_name


def is_function(given: object) -> bool:
    return callable(given) and not hasattr(type(given), "free_symbols")


class FunctionSource:
    """Reads a function into equations, for a layout of its inputs."""

    def __init__(self, function: Function) -> None:
        function = getattr(function, "pyfunc", function)  # np.vectorize hides the names of the arguments
        try:
            parameters = inspect.signature(function).parameters.values()
        except (TypeError, ValueError):
            raise ModelError(f"{brief(function)} does not name its arguments; wrap it in a def or a lambda") from None
        self.function = function
        self.parameters = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        self.required = [p.name for p in self.parameters if p.default is p.empty]
        if not self.parameters:
            raise ModelError(f"{brief(function)} has no named arguments, which would be the inputs")
        name = getattr(getattr(function, "func", function), "__name__", "")  # of a partial too
        self.name = free_name([p.name for p in self.parameters], name if is_name(name) else "y")

    def __call__(self, layout: Layout | None = None) -> Equations:
        """With no layout, each argument without a default is a scalar."""
        flat = _Flat(self, layout or Layout(tuple((name, ()) for name in self.required)))
        graph = Graph()
        functions = OwnFunctions(graph, {})
        operands = [*map(graph.add, flat.arguments)]
        complex_places = {place for place, name in enumerate(flat.arguments) if layout and name in layout.complex}
        traced = trace(flat, len(operands), complex_places)
        if traced:
            outputs, results = flat.outputs, functions.written(self.name, traced, operands)
        else:
            outputs = layout.outputs if layout and layout.outputs else ((self.name, ()),)
            caller = Caller(self.name, flat, flat.arguments)
            count = sum(math.prod(shape) for _, shape in outputs)
            results = [call_black_box(graph, caller, index, operands) for index in range(count)]
        names = [element for name, shape in outputs for element in element_names(name, shape)]
        repeated = set(names) & set(flat.arguments)
        if repeated:
            raise ModelError(f"the function {self.name} returns '{min(repeated)}', which is also an argument")
        return Equations(
            graph,
            dict(zip(names, results)),
            residuals=(),
            unknowns=(),
            outputs=tuple(names),
            held=functions.held,
            is_one_function=not traced,
            source=None if layout else self,
        ).check()

    def outputs_at(self, layout: Layout, estimates: Mapping[str, float]) -> tuple[tuple[str, Shape], ...]:
        """The names and shapes of what it returns for these numbers."""
        flat = _Flat(self, layout)
        Caller(self.name, flat, flat.arguments).at(tuple(estimates[name] for name in flat.arguments))
        return flat.outputs


class _Flat:
    """The user's function as the graph needs it: from a flat list of scalars to a flat list.

    It gathers the scalars into the function's own arguments, and takes what that returns apart again. `outputs` holds
    the names and shapes of what it returned last.
    """

    def __init__(self, source: FunctionSource, layout: Layout) -> None:
        self._source, self._shapes, self._counts = source, dict(layout.inputs), dict(layout.counts)
        self.arguments = [element for name, shape in layout.inputs for element in element_names(name, shape)]
        self.outputs: tuple[tuple[str, Shape], ...] = ()

    def __call__(self, *scalars: Any) -> list[Any]:
        given, rest = {}, list(scalars)
        for name, shape in self._shapes.items():
            count = math.prod(shape)
            given[name] = _array(rest[:count], shape) if shape else self._scalar(name, rest[0])
            del rest[:count]
        by_position = [p for p in self._source.parameters if p.kind is p.POSITIONAL_ONLY]
        returned = self._source.function(*[given.pop(p.name, p.default) for p in by_position], **given)
        if hasattr(returned, "_asdict"):
            returned = returned._asdict()
        named = returned if isinstance(returned, Mapping) else {self._source.name: returned}
        are_arrays = any(isinstance(scalar, np.ndarray) for scalar in scalars)
        parts = {name_of(key): _elements(value, are_arrays) for key, value in named.items()}
        self.outputs = tuple((name, shape) for name, (shape, _) in parts.items())
        return [element for _, elements in parts.values() for element in elements]

    def _scalar(self, name: str, value: object) -> Any:
        """What was given as a whole number is passed as one, since it may be a count or an index."""
        return int(value) if name in self._counts and isinstance(value, float) and value.is_integer() else value


def _array(scalars: Sequence[Any], shape: Shape) -> Any:
    if any(isinstance(scalar, np.ndarray) for scalar in scalars):
        raise EvaluationError("the trials of a vector are passed one at a time")
    return np.array(scalars, None if isinstance(scalars[0], (float, complex)) else object).reshape(shape)


def _elements(value: object, are_arrays: bool) -> tuple[Shape, list[Any]]:
    """The shape of one result, and its elements. On arrays of trials, the last axis is theirs."""
    if isinstance(value, np.ndarray) and value.ndim == are_arrays:
        return (), [value[()]]
    if not isinstance(value, (list, tuple, np.ndarray)):
        return (), [value]
    rows = [_elements(item, are_arrays) for item in value]
    if len({shape for shape, _ in rows}) != 1:
        raise ModelError("it must return a number, an array with elements, or a dict of them")
    return (len(rows), *rows[0][0]), [element for _, elements in rows for element in elements]
