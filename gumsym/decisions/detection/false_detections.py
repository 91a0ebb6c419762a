"""How often a blank really exceeds its decision threshold, which was set as if it were normal with a known u."""

import math

from scipy import special

from gumsym.decisions.detection.assumed_values import AssumedValue
from gumsym.decisions.detection.gross_input import GrossInput
from gumsym.notices import Notice
from gumsym.notices.evaluations import TOO_FEW_COUNTS, TOO_FEW_DOF
from gumsym.quantities.gamma import Gamma
from gumsym.quantities.parts import loadings_of

_TOLERATED = 1.25  # times alpha. With equal counting times and alpha = 5 %, that is met from about 60 counts.
_HIGHEST_RATE = 0.5  # beyond which the expansion has lost its meaning


def rate_notices(blank: AssumedValue, gross: GrossInput, alpha: float) -> list[Notice]:
    k = -float(special.ndtri(alpha))
    notices = []
    by_counts = min(alpha + _excess_from_counts(blank, gross, k), _HIGHEST_RATE)
    if by_counts > _TOLERATED * alpha:
        notices.append(TOO_FEW_COUNTS.notice(real=100 * by_counts, stated=100 * alpha))
    dof = blank.first.total.dof
    by_dof = float(special.stdtr(dof, -k))
    if by_dof > _TOLERATED * alpha:
        notices.append(TOO_FEW_DOF.notice(dof=dof, real=100 * by_dof, stated=100 * alpha))
    return notices


def _excess_from_counts(blank: AssumedValue, gross: GrossInput, k: float) -> float:
    """What Poisson counts add to the rate alpha, by the first term of Edgeworth's expansion of y/ũ(0).

    ũ(0) is the u of a blank, and the unit of all figures here. The term has two causes. Counts are skewed; and a
    background that happens to be low both raises the result and lowers its threshold.
    """
    own = loadings_of(gross.host)
    skewness = 0.0
    covariance = 0.0  # of the result with the estimate of ũ²(0)
    for source, loading in blank.first.total.loadings.items():
        if not isinstance(source.distribution, Gamma):
            continue
        is_gross = source in own and gross.per_event
        events = (blank.x / gross.per_event or 1) if is_gross else source.distribution.count
        per_event = loading / math.sqrt(events)
        skewness += per_event * loading**2
        if is_gross:  # that of a blank is not measured: it moves to cancel the errors of all the other inputs
            covariance -= per_event * (1 - loading**2)
        else:
            covariance += per_event * loading**2
    density = math.exp(-k * k / 2) / math.sqrt(math.tau)
    return density * (skewness * (k * k - 1) / 6 - covariance * k * k / 2)
