"""One output of a model, for inputs in given units: a single graph from the inputs to that output."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from gumsym.errors import UnitError
from gumsym.graph import operations as op
from gumsym.graph import roots
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape, Values
from gumsym.graph.to_text import term
from gumsym.modelling.dimensions.check import Dimensions
from gumsym.modelling.dimensions.doubts import Doubts
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations
from gumsym.notices import Notice
from gumsym.phrases import listing
from gumsym.units import full_turn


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
    conditional: Mapping[int, Notice] = field(default_factory=dict)  # by the node of the condition

    @cached_property
    def variables(self) -> list[int]:
        return [self.graph.add(name) for name in self.names]

    @cached_property
    def tape(self) -> Tape:
        return Tape(self.graph, self.variables, [self.root])

    @cached_property
    def _conditions(self) -> Tape:
        return Tape(self.graph, self.variables, [*self.conditional])

    def notices_at(self, x: Sequence[float]) -> list[Notice]:
        """The conditional notices that hold at these estimates."""
        values, slots = self._conditions.floats(x), self._conditions.slots
        return [notice for node, notice in self.conditional.items() if values[slots[node]] == 1]

    @cached_property
    def exponents(self) -> set[int]:
        """The nodes that something is raised to, other than written numbers."""
        powers = (self.graph.operands[node][1] for node in self.tape.nodes if self.graph.heads[node] is op.POWER)
        return {node for node in powers if self.graph.constant(node) is None}

    def fixed_nodes(self, x: Sequence[float], zeros: set[int], active: set[int]) -> dict[int, float]:
        """What no `active` input moves: steps that the exact `zeros` make zero, and exponents of 0, 1 or 2."""
        values, slots = self.tape.safely(x), self.tape.slots
        if not abs(values[slots[self.root]]) < math.inf:
            return {}
        zeros = zeros.copy()
        for node in self.tape.nodes if zeros else ():
            head, among = self.graph.heads[node], [operand in zeros for operand in self.graph.operands[node]]
            ended = any(among) if head is op.MULTIPLY else among[0] if head in (op.DIVIDE, op.POWER) else all(among)
            if ended and among and not values[slots[node]]:
                zeros.add(node)
        whole = {
            node: float(values[slots[node]]) for node in self.exponents - active if values[slots[node]] in (0, 1, 2)
        }
        return dict.fromkeys(sorted(zeros), 0.0) | whole

    def with_numbers(self, numbers: Mapping[int, float]) -> "Program":
        graph = self.graph.copy()
        (root,) = graph.substitute([self.root], {node: graph.add(value) for node, value in numbers.items()})
        return replace(self, graph=graph, root=root)

    def value_at(self, x: Sequence[float]) -> float:
        """In floats, or in mpmath where they would overflow or underflow on the way."""
        return float(self.tape.safely(x)[self.tape.slots[self.root]])

    def precisely_at(self, x: Sequence[Any]) -> Any:
        """In mpmath, whose numbers `x` may hold."""
        return self.tape.precisely(x)[self.tape.slots[self.root]]

    def on_arrays(self, *x: Any) -> Any:
        return self.tape.arrays(x)[self.tape.slots[self.root]]


def failure(tape: Tape, values: Values, node: int) -> tuple[str, str]:
    """Why a node has no value, and the values of the inputs concerned."""
    failed = tape.first_failure(values, node)
    head, operands = tape.graph.heads[failed], tape.graph.operands[failed]
    names = tape.graph.variables([failed if operands else node])
    where = ", ".join(f"{name} = {float(values[tape.slots[x]]):.12g}" for name, x in [*names.items()][:6])
    if roots.root_name(tape.graph, failed):
        name = roots.root_name(tape.graph, failed)
        why = f"no root for '{name}' was found (try another start in solve_for), or the Jacobian is singular"
        return why, where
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
        self.known[self.graph.add(name)] = self._rewrite(node)

    def residual(self, node: int) -> int:
        return self._rewrite(node)

    def _rewrite(self, node: int) -> int:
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
            if name != output and (name in turns or name in units):  # later equations see it as it is reported
                node, measure = rewriter.finish(name, units.get(name))
                rewriter.declare(name, _wrapped(graph, node, *turns[name]) if name in turns else node, measure)
        residuals = [rewriter.residual(node) for node in equations.residuals if implicit]
    except UnitError as error:
        bare = [name for name in guesses if implicit and name not in units]
        hint = f" (an unknown takes its unit from units=, and {listing(bare)} has none)" if bare else ""
        raise UnitError(f"{error}{hint}") from None
    root, measure = rewriter.finish(output, units.get(output))
    doubts = rewriter.doubts if isinstance(rewriter, Dimensions) else Doubts(graph)
    notices, conditional = [*doubts.notices], doubts.conditional
    if check_units and output in turns:
        unit = "rad" if graph.heads[root] in op.GIVES_ANGLE else measure.unit
        notices += _period_notices(output, unit, turns[output])
    if implicit:
        solved = roots.solve(graph, residuals, guesses)
        root, *residuals = graph.substitute([root, *residuals], solved)
        conditional = dict(zip(graph.substitute([*conditional], solved), conditional.values()))
    known_nodes = rewriter.known if isinstance(rewriter, _Labels) else {}
    named = {x: str(graph.heads[v]) for v, x in known_nodes.items() if graph.operands[x]}
    return Program(output, tuple(measures), graph, root, tuple(residuals), named, measure, tuple(notices), conditional)


def _period_notices(output: str, unit: str | None, turn: tuple[float, float]) -> list[Notice]:
    """A period that is no whole part or multiple of a turn was most likely meant in another unit."""
    period, whole = turn[1] - turn[0], unit and full_turn(unit)
    if not whole or abs((times := max(period / whole, whole / period)) - round(times, 0)) < 0.01:
        return []
    message = (
        f"'{output}' is in {unit}, where a turn is {whole:.6g}, but its period is {period:.6g}. "
        "Give the output the unit that its period is in."
    )
    return [Notice("wrap-around", message)]


def _wrapped(graph: Graph, node: int, low: float, high: float) -> int:
    start = graph.add(low)
    inside = graph.add(op.MOD, graph.add(op.SUBTRACT, node, start) if low else node, graph.add(high - low))
    return graph.add(op.ADD, inside, start) if low else inside
