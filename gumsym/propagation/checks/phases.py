"""Whether a model adds or subtracts phases that lie on both sides of the cut at ±π."""

import math
from collections.abc import Sequence

import numpy as np

from gumsym.graph import operations as op
from gumsym.graph.tape import Tape
from gumsym.modelling.program import Program
from gumsym.notices import Notice
from gumsym.notices.complex_results import PHASES_ACROSS_THE_CUT
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.thresholds import NEGLIGIBLE
from gumsym.turns import shortest

_ROUNDING = 1e-12  # relative: a turn in radians is not exact


def has_several(program: Program) -> bool:
    return len(program.phases) > 1


def across_the_cut(claim: Claim) -> list[Notice]:
    """179° less -179° is -2°, and their mean is 180°. So the negative phases are taken one turn on."""
    first = claim.first
    program = first.plan.program
    values, slots = program.tape.safely(first.x), program.tape.slots
    phases = {node: float(values[slots[node]]) for node in program.phases}
    if not max(phases.values()) - min(phases.values()) > math.pi:
        return []
    negative = [node for node, phase in phases.items() if phase < 0]
    change = _with_a_turn(program, negative, first.x) - first.value
    rounding = _ROUNDING * (abs(first.value) + abs(change))
    if not abs(shortest(change, first.plan.period)) > NEGLIGIBLE * first.u + rounding:
        return []
    return [PHASES_ACROSS_THE_CUT.notice(output=claim.output, other=first.value + change)]


def _with_a_turn(program: Program, phases: Sequence[int], x: Sequence[float]) -> float:
    graph = program.graph.copy()
    moved = {node: graph.add(op.ADD, node, graph.add(math.tau)) for node in phases}
    (root,) = graph.substitute([program.root], moved)
    tape = Tape(graph, program.variables, [root])
    return float(tape.safely(x)[tape.slots[root]])


def suspicions(batch: Batch) -> Suspicions:
    program, slots = batch.plan.program, batch.linear.adjoint.tape.slots
    phases = [np.broadcast_to(batch.steps[slots[node]], batch.count) for node in program.phases if node in slots]
    return {"apart": np.maximum(np.ptp(phases, axis=0) - math.pi, 0)} if len(phases) > 1 else {}
