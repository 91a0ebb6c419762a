"""Whether first order holds, at a cost linear in the model.

A small model gets its exact second-order terms. Two more gradients, about u away from the estimates, then screen
for what those leave out, and screen every large model. Where they differ from the first, further offsets estimate
the neglected variance.
"""

import math
from functools import lru_cache
from operator import mul

import numpy as np

from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.propagation.checks.chains import SAMPLED_TOLERANCE, sampled_ratio
from gumsym.propagation.first_order import FirstOrder, pattern
from gumsym.propagation.second_order import SecondOrder
from gumsym.quantities.combination import combine
from gumsym.quantities.sources import by_block
from gumsym.turns import shortest

TOLERATED = 0.05  # change in u
_SCREEN = 0.02  # change in variance: a fifth of what is tolerated, since two offsets can be unlucky
_EXACT_UP_TO = 4000  # inputs times nodes
_OFFSETS = 6


Finding = tuple[float, list[float] | None]  # the factor by which u changes, and each input's part in that
_LINEAR: Finding = 1.0, None


def linearity_notices(first: FirstOrder, included: SecondOrder | None = None) -> list[Notice]:
    """`included` are second-order terms that the result has already."""
    if not first.parts:
        return []
    if included:
        ratio, weights = _beyond_second_order(first, included)
    elif len(first.parts) * len(first.linear.order) <= _EXACT_UP_TO:
        ratio, weights = _of_small_model(first)
    else:
        ratio, weights = _screened(first, _SCREEN if first.independent else 0.0)
    zero = not (included.variance if included else first.u)
    if abs(ratio - 1) <= TOLERATED and not zero:
        return []
    change = round(100 * (ratio - 1)) if 0 < ratio < 10 else None
    return [_notice(first.plan.stage.output, first.leading(weights), zero, change, bool(included))]


def _of_small_model(first: FirstOrder) -> Finding:
    second = SecondOrder(first)
    ratio = _ratio(second.variance + second.beyond, second.base)
    if not abs(ratio - 1) <= TOLERATED:
        return ratio, second.weights()
    if second.expansion.complete:
        return _LINEAR
    found = _screened(first, 0.5)  # x⁴ at 0 has no low derivative to show
    if abs(found[0] - 1) <= TOLERATED and first.u and first.independent and _leaps(first, second):
        ratio = sampled_ratio(first, first.u) or math.inf
        return (ratio, None) if abs(ratio - 1) > SAMPLED_TOLERANCE else found
    return found


def _beyond_second_order(first: FirstOrder, second: SecondOrder) -> Finding:
    if second.variance > 0 and abs(quartic := _quartic_change(first, second)) > 2 * TOLERATED:
        return _ratio(1 + quartic, 1), second.weights()
    if second.variance > 0 and not second.base:
        return _LINEAR
    return _screened(first, 30 * second.variance / (second.base or 1))


def is_curved(first: FirstOrder) -> bool:
    """Whether the slopes change by a few percent over the uncertainty of the inputs."""
    return bool(first.parts) and max(_drift(first, 0), _drift(first, 1)) > 0.04


def _screened(first: FirstOrder, allowed: float) -> Finding:
    return _LINEAR if _drift(first, 0) < allowed and _drift(first, 1) < allowed else _estimate(first)


@lru_cache(maxsize=256)
def _notice(output: str, names: tuple[str, ...], zero: bool, change: int | None, included: bool) -> Notice:
    """`change` is in percent. A station that repeats one budget all day gets the same words each time."""
    remedy = "Use monte_carlo." if included else "Use order=2 or monte_carlo."
    if zero:
        cause = f"The slope is zero at the estimates. {remedy}"
        if change == 0:
            cause = "The contributions cancel, have no effect, or are too small for floats; check that this is meant."
        message = f"u of '{output}' comes out as 0 despite the uncertainty of {listing(names)}. {cause}"
        return Notice("zero-uncertainty", message, names)
    effect = "may outweigh u" if change is None else f"change u by about {change:+d} %"
    message = f"'{output}' is not linear over the uncertainty of {listing(names)}: the neglected terms {effect}."
    return Notice("nonlinear", f"{message} {remedy}", names)


def _ratio(variance: float, base: float) -> float:
    """The factor by which u changes; infinite where there is no such factor."""
    if variance == base:
        return 1.0
    return math.sqrt(variance / base) if base and variance >= 0 else math.inf


def _drift(first: FirstOrder, index: int) -> float:
    """How much the contributions change between the estimates and a probe, as a fraction of u²."""
    if not (u := first.u):
        return math.inf
    base, moved = first.contributions, [*map(mul, first.probe(index)[0], first.spreads)]
    size, turned, grown = math.hypot(*base) / u, math.dist(moved, base) / u, math.hypot(*moved) / u
    drift = turned * turned + abs(grown * grown - size * size)
    return drift if drift < math.inf else math.inf


def _leaps(first: FirstOrder, second: SecondOrder) -> bool:
    """Whether the value is off its parabola 2.5 u away, as past a steep step that no slope nearby shows."""
    if first.point.precise or first.linear.hazards:  # which have notices of their own
        return False
    tape = first.plan.program.tape
    offsets, slot = [2.5 * size for size in pattern(len(first.parts), 0)], tape.slots[first.plan.program.root]
    rise, expansion = sum(map(mul, first.contributions, offsets)), second.expansion
    terms = zip(second.curvatures, expansion.halves, expansion.pairs)
    bend = second.scale * sum([h * half * offsets[i] * offsets[j] for h, half, (i, j) in terms])
    for side in (1, -1):
        value = tape.floats(first.moved([side * z * u for z, u in zip(offsets, first.spreads)]))[slot]
        gap = value - first.value - side * rise - bend
        if math.isinf(gap) or abs(shortest(gap, first.plan.period)) > first.u / 2:
            return True
    return False


def _quartic_change(first: FirstOrder, second: SecondOrder) -> float:
    """The relative change of the variance by fourth derivatives: what the Hessian leaves of the gradients at ±δ.

    For one input that rest is q/6, and h·z²/2 + q·z⁴/24 has the further variance h·q/2 + q²/6.
    """
    if second.expansion.complete:
        return 0.0
    change = 0.0
    with np.errstate(all="ignore"):
        for index in range(_OFFSETS):
            offsets = _offsets(first, index)
            curved = second.hessian() @ (offsets / first.spreads)
            rest = (_contributions_at(first, offsets) - _contributions_at(first, -offsets)) / 2 / second.scale - curved
            change += float((3 * curved + 6 * rest) @ (rest if second.r is None else second.r @ rest))
    return change / _OFFSETS / second.variance if math.isfinite(change) else math.inf


def _estimate(first: FirstOrder) -> tuple[float, list[float]]:
    """From the gradients at ±δ: their difference is 2·Hδ, and their mean moves by half the third derivatives."""
    base = np.array(first.contributions)
    odd, even = [], []
    with np.errstate(all="ignore"):
        for index in range(_OFFSETS):
            offsets = _offsets(first, index)
            ahead, behind = (_contributions_at(first, sign * offsets) for sign in (1, -1))
            odd.append((ahead - behind) / 2)
            even.append((ahead + behind) / 2 - base)
        weights = np.abs(odd).max(axis=0) + np.abs(even).max(axis=0)
        if not np.isfinite(weights).all():
            return math.inf, (~np.isfinite(weights)).astype(float).tolist()
    curved = math.hypot(*(combine(row.tolist(), first.parts).u for row in odd)) / math.sqrt(2 * _OFFSETS)
    u = math.hypot(combine((base + np.mean(even, axis=0)).tolist(), first.parts).u, curved)
    return 1.0 if u == first.u else u / first.u if first.u else math.inf, weights.tolist()


def _offsets(first: FirstOrder, index: int) -> Array:
    """An offset of each uncertain input, made of offsets of the sources so that it keeps their correlation."""
    sources = list(dict.fromkeys(source for part in first.parts for source in part))
    shift = dict(zip(sources, pattern(len(sources), index)))
    for number, (block, members) in enumerate(by_block(sources), 1):
        mixed = block.factor @ pattern(len(block.members), index + _OFFSETS * number)
        shift.update((member, mixed[member.place]) for member in members)
    units = [sum(loading * shift[source] for source, loading in part.items()) for part in first.parts]
    return np.asarray(np.multiply(units, first.spreads))


def _contributions_at(first: FirstOrder, offsets: Array) -> Array:
    slopes, _ = first.linear.near(first.moved(offsets.tolist()), first.point.precise)
    return np.array([*map(mul, slopes, first.spreads)], float)
