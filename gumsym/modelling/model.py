"""The measurement model (GUM 4.1): mathematics only."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import count
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

from gumsym.errors import ModelError, flag
from gumsym.graph import operations as op
from gumsym.graph.expression import Outline, lower
from gumsym.graph.nodes import Graph
from gumsym.graph.roots import root_name
from gumsym.graph.tape import Tape
from gumsym.graph.vectors import whole_of
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations, name_of
from gumsym.modelling.joining import build
from gumsym.modelling.program import Program
from gumsym.modelling.reading import free_name
from gumsym.modelling.specification import Specification, specify, unknown_output
from gumsym.phrases import listing

if TYPE_CHECKING:
    import sympy as sp

    from gumsym.modelling.formulas import Sensitivities

T = TypeVar("T")

_MOST_REMEMBERED = 512  # programs and plans of one model, so that a host that varies its units does not leak


class Model:
    """Equations that give outputs from inputs.

    `equations` is a SymPy expression, an `Eq`, a mapping of names to expressions, text with one
    `name = expression` a line, a sequence of `Eq` or text, or a Python function.

    `units` maps outputs to the units to report them in, and `periods` to a period or a range `(low, high)`.
    `solve_for` maps the unknowns of implicit equations to starting values. `empirical` maps an output to the units in
    which its equation takes its names as plain numbers. `functions` maps names in the equations to Python functions.
    With `check_units=False`, units are mere labels.
    """

    def __init__(
        self,
        equations: object,
        *,
        units: Mapping[Any, Any] | None = None,
        periods: Mapping[Any, Any] | None = None,
        solve_for: Mapping[Any, Any] | None = None,
        empirical: Mapping[Any, Mapping[Any, Any]] | None = None,
        functions: Mapping[Any, Callable[..., Any]] | None = None,
        check_units: bool = True,
    ) -> None:
        self._memory: dict[Hashable, Any] = {}
        if isinstance(equations, Specification):
            self._specification = equations
            return
        self._specification = specify(
            equations,
            units=units,
            periods=periods,
            solve_for=solve_for,
            empirical=empirical,
            functions=functions,
            check_units=check_units,
        )

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names that the equations use and do not define."""
        return self._specification.equations.inputs

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names that the equations define. The last is the default output."""
        return self._specification.equations.outputs

    @property
    def units(self) -> Mapping[str, str]:
        return MappingProxyType(self._specification.units)

    @property
    def periods(self) -> Mapping[str, tuple[float, float]]:
        """The range `(low, high)` of each periodic output."""
        return MappingProxyType(self._specification.turns)

    @property
    def solve_for(self) -> Mapping[str, float]:
        return MappingProxyType(self._specification.guesses)

    @property
    def empirical(self) -> Mapping[str, Mapping[str, str]]:
        """For each numerical-value equation, the units in which it takes its names."""
        return {output: dict(units) for output, units in self._specification.empirical.items()}

    @property
    def check_units(self) -> bool:
        return self._specification.check_units

    @cached_property
    def equations(self) -> tuple["sp.Eq", ...]:
        """The equations as SymPy `Eq`."""
        from gumsym.modelling.formulas import as_equations  # which imports SymPy

        return as_equations(self._specification.equations)

    def sensitivities(self, output: object = None) -> dict[str, "sp.Expr"]:
        """The sensitivity coefficients as SymPy expressions (GUM 5.1.3), by the name of the input."""
        return self._sensitivities(self._output(output)).all()

    def variance_formula(self, output: object = None, *, correlated: bool = False) -> "sp.Expr":
        """The law of propagation for this model (GUM eq. 10, or 13 if `correlated`).

        The standard uncertainty of `x` is `Symbol("u(x)")`, and a covariance is `Symbol("u(x, y)")`.
        """
        return self._sensitivities(self._output(output)).variance(flag("correlated", correlated))

    def __repr__(self) -> str:
        return f"<Model of {listing(self.outputs)} from {listing(self.inputs) or 'no inputs'}>"

    def _repr_latex_(self) -> str | None:
        from gumsym.modelling.formulas import as_latex

        try:
            return as_latex(self._specification.equations)
        except ModelError:  # too large to write out, so Jupyter shows the plain repr
            return None

    def __reduce__(self) -> tuple[Callable[[Specification], "Model"], tuple[Specification]]:
        return model_of, (self._specification,)

    def _output(self, output: object, option: str = "output") -> str:
        name = self.outputs[-1] if output is None else name_of(output)
        if name not in self._specification.equations.uses:
            raise unknown_output(self._specification.equations, option, name)
        return name

    def _inputs_of(self, output: str) -> list[str]:
        return list(filter(self._specification.equations.needed(output).__contains__, self.inputs))

    def _remembered(self, make: Callable[..., T], *key: Hashable) -> T:
        """`make(self, *key)`, made once. Threads that race make it twice, which does no harm."""
        found: T | None = self._memory.get((make, key))
        if found is None:
            if len(self._memory) >= _MOST_REMEMBERED:
                self._memory.clear()
            found = self._memory[make, key] = make(self, *key)
        return found

    def _sensitivities(self, output: str) -> "Sensitivities":
        return self._remembered(_differentiated, output)


def _differentiated(model: Model, output: str) -> "Sensitivities":
    from gumsym.modelling.formulas import Sensitivities

    return Sensitivities(model._specification, output, model._inputs_of(output))


def _built(model: Model, output: str, names: tuple[str, ...], measures: tuple[Measure, ...]) -> Program:
    return build(model._specification, output, dict(zip(names, measures)))


@dataclass(frozen=True)
class Stage:
    """How a result follows from its inputs, kept so that it can be simulated through its own model."""

    model: Model
    output: str
    names: tuple[str, ...]
    measures: tuple[Measure, ...]

    @property
    def program(self) -> Program:
        return self.model._remembered(_built, self.output, self.names, self.measures)

    def started_at(self, x: Sequence[float]) -> "Stage":
        """The same, with the search for any roots starting from those at `x`, so that trials stay on their branch."""
        program, specification = self.program, self.model._specification
        if not program.residuals:
            return self
        tape = Tape(program.graph, program.variables, program.residuals)
        values = zip(tape.slots, tape.floats(x))
        roots = {root_name(program.graph, node): value for node, value in values if math.isfinite(value)}
        starts = {name: roots.get(name, start) for name, start in specification.guesses.items()}
        return replace(self, model=model_of(replace(specification, guesses=starts)))

    def __call__(self, *x: op.Numeric) -> op.Numeric:
        return self.program.on_arrays(*x)


def model_of(specification: Specification) -> Model:
    return Model(specification)


def as_model(model: object) -> Model:
    """A model, or anything that `Model` accepts."""
    if isinstance(model, Model):
        return model
    return _from_text(model) if isinstance(model, str) else Model(model)


@lru_cache(maxsize=32)
def _from_text(text: str) -> Model:
    return Model(text)


@lru_cache(maxsize=256)
def model_of_outline(steps: Outline, names: tuple[str, ...], output: str = "y") -> Model:
    """The model of an expression, with these names for its leaves."""
    graph = Graph()
    root = lower(graph, steps, [graph.add(name) for name in names])
    taken = {*map(whole_of, names)}
    output = free_name(taken, output)
    spare = (f"{output}{number}" for number in count(1) if f"{output}{number}" not in taken)
    definitions: dict[str, int] = {}
    reported: dict[str, op.Reported] = {}

    def defined(step: op.Reported, node: int) -> int:
        name = next(spare)
        definitions[name], reported[name] = node, step
        return graph.add(name)

    head = graph.heads[root]
    if isinstance(head, op.Reported):
        (root,), reported[output] = graph.operands[root], head
    (root,) = graph.rewrite([root], op.Reported, defined)
    definitions[output] = root
    units = {name: step.unit for name, step in reported.items()}
    periods = {name: step.turn for name, step in reported.items() if step.turn}
    return Model(Equations(graph, definitions, (), (), tuple(definitions)), units=units, periods=periods)
