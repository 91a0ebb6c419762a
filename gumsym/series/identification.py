"""The choice of a law: shortlisted by the shape coefficients, then confirmed by tests."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.tables import Table
from gumsym.errors import InputError
from gumsym.notices import Notice, issue
from gumsym.notices.readings import NEAREST_LAW_REJECTED, NO_LAW, TWO_MODES
from gumsym.phrases import joined, phrase, separated, term
from gumsym.series import chi_squared
from gumsym.series.goodness import HEADERS, FitTest, distance_tests
from gumsym.series.laws import FAMILIES, Law
from gumsym.series.modes import CERTAIN_VALLEY, LIKELY_VALLEY, valley_depth
from gumsym.series.normality import SIZES, CompositeTest, composite_of
from gumsym.series.sample import Sample, read_sample

FEWEST = 16  # readings, below which GOST 8.207 tests no law

# Distances from a law's shape coefficients, in their standard deviations. Within the first a law is tested; within
# the second it is kept though its tests fail narrowly; within the third the normal law is preferred to its neighbours.
_SHORTLISTED, _PLAUSIBLE, _USUAL = 4.0, 3.0, 2.5
_REFUTED = 0.002  # a p-value below which a law is not even the nearest
_NOTICED = 1 / 5  # of q: tests at q fail on 5 % of clean samples, which is too often for a notice
_TRAPEZOID_KURTOSIS = 2.5  # a triangle has 2.4, and every other trapezoid less
_END_CLASSES = 8  # into which the range is cut, to see whether the outermost are the fullest

LawTests = tuple[FitTest | CompositeTest, ...]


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
    tests: dict[str, LawTests]
    notices: tuple[Notice, ...]

    def _findings(self) -> list[Part]:
        shown = dict.fromkeys(name for name in (self.name, "normal") if name in self.tests)
        table = Table(HEADERS, [test._line() for name in shown for test in self.tests[name]])
        chosen = phrase("Law: {law}.", law=self.law._summary() if self.law else term(self.name))
        tried = phrase("Laws tried: {laws}.", laws=separated(map(term, self.tests)))
        return [joined([chosen, tried], "\n"), table]

    def _working(self) -> list[Part]:
        """Pearson's table for the law that was chosen, or else for the normal law."""
        tests = self.tests.get(self.name, self.tests["normal"])
        return [part for test in tests if isinstance(test, FitTest) for part in test._working()]


def identify(
    data: object, *, q: float = 0.05, unit: object = None, counts: object = None, resolution: object = None
) -> Identification:
    """The law of at least 16 readings, with tests at the significance level `q`.

    Tried are normal, rectangular, triangular, arcsine, Laplace and exponential; then trapezoidal and exp(-|x/X₀|^α).
    """
    found = identification_of(read_sample(data, unit, counts, resolution, least=FEWEST), probability("q", q))
    issue(found.notices)
    return found


def has_two_modes(sample: Sample) -> bool:
    """The verdict of `identification_of`, without its tests where there is no valley for them to explain."""
    return valley_depth(sample) > LIKELY_VALLEY and identification_of(sample).bimodal


def identification_of(sample: Sample, q: float = 0.05) -> Identification:
    """A simple law that is confirmed, else one that is merely not refuted, else one with a free shape, else none."""
    shortlist = _shortlist(sample)
    tests = {name: _tests(sample, name, q) for name in dict.fromkeys(["normal", *shortlist])}
    fitting = [name for name in shortlist if _confirmed(tests[name])]
    least_valley = CERTAIN_VALLEY if fitting else LIKELY_VALLEY
    if "arcsine" not in fitting and valley_depth(sample) > least_valley:  # the arcsine law has a valley of its own
        return _without_law(sample, "bimodal", tests, TWO_MODES.notice())
    if not fitting:
        # A free shape must earn its place: by chance alone the true simple law fails its tests now and then.
        plausible = [name for name in shortlist if _remoteness(sample, name) <= _PLAUSIBLE]
        fitting = _not_refuted(plausible, tests)
    if not fitting:
        free = ["trapezoidal", "exponential-power"] if sample.kurtosis < _TRAPEZOID_KURTOSIS else ["exponential-power"]
        tests |= {name: _tests(sample, name, q) for name in free}
        fitting = _not_refuted(free, tests)
    if not fitting:
        return _without_law(sample, "unknown", tests, NO_LAW.notice())
    name = _best(sample, fitting, tests)
    confirmed, omega = _confirmed(tests[name]), _omega(tests[name])
    doubts = [] if confirmed or omega.p_value > _NOTICED * q else [NEAREST_LAW_REJECTED.notice(law=term(name))]
    return Identification(
        name=name,
        confirmed=confirmed,
        bimodal=False,
        normal=confirmed and name == "normal",
        law=omega.law,
        tests=tests,
        notices=(*sample.data.notices, *doubts),
    )


def _without_law(sample: Sample, name: str, tests: dict[str, LawTests], doubt: Notice) -> Identification:
    notices = (*sample.data.notices, doubt)
    return Identification(
        name=name, confirmed=False, bimodal=name == "bimodal", normal=False, law=None, tests=tests, notices=notices
    )


def _shortlist(sample: Sample) -> list[str]:
    simple = [name for name, family in FAMILIES.items() if not family.shapes]
    near = [name for name in simple if _remoteness(sample, name) <= _SHORTLISTED]
    return [name for name in near if name != "arcsine" or _peaks_at_ends(sample)]


def _best(sample: Sample, fitting: list[str], tests: dict[str, LawTests]) -> str:
    """A small sample fits several laws, and the nearest of them is then a matter of chance: prefer the usual one."""
    if "normal" in fitting and (len(sample) < chi_squared.FEWEST or _remoteness(sample, "normal") <= _USUAL):
        return "normal"
    return min(fitting, key=lambda name: _omega(tests[name]).statistic)


def _remoteness(sample: Sample, name: str) -> float:
    """How far the sample's shape coefficients are from a law's, in their own standard deviations."""
    family = FAMILIES[name]
    in_skewness = abs(abs(sample.skewness) - family.skewness)
    from_rounding = sample.step**2 / 12  # which changes the kurtosis
    in_kurtosis = abs(sample.kurtosis**-0.5 - family.counter_kurtosis) - from_rounding
    return math.sqrt(len(sample)) * max(in_skewness / family.scatter[0], float(in_kurtosis) / family.scatter[1])


def _tests(sample: Sample, name: str, q: float) -> LawTests:
    tests: list[FitTest | CompositeTest] = [*distance_tests(sample, name, q)]
    if len(sample) >= chi_squared.FEWEST:
        with suppress(InputError):  # too few marks on the scale
            tests.append(chi_squared.pearson_of(sample, name, q))
    elif name == "normal" and len(sample) in SIZES:
        tests.append(composite_of(sample))
    return tuple(tests)


def _omega(tests: LawTests) -> FitTest:
    assert isinstance(tests[1], FitTest)
    return tests[1]


def _confirmed(tests: LawTests) -> bool:
    return sum(test.accepted for test in tests) >= 2


def _not_refuted(names: list[str], tests: dict[str, LawTests]) -> list[str]:
    return [name for name in names if _omega(tests[name]).p_value > _REFUTED]


def _peaks_at_ends(sample: Sample) -> bool:
    """What tells the arcsine law from two modes with tails of their own."""
    counts, _ = np.histogram(sample.z, _END_CLASSES)
    return bool(counts[0] + counts[-1] >= counts[1] + counts[-2])
