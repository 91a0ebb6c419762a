"""Whether floats can hold the value, and the steps that lead to it, to the last digit of u."""

import math

import numpy as np

from gumsym.notices import Notice
from gumsym.notices.budgets import TERMS_CANCEL
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.thresholds import ROOM_FOR_ROUNDING, TOLERATED_ROUNDING
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.combination import gather
from gumsym.quantities.spacing import spacing_notice

LAST_PLACES = 8  # spacings of floats at the value, which a few steps lose even where nothing cancels

# How far below its contributions u may cancel and keep three digits. Shared sources cancel as they are, so that
# rounding leaves 1e-16 of them. Correlated ones cancel in squares, which leaves the root of that.
_DEEPEST_BY_SHARING = 1e-13
_DEEPEST_BY_CORRELATION = 1e-6


def lost_digits(claim: Claim) -> list[Notice]:
    first = claim.first
    u = first.u
    spacing = math.ulp(first.value)
    cancels = not first.independent and _contributions_cancel(first)
    if u > ROOM_FOR_ROUNDING * first.noise and u > ROOM_FOR_ROUNDING * spacing and not cancels:
        return []
    too_fine = spacing_notice(first.value, u, f"'{claim.output}'", first.leading())
    if too_fine or not u:
        return too_fine
    if cancels or first.noise > max(TOLERATED_ROUNDING * u, LAST_PLACES * spacing):
        return [TERMS_CANCEL.notice(first.leading(), output=claim.output, u=u)]
    return []


def _contributions_cancel(first: FirstOrder) -> bool:
    if first.u < _DEEPEST_BY_SHARING * math.hypot(*first.contributions):
        return True
    terms = gather(first.contributions, first.parts)  # in which the shared sources have cancelled already
    correlated = [term for source, term in terms.items() if source.block]
    return first.u < _DEEPEST_BY_CORRELATION * math.hypot(*correlated)


def suspicions(batch: Batch) -> Suspicions:
    return {"rounding": np.fmax(*batch.rounding)}
