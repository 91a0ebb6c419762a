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
from gumsym.propagation.first_order import FirstOrder
from gumsym.turns import shortest
from gumsym.units import full_turn

_NEAR_A_TURN = 0.125  # of a turn; a result that is further from one is rather a phase that was shifted on purpose
_ROUNDING = 1e-12  # relative: a turn in radians is not exact


def across_the_cut(claim: Claim) -> list[Notice]:
    first = claim.first
    change = _between_phases(first) or _beside_an_angle(first)
    return [PHASES_ACROSS_THE_CUT.notice(output=claim.output, other=first.value + change)] if change else []


def _between_phases(first: FirstOrder) -> float:
    """179° less -179° is -2°, and their mean is 180°. This is the change if the negative ones are one turn on."""
    program = first.plan.program
    if len(program.phases) < 2:
        return 0.0
    values, slots = program.tape.safely(first.x), program.tape.slots
    phases = {node: float(values[slots[node]]) for node in program.phases}
    if not max(phases.values()) - min(phases.values()) > math.pi:
        return 0.0
    change = _with_a_turn(program, [node for node, phase in phases.items() if phase < 0], first.x) - first.value
    turn = _turn_of(program)
    is_in_range = abs(first.value) <= turn / 2  # as a sum of the two is, so that whole turns mend nothing
    rest = shortest(change, first.plan.period or (turn if is_in_range else None))
    return change if abs(rest) > NEGLIGIBLE * first.u + _ROUNDING * (abs(first.value) + abs(change)) else 0.0


def _beside_an_angle(first: FirstOrder) -> float:
    """A phase of -179° less a nominal 180° is nearly a whole turn. This is the change that takes the turn off."""
    program = first.plan.program
    turn = _turn_of(program)
    if first.plan.turn or abs(abs(first.value) / turn - 1) > _NEAR_A_TURN:
        return 0.0
    change = _with_a_turn(program, program.phases, first.x) - first.value
    return -math.copysign(turn, first.value) if math.isclose(abs(change), turn) else 0.0


def _turn_of(program: Program) -> float:
    return full_turn(program.measure.unit) or math.tau


def _with_a_turn(program: Program, phases: Sequence[int], x: Sequence[float]) -> float:
    graph = program.graph.copy()
    moved = {node: graph.add(op.ADD, node, graph.add(math.tau)) for node in phases}
    (root,) = graph.substitute([program.root], moved)
    tape = Tape(graph, program.variables, [root])
    return float(tape.safely(x)[tape.slots[root]])


def suspicions(batch: Batch) -> Suspicions:
    program, slots = batch.plan.program, batch.linear.adjoint.tape.slots
    phases = [np.broadcast_to(batch.steps[slots[node]], batch.count) for node in program.phases if node in slots]
    if not phases:
        return {}
    return {
        "apart": np.maximum(np.ptp(phases, axis=0) - math.pi, 0),
        "a turn": np.maximum(_NEAR_A_TURN - np.abs(np.abs(batch.value) / _turn_of(program) - 1), 0),
    }
