"""The checks that say where the law of propagation misleads, in the order in which they run."""

from collections.abc import Hashable, Iterator

from gumsym.notices import Notice
from gumsym.notices.budgets import FIXED_K, NON_NORMAL_SECOND_ORDER, NONLINEAR, ZERO_UNCERTAINTY
from gumsym.numerics import Array
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks import (
    chains,
    circle,
    coverage,
    dominance,
    higher_order,
    linearity,
    rounding,
    smoothness,
    symbols,
)
from gumsym.propagation.checks.claims import Check, Claim

__all__ = ["Claim", "run_checks", "suspicions_of"]

CHECKS = (
    # Whether the value can be trusted.
    Check(rounding.lost_digits, suspicions=rounding.suspicions, in_trials=True),
    Check(
        smoothness.near_singularities,
        applies=lambda claim: claim.first.linear.hazards,
        suspicions=smoothness.suspicions,
        in_trials=True,
    ),
    Check(circle.depends_on_the_cut, applies=lambda claim: claim.first.plan.angles, in_trials=True),
    Check(
        symbols.contradicted,
        applies=lambda claim: claim.first.plan.program.assumptions,
        suspicions=symbols.suspicions,
        in_trials=True,
    ),
    # Whether u and its dof can.
    Check(coverage.correlated_dof, applies=coverage.has_correlations),
    Check(linearity.neglected_terms, applies=lambda claim: not claim.second, suspicions=linearity.suspicions),
    Check(higher_order.assumptions, applies=lambda claim: claim.second),
    Check(
        higher_order.neglected_terms,
        applies=lambda claim: claim.second,
        silenced_by=(NONLINEAR, NON_NORMAL_SECOND_ORDER),
    ),
    Check(
        higher_order.lopsided,
        applies=lambda claim: claim.second,
        silenced_by=(NONLINEAR, NON_NORMAL_SECOND_ORDER, ZERO_UNCERTAINTY),
    ),
    Check(
        chains.earlier_curvature,
        applies=chains.has_earlier_results,
        silenced_by=(NONLINEAR,),
        suspicions=chains.suspicions,
    ),
    # Whether the interval can.
    Check(circle.too_wide, applies=lambda claim: claim.first.plan.turn, suspicions=circle.suspicions),
    Check(coverage.fixed_k, suspicions=coverage.suspicions),
    Check(dominance.dominant_sources, silenced_by=(FIXED_K,), suspicions=dominance.suspicions),
)


def run_checks(claim: Claim, *, for_trials: bool = False) -> list[Notice]:
    """The notices about a claim. Raises `Undefined` for an estimate exactly on a kink or a jump."""
    notices: list[Notice] = []
    for check in CHECKS:
        if for_trials and not check.in_trials:
            continue
        if check.applies and not check.applies(claim):
            continue
        if notices and check.silenced_by and _is_silenced(check, notices):
            continue
        notices += check.notices(claim)
    return notices


def _is_silenced(check: Check, notices: list[Notice]) -> bool:
    for code in check.silenced_by:
        for notice in notices:
            if notice.code == code.name:
                return True
    return False


def suspicions_of(batch: Batch) -> Iterator[tuple[Hashable, Array]]:
    """The suspicions of all the checks, each under a key that is the same in every batch of a sweep."""
    for place, check in enumerate(CHECKS):
        if check.suspicions:
            for way, scores in check.suspicions(batch).items():
                yield (place, way), scores
    if batch.plan.program.conditional:  # the doubts that the model itself has about some values
        for notice, holds in batch.plan.program.doubts_on_arrays(*batch.x).items():
            yield notice.code, holds.astype(float)
