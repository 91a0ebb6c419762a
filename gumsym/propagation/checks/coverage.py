"""Whether the degrees of freedom, and a fixed k beside them, mean what they seem to."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from gumsym.graph.complex_nodes import whole_names
from gumsym.notices import Notice, budgets
from gumsym.phrases import listing
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.thresholds import TOLERATED_LOSS_OF_COVERAGE
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.coverage import USUAL_P, t_coverage, t_factor
from gumsym.quantities.sources import Block, Source, by_block, submatrix


def inputs_with(first: FirstOrder, sources: Collection[Source]) -> tuple[str, ...]:
    """The inputs that hold any of the sources."""
    wanted = set(sources)
    return whole_names(name for name, part in zip(first.linear.names, first.parts) if not wanted.isdisjoint(part))


def fixed_k(claim: Claim) -> list[Notice]:
    """A reader takes k = 2 for 95 %, which it is only at many degrees of freedom (GUM G.6.6)."""
    first = claim.first
    k = claim.coverage and claim.coverage.k
    if not k or k <= 1 or not first.u:  # k = 1 states u, and claims no coverage
        return []
    dof = first.total.dof
    assumed = math.erf(k / math.sqrt(2))
    attained = float(t_coverage(k, dof))
    if assumed - attained < TOLERATED_LOSS_OF_COVERAGE:
        return []
    loadings = first.total.loadings
    weakest = max(loadings, key=lambda source: loadings[source] ** 4 / source.dof)  # by its term in GUM G.2b
    notice = budgets.K_COVERS_LESS.notice(
        inputs_with(first, [weakest]),
        output=claim.output,
        dof=dof,
        k=k,
        attained=100 * attained,
        assumed=100 * assumed,
        right=t_factor(USUAL_P, dof),
    )
    return [notice]


def suspicions(batch: Batch) -> Suspicions:
    return {"few dof": 1 / batch.dof}


def correlated_dof(claim: Claim) -> list[Notice]:
    """Welch-Satterthwaite needs independent estimates of the variances, and Willink's rule one joint sample."""
    first = claim.first
    if first.total.dof == math.inf:
        return []
    contributing = [source for source, loading in first.total.loadings.items() if loading]
    concerned = [source for block, members in by_block(contributing) for source in _tied_across_samples(block, members)]
    if not concerned:
        return []
    names = inputs_with(first, concerned)
    return [budgets.DOF_APPROXIMATE.notice(names, output=claim.output, names=listing(names), dof=first.total.dof)]


def _tied_across_samples(block: Block, members: Sequence[Source]) -> list[Source]:
    """The members that are correlated with one from another sample, where either has finite dof."""
    estimated = np.array([member.dof < math.inf for member in members])
    samples = np.array([(member.sample or member.identity).hex() for member in members])
    tied = (submatrix(block, members) != 0) & (samples != samples[:, None]) & (estimated | estimated[:, None])
    return [member for member, row in zip(members, tied) if row.any()]
