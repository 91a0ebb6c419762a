"""The measurement model (GUM 4.1): mathematics only."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations
from types import MappingProxyType
from typing import Any, TypeVar

from gumsym.errors import ModelError, brief, flag, nearest
from gumsym.graph.derivatives import gradient
from gumsym.graph.expression import Outline, lower
from gumsym.graph.joint import Part
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations, name_of, read_equations
from gumsym.modelling.program import Program, build
from gumsym.phrases import listing
from gumsym.units import convert, split_unit, unit_text

T = TypeVar("T")


class Model:
    """Equations that give outputs from inputs.

    `equations` is a SymPy expression, an `Eq`, a mapping of names to expressions, text with one
    `name = expression` a line, or a sequence of `Eq` or text. `units` maps outputs to the units to
    report them in, and `periods` to a period or a range `(low, high)`. `solve_for` maps the unknowns of
    implicit equations to starting values. With `check_units=False`, units are mere labels.
    """

    def __init__(
        self,
        equations: Any,
        *,
        units: Mapping[Any, Any] | None = None,
        periods: Mapping[Any, Any] | None = None,
        solve_for: Mapping[Any, Any] | None = None,
        check_units: bool = True,
    ) -> None:
        starts = _by_name("solve_for", solve_for)
        self._equations = equations if isinstance(equations, Equations) else read_equations(equations, (*starts,))
        given = {self._output(name, "units"): unit_text(unit) for name, unit in _by_name("units", units).items()}
        self._guesses: dict[str, float] = {}
        for name, start in starts.items():
            magnitude, own = split_unit(start)
            number = _finite(f"the starting value of '{name}'", magnitude)
            self._guesses[name] = convert(number, own, given.setdefault(name, own))
        self._units = {name: unit for name, unit in given.items() if unit}
        self._turns = {
            self._output(name, "periods"): _turn(name, period) for name, period in _by_name("periods", periods).items()
        }
        self._check_units = flag("check_units", check_units)
        self._memory: dict[Hashable, Any] = {}

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names that the equations use and do not define."""
        return self._equations.inputs

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names that the equations define. The last is the default output."""
        return self._equations.outputs

    @property
    def units(self) -> Mapping[str, str]:
        return MappingProxyType(self._units)

    @property
    def periods(self) -> Mapping[str, tuple[float, float]]:
        """The range `(low, high)` of each periodic output."""
        return MappingProxyType(self._turns)

    @property
    def solve_for(self) -> Mapping[str, float]:
        return MappingProxyType(self._guesses)

    @property
    def check_units(self) -> bool:
        return self._check_units

    @cached_property
    def equations(self) -> tuple[Any, ...]:
        """The equations as SymPy `Eq`."""
        import sympy as sp

        graph, written = self._equations.graph.copy(), self._equations
        sides = [node for name, right in written.definitions.items() for node in (graph.add(name), right)]
        sides += [node for residual in written.residuals for node in graph.operands[residual]]
        found = self._expand(graph, sides, {})
        return tuple(sp.Eq(left, right, evaluate=False) for left, right in zip(found[::2], found[1::2]))

    def sensitivities(self, output: Any = None) -> dict[str, Any]:
        """The sensitivity coefficients as SymPy expressions (GUM 5.1.3), by the name of the input."""
        graph, slopes, names = self._derivatives(self._output(output))
        return dict(zip(slopes, self._expand(graph, [*slopes.values()], names)))

    def variance_formula(self, output: Any = None, *, correlated: bool = False) -> Any:
        """The law of propagation for this model (GUM eq. 10, or 13 if `correlated`).

        The standard uncertainty of `x` is `Symbol("u(x)")`, and a covariance is `Symbol("u(x, y)")`.
        """
        import sympy as sp

        c = self.sensitivities(output)
        terms = [c[x] ** 2 * sp.Symbol(f"u({x})") ** 2 for x in c]
        if flag("correlated", correlated):
            terms += [2 * c[x] * c[y] * sp.Symbol(f"u({x}, {y})") for x, y in combinations(c, 2)]
        return sp.Add(*terms)

    def __repr__(self) -> str:
        return f"<Model of {listing(self.outputs)} from {listing(self.inputs) or 'no inputs'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._equations, self._units, self._turns, self._guesses, self._check_units)

    def _output(self, output: Any, option: str = "output") -> str:
        name = self.outputs[-1] if output is None else name_of(output)
        if name not in self._equations.uses:
            raise ModelError(
                f"{option} names '{name}', which the model does not define{nearest(name, self.outputs)}; "
                f"its outputs are {listing(self.outputs)}"
            )
        return name

    def _inputs_of(self, output: str) -> list[str]:
        return list(filter(self._equations.needed(output).__contains__, self.inputs))

    def _remembered(self, make: Callable[..., T], *key: Hashable) -> T:
        """`make(self, *key)`, made once. Threads that race make it twice, which does no harm."""
        found: T | None = self._memory.get((make, key))
        if found is None:
            if len(self._memory) >= 128:
                self._memory.clear()
            found = self._memory[make, key] = make(self, *key)
        return found

    def _derivatives(self, output: str) -> tuple[Graph, dict[str, int], dict[int, str]]:
        return self._remembered(Model._differentiate, output)

    def _build(
        self, output: str, names: tuple[str, ...], measures: tuple[Measure, ...], unit: str | None = None
    ) -> Program:
        return build(
            self._equations,
            output,
            dict(zip(names, measures)),
            units=self._units | {output: unit} if unit else self._units,
            turns=self._turns,
            guesses=self._guesses,
            check_units=self._check_units,
        )

    def _differentiate(self, output: str) -> tuple[Graph, dict[str, int], dict[int, str]]:
        measures = dict.fromkeys(self._inputs_of(output), Measure())
        program = build(
            self._equations, output, measures, units={}, turns=self._turns, guesses=self._guesses, check_units=False
        )
        slopes = gradient(program.graph, program.root, program.variables)
        return program.graph, dict(zip(program.names, slopes)), program.intermediates

    def _formula(self, output: str, name: str) -> Any:
        graph, slopes, names = self._derivatives(output)
        return self._expand(graph, [slopes[name]], names)[0]

    def _short_formulas(self, output: str) -> dict[str, Any]:
        """The sensitivities that are short enough to print."""
        from gumsym.graph.to_sympy import sizes

        graph, slopes, _ = self._derivatives(output)
        short = {x: node for (x, node), size in zip(slopes.items(), sizes(graph, [*slopes.values()])) if size < 400}
        try:
            return dict(zip(short, self._expand(graph, [*short.values()], {})))
        except ModelError:
            return {}

    def _expand(self, graph: Graph, roots: list[int], names: Mapping[int, str]) -> list[Any]:
        from gumsym.graph.to_sympy import expand

        return expand(graph, roots, self._equations.symbols, names)


@dataclass(frozen=True)
class Stage:
    """How a result follows from its inputs, kept so that it can be simulated through its own model."""

    model: Model
    output: str
    names: tuple[str, ...]
    measures: tuple[Measure, ...]

    @property
    def program(self) -> Program:
        return self.model._remembered(Model._build, self.output, self.names, self.measures)

    def started_at(self, x: Sequence[float]) -> "Stage":
        """The same, with the search for any roots starting from those at `x`, so that trials stay on their branch."""
        program, model = self.program, self.model
        if not program.residuals:
            return self
        tape = Tape(program.graph, program.variables, program.residuals)
        heads = ((program.graph.heads[node], value) for node, value in zip(tape.slots, tape.floats(x)))
        roots = {head.name: root for head, root in heads if isinstance(head, Part) and math.isfinite(root)}
        starts = {name: roots.get(name, start) for name, start in model._guesses.items()}
        return replace(self, model=_restored(model._equations, model._units, model._turns, starts, model._check_units))

    def __call__(self, *x: Any) -> Any:
        return self.program.on_arrays(*x)


def as_model(model: Any) -> Model:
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
    while output in names:
        output += "_"
    return Model(Equations(graph, {output: root}, (), (), (output,), {}))


def _restored(equations: Equations, units: Any, periods: Any, solve_for: Any, check_units: bool) -> Model:
    return Model(equations, units=units, periods=periods, solve_for=solve_for, check_units=check_units)


def _by_name(option: str, mapping: Mapping[Any, Any] | None) -> dict[str, Any]:
    if mapping is not None and not isinstance(mapping, Mapping):
        raise ModelError(f"{option} must be a mapping keyed by output name, got {brief(mapping)}")
    return {name_of(key): value for key, value in (mapping or {}).items()}


def _finite(what: str, value: Any) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ModelError(f"{what} must be a finite number, got {brief(value)}")


def _turn(name: str, period: Any) -> tuple[float, float]:
    what = f"the period of '{name}'"
    ends = period if isinstance(period, tuple | list) and len(period) == 2 else (0, period)
    low, high = (_finite(what, end) for end in ends)
    if not 0 < high - low < math.inf:
        raise ModelError(f"{what} must be positive, or a range (low, high), got {brief(period)}")
    return low, high
