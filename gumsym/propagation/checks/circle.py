"""Whether a model treats its angles as angles."""

import math
from collections.abc import Sequence

from gumsym.notices import Notice
from gumsym.notices.budgets import DEPENDS_ON_THE_CUT
from gumsym.phrases import listing
from gumsym.propagation.checks.claims import Claim
from gumsym.propagation.checks.thresholds import NEGLIGIBLE
from gumsym.propagation.first_order import FirstOrder
from gumsym.turns import shortest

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
