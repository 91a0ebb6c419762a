"""Whether a result of the second order holds (note to GUM 5.1.2)."""

import math

import numpy as np

from gumsym.modelling.model import Stage
from gumsym.modelling.parts import holder_of
from gumsym.notices import Notice, budgets
from gumsym.phrases import listing
from gumsym.propagation.binding import bind
from gumsym.propagation.checks import thresholds
from gumsym.propagation.checks.claims import Claim
from gumsym.propagation.checks.linearity import correction_notices, factor_in_u
from gumsym.propagation.checks.probing import (
    NO_CORRECTION,
    OFFSETS,
    Correction,
    contributions_around,
    offsets_of,
    screened_correction,
)
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.second_order import MOST_INPUTS, SecondOrder
from gumsym.quantities.parts import basis_of, origin_of
from gumsym.quantities.quantity import Quantity

# The terms that u already holds make the gradients drift too, by a few times their own variance. Only a drift of
# this many times the whole variance points to further terms.
_DRIFT_OF_FURTHER_TERMS = 30
# In units of u. Quadratic terms of this size add 0.5 % to u, and shift the mean by up to 0.07 u.
_TOLERATED_LEFT_OUT = 0.1


def assumptions(claim: Claim) -> list[Notice]:
    """The formula takes the square of the cubic terms for nothing, and the inputs for normal."""
    first, second = claim.first, claim.second
    assert second
    notices = []
    if second.beyond > thresholds.TOLERATED_CUBIC_PART * second.variance:
        names = first.leading(second.weights())
        notices.append(budgets.BEYOND_SECOND_ORDER.notice(names, output=claim.output, names=listing(names)))
    errors = _errors_by_shape(first, second)
    if abs(sum(errors)) > thresholds.TOLERATED_SHAPE_ERROR * second.variance:
        names = first.leading(errors)
        notices.append(budgets.SHAPE_MATTERS.notice(names, output=claim.output, names=listing(names)))
    return notices


def _errors_by_shape(first: FirstOrder, second: SecondOrder) -> list[float]:
    """What the skewness γ₁ and the excess γ₂ of each input would add to the variance.

    For g·z + h·z²/2 + t·z³/6 that is g·h·γ₁ + (h²/4 + g·t/3)·γ₂, from the third and fourth moments of z.
    """
    curvatures = np.diag(second.hessian()).tolist()
    crossed = dict(zip(second.expansion.bent, second.crossed))  # g·t
    errors = []
    for place, (part, contribution, h) in enumerate(zip(first.parts, first.contributions, curvatures)):
        skewness = sum(loading**3 * source.distribution.shape[0] for source, loading in part.items())
        excess = sum(loading**4 * source.distribution.shape[1] for source, loading in part.items())
        g = contribution / second.scale
        errors.append(g * h * skewness + (h * h / 4 + crossed.get(place, 0.0) / 3) * excess)
    return errors


def neglected_terms(claim: Claim) -> list[Notice]:
    assert claim.second
    if not claim.first.parts:
        return []
    return correction_notices(claim, _correction(claim.first, claim.second))


def _correction(first: FirstOrder, second: SecondOrder) -> Correction:
    if second.variance > 0:
        change = _change_by_fourth_derivatives(first, second)
        if abs(change) > thresholds.TOLERATED_CHANGE_IN_VARIANCE:
            return Correction(factor_in_u(1 + change, 1), second.weights())
        if not second.base:  # the drift is measured against the first order, and there is none
            return NO_CORRECTION
    return screened_correction(first, _DRIFT_OF_FURTHER_TERMS * second.variance / (second.base or 1))


def _change_by_fourth_derivatives(first: FirstOrder, second: SecondOrder) -> float:
    """Relative to the variance, from what the Hessian leaves unexplained in the gradients at ±δ.

    For one input that rest is q/6, and h·z²/2 + q·z⁴/24 has the further variance h·q/2 + q²/6.
    """
    if second.expansion.complete:
        return 0.0
    hessian = second.hessian()
    change = 0.0
    with np.errstate(all="ignore"):
        for index in range(OFFSETS):
            offsets = offsets_of(first, index)
            ahead, behind = contributions_around(first, offsets)
            explained = hessian @ (offsets / first.spreads)
            rest = (ahead - behind) / 2 / second.scale - explained
            correlated_rest = rest if second.r is None else second.r @ rest
            change += float((3 * explained + 6 * rest) @ correlated_rest)
    return change / OFFSETS / second.variance if math.isfinite(change) else math.inf


def lopsided(claim: Claim) -> list[Notice]:
    """A second-order term that dominates is a χ² law on one side of the estimate, and no normal one."""
    assert claim.second
    if not claim.u:
        return []
    bias = abs(claim.second.bias()) / claim.u
    if bias <= thresholds.TOLERATED_BIAS:
        return []
    return [budgets.LOPSIDED.notice(claim.first.leading(), output=claim.output, bias=bias)]


def earlier_first_order(claim: Claim) -> list[Notice]:
    """An earlier result of the first order enters as linear, and so do the steps among what a function holds."""
    first = claim.first
    uncertain = [first.quantities[position] for position in first.plan.uncertain]
    left_out = [abs(slope) * _own_second_order(item) for slope, item in zip(first.slopes, uncertain)]
    if not math.hypot(*left_out) > _TOLERATED_LEFT_OUT * claim.u:
        return []
    names = first.leading(left_out)
    shown = dict.fromkeys(holder_of(first.plan.stage.model, name) for name in names)
    return [budgets.EARLIER_FIRST_ORDER.notice(list(shown), output=claim.output, names=listing(shown))]


def _own_second_order(item: Quantity) -> float:
    """The standard deviation of the quadratic terms that the last model of a result has left out."""
    origin = origin_of(item)
    if not origin or not isinstance(origin.rule, Stage) or basis_of(item) or getattr(item, "order", 1) == 2:
        return 0.0
    stage = origin.rule
    if len(stage.names) > MOST_INPUTS:
        return 0.0
    second = SecondOrder(FirstOrder(*bind(stage.model, dict(zip(stage.names, origin.inputs)), stage.output)))
    return second.scale * math.sqrt(abs(sum(second.squares)))
