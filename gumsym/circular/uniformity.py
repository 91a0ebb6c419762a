"""Tests against the uniform law: Rayleigh's, Kuiper's and Watson's (Fisher, Statistical Analysis of Circular Data)."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.circular.sample import AngleSample
from gumsym.inputs.scale_marks import find_marks
from gumsym.numerics import Array
from gumsym.series.edf_statistics import SIMULATED
from gumsym.series.goodness import simulated_p

SOUND_PLACES = 9  # of a phase; beyond them, equal angles may differ by the rounding of their conversion
# V is of the size 1/√n, so marks finer than a turn over 50√n add too little to it to matter.
_FINE_MARKS, _MOST_MARKS = 50, 4000
# Below this V*, Kuiper's p is 1 to eleven digits, while its series needs ever more terms. Above, 50 are plenty.
_LEAST_KUIPER, _KUIPER_TERMS = 0.4, 50


class UniformityTest(NamedTuple):
    statistic: float
    modified: float  # by Stephens, so that its distribution does not depend on n
    p: float


def rayleigh(sample: AngleSample) -> UniformityTest:
    """Z = nR², with Zar's approximation to its p-value, which never goes negative."""
    n, resultant = sample.effective_size, sample.resultant
    one_less_square = sample.variance * (1 + resultant)  # 1 - R²
    p = math.exp(math.sqrt(1 + 4 * n + 4 * n * n * one_less_square) - 1 - 2 * n)
    return UniformityTest(n * resultant**2, n * resultant**2, p)


def kuiper_and_watson(sample: AngleSample) -> tuple[UniformityTest, UniformityTest]:
    """Grouping alone makes both statistics large, so grouped readings are compared with samples grouped alike."""
    n, order = sample.effective_size, np.argsort(sample.deviations)
    shares = np.full(len(sample), 1 / len(sample)) if sample.weights is None else sample.weights[order] / len(sample)
    v, u2 = map(float, _statistics(sample.deviations[order] / math.tau, shares, n))
    v_modified = v * (math.sqrt(n) + 0.155 + 0.24 / math.sqrt(n))
    u2_modified = (u2 - 0.1 / n + 0.1 / n**2) * (1 + 0.8 / n)
    sectors = _sectors(sample.deviations)
    if sectors:
        other_v, other_u2 = _of_uniform_samples(n, sectors)
        kuiper_p, watson_p = simulated_p(v, other_v), simulated_p(u2, other_u2)
    else:
        kuiper_p = _kuiper_p(v_modified)
        watson_p = float(special.kolmogorov(math.pi * math.sqrt(max(u2_modified, 0))))
    return UniformityTest(v, v_modified, kuiper_p), UniformityTest(u2, u2_modified, watson_p)


@lru_cache(maxsize=16)
def _of_uniform_samples(n: float, sectors: int) -> tuple[Array, Array]:
    """The two statistics of simulated samples of this size, grouped in so many sectors."""
    counts = np.random.default_rng(0).multinomial(round(n), np.full(sectors, 1 / sectors), SIMULATED)
    return _statistics(np.arange(sectors) / sectors, counts / round(n), n)


def _statistics(places: Array, shares: Array, n: float) -> tuple[Array, Array]:
    """V and U², where each row of `shares` lies at these fractions of a turn, in rising order.

    At each place the gap between the uniform and the observed distribution function falls by the share there.
    V is the range of that gap, and U² is n times its variance.
    """
    after = places - np.cumsum(shares, axis=-1)
    middle = after + shares / 2
    spread = (middle - np.sum(shares * middle, axis=-1, keepdims=True)) ** 2 + shares**2 / 12
    return (after + shares).max(axis=-1) - after.min(axis=-1), n * np.sum(shares * spread, axis=-1)


def _kuiper_p(modified: float) -> float:
    if modified < _LEAST_KUIPER:
        return 1.0
    squares = (np.arange(1, _KUIPER_TERMS) * modified) ** 2
    return float(np.clip(2 * np.sum((4 * squares - 1) * np.exp(-2 * squares)), 0, 1))


def _sectors(phases: Array) -> int:
    """How many marks go round the circle; 0 if there are none, or too many to matter."""
    marks = find_marks(np.round(phases, SOUND_PLACES))
    count = round(math.tau / marks.step) if marks else 0
    return count if 2 < count <= min(_FINE_MARKS * math.sqrt(len(phases)), _MOST_MARKS) else 0
