"""Whether the estimates lie near a kink, a jump, a pole, an edge of the domain or the cut of an angle.

The graph gives each such hazard a margin, which is zero on it. The margins at the two probes pick the hazards that
may be near, and a walk towards each of those settles it.
"""

import math
from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from gumsym.graph.complex_nodes import whole_names
from gumsym.graph.singularities import Hazard
from gumsym.graph.to_text import term
from gumsym.notices import Notice, budgets, complex_results
from gumsym.numerics import Array, Figures
from gumsym.phrases import listing, phrase
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.probing import PROBES
from gumsym.propagation.checks.thresholds import REACH, TOLERATED_SHIFT
from gumsym.propagation.checks.walking import Walk, nearest_zero
from gumsym.propagation.first_order import FirstOrder, Undefined, no_derivative
from gumsym.quantities.combination import combine, gather
from gumsym.quantities.radial_laws import with_parts_merged

WITHOUT_DERIVATIVE = ("kink", "jump")  # the hazards on which an estimate may have a value, but no slope

_UNLUCKY = 5  # times less than its u that a margin may move at the probes, where their offsets happen to cancel
_MOST_EXAMINED = 16  # the nearest hazards; each costs a gradient and a walk
_MOST_DIRECTIONS = 4  # likewise, for a margin that has no steepest way
_MOST_QUOTED = 6  # values in an error

_TEMPLATES = {
    "kink": budgets.KINK_IN_REACH,
    "jump": budgets.JUMP_IN_REACH,
    "pole": budgets.POLE_IN_REACH,
    "edge": budgets.EDGE_IN_REACH,
    "cut": budgets.CUT_IN_REACH,
    "branch": complex_results.BRANCH_CUT_IN_REACH,
}


def near_singularities(claim: Claim) -> list[Notice]:
    """A notice for the nearest of each kind. Raises `Undefined` for an estimate exactly on a kink or a jump."""
    suspects = _suspects(claim.first)
    if not suspects:
        return []
    nearest_first = [_examined(claim.first, index) for index in suspects]
    by_code = {notice.code: notice for notice in reversed(nearest_first) if notice}
    return list(by_code.values())


def _swing(margin: Figures, at_probes: Iterable[Figures]) -> Figures:
    """How far a margin moves between the estimates and the probes, which is of the order of its u."""
    swing = 0.0 * margin
    for moved in at_probes:
        swing = swing + abs(moved - margin)
    return swing


def _suspects(first: FirstOrder) -> list[int]:
    """The places of the hazards that may be within reach, the nearest first."""
    probed = [first.probe(index)[1] for index in PROBES]
    distances = {}
    for index, (margin, *at_probes) in enumerate(zip(first.point.margins, *probed)):
        swing = _swing(margin, at_probes)
        if swing != swing:  # a probe has left the domain or the branch
            swing = math.inf
        if abs(margin) <= _UNLUCKY * REACH * swing:
            distances[index] = float(abs(margin) / swing) if margin else 0.0
    return sorted(distances, key=distances.__getitem__)[:_MOST_EXAMINED]


def suspicions(batch: Batch) -> Suspicions:
    """For each kind of hazard, how close the closest is."""
    closeness: dict[Hashable, Array] = {}
    probed = [batch.probe(index)[1] for index in PROBES]
    for hazard, margin, *at_probes in zip(batch.linear.hazards, batch.margins, *probed):
        own = _swing(margin, at_probes) / np.abs(margin)
        closeness[hazard.kind] = np.fmax(closeness.get(hazard.kind, 0.0), own)
    return closeness


def _examined(first: FirstOrder, index: int) -> Notice | None:
    """A notice if the hazard is within reach, and does any harm."""
    hazard = first.linear.hazards[index]
    on_it = not first.point.margins[index]
    for contributions in _directions(first, index):
        spread = combine(contributions, first.parts).u
        if not spread:
            continue
        if hazard.kind == "origin":
            return _near_the_origin(first, index, contributions, spread)
        walk = _walk(first, contributions, spread)
        place = 0.0 if on_it else _place_of_hazard(walk, index, _reach(first, contributions, spread))
        if place is None:
            continue
        if hazard.kind not in ("pole", "edge") and not walk.breaks(place):
            continue
        notice = _judged(walk, hazard, place, first.leading(contributions))
        if notice:
            return notice
    return None


def _near_the_origin(first: FirstOrder, index: int, contributions: list[float], spread: float) -> Notice | None:
    """A straight walk in the plane would pass a single point by, so the magnitude is set beside its own u."""
    distance = float(first.point.margins[index] / spread)
    if distance >= _reach(first, contributions, spread):
        return None
    names = whole_names(first.leading(contributions))
    return complex_results.ORIGIN_IN_REACH.notice(names, names=listing(names), distance=distance)


def _judged(walk: Walk, hazard: Hazard, place: float, names: tuple[str, ...]) -> Notice | None:
    """The graph takes every condition for a jump. Where the branches meet, as in a table, it is only a kink."""
    first = walk.first
    inputs = whole_names(names)
    about = {"names": listing(inputs), "distance": abs(place), "term": term(first.linear.graph, hazard.node)}
    if hazard.kind not in WITHOUT_DERIVATIVE:
        return _TEMPLATES[hazard.kind].notice(inputs, **about)
    bend = walk.bend_at(place)
    if not place and (hazard.kind == "kink" or bend is None or not walk.has_the_slope_of_one_side()):
        raise _refusal(first, names, hazard)
    if bend is None:
        return _TEMPLATES[hazard.kind].notice(inputs, **about)
    if bend <= TOLERATED_SHIFT * first.u:  # by which part the end of the interval beyond the kink moves, at most
        return None
    return (budgets.KINK_IN_REACH if place else budgets.ON_A_KINK).notice(inputs, **about)


def _directions(first: FirstOrder, index: int) -> Iterator[list[float]]:
    """The contributions of the inputs to a margin. Where it is level, as 1 - a² is at 0, each of a few alone."""
    linear = first.linear
    tape, slopes_in = linear.margin_slopes(index)
    steepest = [float(slope * spread) for slope, spread in zip(slopes_in(tape.safely(first.x)), first.spreads)]
    if any(steepest) and all(map(math.isfinite, steepest)):
        yield steepest
        return
    variables = linear.graph.variables([linear.hazards[index].margin])
    involved = [name for name in linear.names if name in variables]
    for name in involved[:_MOST_DIRECTIONS]:
        yield [float(other == name) for other in linear.names]


def _walk(first: FirstOrder, contributions: list[float], spread: float) -> Walk:
    """Along the contributions, in steps that each move the margin by its own u, which is `spread`."""
    size = math.hypot(*contributions)
    return Walk(first, [u * (c / size) * (spread / size) for c, u in zip(contributions, first.spreads)])


def _reach(first: FirstOrder, contributions: list[float], spread: float) -> float:
    """Bounded inputs go no further than their limits."""
    terms = with_parts_merged(gather(contributions, first.parts))
    furthest = sum(abs(size) * source.distribution.limit for source, size in terms.items() if size)
    return float(min(REACH, furthest / spread))


def _place_of_hazard(walk: Walk, index: int, reach: float) -> float | None:
    linear = walk.first.linear
    hazard = linear.hazards[index]
    tape, _ = linear.margin_slopes(index)
    slot = tape.slots[hazard.margin]

    def margin_at(place: float) -> float:
        return float(tape.safely(walk.inputs_at(place))[slot])

    # 1/a² has a pole although a² never changes its sign.
    return nearest_zero(margin_at, reach, touching=hazard.kind == "pole")


def _refusal(first: FirstOrder, names: tuple[str, ...], hazard: Hazard) -> Undefined:
    """A sweep shows its reason in a row, so that is a phrase."""
    written = term(first.linear.graph, hazard.node)
    if hazard.kind == "kink":
        why = phrase("{term} has a kink", term=written)
    else:
        why = phrase("{term} has a jump", term=written)
    stage = first.plan.stage
    estimates = dict(zip(stage.names, first.x))
    where = ", ".join(f"{name} = {estimates[name]:.12g}" for name in names[:_MOST_QUOTED])
    return no_derivative(stage.output, names, why, where)
