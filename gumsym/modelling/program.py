"""One output of a model, for inputs in given units: a single graph from the inputs to that output."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gumsym.errors import Notice, UnitError, listing
from gumsym.modelling import operations as op
from gumsym.modelling import roots
from gumsym.modelling.dimensions import Dimensions, Measure
from gumsym.modelling.equations import Equations
from gumsym.modelling.graph import Graph
from gumsym.modelling.tape import Tape, Values
from gumsym.modelling.writer import term


@dataclass(frozen=True, eq=False)
class Program:
    output: str
    names: tuple[str, ...]
    graph: Graph
    root: int
    residuals: tuple[int, ...]  # the implicit equations, at their solution
    intermediates: dict[int, str]
    measure: Measure
    notices: tuple[Notice, ...] = ()
    kelvin_terms: tuple[str, ...] = ()

    @cached_property
    def variables(self) -> list[int]:
        return [self.graph.add(name) for name in self.names]

    @cached_property
    def tape(self) -> Tape:
        return Tape(self.graph, self.variables, [self.root])

    def on_arrays(self, *x: Any) -> Any:
        return self.tape.arrays(x)[self.tape.slots[self.root]]


def failure(tape: Tape, values: Values, node: int) -> tuple[str, str]:
    """Why a node has no value, and the values of the inputs concerned."""
    failed = tape.first_failure(values, node)
    head, operands = tape.graph.heads[failed], tape.graph.operands[failed]
    names = tape.graph.variables([failed if operands else node])
    where = ", ".join(f"{name} = {float(values[tape.slots[x]]):.12g}" for name, x in [*names.items()][:6])
    if isinstance(head, op.Part):
        return (
            f"no root for '{head.name}' was found from its starting value in solve_for, or the Jacobian is singular",
            where,
        )
    if head is op.UNDEFINED:
        return "no condition of a Piecewise holds", where
    return f"{term(tape.graph, failed)} has no finite real value", where


class _Labels:
    """Stands in for `Dimensions` where units are absent or mere labels."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.known: dict[int, int] = {}

    def declare(self, name: str, node: int, measure: Measure) -> None:
        self.known[self.graph.add(name)] = node

    def define(self, name: str, node: int) -> None:
        self.known[self.graph.add(name)] = self.rewritten(node)

    def rewritten(self, node: int) -> int:
        return self.graph.substitute([node], self.known)[0] if self.known else node

    def finish(self, name: str, asked: str | None) -> tuple[int, Measure]:
        variable = self.graph.add(name)
        return self.known.get(variable, variable), Measure(asked)


def build(
    equations: Equations,
    output: str,
    measures: Mapping[str, Measure],
    *,
    units: Mapping[str, str],
    turns: Mapping[str, tuple[float, float]],
    guesses: Mapping[str, float],
    check_units: bool,
) -> Program:
    """Join the equations that `output` needs. `measures` has an entry for each input among them."""
    graph, needed = equations.graph.copy(), equations.needed(output)
    implicit = not needed.isdisjoint(guesses)
    known = {**measures, **{name: Measure(units.get(name)) for name in guesses if implicit}}
    checked = check_units and (any(m.unit for m in known.values()) or not needed.isdisjoint(units))
    rewriter = Dimensions(graph, known) if checked else _Labels(graph)
    try:
        for name in filter(needed.__contains__, equations.order):
            rewriter.define(name, equations.definitions[name])
            if name in turns and name != output:  # later equations see the angle as it is reported
                node, measure = rewriter.finish(name, units.get(name))
                rewriter.declare(name, _wrapped(graph, node, *turns[name]), measure)
        residuals = [rewriter.rewritten(node) for node in equations.residuals if implicit]
    except UnitError as error:
        bare = [name for name in guesses if implicit and name not in units]
        hint = f" (an unknown takes its unit from units=, and {listing(bare)} has none)" if bare else ""
        raise UnitError(f"{error}{hint}") from None
    root, measure = rewriter.finish(output, units.get(output))
    if implicit:
        root, *residuals = graph.substitute([root, *residuals], roots.solve(graph, residuals, guesses))
    if isinstance(rewriter, Dimensions):
        doubts = tuple(rewriter.notices), tuple(rewriter.kelvin_terms)
        return Program(output, tuple(measures), graph, root, tuple(residuals), {}, measure, *doubts)
    named = {x: str(graph.heads[v]) for v, x in rewriter.known.items() if graph.operands[x]}
    return Program(output, tuple(measures), graph, root, tuple(residuals), named, measure)


def _wrapped(graph: Graph, node: int, low: float, high: float) -> int:
    start = graph.add(low)
    inside = graph.add(op.MOD, graph.add(op.SUBTRACT, node, start) if low else node, graph.add(high - low))
    return graph.add(op.ADD, inside, start) if low else inside
