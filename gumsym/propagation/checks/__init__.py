"""The checks that say where the law of propagation misleads."""

from gumsym.notices import Notice
from gumsym.propagation.checks import chains, coverage, linearity, smoothness
from gumsym.propagation.checks.claims import Claim

__all__ = ["Claim", "run_checks"]


def run_checks(claim: Claim) -> list[Notice]:
    """The notices of all the checks. Raises `Undefined` for an estimate exactly on a kink or a jump."""
    first, second = claim.first, claim.second
    notices = first.numerical_notices()
    if first.linear.hazards:
        notices += smoothness.hazard_notices(first)
    if first.plan.angles:
        notices += smoothness.turn_notices(first)
    if not first.independent:
        notices += coverage.declared_dof_notices(first)
    if second:
        notices += (
            second.notices()
            or linearity.linearity_notices(first, second)
            or coverage.skew_notices(first, second.bias(), claim.u)
        )
    else:
        notices += linearity.linearity_notices(first)
    if any(item._origin for item in first.quantities) and all(notice.code != "nonlinear" for notice in notices):
        notices += chains.chain_notices(first, claim.u, linearity.is_curved(first))
    if claim.coverage and first.u > 0.7 * claim.u:
        notices += coverage.dominance_notices(first, claim.coverage)
    if claim.coverage and claim.coverage.k and first.u:
        notices += coverage.fixed_k_notices(first, claim.coverage.k, first.total.dof)
    return notices
