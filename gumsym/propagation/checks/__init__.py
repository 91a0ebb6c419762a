"""The checks that say where the law of propagation misleads, in the order in which they run."""

from collections.abc import Hashable, Iterator
from typing import Any

from gumsym.modelling.model import Model
from gumsym.modelling.parts import remembered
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
    phases,
    rounding,
    smoothness,
    symbols,
)
from gumsym.propagation.checks.claims import Check, Claim, Judge, Setting

__all__ = ["Claim", "run_checks", "suspicions_of"]

CHECKS = (
    # Whether the value can be trusted.
    Check(rounding.lost_digits, suspicions=rounding.suspicions, in_trials=True),
    Check(
        smoothness.near_singularities,
        applies=lambda setting: setting.linear.hazards,
        suspicions=smoothness.suspicions,
        in_trials=True,
    ),
    Check(circle.depends_on_the_cut, applies=lambda setting: setting.plan.angles, in_trials=True),
    Check(
        phases.across_the_cut,
        applies=lambda setting: setting.plan.program.phases,
        suspicions=phases.suspicions,
        in_trials=True,
    ),
    Check(
        symbols.contradicted,
        applies=lambda setting: setting.plan.program.assumptions,
        suspicions=symbols.suspicions,
        in_trials=True,
    ),
    # Whether u and its dof can.
    Check(coverage.correlated_dof, applies=lambda setting: not setting.independent),
    Check(linearity.neglected_terms, applies=lambda setting: not setting.second_order, suspicions=linearity.suspicions),
    Check(higher_order.assumptions, applies=lambda setting: setting.second_order),
    Check(
        higher_order.neglected_terms,
        applies=lambda setting: setting.second_order,
        silenced_by=(NONLINEAR, NON_NORMAL_SECOND_ORDER),
    ),
    Check(
        higher_order.lopsided,
        applies=lambda setting: setting.second_order,
        silenced_by=(NONLINEAR, NON_NORMAL_SECOND_ORDER, ZERO_UNCERTAINTY),
    ),
    Check(
        chains.earlier_curvature,
        applies=lambda setting: not setting.mere_figures,
        silenced_by=(NONLINEAR,),
        suspicions=chains.suspicions,
    ),
    Check(
        higher_order.earlier_first_order,
        applies=lambda setting: setting.second_order and not setting.mere_figures,
        silenced_by=(NONLINEAR,),
    ),
    # Whether the interval can.
    Check(circle.too_wide, applies=lambda setting: setting.plan.turn, suspicions=circle.suspicions),
    Check(coverage.fixed_k, applies=lambda setting: setting.coverage, suspicions=coverage.suspicions),
    Check(
        dominance.dominant_sources,
        applies=lambda setting: setting.coverage,
        silenced_by=(FIXED_K,),
        suspicions=dominance.suspicions,
    ),
)


def run_checks(claim: Claim, *, for_trials: bool = False) -> list[Notice]:
    """The notices about a claim. Raises `Undefined` for an estimate exactly on a kink or a jump."""
    first = claim.first
    has_second, has_k = claim.second is not None, claim.coverage is not None
    setting = first.plan, first.linear, has_second, has_k, first.independent, first.mere_figures
    notices: list[Notice] = []
    for judge, silencing in remembered(first.plan.stage.model, _applicable, setting, for_trials):
        for notice in notices:
            if notice.code in silencing:
                break
        else:
            notices += judge(claim)
    return notices


def _applicable(_: Model, facts: tuple[Any, ...], for_trials: bool) -> list[tuple[Judge, list[str]]]:
    """Each check's judge, with the codes that silence it."""
    setting = Setting(*facts)
    return [
        (check.notices, [code.name for code in check.silenced_by])
        for check in CHECKS
        if (check.in_trials or not for_trials) and (not check.applies or check.applies(setting))
    ]


def suspicions_of(batch: Batch) -> Iterator[tuple[Hashable, Array]]:
    """The suspicions of all the checks, each under a key that is the same in every batch of a sweep."""
    for place, check in enumerate(CHECKS):
        if check.suspicions:
            for way, scores in check.suspicions(batch).items():
                yield (place, way), scores
    if batch.plan.program.conditional:  # the doubts that the model itself has about some values
        for notice, holds in batch.plan.program.doubts_on_arrays(*batch.x).items():
            yield notice.code, holds.astype(float)
