"""Whether first order holds, at a cost linear in the model.

Two more gradients, about u away from the estimates, screen every budget. Where they differ from the
first, a small model gets its exact second-order terms, and a large one an estimate from further offsets.
"""

import math
from collections.abc import Sequence
from operator import mul

import numpy as np

from gumsym.errors import Notice, listing
from gumsym.modelling.tape import Values
from gumsym.propagation.first_order import FirstOrder, pattern
from gumsym.propagation.second_order import SecondOrder
from gumsym.quantities.combination import combine
from gumsym.quantities.distributions import Array
from gumsym.quantities.sources import by_block

TOLERATED = 0.05  # change in u
_SCREEN = 0.02  # change in variance: a fifth of what is tolerated, since two offsets can be unlucky
_EXACT_UP_TO = 4000  # inputs times nodes
_OFFSETS = 6


def linearity_notices(
    first: FirstOrder, probes: Sequence[Values], included: SecondOrder | None = None
) -> list[Notice]:
    """`included` are second-order terms that the result has already."""
    drift = _drift(first, probes)
    if not first.parts or (drift < _SCREEN and first.independent()):
        return []
    if (
        included
        and included.variance > 0
        and not (first.u and drift * included.base > 30 * included.variance)
    ):
        return []
    ratio, weights = 1.0, None
    if exact := not included and len(first.parts) * first.linear.size <= _EXACT_UP_TO:
        second = SecondOrder(first)
        ratio, weights = _ratio(second.variance + second.beyond, second.base), second.weights()
    if abs(ratio - 1) <= TOLERATED and not (exact and drift < 0.5):  # x⁴ at 0 has no low derivative to show
        ratio, weights = _estimate(first)
    if first.u and abs(ratio - 1) <= TOLERATED:
        return []
    output, names = first.plan.stage.output, first.leading(weights)
    remedy = "Use monte_carlo." if included else "Use order=2 or monte_carlo."
    if not first.u:
        cause = f"The slope is zero at the estimates. {remedy}"
        if ratio == 1:
            cause = "The contributions cancel or have no effect; check that this is meant."
        message = f"u of '{output}' comes out as 0 despite the uncertainty of {listing(names)}. {cause}"
        return [Notice("zero-uncertainty", message, names)]
    effect = (
        f"change u by about {100 * (ratio - 1):+.0f} %" if 0 < ratio < 10 else "outweigh the first-order u"
    )
    message = (
        f"'{output}' is not linear over the uncertainty of {listing(names)}: the neglected terms {effect}."
    )
    return [Notice("nonlinear", f"{message} {remedy}", names)]


def _ratio(variance: float, base: float) -> float:
    """The factor by which u changes; infinite where there is no such factor."""
    if variance == base:
        return 1.0
    return math.sqrt(variance / base) if base and variance >= 0 else math.inf


def _drift(first: FirstOrder, probes: Sequence[Values]) -> float:
    """How much the contributions change between the estimates and the probes, as a fraction of u²."""
    u, base, worst = first.u, first.contributions, 0.0
    if not u:
        return math.inf
    size = math.hypot(*base) / u
    for values in probes:
        moved = [*map(mul, first.linear.slopes(values), first.spreads)]
        turned, grown = math.dist(moved, base) / u, math.hypot(*moved) / u
        drift = turned * turned + abs(grown * grown - size * size)
        worst = max(worst, drift) if drift < math.inf else math.inf
    return worst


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
        shift.update((member, mixed[member.index]) for member in members)
    units = [sum(loading * shift[source] for source, loading in part.items()) for part in first.parts]
    return np.array(units) * first.spreads


def _contributions_at(first: FirstOrder, offsets: Array) -> Array:
    slopes = first.linear.slopes(first.run(first.moved(offsets.tolist())))
    return np.array([*map(mul, slopes, first.spreads)], float)
