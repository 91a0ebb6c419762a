"""Whether the first order holds, at a cost linear in the size of the model.

A small model gets its exact second-order terms, unless they are costly and its gradients about u away hardly differ.
Those gradients then screen for what the exact terms leave out, and values further off for what the gradients miss.
A large model gets the gradients alone.
"""

import math
from collections.abc import Hashable, Sequence
from functools import lru_cache
from operator import mul

import numpy as np

from gumsym.graph.complex_nodes import whole_names
from gumsym.notices import Notice, budgets
from gumsym.numerics import Array
from gumsym.phrases import listing, phrase
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.chains import has_earlier_results, sampled_factor
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.probing import NO_CORRECTION, PROBES, Correction, drift, screened_correction, turns_by
from gumsym.propagation.checks.thresholds import (
    TOLERATED_CHANGE,
    TOLERATED_CHANGE_IN_VARIANCE,
    TOLERATED_SAMPLED_CHANGE,
)
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.probes import pattern, probe_offsets
from gumsym.propagation.second_order import SecondOrder
from gumsym.turns import shortest

_LARGEST_EXPANDED = 4000  # inputs times nodes, which is the work of deriving the Hessian: some milliseconds

# The drift that calls for a closer look. Alone it is a fifth of what is tolerated, since two probes can be unlucky.
# After the exact terms it need only catch what has no low derivative to show, as x⁴ at 0, and such terms are steep.
_DRIFT_ALONE = TOLERATED_CHANGE_IN_VARIANCE / 5
_DRIFT_AFTER_EXPANSION = 0.5

# Of u. Where the contributions move by less at both probes, the terms that are neglected are a small part of what is
# tolerated, unless both probes are unlucky. So two values further off, in a third direction, must agree.
_CALM = 0.02
_FAR_SIZES = (3.0, 4.5, 6.0, 7.5)  # in standard uncertainties
_CALM_ODD_PART = 0.03  # of u, between those two values: a cubic term that matters gives more, even 1.5 u out

_MOST_SUSPECTS = 30  # inputs of a sweep, each of which may cost two rows a budget of their own

_FAR = 2.5  # in standard uncertainties: beyond the probes, and still met once in a hundred times
_LEAP = 0.5  # of u: a smaller departure that far out adds too little variance to matter
_LARGEST_QUOTED = 10.0  # factor in u; beyond it the series that gave the figure means nothing


def neglected_terms(claim: Claim) -> list[Notice]:
    first = claim.first
    if not first.parts:
        return []
    if is_small(first):
        correction = _correction_of_small_model(first)
    elif first.independent:
        correction = screened_correction(first, _DRIFT_ALONE)
    else:  # the probes ignore correlation, so they may miss what it lets through
        correction = screened_correction(first, 0.0)
    if correction is NO_CORRECTION and first.u:
        return []
    if not first.mere_figures and not _is_tolerated(correction.factor) and _undoes_an_earlier_curve(first):
        return []
    return correction_notices(claim, correction)


def _undoes_an_earlier_curve(first: FirstOrder) -> bool:
    """As the magnitude of a `polar` input does, whose values lie along the very arc that it follows."""
    sampled = sampled_factor(first, first.u) if first.u and has_earlier_results(first) else None
    return sampled is not None and _is_tolerated(sampled)


def is_small(first: FirstOrder) -> bool:
    """Whether the exact second-order terms are cheap."""
    return len(first.parts) * len(first.linear.order) <= _LARGEST_EXPANDED


def _correction_of_small_model(first: FirstOrder) -> Correction:
    linear = first.linear
    if linear.is_linear or (linear.has_costly_expansion and _is_calm(first)):
        return NO_CORRECTION
    second = SecondOrder(first)
    factor = factor_in_u(second.variance + second.beyond, second.base)
    if not _is_tolerated(factor):
        return Correction(factor, second.weights())
    if second.expansion.complete:
        return NO_CORRECTION
    probed = screened_correction(first, _DRIFT_AFTER_EXPANSION)
    if _is_tolerated(probed.factor) and _leaves_its_series(first, second):
        sampled = sampled_factor(first, first.u) or math.inf
        if abs(sampled - 1) > TOLERATED_SAMPLED_CHANGE:
            return Correction(sampled)
    return probed


def _is_calm(first: FirstOrder) -> bool:
    """Most models are, and need no second derivatives. The probes ignore correlation, so they cannot tell with it."""
    if not first.independent or turns_by(first, _CALM):
        return False
    ahead, behind = _departures(first, _across_the_probes(len(first.parts)), 0.0)
    return abs(ahead) + abs(behind) < _LEAP * first.u and abs(ahead - behind) < _CALM_ODD_PART * first.u


@lru_cache(maxsize=64)
def _across_the_probes(count: int) -> tuple[float, ...]:
    """Far offsets, in units of u. Two probes leave some a + b or a - b nearly as it is, if both have one u.

    Such a pair both keep their signs between the probes, or both change them. So here the inputs of each kind take
    the two signs in turn, and a new size for every two. That moves each pair of some fifteen inputs.
    """
    offsets, met = [], {True: 0, False: 0}
    for one, other in zip(*(probe_offsets(count, index) for index in PROBES)):
        keeps_its_sign = one * other > 0
        pairs, is_second = divmod(met[keeps_its_sign], 2)
        offsets.append(math.copysign(_FAR_SIZES[pairs % len(_FAR_SIZES)], -one if is_second else one))
        met[keeps_its_sign] += 1
    return tuple(offsets)


def _is_tolerated(factor: float) -> bool:
    return abs(factor - 1.0) <= TOLERATED_CHANGE


def factor_in_u(variance: float, stated_variance: float) -> float:
    """Infinite where there is no such factor."""
    if variance == stated_variance:
        return 1.0
    if stated_variance and variance >= 0.0:
        return math.sqrt(variance / stated_variance)
    return math.inf


def _leaves_its_series(first: FirstOrder, second: SecondOrder) -> bool:
    """Whether the value far out is not what the series says, as past a steep step that no slope nearby shows."""
    if not first.u or not first.independent:  # the offsets below would be no likely ones
        return False
    if first.point.precise or first.linear.hazards:  # which other checks look after
        return False
    scores = [_FAR * size for size in pattern(len(first.parts), 0)]
    departures = _departures(first, scores, second.quadratic_term(scores))
    return any(abs(departure) > _LEAP * first.u for departure in departures)


def _departures(first: FirstOrder, scores: Sequence[float], bend: float) -> list[float]:
    """Of the value from its series, with the inputs moved by the scores and moved the opposite way."""
    rise = sum(map(mul, first.contributions, scores))
    tape = first.plan.program.tape
    slot = tape.slots[first.plan.program.root]
    found = []
    for side in (1, -1):
        x = first.moved([side * z * spread for z, spread in zip(scores, first.spreads)])
        departure = tape.floats(x)[slot] - first.value - side * rise - bend
        found.append(departure if math.isinf(departure) else shortest(departure, first.plan.period))
    return found


def correction_notices(claim: Claim, correction: Correction) -> list[Notice]:
    """A notice if the correction is too large, or if u is 0 although there are uncertain inputs."""
    vanishes = not (claim.second.variance if claim.second else claim.u)
    if _is_tolerated(correction.factor) and not vanishes:
        return []
    percent = round(100.0 * (correction.factor - 1.0)) if 0.0 < correction.factor < _LARGEST_QUOTED else None
    names = claim.first.leading(correction.weights)
    return [_worded(claim.output, names, vanishes, percent, claim.second is not None)]


@lru_cache(maxsize=256)  # a station that repeats one budget all day gets the same words each time
def _worded(output: str, leading: tuple[str, ...], vanishes: bool, percent: int | None, second_order: bool) -> Notice:
    names = whole_names(leading)
    about = {"output": output, "names": listing(names)}
    remedy = phrase("Use monte_carlo.") if second_order else phrase("Use order=2 or monte_carlo.")
    if vanishes and percent == 0:
        return budgets.NO_EFFECT.notice(names, **about)
    if vanishes:
        return budgets.NO_SLOPE.notice(names, **about, remedy=remedy)
    if percent is None:
        return budgets.TERMS_OUTWEIGH_U.notice(names, **about, remedy=remedy)
    return budgets.TERMS_CHANGE_U.notice(names, **about, percent=percent, remedy=remedy)


def suspicions(batch: Batch) -> Suspicions:
    """The drift at each probe, and a u of 0 where some input is uncertain.

    A probe may barely move a sum of inputs, so a mild curve in one row can hide a strong one in another. Where there
    is such drift, each input has its own suspicion too.
    """
    found: dict[Hashable, Array] = {}
    has_u = batch.u > 0
    for index in PROBES:
        moved, _ = batch.probe(index)
        drifts = drift(batch.slopes, moved, batch.spreads, batch.u)
        found[index] = np.where(has_u, np.where(np.isnan(drifts), np.inf, drifts), 0.0)
        if len(moved) <= _MOST_SUSPECTS and found[index].max() > _DRIFT_ALONE:
            for place, (before, after, spread) in enumerate(zip(batch.slopes, moved, batch.spreads)):
                found[index, place] = np.abs(after - before) * spread / batch.divisor
    found["vanishes"] = np.where((batch.u == 0) & batch.has_uncertainty, 1.0, 0.0)
    return found
