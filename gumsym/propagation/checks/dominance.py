"""Whether the output is near enough to normal for k from the t law (GUM G.2.2)."""

import math
from collections.abc import Hashable

import numpy as np

from gumsym.notices import Notice
from gumsym.notices.budgets import SHAPE_DOMINATES
from gumsym.numerics import Array, normal_grid
from gumsym.phrases import listing, series_of, term
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.coverage import inputs_with
from gumsym.propagation.checks.thresholds import TOLERATED_SHIFT
from gumsym.quantities.sources import Source

_LEAST_SHARE = 0.1  # of the variance; a source's effect on the shape goes as the square of its share
_LEAST_SHARE_ALONE = 0.4
_LEAST_LINEAR_PART = 0.7  # of u: below it the second-order terms, and not the sources, give the shape
_SCORES, _WEIGHTS = normal_grid(6, 121)


def dominant_sources(claim: Claim) -> list[Notice]:
    first = claim.first
    if not claim.coverage or not first.u > _LEAST_LINEAR_PART * claim.u:
        return []
    correlations = first.total.correlations
    shaped = {source: r for source, r in correlations.items() if r * r > _LEAST_SHARE and not source.is_normal}
    if not shaped:
        return []
    z = claim.coverage.factor(math.inf)
    alone = [source for source, r in shaped.items() if r * r > _LEAST_SHARE_ALONE and _misleads(source, r, z)]
    if not alone and (len(shaped) == 1 or not first.independent or _quantile_shift(shaped, z) <= TOLERATED_SHIFT):
        return []
    leaders = alone[:1] or list(shaped)
    names = inputs_with(first, leaders)
    kinds = series_of(map(term, dict.fromkeys(source.distribution.name for source in leaders)))
    share = 100 * sum(shaped[source] ** 2 for source in leaders)
    return [SHAPE_DOMINATES.notice(names, output=claim.output, names=listing(names), kinds=kinds, share=share)]


def _quantile_shift(shaped: dict[Source, float], z: float) -> float:
    """How far the worse end of the interval is from the normal ±z, as a fraction of z.

    By Cornish and Fisher the quantile is z + γ₁(z² - 1)/6 + γ₂(z³ - 3z)/24 + ...
    The γ₁ term widens one end and narrows the other, so at one of them the two sizes add.
    """
    skewness = sum(r**3 * source.distribution.shape[0] for source, r in shaped.items())
    excess = sum(r**4 * source.distribution.shape[1] for source, r in shaped.items())
    return abs(skewness * (z * z - 1) / (6 * z)) + abs(excess * (z * z - 3) / 24)


def _misleads(source: Source, r: float, z: float) -> bool:
    """Whether the source beside a normal rest has an end of its interval too far from ±z."""
    r = min(abs(r), 1.0)
    tail = math.erfc(z / math.sqrt(2)) / 2
    outer, inner = 1 + TOLERATED_SHIFT, 1 - TOLERATED_SHIFT
    points = z * np.array([[-outer], [-inner], [inner], [outer]])
    below = source.distribution.cdf((points - math.sqrt(1 - r * r) * _SCORES) / r) @ _WEIGHTS
    return not (below[0] <= tail <= below[1] and below[2] <= 1 - tail <= below[3])


def suspicions(batch: Batch) -> Suspicions:
    """For each shape, the largest share of one source that has it."""
    shares: dict[Hashable, Array] = {}
    for source, r in batch.total.correlations.items():
        if not source.is_normal:
            shape = source.distribution.name
            shares[shape] = np.fmax(shares.get(shape, 0.0), r * r)
    return shares
