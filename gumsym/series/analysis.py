"""All the steps in order, from readings to a result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gumsym.arguments import probability, text
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, percent, spaced
from gumsym.display.tables import degrees
from gumsym.inputs.type_a import mean_of, wrap_notices
from gumsym.inputs.type_b import rectangular
from gumsym.notices import Notice, issue
from gumsym.numerics import Array
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.quantity import Quantity, spacing_notice
from gumsym.series import gross_errors as screening
from gumsym.series import identification, independence
from gumsym.series.bounds import ErrorBounds, bounds_of, read_limits
from gumsym.series.description import Description, description_of
from gumsym.series.goodness import FEWEST_FOR_PEARSON
from gumsym.series.gross_errors import Screening, Suspect, suspects_table
from gumsym.series.histograms import Histogram, histogram_of
from gumsym.series.identification import Identification
from gumsym.series.laws import FAMILIES
from gumsym.series.sample import Sample, read_sample

_MOST_FLAGS_SHOWN = 20
_COARSEST = 1.9  # step in standard deviations, at which any law fits


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Analysis(Record):
    """Every step's result, for the readings that were kept. A step that was `skipped` is None, with the reason.

    `flagged` readings are kept: the three-sigma or the kurtosis rule would take them, but those trim clean data.
    `quantity` is the mean with the systematic bounds as rectangular effects, and `u`, `dof`, `k` and `U` are its own.
    """

    n: int
    mean: float
    u: float
    dof: float
    k: float
    U: float
    p: float
    unit: str | None
    description: Description
    screening: Screening | None
    flagged: tuple[Suspect, ...]
    histogram: Histogram | None
    identification: Identification | None
    bounds: ErrorBounds
    skipped: dict[str, str]
    quantity: Quantity
    notices: tuple[Notice, ...]
    _readings: Array  # all of them

    @property
    def rejected(self) -> tuple[Suspect, ...]:
        return self.screening.rejected if self.screening else ()

    def statement(self, *, digits: int = 2, rounding: str = "half-up", decimal: str = ".") -> str:
        """x̄ ± Δ, P as GOST 8.207 has it."""
        style = Style(digits, rounding, decimal=decimal)
        return style.joined(style.state(self.mean, self.bounds.total, self.unit), style.marked(f"P = {self.p:g}"))

    def _statements(self) -> str:
        style, name = Style(), self.quantity.label or "x"
        gum = f"{style.state(self.mean, self.U, self.unit)}, k = {self.k:.2f}, p = {percent(self.p)}"
        standard = f"u = {style.uncertainty(self.u)}{spaced(self.unit)}, dof = {degrees(self.dof)}"
        return f"GOST 8.207: {name} = {self.statement()}\nGUM: {name} = {gum}; {standard}"

    def _steps(self) -> dict[str, list[Part]]:
        gross = self.screening._findings() if self.screening else []
        if self.flagged:
            shown = sorted(self.flagged, key=lambda suspect: -suspect.statistic)[:_MOST_FLAGS_SHOWN]
            more = f" The farthest {len(shown)} are listed." if len(shown) < len(self.flagged) else ""
            gross += [
                f"Kept, but flagged by a stricter rule: {len(self.flagged):,}.{more}",
                suspects_table("Flagged", tuple(shown)),
            ]
        skipped = "\n".join(f"{step}: {reason}." for step, reason in self.skipped.items())
        return {
            "Gross errors": gross,
            "Point estimates": self.description._findings(),
            "Histogram": self.histogram._findings() if self.histogram else [],
            "Distribution law": self.identification._findings() if self.identification else [],
            "Error bounds": self.bounds._findings(),
            "Not done": [skipped],
        }

    def _findings(self) -> list[Part]:
        steps = [part for title, parts in self._steps().items() if title != "Histogram" for part in parts]
        return [*steps, self._statements()]


def analyse(
    data: Any,
    *,
    systematic: Any = (),
    p: float = 0.95,
    rule: str | None = None,
    unit: Any = None,
    label: str | None = None,
    note: str | None = None,
) -> Analysis:
    """Screen readings, find their law, and bound the error of their mean, by the rules that suit them.

    `systematic` are the bounds Θᵢ, as a sequence or by label. `rule` is that of `outliers`, or "none" to keep all.
    """
    whole, p = read_sample(data, unit, varied=False), probability("p", p)
    limits, skipped = read_limits(systematic, whole.data.unit), dict[str, str]()

    def possible(step: str, sample: Sample, fewest: int) -> bool:
        if not sample.data.sd:
            skipped[step] = "the readings are identical"
        elif len(sample) < fewest:
            skipped[step] = f"needs {fewest} readings, and there are {len(sample)}"
        return step not in skipped

    screened = law = None
    if not (isinstance(rule, str) and rule == "none") and possible("Screening", whole, screening.FEWEST):
        screened = screening.screening_of(whole, rule)
    sample = screened._sample if screened else whole
    n, description = len(sample), description_of(sample)
    turned = wrap_notices(np.ptp(whole.data.offsets), whole.data.unit)  # before the far side is rejected
    notices = [*dict.fromkeys([*turned, *description.notices]), *_rejection_notices(screened)]
    if possible("Test for drift", sample, independence.FEWEST):
        notices += independence.dependence_notices(sample)
    if sample.step > _COARSEST:
        skipped["Choice of the law"] = "the readings take too few different values"
    if possible("Choice of the law", sample, identification.FEWEST):
        law = identification.identification_of(sample)
        notices += law.notices
        notices += _tail_notices(whole, screened, law) if screened and rule is None else []
        possible("Pearson's test", sample, FEWEST_FOR_PEARSON)
    notices += spacing_notice(description.mean, description.sd_mean, "the mean")
    lasting = tuple(notice for notice in notices if notice.code != "poor-fit" or n < 30)  # a mean of many is normal
    quantity = replace(mean_of(sample.data), label=text("label", label), note=text("note", note), notices=lasting)
    if any(limits.values()):
        quantity = quantity.plus(*(rectangular(0, limit, label=name) for name, limit in limits.items()))
    issue(notices)
    k = t_factor(p, quantity.dof)
    return Analysis(
        n=n,
        mean=description.mean,
        u=quantity.u,
        dof=quantity.dof,
        k=k,
        U=k * quantity.u,
        p=p,
        unit=quantity.unit,
        description=description,
        screening=screened,
        flagged=_flagged(whole, screened, law),
        histogram=histogram_of(sample) if possible("Histogram", sample, 10) else None,
        identification=law,
        bounds=bounds_of(sample.data.sd / math.sqrt(n), n, limits.values(), p, quantity.unit),
        skipped=skipped,
        quantity=quantity,
        notices=tuple(notices),
        _readings=whole.data.values,
    )


def _rejection_notices(screened: Screening | None) -> list[Notice]:
    if not screened or not (rejected := screened.rejected):
        return []
    message = (
        f"{len(rejected):,} of {screened.n:,} readings were left out as gross errors by the rule '{screened.rule}': "
        f'{_listed(rejected)}. Check that they are errors; rule="none" keeps them.'
    )
    return [Notice("rejected-readings", message)]


def _tail_notices(whole: Sample, screened: Screening, law: Identification) -> list[Notice]:
    """Readings that only the limit of a long-tailed law lets pass, where that law was then not found."""
    if screened.rule not in FAMILIES or law.name not in ("normal", "unknown"):
        return []
    gone = {suspect.position for suspect in screened.rejected}
    if not (kept := [s for s in screening.screening_of(whole, "grubbs").rejected if s.position not in gone]):
        return []
    message = (
        f"Kept, since the readings may have long tails, but too far out for a normal law: {_listed(kept)}. "
        'Check them; rule="grubbs" rejects them.'
    )
    return [Notice("suspect-readings", message)]


def _listed(suspects: Sequence[Suspect]) -> str:
    shown = [f"no. {suspect.position + 1} ({figure(suspect.value, 17)})" for suspect in suspects[:8]]
    return ", ".join([*shown, "..."] if len(suspects) > len(shown) else shown)


def _flagged(whole: Sample, screened: Screening | None, law: Identification | None) -> tuple[Suspect, ...]:
    """Three sigma for normal readings and the kurtosis rule for others, on the readings that were kept."""
    if not screened or not law or len(screened._sample) < 20:
        return ()
    gone = {suspect.position for suspect in screened.rejected}
    positions = [at for at in range(len(whole)) if at not in gone] if gone else range(len(whole))
    _, suspects = screening.one_pass(screened._sample, "three-sigma" if law.name == "normal" else "kurtosis")
    return tuple(replace(suspect, position=positions[suspect.position]) for suspect in suspects)
