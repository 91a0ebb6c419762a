"""The rules that find gross errors, each by a reading's distance from the mean in standard deviations."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.numerics import Array, Mask
from gumsym.phrases import phrase, term
from gumsym.series.laws import FAMILIES
from gumsym.series.sample import Sample

TESTS = ("grubbs", "romanovsky", "laplace", "exponential")  # with a stated chance of taking a clean reading
BOUNDS = ("three-sigma", "kurtosis", "kurtosis-power")

_SIMULATED = 4000  # samples, which place a 5 % point to about 1 %
_LARGEST_SIMULATED = 500  # readings in each; beyond, the limit approaches the law's own quantile

# Errors that mask each other are sought among a tenth of the readings, or among five if that is no more than a third.
_MASKED_SHARE, _MASKED_COUNT = 10, 5
# Rosner's procedure keeps its level from 25 readings. Below, one that hides behind another needs a twentieth of q.
_FEWEST_FOR_ROSNER, _STRICTER = 25, 20
_NEXT_MARK = 1.5  # steps from the mean, within which a reading is on a neighbouring mark

_TINY_VARIANCE = 1e-300  # stands for 0, where the other readings are identical
_TINY_REST = 1e-24  # likewise, as a share of the variance of all


@dataclass(frozen=True, slots=True)
class Suspect:
    """A reading whose `statistic`, its distance from the mean in standard deviations, passes the `limit` of a rule.

    `position` counts from 0.
    """

    position: int
    value: float
    statistic: float
    limit: float
    rule: str

    @property
    def reason(self) -> str:
        return phrase(
            "{rule}: {statistic:.3g} standard deviations from the mean, past the limit of {limit:.3g}",
            rule=term(self.rule),
            statistic=self.statistic,
            limit=self.limit,
        )


class RuleOutcome(NamedTuple):
    """The limit for the whole sample, and the readings that the rule takes, in their order."""

    limit: float
    suspects: tuple[Suspect, ...]


def apply_test(sample: Sample, rule: str, q: float) -> RuleOutcome:
    """Take away the farthest reading again and again, and reject all up to the last that passed its limit (Rosner)."""
    n = len(sample)
    most = max(n // _MASKED_SHARE, min(n // 3, _MASKED_COUNT), 1)
    sizes = np.arange(n, n - most, -1, dtype=float)
    limits = np.full(most, _law_limit(rule, n, q)) if rule in FAMILIES else _grubbs_limits(sizes, q)
    # The limits that a reading must pass to take with it those before it that did not pass their own.
    unmasking = limits if n >= _FEWEST_FOR_ROSNER else np.maximum(limits, _grubbs_limits(sizes, q / _STRICTER))
    positions, statistics = _farthest(sample, most)
    passed = statistics > limits[: len(statistics)]
    positions = positions[: _how_many_to_reject(passed, statistics > unmasking[: len(statistics)])]
    if not passed[: len(positions)].all():  # hidden by their like: measure them against those that stay
        statistics = np.where(passed[: len(positions)], statistics[: len(positions)], _from_rest(sample, positions))
    scales = np.sqrt(sizes / (sizes - 1)) if rule == "romanovsky" else np.ones(most)  # its s has the divisor n
    suspects = [
        Suspect(position, float(sample.data.values[position]), float(statistic * scale), float(limit * scale), rule)
        for position, statistic, limit, scale in zip(positions, statistics, limits, scales)
    ]
    suspects.sort(key=lambda suspect: suspect.position)
    return RuleOutcome(float(limits[0] * scales[0]), tuple(suspects))


def _how_many_to_reject(passed: Mask, unmasks: Mask) -> int:
    """All that pass their limits from the first on, and all up to the last that unmasks those before it."""
    in_a_row = len(passed) if passed.all() else int(passed.argmin())
    up_to_last = int(np.flatnonzero(unmasks)[-1]) + 1 if unmasks.any() else 0
    return max(in_a_row, up_to_last)


def _grubbs_limits(sizes: Array, q: float) -> Array:
    """The two-sided limit for samples of each size: (n - 1)/√n·√(t²/(n - 2 + t²)), with t at q/2n."""
    t = special.stdtrit(sizes - 2, q / (2 * sizes))
    return np.asarray((sizes - 1) / np.sqrt(sizes * (1 + (sizes - 2) / t**2)))


@lru_cache(maxsize=64)
def _law_limit(name: str, n: int, q: float) -> float:
    """The q point of the largest |x - mean|/s: simulated, and for a large n by its approach to the law's quantile."""
    family, size = FAMILIES[name], min(n, _LARGEST_SIMULATED)
    x = family.draw(np.random.default_rng(0), (_SIMULATED, size))
    largest = np.abs(x - x.mean(axis=1, keepdims=True)).max(axis=1) / x.std(axis=1, ddof=1)
    tails = 1 if family.skewness else 2

    def with_known_parameters(readings: int) -> float:
        return float(family.law.isf(-math.log1p(-q) / readings / tails, *family.place(0.0)))

    from_estimation = float(np.quantile(largest, 1 - q)) - with_known_parameters(size)
    return with_known_parameters(n) + from_estimation * math.sqrt(size / n)


def _farthest(sample: Sample, most: int) -> tuple[list[int], Array]:
    """The readings in the order of their removal, each with its distance from the mean of those left with it."""
    order = np.argsort(sample.data.offsets, kind="stable")
    ordered = sample.data.offsets[order]
    x = (ordered - ordered[len(ordered) // 2]) / sample.data.sd
    sums, squares = _outward_sums(x), _outward_sums(x * x)
    low, high = 0, len(x) - 1
    positions: list[int] = []
    statistics: list[float] = []
    while len(positions) < most and x[high] > x[low]:
        n = high - low + 1
        mean = (sums[low] + sums[high]) / n
        sd = math.sqrt(max((squares[low] + squares[high] - n * mean * mean) / (n - 1), _TINY_VARIANCE))
        end = high if x[high] - mean >= mean - x[low] else low
        distance = abs(x[end] - mean)
        if sd < sample.step and distance < _NEXT_MARK * sample.step:  # on a coarse scale that is no gross error
            break
        positions.append(int(order[end]))
        statistics.append(distance / sd)
        low, high = (low, high - 1) if end == high else (low + 1, high)
    return positions, np.array(statistics)


def _outward_sums(terms: Array) -> Array:
    """From the middle to each place, so that a huge error does not swallow the digits of the others."""
    middle = len(terms) // 2
    return np.concatenate([np.cumsum(terms[middle::-1])[::-1], np.cumsum(terms[middle + 1 :])])


def _from_rest(sample: Sample, positions: list[int]) -> Array:
    """The distances of these readings from the mean of all others, in the standard deviation of those."""
    rest = sample.data.select(np.delete(np.arange(len(sample)), positions))
    gaps = np.abs(sample.data.offsets[positions] - rest.mean_offset)
    return np.asarray(gaps / rest.sd) if rest.sd else np.full(len(positions), np.inf)


def apply_bound(sample: Sample, rule: str) -> RuleOutcome:
    """One pass with the textbook's formulas 11 to 13, whose constants these are."""
    n, kurtosis = len(sample), sample.kurtosis
    distances = np.abs(sample.scores)
    if rule == "three-sigma":  # with each suspect left out of the mean and s
        rest = np.sqrt(np.maximum((n - 1 - distances**2 * n / (n - 1)) / (n - 2), _TINY_REST))
        limit, distances = 3.0, distances * n / (n - 1) / rest
    elif rule == "kurtosis":
        limit = 1.55 + 0.8 * math.sqrt(max(kurtosis - 1, 0)) * math.log10(n / 10)
    else:  # the formula ends at the kurtosis of the rectangular law, 1.6 + 0.2
        limit = 1.62 * (3.8 * max(kurtosis - 1.6, 0.2) ** (2 / 3)) ** math.log10(math.log10(n + 1))
    suspects = [
        Suspect(position, float(sample.data.values[position]), float(distances[position]), limit, rule)
        for position in np.flatnonzero(distances > limit).tolist()
    ]
    return RuleOutcome(limit, tuple(suspects))
