"""Whether a model treats its angles as angles, and whether its own angle has a direction to speak of."""

import math
from collections.abc import Sequence

from gumsym.notices import Notice
from gumsym.notices.budgets import DEPENDS_ON_THE_CUT, WIDER_THAN_THE_CIRCLE
from gumsym.phrases import listing
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.thresholds import NEGLIGIBLE
from gumsym.propagation.first_order import FirstOrder
from gumsym.turns import DIFFUSE, shortest

_MOST_GROUPS = 64  # each costs a run of the model, so further angles are turned several at a time

# An angle one turn on is rounded more coarsely, and a turn in radians is not exact. These leave ample room for both.
_ROUNDING_OF_VALUE = 1e-12
_GROWTH_OF_NOISE = 1000


def depends_on_the_cut(claim: Claim) -> list[Notice]:
    """10° and 370° are one direction, so a model of directions gives the same result for both."""
    first = claim.first
    angles = first.plan.angles
    groups = [angles[start::_MOST_GROUPS] for start in range(min(len(angles), _MOST_GROUPS))]
    positions = [position for group in groups if _turning_matters(first, group) for position in group]
    if not positions:
        return []
    names = [first.plan.stage.names[position] for position in positions]
    return [DEPENDS_ON_THE_CUT.notice(names, output=claim.output, names=listing(names))]


def _turning_matters(first: FirstOrder, positions: Sequence[int]) -> bool:
    turned = list(first.x)
    for position in positions:
        turned[position] += first.quantities[position].period or 0.0
    change = first.plan.program.value_at(turned) - first.value
    if not math.isfinite(change):
        return True
    period = first.plan.period
    rounding = _ROUNDING_OF_VALUE * (abs(first.value) + (period or 0)) + _GROWTH_OF_NOISE * first.noise
    return bool(abs(shortest(change, period)) > NEGLIGIBLE * first.u + rounding)


def too_wide(claim: Claim) -> list[Notice]:
    """An interval that meets itself covers everything. Short of that, the limit is that of a sample of angles.

    A normal law wrapped round the circle has the mean resultant length exp(-σ²/2), with σ in radians.
    """
    period = claim.first.plan.period
    assert period
    k = claim.coverage.factor(claim.first.total.dof) if claim.coverage else 1.0
    sigma = claim.u * math.tau / period
    if k * claim.u < period / 2 and math.exp(-sigma * sigma / 2) >= DIFFUSE:
        return []
    return [WIDER_THAN_THE_CIRCLE.notice(claim.first.leading(), output=claim.output, u=claim.u, period=period)]


def suspicions(batch: Batch) -> Suspicions:
    return {"wide": batch.u} if batch.plan.turn else {}
