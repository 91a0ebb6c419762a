"""Whether the output is near enough to normal for k from the t law (GUM G.2.2, EA-4/02 S9.14).

A quick screen finds sources that are large and far from normal. Their convolution with the others then tells what
the interval covers, and which k would be right.
"""

import math
from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gumsym.display.rounding import percent
from gumsym.errors import InputError
from gumsym.notices import Notice, budgets
from gumsym.numerics import Array, normal_grid
from gumsym.phrases import listing, phrase, series_of, term
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.coverage import inputs_with
from gumsym.propagation.checks.thresholds import TOLERATED_SHIFT
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.convolution import Summand, independent_terms, tabulated_sum
from gumsym.quantities.coverage import Coverage, t_factor
from gumsym.quantities.distributions import NORMAL, Distribution, StudentT
from gumsym.quantities.radial_laws import with_parts_merged
from gumsym.quantities.sources import Source, are_normal

# Of the variance. A source adds to the kurtosis as the square of its share, so one of under a tenth hardly counts,
# and even an arcsine law needs over 0.4 to move an end by 5 % alone.
_LEAST_SHARE = 0.1
_LEAST_SHARE_ALONE = 0.4
_LEAST_LINEAR_PART = 0.7  # of u: below it the second-order terms, and not the sources, give the shape

_MOST_CONVOLVED = 8  # the largest terms; the sum of any further ones is as good as normal
_PLACES = 3  # to which scales are rounded, so that a budget that is repeated all day is worked out once
_LEAST_TAIL = 1e-12  # that a convolution in floats can still place
_SCORES, _WEIGHTS = normal_grid(6, 121)


class _Truth(NamedTuple):
    """The ends of the interval with equal tails, in units of u, and the probability that ±k covers."""

    low: float
    high: float
    covered: float


def dominant_sources(claim: Claim) -> list[Notice]:
    first, coverage = claim.first, claim.coverage
    if not coverage or not first.u > _LEAST_LINEAR_PART * claim.u:
        return []
    correlations = first.total.correlations
    if are_normal(correlations):
        return []
    not_normal = {source: r for source, r in correlations.items() if not source.is_normal}
    shaped = {source: r for source, r in with_parts_merged(not_normal).items() if r * r > _LEAST_SHARE}
    if not shaped or (coverage.k and coverage.k <= 1):  # k = 1 states u, and claims no coverage
        return []
    leaders = _misleading(shaped, coverage.factor(math.inf), first.independent)
    return _judged(claim, coverage, leaders) if leaders else []


def _misleading(shaped: Mapping[Source, float], z: float, independent: bool) -> Mapping[Source, float]:
    """One source that moves an end of the normal interval ±z too far, or several that do so together; or none."""
    for source, r in shaped.items():
        if r * r > _LEAST_SHARE_ALONE and _misleads_alone(source.distribution, round(abs(r), _PLACES), z):
            return {source: r}
    together = len(shaped) > 1 and independent and _quantile_shift(shaped, z) > TOLERATED_SHIFT
    return shaped if together else {}


@lru_cache(maxsize=256)
def _misleads_alone(shape: Distribution, r: float, z: float) -> bool:
    """Beside a normal rest, over which its distribution function is averaged."""
    tail = math.erfc(z / math.sqrt(2)) / 2
    outer, inner = 1 + TOLERATED_SHIFT, 1 - TOLERATED_SHIFT
    points = z * np.array([[-outer], [-inner], [inner], [outer]])
    below = shape.cdf((points - _rest_beside(r) * _SCORES) / r) @ _WEIGHTS
    return not (below[0] <= tail <= below[1] and below[2] <= 1 - tail <= below[3])


def _rest_beside(*scales: float) -> float:
    return math.sqrt(max(1 - sum(scale * scale for scale in scales), 0.0))


def _quantile_shift(shaped: Mapping[Source, float], z: float) -> float:
    """How far the worse end of the interval is from the normal ±z, as a fraction of z.

    By Cornish and Fisher the quantile is z + γ₁(z² - 1)/6 + γ₂(z³ - 3z)/24 + ...
    The γ₁ term widens one end and narrows the other, so at one of them the two sizes add.
    """
    skewness = sum(r**3 * source.distribution.shape[0] for source, r in shaped.items())
    excess = sum(r**4 * source.distribution.shape[1] for source, r in shaped.items())
    return abs(skewness * (z * z - 1) / (6 * z)) + abs(excess * (z * z - 3) / 24)


def _judged(claim: Claim, coverage: Coverage, leaders: Mapping[Source, float]) -> list[Notice]:
    """Nothing where k is right after all, a remark where it is too large, and else a notice."""
    first = claim.first
    p = coverage.p or _probability_meant(coverage.factor(math.inf))
    k = coverage.factor(first.total.dof)
    terms, can_convolve = _terms(first, leaders)
    truth = _truth(terms, p, round(k, _PLACES))
    nearer, further = sorted((-truth.low, truth.high))
    too_short = further > (1 + TOLERATED_SHIFT) * k
    if not too_short and nearer >= (1 - TOLERATED_SHIFT) * k:
        return []
    if too_short and not _shapes_reach_further(terms, p):
        return []

    names = inputs_with(first, leaders)
    cause = phrase(
        "The {kinds} part of {names} makes up {share:.0f} % of the variance of '{output}'.",
        kinds=series_of(map(term, dict.fromkeys(source.distribution.name for source in leaders))),
        names=listing(names),
        share=min(100 * sum(r * r for r in leaders.values()), 100),
        output=claim.output,
    )
    remedy = phrase('Use coverage="convolution" or monte_carlo.') if can_convolve else phrase("Use monte_carlo.")
    figures = {"cause": cause, "k": k, "covered": 100 * truth.covered, "level": percent(p)}
    right = (truth.high - truth.low) / 2
    if not too_short:
        return [budgets.K_TOO_LARGE.notice(names, **figures, right=right)]
    if further - right > TOLERATED_SHIFT * right:
        return [budgets.INTERVAL_LEANS.notice(names, **figures, low=truth.low, high=truth.high, remedy=remedy)]
    return [budgets.K_TOO_SMALL.notice(names, **figures, right=right, remedy=remedy)]


def _probability_meant(k: float) -> float:
    """Certificates say of k = 2 that it gives about 95 % (EA-4/02 6.1). Another k is read by the normal law."""
    if k == 2:
        return 0.95
    tail = math.erfc(k / math.sqrt(2))
    return 1 - max(float(f"{tail:.2g}"), _LEAST_TAIL)


def _terms(first: FirstOrder, leaders: Mapping[Source, float]) -> tuple[tuple[Summand, ...], bool]:
    """The output in units of u as a few independent terms, and whether `coverage="convolution"` would take it."""
    try:
        terms = sorted(independent_terms(first.total.loadings), key=lambda term: -abs(term[0]))
        terms, others = terms[:_MOST_CONVOLVED], terms[_MOST_CONVOLVED:]
        rest = math.hypot(*(scale for scale, _ in others))
        can_convolve = True
    except InputError:  # a declared correlation: the leader then stands for all that go with it
        terms = [(r, source.distribution) for source, r in leaders.items()]
        rest = _rest_beside(*leaders.values())
        can_convolve = False
    rounded = [(round(scale, _PLACES), law) for scale, law in (*terms, (rest, NORMAL))]
    return tuple((scale, law) for scale, law in rounded if scale), can_convolve


@lru_cache(maxsize=256)
def _truth(terms: tuple[Summand, ...], p: float, k: float) -> _Truth:
    tail = (1 - p) / 2
    x, below = tabulated_sum(terms, tail)
    low, high = np.interp([tail, 1 - tail], below, x)
    start, end = np.interp([-k, k], x, below)
    return _Truth(float(low), float(high), float(end - start))


def _shapes_reach_further(terms: tuple[Summand, ...], p: float) -> bool:
    """Whether an end lies beyond the normal one even with normal laws in place of the t laws of readings.

    A sum of t laws is wider than the t law at their effective dof. That sets JCGM 101 apart from the GUM in every
    budget with few readings, and is no fault of a dominant source.
    """
    z = t_factor(p, math.inf)
    shapes = tuple((scale, NORMAL if isinstance(law, StudentT) else law) for scale, law in terms)
    truth = _truth(shapes, p, z)
    return max(-truth.low, truth.high) > z


def suspicions(batch: Batch) -> Suspicions:
    """For each shape, the largest share of one source that has it."""
    shares: dict[Hashable, Array] = {}
    for source, r in batch.total.correlations.items():
        if not source.is_normal:
            shape = source.distribution.name
            shares[shape] = np.fmax(shares.get(shape, 0.0), r * r)
    return shares
