"""One output of a model, for inputs in given units: a single graph from the inputs to that output."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gumsym.errors import EvaluationError
from gumsym.graph import operations as op
from gumsym.graph.black_boxes import BlackBox
from gumsym.graph.nodes import Graph
from gumsym.graph.roots import root_name
from gumsym.graph.tape import Tape, Values
from gumsym.graph.to_text import term
from gumsym.modelling.assumptions import Assumption
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.terms import Measure
from gumsym.notices import Notice
from gumsym.numerics import Mask
from gumsym.phrases import phrase
from gumsym.records import worked_out_once

_MOST_NAMED = 6  # inputs in a message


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
    conditional: tuple[Conditional, ...] = ()  # the notices that depend on the estimates
    assumptions: tuple[tuple[str, Assumption], ...] = ()  # of the inputs' symbols

    @worked_out_once
    def variables(self) -> list[int]:
        return [self.graph.add(name) for name in self.names]

    @worked_out_once
    def tape(self) -> Tape:
        return Tape(self.graph, self.variables, [self.root])

    def value_at(self, x: Sequence[float]) -> float:
        """In floats, or in mpmath where they would overflow or underflow on the way."""
        return float(self.tape.safely(x)[self.tape.slots[self.root]])

    def precisely_at(self, x: Sequence[op.Numeric]) -> op.Numeric:
        """In mpmath, whose numbers `x` may hold."""
        return self.tape.precisely(x)[self.tape.slots[self.root]]

    def on_arrays(self, *x: op.Numeric) -> op.Numeric:
        """After a division by zero it runs again strictly, so that no trial passes through infinity."""
        flags: list[str] = []
        with np.errstate(divide="call", call=lambda kind, _: flags.append(kind)):
            values = self.tape.arrays(x)
            if flags:
                values = self.tape.arrays(x, strict=True)
        return values[self.tape.slots[self.root]]

    @worked_out_once
    def _conditions(self) -> Tape:
        return Tape(self.graph, self.variables, [node for doubt in self.conditional for node in doubt.nodes])

    def notices_at(self, x: Sequence[float]) -> list[Notice]:
        """The conditional notices that hold at these estimates."""
        values, slots = self._conditions.floats(x), self._conditions.slots
        found = [doubt.notice_at([values[slots[node]] for node in doubt.nodes]) for doubt in self.conditional]
        return list(dict.fromkeys(notice for notice in found if notice))

    def doubts_on_arrays(self, *x: op.Numeric) -> dict[Notice, Mask]:
        """Where each conditional notice holds. It is worded for the first such place."""
        with np.errstate(all="ignore"):
            values, slots = self._conditions.arrays(x), self._conditions.slots
        shape = np.broadcast_shapes(*map(np.shape, x))
        found: dict[Notice, Mask] = {}
        for doubt in self.conditional:
            columns = [np.broadcast_to(values[slots[node]], shape) for node in doubt.nodes]
            holds = np.asarray(columns[0] == 1)
            notice = doubt.notice_at([column.flat[holds.argmax()] for column in columns]) if holds.any() else None
            if notice:
                found[notice] = holds | found.get(notice, False)
        return found

    @worked_out_once
    def exponents(self) -> set[int]:
        """The nodes that something is raised to, other than written numbers."""
        powers = (self.graph.operands[node][1] for node in self.tape.nodes if self.graph.heads[node] is op.POWER)
        return {node for node in powers if self.graph.constant(node) is None}

    @worked_out_once
    def phases(self) -> list[int]:
        """The nodes that are phases of complex numbers."""
        if op.PHASE not in self.graph.heads:
            return []
        return [node for node in self.graph.below([self.root]) if self.graph.heads[node] is op.PHASE]

    def fixed_nodes(self, x: Sequence[float], zeros: set[int], active: set[int]) -> dict[int, float]:
        """What no `active` input moves: steps that the exact `zeros` make zero, and exponents of 0, 1 or 2."""
        values, slots = self.tape.safely(x), self.tape.slots
        if not abs(values[slots[self.root]]) < math.inf:
            return {}
        zeros = zeros.copy()
        for node in self.tape.nodes if zeros else ():
            are_zero = [operand in zeros for operand in self.graph.operands[node]]
            is_absorbed = any(are_zero[position] for position in self.graph.operation(node).zero_with)
            if are_zero and (is_absorbed or all(are_zero)) and not values[slots[node]]:
                zeros.add(node)
        exponents = {node: values[slots[node]] for node in self.exponents - active}
        whole = {node: float(value) for node, value in exponents.items() if value in (0, 1, 2)}
        return dict.fromkeys(sorted(zeros), 0.0) | whole

    def with_numbers(self, numbers: Mapping[int, float]) -> "Program":
        graph = self.graph.copy()
        (root,) = graph.substitute([self.root], {node: graph.add(value) for node, value in numbers.items()})
        return replace(self, graph=graph, root=root)


def failure(tape: Tape, values: Values, node: int) -> tuple[str, str]:
    """Why a node has no value, and the values of the inputs concerned."""
    graph, failed = tape.graph, tape.first_failure(values, node)
    head, operands = graph.heads[failed], graph.operands[failed]
    variables = [*graph.variables([failed if operands else node]).items()][:_MOST_NAMED]
    where = ", ".join(f"{name} = {float(values[tape.slots[x]]):.12g}" for name, x in variables)
    unknown = root_name(graph, failed)
    if unknown:
        why = phrase(
            "no root for '{name}' was found (try another start in solve_for), or the Jacobian is singular", name=unknown
        )
        return why, where
    if head is op.UNDEFINED:
        return phrase("no condition of a Piecewise holds"), where
    if isinstance(head, BlackBox):
        try:
            head.caller.at(tuple(float(values[tape.slots[x]]) for x in operands))
        except EvaluationError as error:
            return f"{error},", where
    return phrase("{term} has no finite real value", term=term(graph, failed)), where
