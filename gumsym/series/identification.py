"""The choice of a law: shortlisted by the shape coefficients, then confirmed by tests."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.tables import Table
from gumsym.errors import InputError
from gumsym.notices import Notice, issue
from gumsym.series.goodness import FEWEST_FOR_PEARSON, HEADERS, FitTest, distance_tests, pearson_of
from gumsym.series.laws import FAMILIES, Law
from gumsym.series.normality import SIZES, CompositeTest, composite_of
from gumsym.series.sample import Sample, read_sample

FEWEST = 16
_SHORTLISTED, _DISTINCT = 4.0, 3.0  # standard deviations of a shape coefficient
_REFUTED = 0.002  # a p-value below which a law is not even the nearest

Tests = tuple[FitTest | CompositeTest, ...]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Identification(Record):
    """`name` is that of the `law`, or "bimodal" or "unknown" with no law.

    `tests` has the tests of each law tried. A law is `confirmed` when at least two of its tests accept it.
    """

    name: str
    confirmed: bool
    bimodal: bool
    normal: bool
    law: Law | None
    tests: dict[str, Tests]
    notices: tuple[Notice, ...]

    def _findings(self) -> list[Part]:
        shown = dict.fromkeys(name for name in (self.name, "normal") if name in self.tests)
        table = Table(HEADERS, [test._line() for name in shown for test in self.tests[name]])
        return [f"Law: {self.law or self.name}.\nLaws tried: {', '.join(self.tests)}.", table]


def identify(data: Any, *, q: float = 0.05, unit: Any = None) -> Identification:
    """The law of at least 16 readings, with tests at the significance level `q`.

    Tried are normal, rectangular, triangular, arcsine, Laplace and exponential; then trapezoidal and exp(-|x/X₀|^α).
    """
    found = identification_of(read_sample(data, unit, least=FEWEST), probability("q", q))
    issue(found.notices)
    return found


def identification_of(sample: Sample, q: float = 0.05) -> Identification:
    remoteness = {name: _remoteness(sample, name) for name, family in FAMILIES.items() if not family.shapes}
    shortlist = [name for name, distance in remoteness.items() if distance <= _SHORTLISTED]
    shortlist = [name for name in shortlist if name != "arcsine" or _peaks_at_ends(sample)]
    tests = {name: _tests(sample, name, q) for name in dict.fromkeys(["normal", *shortlist])}
    confirmed = [name for name in shortlist if _confirmed(tests[name])]
    valley = _valley(sample)
    bimodal = "arcsine" not in confirmed and valley > (4.5 if confirmed else 2.5)
    if not confirmed and not bimodal:
        # A free shape must earn its place: by chance alone the true simple law fails its tests now and then.
        confirmed = [
            name for name in shortlist if remoteness[name] <= _DISTINCT and _omega(tests[name]).p_value > _REFUTED
        ]
        if not confirmed:
            free = [
                name for name in ("trapezoidal", "exponential-power") if name != "trapezoidal" or sample.kurtosis < 2.5
            ]
            tests |= {name: _tests(sample, name, q) for name in free}
            confirmed = [name for name in free if _omega(tests[name]).p_value > _REFUTED]
    if bimodal or not confirmed:
        name, law = "bimodal" if bimodal else "unknown", None
    else:
        usual = "normal" in confirmed and (remoteness["normal"] <= 2.5 or len(sample) < FEWEST_FOR_PEARSON)
        name = "normal" if usual else min(confirmed, key=lambda name: _omega(tests[name]).statistic)
        law = _omega(tests[name]).law
    accepted = law is not None and _confirmed(tests[name])
    return Identification(
        name=name,
        confirmed=accepted,
        bimodal=bimodal,
        normal=accepted and name == "normal",
        law=law,
        tests=tests,
        notices=() if accepted or (law and _omega(tests[name]).p_value > q / 5) else (_doubt(name),),
    )


def _remoteness(sample: Sample, name: str) -> float:
    """How far the sample's shape coefficients are from a law's, in their own standard deviations."""
    family, root = FAMILIES[name], math.sqrt(len(sample))
    gaps = abs(sample.skewness) - family.skewness, sample.kurtosis**-0.5 - (family.counter_kurtosis or 0)
    allowances = 0.0, sample.step**2 / 12  # rounding changes the kurtosis
    return float(
        max((abs(gap) - slack) * root / scatter for gap, slack, scatter in zip(gaps, allowances, family.scatter))
    )


def _tests(sample: Sample, name: str, q: float) -> Tests:
    tests: list[FitTest | CompositeTest] = [*distance_tests(sample, name, q)]
    if len(sample) >= FEWEST_FOR_PEARSON:
        with suppress(InputError):  # too few marks on the scale
            tests.append(pearson_of(sample, name, q))
    elif name == "normal" and len(sample) in SIZES:
        tests.append(composite_of(sample))
    return tuple(tests)


def _omega(tests: Tests) -> FitTest:
    assert isinstance(tests[1], FitTest)
    return tests[1]


def _confirmed(tests: Tests) -> bool:
    return sum(test.accepted for test in tests) >= 2


def _peaks_at_ends(sample: Sample) -> bool:
    """What tells the arcsine law from two modes with tails of their own."""
    counts = np.histogram(sample.z, 8)[0]
    return bool(counts[0] + counts[-1] >= counts[1] + counts[-2])


def _valley(sample: Sample) -> float:
    """How significant the deepest valley between two peaks is, in windows of several widths."""
    z, deepest = sample.z, 0.0
    if not sample.step and np.isin(z, z[[0, -1]]).all():  # two values that are no neighbours, and nothing between
        return math.sqrt(min(np.sum(z == z[0]), np.sum(z == z[-1])))
    span = float(np.ptp(np.quantile(z, [0.005, 0.995])))
    starts = np.unique(z[:: max(len(z) // 2000, 1)])
    starts = np.concatenate([starts, starts + sample.step]) - sample.step / 2 if sample.step else starts
    starts.sort()
    for width in span / np.array([3, 5, 8, 14]):
        width = sample.step * math.ceil(width / sample.step) if sample.step else width
        held = np.searchsorted(z, starts + width) - np.searchsorted(z, starts, "right")
        peaks = np.minimum(np.maximum.accumulate(held), np.maximum.accumulate(held[::-1])[::-1])
        clear = held < 0.7 * peaks
        deepest = max(deepest, float(((peaks - held)[clear] / np.sqrt(peaks + held)[clear]).max(initial=0)))
    return deepest


def _doubt(name: str) -> Notice:
    if name == "bimodal":
        message = "The readings have two modes, so their mean may describe neither. Find two conditions, and part them."
        return Notice("bimodal", message)
    nearest = (
        "No law fits the readings" if name == "unknown" else f"The {name} law is the nearest, but its tests reject it"
    )
    return Notice(
        "poor-fit", f"{nearest}. Look at the histogram; with few readings, the t interval may then be inexact."
    )
