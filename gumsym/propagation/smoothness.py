"""Notices for estimates near a kink, a jump, a pole or an edge, and for angles that cross their cut."""

import math
from collections.abc import Sequence
from operator import mul

from gumsym.errors import Notice, listing
from gumsym.modelling.operations import multiprecision
from gumsym.modelling.writer import term
from gumsym.propagation.first_order import FirstOrder, no_derivative
from gumsym.quantities.combination import combine
from gumsym.quantities.turns import shortest

REACH = 3  # in standard uncertainties
_MOST_EXAMINED = 16  # the nearest ones; each costs a gradient
_MOST_TURNED = 64

_KINDS = {
    "kink": ("near-kink", "a kink", "Use monte_carlo."),
    "jump": ("near-jump", "a jump", "Use monte_carlo."),
    "pole": ("near-pole", "a pole", "Use monte_carlo, and its interval rather than its u."),
    "edge": ("near-edge", "the edge of the domain", "Use monte_carlo, which counts the trials outside it."),
    "cut": ("wrap-around", "the cut", "If the result is an angle, give the model its period; else use monte_carlo."),
}


def hazard_notices(first: FirstOrder) -> list[Notice]:
    """Raises an error for an estimate exactly on a kink or a jump, where there is no derivative."""
    suspects = []
    for index, (margin, *moved) in enumerate(
        zip(first.point.margins, *(margins for _, margins in map(first.probe, (0, 1))))
    ):
        change = sum(abs(other - margin) if other == other else math.inf for other in moved)
        if abs(margin) <= 5 * REACH * change:
            suspects.append((float(abs(margin) / change) if margin else 0.0, index, margin))
    found = [_examine(first, index, margin) for _, index, margin in sorted(suspects)[:_MOST_EXAMINED]]
    return list({notice.code: notice for notice in reversed(found) if notice}.values())


def _examine(first: FirstOrder, index: int, margin: float) -> Notice | None:
    linear, hazard = first.linear, first.linear.hazards[index]
    tape, read = linear.margin_slopes(index)
    contributions = [float(c) for c in map(mul, read(tape.safely(first.x)), first.spreads)]
    if not all(map(math.isfinite, contributions)):
        return None
    spread = combine(contributions, first.parts).u
    if not spread or abs(distance := float(margin / spread)) > REACH:
        return None
    names, written = first.leading(contributions), term(linear.graph, hazard.node)
    code, place, remedy = _KINDS[hazard.kind]
    if hazard.kind not in ("pole", "edge"):
        size = math.hypot(*contributions)
        step = [u * (c / size) * (spread / size) for c, u in zip(contributions, first.spreads)]
        if not margin and _breaks_here(first, step):
            if hazard.kind != "cut":
                where = ", ".join(f"{name} = {first.x[first.plan.stage.names.index(name)]:.12g}" for name in names[:6])
                raise no_derivative(first.plan.stage.output, names, f"{written} has {place}", where)
        elif not _breaks_across(first, step, -distance - math.copysign(1, distance)):
            return None
    message = f"The estimate of {listing(names)} is {abs(distance):.2g} u from {place} of {written}. {remedy}"
    return Notice(code, message, names)


def _departure(first: FirstOrder, step: list[float], times: float) -> float:
    """How far the model leaves its tangent, so many steps from the estimates. A whole turn is no departure."""
    tape, one = first.plan.program.tape, multiprecision().one
    slot = tape.slots[first.plan.program.root]
    change = (
        tape.precisely(first.moved([one * times * offset for offset in step]))[slot] - tape.precisely(first.x)[slot]
    )
    departure = float(change - sum(map(mul, first.slopes, step)) * times)
    turn = first.plan.turn
    return float(shortest(departure, turn[1] - turn[0])) if turn else departure


def _breaks_here(first: FirstOrder, step: list[float]) -> bool:
    """Where the model is smooth, its departure per step shrinks with the step."""
    coarse, fine = ((abs(_departure(first, step, h)) + abs(_departure(first, step, -h))) / h for h in (1e-3, 1e-6))
    return not fine <= max(coarse / 10, 1e-4 * first.u)


def _breaks_across(first: FirstOrder, step: list[float], times: float) -> bool:
    """Mere curvature is the same on both sides; a smooth join, such as the Pt100's at 0 °C, passes."""
    return not abs(_departure(first, step, times) - _departure(first, step, -times)) <= 0.02 * first.u


def turn_notices(first: FirstOrder) -> list[Notice]:
    """A notice if the result would change were an angle written one turn on."""
    angles = [(position, first.quantities[position].period) for position in first.plan.angles]
    groups = [angles[start::_MOST_TURNED] for start in range(min(len(angles), _MOST_TURNED))]
    names = tuple(first.plan.stage.names[i] for group in groups if _turning_matters(first, group) for i, _ in group)
    if not names:
        return []
    message = (
        f"'{first.plan.stage.output}' would change if {listing(names)} were written one turn on, so it depends on "
        "where the circle is cut. If it is an angle, give the model its period; average directions through "
        "atan2 of their sines and cosines."
    )
    return [Notice("wrap-around", message, names)]


def _turning_matters(first: FirstOrder, group: Sequence[tuple[int, float | None]]) -> bool:
    x, program, turn = first.x.copy(), first.plan.program, first.plan.turn
    for position, period in group:
        x[position] += period or 0.0
    change = float(program.tape.safely(x)[program.tape.slots[program.root]]) - first.value
    if turn and math.isfinite(change):
        change = shortest(change, turn[1] - turn[0])
    return (
        not abs(change)
        <= 0.01 * first.u + 1e-12 * (abs(first.value) + (turn[1] - turn[0] if turn else 0)) + 1e3 * first.noise
    )
