"""Notices for estimates near a kink, a jump, a pole or an edge, and for angles that cross their cut."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from operator import mul

from gumsym.graph.operations import multiprecision
from gumsym.graph.to_text import term
from gumsym.notices import Notice
from gumsym.phrases import listing
from gumsym.propagation.first_order import FirstOrder, no_derivative
from gumsym.quantities.combination import combine, gather
from gumsym.turns import shortest

REACH = 3  # in standard uncertainties
_MOST_EXAMINED = 16  # the nearest ones; each costs a gradient
_MOST_TURNED = 64
_STEP = 1e-3  # in standard uncertainties, to either side of a break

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
    for index, (margin, *moved) in enumerate(zip(first.point.margins, first.probe(0)[1], first.probe(1)[1])):
        change = sum(abs(other - margin) if other == other else math.inf for other in moved)
        if abs(margin) <= 5 * REACH * change:
            suspects.append((float(abs(margin) / change) if margin else 0.0, index, margin))
    found = [_examine(first, index, margin) for _, index, margin in sorted(suspects)[:_MOST_EXAMINED]]
    return list({notice.code: notice for notice in reversed(found) if notice}.values())


def _examine(first: FirstOrder, index: int, margin: float) -> Notice | None:
    """Walk from the estimates towards the hazard, and see whether it is within reach and does any harm."""
    linear, hazard = first.linear, first.linear.hazards[index]
    code, place, remedy = _KINDS[hazard.kind]
    tape, read = linear.margin_slopes(index)
    slot, written = tape.slots[hazard.margin], term(linear.graph, hazard.node)
    slopes = [float(c) for c in map(mul, read(tape.safely(first.x)), first.spreads)]
    for contributions in _directions(first, slopes, hazard.margin):
        spread, size = combine(contributions, first.parts).u, math.hypot(*contributions)
        if not spread:
            continue
        step = [u * (c / size) * (spread / size) for c, u in zip(contributions, first.spreads)]

        def along(times: float, step: list[float] = step) -> float:
            return float(tape.safely(first.moved([times * offset for offset in step]))[slot])

        distance = _crossing(along, _reach(first, contributions, spread), hazard.kind == "pole") if margin else 0.0
        if distance is None or (hazard.kind not in ("pole", "edge") and not _breaks(first, step, distance)):
            continue
        names = first.leading(contributions)
        if not margin and hazard.kind in ("kink", "jump"):
            where = ", ".join(f"{name} = {first.x[first.plan.stage.names.index(name)]:.12g}" for name in names[:6])
            raise no_derivative(first.plan.stage.output, names, f"{written} has {place}", where)
        message = f"The estimate of {listing(names)} is {abs(distance):.2g} u from {place} of {written}. {remedy}"
        return Notice(code, message, names)
    return None


def _directions(first: FirstOrder, slopes: list[float], margin: int) -> Iterator[list[float]]:
    """The margin's steepest way; where it is level, as 1 - a² is at 0, each of a few of its inputs alone."""
    if any(slopes) and all(map(math.isfinite, slopes)):
        yield slopes
        return
    involved = first.linear.graph.variables([margin])
    for name in [name for name in first.linear.names if name in involved][:4]:
        yield [float(other == name) for other in first.linear.names]


def _reach(first: FirstOrder, contributions: list[float], spread: float) -> float:
    """Bounded inputs go no further than their limits."""
    terms = gather(contributions, first.parts)
    return float(
        min(REACH, sum(abs(term) * source.distribution.limit for source, term in terms.items() if term) / spread)
    )


def _crossing(along: Callable[[float], float], reach: float, touching: bool) -> float | None:
    """The nearest place where a margin changes its sign. To `touch` zero is enough for a pole."""
    start, found = along(0.0), []
    for side in (reach, -reach):
        places = [side * part / 24 for part in range(25)]
        for (near, before), (far, after) in pairwise(zip(places, map(along, places))):
            crosses = before < 0 <= after or after <= 0 < before
            # A periodic margin also changes sign where it starts again, far from zero.
            if crosses and abs(along(at := _bisected(along, near, far))) <= abs(after - before) / 100:
                found.append(at)
                break
            if touching and abs(after) < abs(start) / 100:
                found.append(far)
                break
    return min(found, key=abs, default=None)


def _bisected(along: Callable[[float], float], near: float, far: float) -> float:
    positive = along(near) > 0
    for _ in range(16):
        middle = (near + far) / 2
        near, far = (middle, far) if (along(middle) > 0) == positive else (near, middle)
    return far


def _breaks(first: FirstOrder, step: list[float], at: float) -> bool:
    """Whether the model jumps or bends there. A smooth join, such as the Pt100's at 0 °C, and a whole turn do not."""
    tape, one = first.plan.program.tape, multiprecision().one
    slot = tape.slots[first.plan.program.root]

    def sharpness(h: float) -> float:
        places = [at + h * times for times in (-2, -1, 1, 2)] + ([] if at else [0.0])
        values = [tape.precisely(first.moved([one * place * offset for offset in step]))[slot] for place in places]
        a, b, c, d, *middle = (float(shortest(float(value - values[0]), first.plan.period)) for value in values)
        jump, bend = abs((c - b) - (b - a) - (d - c)), abs((d - c) - (b - a)) / h
        if at:
            return jump + bend
        # At the estimates the slope that was used must also be that of both sides.
        used = float(sum(map(mul, first.slopes, step))) * h
        return (abs(c - middle[0] - used) + abs(middle[0] - b - used)) / h

    coarse, fine = sharpness(_STEP), sharpness(_STEP / (10 if at else 1000))
    return not fine <= max(coarse / 3, (0.02 if at else 1e-4) * first.u)


def turn_notices(first: FirstOrder) -> list[Notice]:
    """A notice if the result would change were an angle written one turn on."""
    angles = [(position, first.quantities[position].period) for position in first.plan.angles]
    groups = [angles[start::_MOST_TURNED] for start in range(min(len(angles), _MOST_TURNED))]
    names = tuple(first.plan.stage.names[i] for group in groups if _turning_matters(first, group) for i, _ in group)
    if not names:
        return []
    message = (
        f"'{first.plan.stage.output}' would change if {listing(names)} were written one turn on, so it depends on "
        "where the circle is cut. If it is an angle, give the model its period, and average directions through "
        "atan2 of their sines and cosines. Declare an angle that never wraps with readings() or normal()."
    )
    return [Notice("wrap-around", message, names)]


def _turning_matters(first: FirstOrder, group: Sequence[tuple[int, float | None]]) -> bool:
    x, program = first.x.copy(), first.plan.program
    for position, period in group:
        x[position] += period or 0.0
    change = float(program.tape.safely(x)[program.tape.slots[program.root]]) - first.value
    allowed = 0.01 * first.u + 1e-12 * (abs(first.value) + (first.plan.period or 0)) + 1e3 * first.noise
    return not (math.isfinite(change) and abs(shortest(change, first.plan.period)) <= allowed)
