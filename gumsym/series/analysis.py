"""`analyse`: all the steps in order, from readings to a result."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gumsym.arguments import probability, text
from gumsym.errors import InputError, flag
from gumsym.inputs import type_b
from gumsym.inputs.type_a import mean_of, wrap_notices
from gumsym.notices import Notice, issue
from gumsym.notices.inputs import IDENTICAL_READINGS
from gumsym.notices.readings import KEPT_AS_TAILS, LEFT_OUT, POOR_FIT
from gumsym.phrases import phrase, term
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.spacing import spacing_notice
from gumsym.series import chi_squared, gross_errors, identification, independence
from gumsym.series.analysis_result import Analysis
from gumsym.series.bounds import bounds_of, limits_in, read_effects
from gumsym.series.description import description_of
from gumsym.series.gross_errors import Screening, all_but, screening_of
from gumsym.series.histograms import histogram_of
from gumsym.series.identification import Identification
from gumsym.series.laws import FAMILIES
from gumsym.series.rejection_rules import Suspect, apply_bound
from gumsym.series.sample import COARSEST, Sample, read_sample

_FEWEST_FOR_HISTOGRAM = 10
_MEAN_IS_NORMAL = 30  # readings, from which the law of the readings hardly matters to the interval of their mean

_SCREENING, _DRIFT, _LAW = phrase("Screening"), phrase("Test for drift"), phrase("Choice of the law")
_PEARSON, _HISTOGRAM = phrase("Pearson's test"), phrase("Histogram")


class _SkippedSteps(dict[str, str]):
    """The steps that were not done, each with its reason."""

    def allow(self, step: str, sample: Sample, fewest: int) -> bool:
        """Whether a step can be done; if not, the reason is kept."""
        if not sample.data.sd:
            self[step] = phrase("the readings are identical")
        elif len(sample) < fewest:
            self[step] = phrase("needs {fewest} readings, and there are {n}", fewest=fewest, n=len(sample))
        return step not in self


def analyse(
    data: object,
    *,
    systematic: object = (),
    p: float = 0.95,
    rule: str | None = None,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
    autocorrelated: bool = False,
    label: str | None = None,
    note: str | None = None,
) -> Analysis:
    """Screen readings, find their law, and bound the error of their mean, by the rules that suit them.

    `systematic` are the bounds Θᵢ, as a sequence or by label: numbers, text such as "2 mV" or "0.05 %", or quantities
    of the value 0. `rule` is that of `outliers`, or "none" to keep all. `counts` says how often each value occurs.
    A `resolution` is one more bound where the readings scatter by less than half of it. `autocorrelated` is as in
    `readings`.
    """
    whole = read_sample(data, unit, counts, resolution, varied=False)
    p, autocorrelated = probability("p", p), flag("autocorrelated", autocorrelated)
    if autocorrelated and whole.grouped:
        raise InputError("readings with counts have no order, so they cannot be autocorrelated")
    effects = read_effects(systematic, whole.data.unit)
    skipped = _SkippedSteps()

    keep_all = isinstance(rule, str) and rule == "none"
    screened = None
    if not keep_all and skipped.allow(_SCREENING, whole, gross_errors.FEWEST):
        screened = screening_of(whole, rule)
    sample = screened._sample if screened else whole
    description = description_of(sample)
    notices = wrap_notices(np.ptp(whole.data.offsets), whole.data.unit)  # before the far side is rejected
    notices += [*description.notices, *_rejection_notices(whole, screened)]
    notices += _dependence_notices(sample, autocorrelated, skipped)
    law = _identified(sample, autocorrelated, skipped)
    if law:
        notices += law.notices
    if law and screened and rule is None:
        notices += _tail_notices(whole, screened, law)

    mean = mean_of(sample.data, autocorrelated=autocorrelated)
    notices += [*mean.notices, *spacing_notice(mean.value, mean.u, phrase("the mean"))]
    if sample.resolution and is_hidden(sample.resolution, sample.data.sd):
        effects.append(quantisation(sample.resolution))
        notices = [notice for notice in notices if notice.code != IDENTICAL_READINGS.name]
    notices = list(dict.fromkeys(notices))
    mean = revised(mean, label=text("label", label), note=text("note", note), notices=_lasting(notices, len(sample)))
    quantity = mean.plus(*effects) if effects else mean
    if not any(limits_in(quantity)):
        quantity = mean
    bounds = bounds_of(mean.u, mean.dof, limits_in(quantity), p, sample.notation)
    notices += bounds.notices

    issue(notices)
    k = t_factor(p, quantity.dof)
    return Analysis(
        n=len(sample),
        mean=description.mean,
        u=quantity.u,
        dof=quantity.dof,
        k=k,
        U=k * quantity.u,
        p=p,
        unit=quantity.unit,
        description=description,
        screening=screened,
        flagged=_flagged(screened, law),
        histogram=histogram_of(sample) if skipped.allow(_HISTOGRAM, sample, _FEWEST_FOR_HISTOGRAM) else None,
        identification=law,
        bounds=bounds,
        skipped=dict(skipped),
        quantity=quantity,
        notices=tuple(notices),
        _readings=whole.data.values,
    )


def is_hidden(step: float, sd: float) -> bool:
    """Whether readings scatter too little to show the rounding to their step.

    From half a step on, the scatter holds the rounding already, and adding it again would double a long series' u.
    """
    return sd < step / 2


def quantisation(step: float) -> Quantity:
    return type_b.resolution(0, step, label=phrase("quantisation"))


def _dependence_notices(sample: Sample, autocorrelated: bool, skipped: _SkippedSteps) -> list[Notice]:
    if sample.grouped:
        skipped[_DRIFT] = phrase("readings with counts have no order")
    elif autocorrelated:
        skipped[_DRIFT] = phrase("the readings are taken as correlated")
    return independence.dependence_notices(sample) if skipped.allow(_DRIFT, sample, independence.FEWEST) else []


def _identified(sample: Sample, autocorrelated: bool, skipped: _SkippedSteps) -> Identification | None:
    if sample.step > COARSEST:
        skipped[_LAW] = phrase("the readings take too few different values")
    elif autocorrelated:
        skipped[_LAW] = phrase("its tests need independent readings")
    if not skipped.allow(_LAW, sample, identification.FEWEST):
        return None
    skipped.allow(_PEARSON, sample, chi_squared.FEWEST)
    return identification.identification_of(sample)


def _lasting(notices: Sequence[Notice], n: int) -> tuple[Notice, ...]:
    """Those that go with the mean into a budget."""
    return tuple(notice for notice in notices if notice.code != POOR_FIT.name or n < _MEAN_IS_NORMAL)


def _listed(sample: Sample, suspects: Sequence[Suspect]) -> str:
    return sample.notation.listed([each.position for each in suspects], [each.value for each in suspects])


def _rejection_notices(whole: Sample, screened: Screening | None) -> list[Notice]:
    if not screened or not screened.rejected:
        return []
    readings = _listed(whole, screened.rejected)
    return [
        LEFT_OUT.notice(count=len(screened.rejected), total=screened.n, rule=term(screened.rule), readings=readings)
    ]


def _tail_notices(whole: Sample, screened: Screening, law: Identification) -> list[Notice]:
    """Readings that only the limit of a long-tailed law lets pass, where that law was then not found."""
    if screened.rule not in FAMILIES or law.name not in ("normal", "unknown"):
        return []
    kept = all_but(screened.rejected, len(whole))
    far = [suspect for suspect in screening_of(whole, "grubbs").rejected if kept[suspect.position]]
    return [KEPT_AS_TAILS.notice(readings=_listed(whole, far))] if far else []


def _flagged(screened: Screening | None, law: Identification | None) -> tuple[Suspect, ...]:
    """Three sigma for normal readings and the kurtosis rule for others, on the readings that were kept."""
    if not screened or not law or len(screened._sample) < gross_errors.FEWEST_FOR_SHAPE:
        return ()
    positions = np.flatnonzero(all_but(screened.rejected, screened.n))
    outcome = apply_bound(screened._sample, "three-sigma" if law.name == "normal" else "kurtosis")
    return tuple(replace(suspect, position=int(positions[suspect.position])) for suspect in outcome.suspects)
