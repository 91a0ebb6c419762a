"""Gross errors."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.rounding import percent
from gumsym.display.tables import Cell, Table, number
from gumsym.errors import InputError, check_choice
from gumsym.numerics import Array
from gumsym.series.laws import FAMILIES
from gumsym.series.sample import Sample, read_sample

FEWEST = 3
_TESTS = ("grubbs", "romanovsky", "laplace", "exponential")
RULES = (*_TESTS, "three-sigma", "kurtosis", "kurtosis-power")
_LARGEST_SIMULATED = 500
_FEWEST_FOR_LAPLACE = 50  # fewer normal readings often look as peaked, and their errors would pass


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
        return (
            f"{self.rule}: {self.statistic:.3g} standard deviations from the mean, past the limit of {self.limit:.3g}"
        )


def suspects_table(title: str, suspects: tuple[Suspect, ...]) -> Table:
    rows: list[list[Cell]] = [
        [number(s.position + 1, 17), number(s.value, 17), number(s.statistic, 3), number(s.limit, 3), s.rule]
        for s in suspects
    ]
    return Table([f"{title} reading no.", "Value", "Distance in s", "Limit", "Rule"], rows)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Screening(Record):
    """The readings `rejected` by a `rule`, whose first `limit` is in standard deviations, and those `kept`."""

    rule: str
    limit: float
    q: float | None
    n: int
    rejected: tuple[Suspect, ...]
    _sample: Sample  # of those kept

    @property
    def kept(self) -> Array:
        return self._sample.data.values

    def _findings(self) -> list[Part]:
        level = f" at q = {percent(self.q)} per sample" if self.q else ""
        outcome = f"{len(self.rejected) or 'none'} of {self.n:,} readings rejected"
        return [
            f"Rule: {self.rule}{level}, limit {self.limit:.3g} s; {outcome}.",
            suspects_table("Rejected", self.rejected),
        ]


def outliers(data: Any, *, rule: str | None = None, q: float = 0.05, unit: Any = None) -> Screening:
    """Screen readings for gross errors. The data are not changed.

    "grubbs", "romanovsky", "laplace" and "exponential" take a reading from a clean sample of their law with
    probability `q`. The default is Romanovsky's below 20 readings, and else the one whose law suits the readings.
    "three-sigma", "kurtosis" and "kurtosis-power" make one pass with no such guarantee, and trim clean data.
    """
    return screening_of(read_sample(data, unit, least=FEWEST), rule, probability("q", q))


def screening_of(sample: Sample, rule: str | None = None, q: float = 0.05) -> Screening:
    if rule is None:
        first = screening_of(sample, "romanovsky" if len(sample) < 20 else "grubbs", q)
        heavier = _heavier_law(first._sample) if first.rejected and len(sample) >= 20 else None
        return screening_of(sample, heavier, q) if heavier else first
    check_choice("rule", rule, RULES)
    limit, rejected = _sequential(sample, rule, q) if rule in _TESTS else one_pass(sample, rule)
    kept = np.ones(len(sample), bool)
    kept[[suspect.position for suspect in rejected]] = False
    if kept.sum() < 2:
        raise InputError(
            f"the rule '{rule}' would leave fewer than 2 of these {len(sample)} readings; it is meant for more"
        )
    return Screening(
        rule=rule,
        limit=limit,
        q=q if rule in _TESTS else None,
        n=len(sample),
        rejected=rejected,
        _sample=Sample(sample.data.select(kept)) if rejected else sample,
    )


def _heavier_law(core: Sample) -> str | None:
    """A law with longer tails under which the readings that passed Grubbs's test are likelier than as normal."""
    z = core.z
    if not core.data.sd or core.step > 0.5:
        return None
    spreads = {  # the exponential of each law's entropy, at its most likely parameters
        None: math.sqrt(math.tau * math.e),
        "laplace": 2 * math.e * float(np.abs(z - z[len(z) // 2]).mean()),
        "exponential": math.e * (min(-z[0], z[-1]) + core.step / 2) * (1 + 4 / len(z)),
    }
    if len(z) < _FEWEST_FOR_LAPLACE:
        return "exponential" if spreads["exponential"] < min(spreads[None], spreads["laplace"]) else None
    peaked = core.kurtosis > 3 + math.sqrt(24 / len(z))  # between the two laws, the wider limit is the safe one
    return min(spreads, key=spreads.__getitem__) or ("laplace" if peaked else None)


def _grubbs_limits(sizes: Array, q: float) -> Array:
    t = special.stdtrit(sizes - 2, q / (2 * sizes))
    return np.asarray((sizes - 1) / np.sqrt(sizes * (1 + (sizes - 2) / t**2)))


@lru_cache(maxsize=64)
def _law_limit(name: str, n: int, q: float) -> float:
    """The q point of the largest |x - mean|/s: simulated, and for a large n by its approach to the law's quantile."""
    family, size = FAMILIES[name], min(n, _LARGEST_SIMULATED)
    x = family.draw(np.random.default_rng(0), (4000, size))
    simulated = np.quantile(np.abs(x - x.mean(axis=1, keepdims=True)).max(axis=1) / x.std(axis=1, ddof=1), 1 - q)
    tails = 1 if family.skewness else 2
    near, far = (family.law.isf(-math.log1p(-q) / m / tails, *family.place(None)) for m in (size, n))
    return float(far + (simulated - near) * math.sqrt(size / n))


def _sequential(sample: Sample, rule: str, q: float) -> tuple[float, tuple[Suspect, ...]]:
    """Take away the farthest reading again and again, and reject all up to the last that passed its limit (Rosner).

    Below 25 readings, one behind a reading that did not pass needs a twentieth of q, which keeps the level near q.
    """
    n, values = len(sample), sample.data.values
    sizes = np.arange(n, n - max(n // 10, min(n // 3, 5), 1), -1, dtype=float)
    limits = np.full(len(sizes), _law_limit(rule, n, q)) if rule in FAMILIES else _grubbs_limits(sizes, q)
    positions, statistics = _farthest(sample, len(sizes))
    passed = statistics > limits[: len(statistics)]
    clear = passed if n >= 25 else statistics > np.maximum(limits, _grubbs_limits(sizes, q / 20))[: len(statistics)]
    count = max(int(np.argmin([*passed, False])), int(np.flatnonzero([True, *clear])[-1]))
    scale = np.sqrt(sizes / (sizes - 1)) if rule == "romanovsky" else np.ones(len(sizes))  # its s has the divisor n
    if len(masked := np.flatnonzero(~passed[:count])):  # hidden by their like: measure them against those that stay
        rest = sample.data.select(np.delete(np.arange(n), positions[:count]))
        gaps = np.abs(sample.data.offsets[np.array(positions)[masked]] - rest.mean_offset)
        statistics[masked] = gaps / rest.sd if rest.sd else np.inf
    found = zip(positions[:count], (statistics * scale[: len(statistics)]).tolist(), (limits * scale).tolist())
    suspects = (Suspect(at, float(values[at]), statistic, limit, rule) for at, statistic, limit in found)
    return float(limits[0] * scale[0]), tuple(sorted(suspects, key=lambda suspect: suspect.position))


def _farthest(sample: Sample, most: int) -> tuple[list[int], Array]:
    """The readings in the order of their removal, each with its distance from the mean of those left with it."""
    order, middle = np.argsort(sample.data.offsets, kind="stable"), len(sample) // 2
    x, step = (sample.data.offsets[order] - sample.data.offsets[order[middle]]) / sample.data.sd, sample.step
    # Sums run outwards from the middle, so that a huge error does not swallow the digits of the others.
    sums, squares = (np.concatenate([np.cumsum(t[middle::-1])[::-1], np.cumsum(t[middle + 1 :])]) for t in (x, x * x))
    low, high, positions, statistics = 0, len(x) - 1, list[int](), list[float]()
    while len(positions) < most and x[high] > x[low]:
        n = high - low + 1
        mean = (sums[low] + sums[high]) / n
        sd = math.sqrt(max((squares[low] + squares[high] - n * mean * mean) / (n - 1), 1e-300))
        end, inner = (high, high - 1) if x[high] - mean >= mean - x[low] else (low, low + 1)
        if sd < step and abs(x[end] - mean) < 1.5 * step:  # the next mark of a coarse scale is no gross error
            break
        positions.append(int(order[end]))
        statistics.append(abs(x[end] - mean) / sd)
        low, high = (low, inner) if end == high else (inner, high)
    return positions, np.array(statistics)


def one_pass(sample: Sample, rule: str) -> tuple[float, tuple[Suspect, ...]]:
    n, kurtosis = len(sample), sample.kurtosis
    distances = np.abs(sample.scores)
    if rule == "three-sigma":  # with each suspect left out of the mean and s
        rest = np.sqrt(np.maximum((n - 1 - distances**2 * n / (n - 1)) / (n - 2), 1e-24))
        limit, distances = 3.0, distances * n / (n - 1) / rest
    elif rule == "kurtosis":
        limit = 1.55 + 0.8 * math.sqrt(max(kurtosis - 1, 0)) * math.log10(n / 10)
    else:
        limit = 1.62 * (3.8 * max(kurtosis - 1.6, 0.2) ** (2 / 3)) ** math.log10(math.log10(n + 1))
    positions = np.flatnonzero(distances > limit).tolist()
    return limit, tuple(
        Suspect(at, float(sample.data.values[at]), float(distances[at]), limit, rule) for at in positions
    )
