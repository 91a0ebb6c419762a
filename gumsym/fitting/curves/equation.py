"""The equation of a fit: which names are data and which parameters, and its sides and slopes on arrays."""

from collections.abc import Container, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from gumsym.errors import InputError, ModelError, nearest
from gumsym.fitting.curves.parameter_units import NumericalForm, in_numbers
from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.differentiation import check_derivatives_in_numbers, kept_apart, variables_of_derivatives
from gumsym.graph.from_function import OwnFunctions
from gumsym.graph.from_text import parse
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape
from gumsym.graph.to_text import term
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations
from gumsym.modelling.model import Model, Stage, as_model
from gumsym.modelling.parts import remembered, specification_of
from gumsym.modelling.reading import free_name
from gumsym.numerics import Array
from gumsym.phrases import listing

MOST_PARAMETERS = 200
_CHUNK = 8192  # points at a time, whose steps then stay in the cache
_NUDGE = 1e-3  # of a parameter: far more than rounding could hide

ColumnUnits = tuple[tuple[str, str | None], ...]  # the response first, and then the predictors


def read_model(given: object, columns: Container[str]) -> Model:
    """An equation whose left side is a function of the response, as in log(R) = a + b/T, is implicit in it."""
    names = _names_on_the_left(given)
    if names is None:
        return as_model(given)
    if len(names) != 1 or names[0] not in columns:
        raise ModelError(
            f"the left side must hold one column of the data and nothing else, but it has {listing(names) or 'none'}"
        )
    return Model(given, solve_for={names[0]: 1.0})


def _names_on_the_left(given: Any) -> list[str] | None:
    """None unless the left side of the last equation is more than a name."""
    if getattr(given, "is_Equality", False):
        return None if given.lhs.is_Symbol else sorted(map(str, given.lhs.free_symbols))
    return _names_left_in(given) if isinstance(given, str) else None


@lru_cache(maxsize=256)
def _names_left_in(given: str) -> list[str] | None:
    graph = Graph()
    lefts = [sides.left for sides in parse(graph, given, OwnFunctions(graph, {}))]
    if not lefts or lefts[-1] is None or isinstance(graph.heads[lefts[-1]], str):
        return None
    return list(graph.variables([lefts[-1]]))


def columns_used(model: Model, columns: Sequence[str]) -> list[str]:
    """The response, and then the predictors. An output that no column is named for takes the one left over."""
    equations = specification_of(model).equations
    if equations.is_unsized or equations.holds_imaginary_unit or len(equations.unknowns) > 1:
        raise ModelError("a fit takes one equation between real numbers, with no sum or mean over the points")
    if equations.held:
        raise ModelError("the functions in a fit may hold no uncertain quantities; apply them to the data first")
    response = equations.unknowns[0] if equations.unknowns else model.outputs[-1]
    predictors = [name for name in model.inputs if name in columns]
    if response in columns:
        return [response, *predictors]
    spare = [name for name in columns if name not in predictors]
    if equations.source and len(spare) == 1:  # a Python function, whose name says nothing
        return [spare[0], *predictors]
    raise InputError(
        f"the data have no column '{response}'{nearest(response, columns)}; they have {listing(columns) or 'none'}"
    )


def equation_of(model: Model, units: ColumnUnits) -> "FitEquation":
    return remembered(model, FitEquation, units)


class FitEquation:
    """left(response) = right(predictors, parameters), on the numbers that the data have in their own units.

    Its methods take `columns`, the response first, and `values` of the parameters. The misfit is right - left.
    """

    def __init__(self, model: Model, units: ColumnUnits) -> None:
        self.units = dict(units)
        self.response, *self.predictors = self.units
        self.form = _numerical_form(model, self.units)
        self.parameters = list(self.form.parameter_units)
        if not 0 < len(self.parameters) <= MOST_PARAMETERS:
            raise ModelError(
                f"a fit needs from 1 to {MOST_PARAMETERS} parameters, the names that are not in the data; "
                f"the equation has {len(self.parameters)}"
            )
        self._graph, self._misfit = self._evaluable()
        self._variables = [self._graph.add(name) for name in (*self.units, *self.parameters)]
        slopes = gradient(self._graph, self._misfit, self._variables)
        self._in_columns, self._in_parameters = slopes[: len(units)], slopes[len(units) :]
        self._tapes: dict[tuple[int, ...], Tape] = {}

    def _evaluable(self) -> tuple[Graph, int]:
        """The misfit with its integrals and black boxes made into steps, as for any model."""
        graph, names = self.form.graph, (*self.units, *self.parameters)
        output = free_name(names)
        definitions = {output: graph.add(op.SUBTRACT, self.form.right, self.form.left)}
        model = Model(Equations(graph, definitions, (), (), (output,)))
        program = Stage(model, output, names, (Measure(),) * len(names)).program
        return program.graph, program.root

    @property
    def is_transformed(self) -> bool:
        """Whether the left side is more than the response."""
        return bool(self.form.graph.operands[self.form.left])

    @property
    def takes_angles(self) -> bool:
        heads = (self._graph.heads[node] for node in self._graph.below([self._misfit]))
        return any(isinstance(head, op.Operation) and head.units is op.UnitRule.TAKES_ANGLE for head in heads)

    @property
    def left_text(self) -> str:
        return term(self.form.graph, self.form.left).strip("`")

    @property
    def left_unit(self) -> str | None:
        return self.form.left_unit

    @cached_property
    def _needs(self) -> list[set[int]]:
        """For each parameter, those on which its slope depends."""
        place = {name: at for at, name in enumerate(self.parameters)}
        return [
            {place[name] for name in self._graph.variables([slope]) if name in place} for slope in self._in_parameters
        ]

    def linear_among(self, places: Sequence[int]) -> list[int]:
        """Those parameters, earlier ones first, that enter linearly together. In a·b·x either does, but not both."""
        linear: list[int] = []
        for place in places:
            if self._needs[place].isdisjoint([place, *linear]):
                linear.append(place)
        return linear

    @cached_property
    def is_linear(self) -> bool:
        return not any(self._needs)

    def misfit(self, columns: Sequence[Array], values: Array) -> Array:
        return self._run([self._misfit], columns, values)[:, 0]

    def left(self, columns: Sequence[Array]) -> Array:
        return self._run(self._graph.operands[self._misfit][1:], columns, np.zeros(len(self.parameters)))[:, 0]

    def right(self, columns: Sequence[Array], values: Array) -> Array:
        return self._run(self._graph.operands[self._misfit][:1], columns, values)[:, 0]

    def with_slopes(self, columns: Sequence[Array], values: Array) -> Array:
        """The misfit in the first column, and then its slope in each parameter."""
        table = self._run([self._misfit, *self._in_parameters], columns, values)
        is_open = np.isnan(table[:, 1:])
        if not is_open.any():
            return table
        # The formula for the slope of x^n in n has no value at x = 0. Where a nudge has no effect, the slope is 0.
        for place in np.flatnonzero(is_open.any(axis=0)):
            nudged = values.copy()
            nudged[place] += _NUDGE * (abs(values[place]) or 1.0)
            table[is_open[:, place] & (self.misfit(columns, nudged) == table[:, 0]), place + 1] = 0.0
        return table

    def column_slopes(self, columns: Sequence[Array], values: Array) -> Array:
        return self._run(self._in_columns, columns, values)

    def precisely(self, columns: Sequence[Array], values: Array) -> Array:
        """As `with_slopes`, in an array of mpmath's numbers."""
        nodes = [self._misfit, *self._in_parameters]
        tape = self._tape(nodes)
        read = tape.reader(nodes)
        points = np.column_stack(columns).tolist()
        return np.array([read(tape.precisely([*point, *values.tolist()])) for point in points], object)

    def _run(self, nodes: Sequence[int], columns: Sequence[Array], values: Array) -> Array:
        tape = self._tape(nodes)
        table = np.empty((len(nodes), len(columns[0])))
        for first in range(0, len(columns[0]), _CHUNK):
            points = slice(first, first + _CHUNK)
            with np.errstate(all="ignore"):
                steps = tape.arrays([*[column[points] for column in columns], *values.tolist()])
            for place, node in enumerate(nodes):
                table[place, points] = steps[tape.slots[node]]
        return table.T

    def _tape(self, nodes: Sequence[int]) -> Tape:
        key = tuple(nodes)
        if key not in self._tapes:
            self._tapes[key] = Tape(self._graph, self._variables, nodes)
        return self._tapes[key]


def _numerical_form(model: Model, units: Mapping[str, str | None]) -> NumericalForm:
    equations = specification_of(model).equations
    graph, response = equations.graph.copy(), next(iter(units))
    defined: dict[int, int] = {}
    differentiated_by = variables_of_derivatives(graph)
    for name in equations.order:
        (node,) = graph.substitute(_in_numbers(graph, [equations.definitions[name]], model, name, units), defined)
        if name in differentiated_by:
            node = graph.add(kept_apart(name), node)
        defined[graph.add(name)] = _in_stated_unit(graph, node, model, name)
    if equations.residuals:
        sides = _in_numbers(graph, [*graph.operands[equations.residuals[0]]], model, response, units)
        left, right = graph.substitute(sides, defined)
    else:
        left, right = graph.add(response), defined[graph.add(model.outputs[-1])]
    on_the_right = graph.variables([right])
    if response in on_the_right or list(graph.variables([left])) != [response]:
        raise ModelError(f"the response '{response}' must stand on the left side alone, and not on the right")
    parameters = [name for name in model.inputs if name in on_the_right and name not in units]
    return in_numbers(graph, left, right, units, parameters, is_checked=model.check_units)


def _in_numbers(
    graph: Graph, nodes: list[int], model: Model, output: str, units: Mapping[str, str | None]
) -> list[int]:
    """The nodes of an output's equation, where each name that `empirical` lists is its number in that unit."""
    listed = model.empirical.get(output, {}) if model.check_units else {}
    bare = {name for name, unit in units.items() if not unit}
    numbers = {
        variable: graph.add(op.number_in(listed[name]), variable)
        for name, variable in graph.variables(nodes).items()
        if name in listed and name not in bare
    }
    check_derivatives_in_numbers(graph, nodes, numbers, model.outputs)
    return graph.substitute(nodes, numbers)


def _in_stated_unit(graph: Graph, node: int, model: Model, output: str) -> int:
    """An empirical equation gives a number in the output's unit, and any other intermediate is converted to it."""
    unit = model.units.get(output) if model.check_units else None
    if unit and output in model.empirical:
        return graph.add(op.with_unit(unit), node)
    if unit and output != model.outputs[-1]:
        return graph.add(op.with_unit(unit), graph.add(op.number_in(unit), node))
    return node
