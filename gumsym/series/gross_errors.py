"""Screening for gross errors: the choice of a rule, and its result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.rounding import ALL_DIGITS, percent
from gumsym.display.tables import Cell, Table, number
from gumsym.errors import check_choice
from gumsym.inputs.notation import Notation
from gumsym.notices import Notice, issue
from gumsym.numerics import Array, Mask
from gumsym.phrases import phrase, term
from gumsym.series.rejection_rules import BOUNDS, TESTS, Suspect, apply_bound, apply_test
from gumsym.series.sample import Sample, read_sample

FEWEST = 3  # readings, of which one can stand apart
FEWEST_FOR_SHAPE = 20  # readings; below, the textbook asks for Romanovsky's rule whatever the law
_FEWEST_FOR_LAPLACE = 50  # fewer normal readings often look as peaked, and their errors would pass
_COARSEST_FOR_SHAPE = 0.5  # a step, in standard deviations, beyond which the ties at the centre mimic a peak
# The least reading lies inside the start of an exponential law, which flatters it. This many readings' worth of
# likelihood are taken off, so that few normal samples pass for it.
_EXPONENTIAL_HANDICAP = 4


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Screening(Record):
    """The readings `rejected` by a `rule`, whose first `limit` is in standard deviations, and those `kept`."""

    rule: str
    limit: float
    q: float | None
    n: int
    rejected: tuple[Suspect, ...]
    notices: tuple[Notice, ...]
    _sample: Sample  # of those kept

    @property
    def kept(self) -> Array:
        return self._sample.data.values

    def _findings(self) -> list[Part]:
        rule = term(self.rule)
        if self.q:
            rule = phrase("{rule} at q = {q} per sample", rule=rule, q=percent(self.q))
        if self.rejected:
            outcome = phrase("{count} of {n:,} readings rejected", count=len(self.rejected), n=self.n)
        else:
            outcome = phrase("none of {n:,} readings rejected", n=self.n)
        return [
            phrase("Rule: {rule}, limit {limit:.3g} s; {outcome}.", rule=rule, limit=self.limit, outcome=outcome),
            suspects_table(phrase("Rejected reading no."), self.rejected, self._sample.notation),
        ]


def suspects_table(title: str, suspects: Sequence[Suspect], notation: Notation) -> Table:
    rows: list[list[Cell]] = [
        [
            number(suspect.position + 1, ALL_DIGITS),
            notation.reading(suspect.value),
            number(suspect.statistic, 3),
            number(suspect.limit, 3),
            term(suspect.rule),
        ]
        for suspect in suspects
    ]
    return Table([title, phrase("Value"), phrase("Distance in s"), phrase("Limit"), phrase("Rule")], rows)


def outliers(
    data: object,
    *,
    rule: str | None = None,
    q: float = 0.05,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
) -> Screening:
    """Screen readings for gross errors. The data are not changed.

    "grubbs", "romanovsky", "laplace" and "exponential" take a reading from a clean sample of their law with
    probability `q`. The default is Romanovsky's below 20 readings, and else the one whose law suits the readings.
    "three-sigma", "kurtosis" and "kurtosis-power" make one pass with no such guarantee, and trim clean data.
    """
    found = screening_of(read_sample(data, unit, counts, resolution, least=FEWEST), rule, probability("q", q))
    issue(found.notices)
    return found


def screening_of(sample: Sample, rule: str | None = None, q: float = 0.05) -> Screening:
    if rule is None:
        return _by_suitable_rule(sample, q)
    check_choice("rule", rule, (*TESTS, *BOUNDS))
    limit, rejected = apply_test(sample, rule, q) if rule in TESTS else apply_bound(sample, rule)
    return Screening(
        rule=rule,
        limit=limit,
        q=q if rule in TESTS else None,
        n=len(sample),
        rejected=rejected,
        notices=sample.data.notices,
        _sample=sample.select(all_but(rejected, len(sample))) if rejected else sample,
    )


def all_but(suspects: Sequence[Suspect], n: int) -> Mask:
    kept = np.ones(n, bool)
    kept[[suspect.position for suspect in suspects]] = False
    return kept


def beyond_own_tails(sample: Sample, q: float) -> list[int]:
    """The positions that Grubbs's test rejects, and that the shape of the other readings does not explain.

    This is for a notice, where a false alarm costs more than in a choice that is shown with its rule. By Cornish and
    Fisher, a skewness γ₁ and an excess γ₂ move the normal quantile z by γ₁(z² - 1)/6 + γ₂(z³ - 3z)/24. The limit is
    moved so, but only outwards, since a short tail in a small sample is mostly chance.
    """
    screened = screening_of(sample, "grubbs", q)
    core, n = screened._sample, len(sample)
    positions = [suspect.position for suspect in screened.rejected]
    if not positions or not core.data.sd:
        return positions
    scores = (sample.data.offsets[positions] - core.data.mean_offset) / core.data.sd
    tail = q / (2 * n)
    z = -special.ndtri(tail)
    from_skewness = np.maximum(np.sign(scores) * core.skewness, 0) * (z**2 - 1) / 6
    from_excess = max(core.kurtosis - 3, 0) * (z**3 - 3 * z) / 24
    limits = -special.stdtrit(n - 2, tail) + from_skewness + from_excess  # Grubbs's, for a reading that is left out
    return [position for position, beyond in zip(positions, np.abs(scores) > limits) if beyond]


def _by_suitable_rule(sample: Sample, q: float) -> Screening:
    if len(sample) < FEWEST_FOR_SHAPE:
        return screening_of(sample, "romanovsky", q)
    as_normal = screening_of(sample, "grubbs", q)
    heavier = _heavier_law(as_normal._sample) if as_normal.rejected else None
    return screening_of(sample, heavier, q) if heavier else as_normal


def _heavier_law(core: Sample) -> str | None:
    """A law with longer tails under which the readings that passed Grubbs's test are likelier than as normal.

    At its likeliest parameters, a law's likelihood per reading is the inverse of the exponential of its entropy.
    So the law with the least such spread is the likeliest.
    """
    z, n = core.z, len(core)
    if not core.data.sd or core.step > _COARSEST_FOR_SHAPE:
        return None
    normal = math.sqrt(math.tau * math.e)
    laplace = 2 * math.e * float(np.abs(z - z[n // 2]).mean())
    from_start = min(-z[0], z[-1]) + core.step / 2
    exponential = math.e * from_start * (1 + _EXPONENTIAL_HANDICAP / n)
    if exponential < min(normal, laplace):
        return "exponential"
    # Between the two laws, a kurtosis one standard deviation above the normal's makes the wider limit the safe one.
    sd_of_kurtosis = math.sqrt(24 / n)
    peaked = core.kurtosis > 3 + sd_of_kurtosis
    if n >= _FEWEST_FOR_LAPLACE and (laplace < normal or peaked):
        return "laplace"
    return None
