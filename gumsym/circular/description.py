"""Summary statistics of angles (Fisher, Statistical Analysis of Circular Data)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from gumsym.arguments import whole
from gumsym.circular.sample import AngleOptions, AngleSample, read_angles, shape_coefficients, trigonometric_moment
from gumsym.circular.scales import DEGREES
from gumsym.circular.screening import sample_notices
from gumsym.circular.uniformity import kuiper_and_watson, rayleigh
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure
from gumsym.display.tables import Table, facts, number
from gumsym.notices import Notice, issue
from gumsym.phrases import amount, phrase
from gumsym.series.description import SOUND_PLACES

_SERIES_BELOW = 1e-5  # a circular variance at which three terms of the series for κ give all the digits of a float


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CircularDescription(Record):
    """`mean`, `median`, `sd` and `angular_deviation` are in `unit`; the others refer to the phase.

    sd = √(-2 ln R), variance = 1 - R, angular_deviation = √(2(1 - R)), and `kappa` is the exact maximum-likelihood
    concentration. The tests are against the uniform law; `_modified` statistics are Stephens's.
    """

    n: int
    mean: float
    median: float
    R: float
    sd: float
    variance: float
    angular_deviation: float
    dispersion: float
    skewness: float
    kurtosis: float
    kappa: float
    rayleigh: float
    rayleigh_p: float
    kuiper: float
    kuiper_modified: float
    kuiper_p: float
    watson: float
    watson_modified: float
    watson_p: float
    unit: str | None
    period: float
    notices: tuple[Notice, ...]
    _sample: AngleSample

    def moment(self, order: int, *, central: bool = False) -> complex:
        """The trigonometric moment, mean exp(i·order·phase), about zero or about the mean direction."""
        sample = self._sample
        mean_phase = 0.0 if central else self.mean / sample.scale.radian
        return trigonometric_moment(sample.deviations, sample.weights, whole("order", order, 0), mean_phase)

    def _findings(self) -> list[Part]:
        notation, u = self._sample.notation, self._sample.u * self._sample.scale.radian
        summary = [
            (phrase("Readings"), phrase("{count:,}", count=self.n)),
            (phrase("Period"), amount(figure(self.period, 7), self.unit)),
            (phrase("Mean direction"), notation.value(self.mean, u)),
            (phrase("Median"), notation.value(self.median, u)),
            (phrase("Circular standard deviation"), notation.size(self.sd)),
            (phrase("Mean resultant length R"), Style(3).estimate(self.R, min(self.R, self.variance))),
            (phrase("Circular variance"), figure(self.variance)),
            (phrase("Dispersion"), figure(self.dispersion)),
            (phrase("Skewness"), figure(round(self.skewness, SOUND_PLACES), 3)),
            (phrase("Kurtosis"), figure(self.kurtosis, 3)),
            (phrase("Concentration κ"), figure(self.kappa)),
        ]
        if self._sample.weights is not None:
            summary.insert(1, (phrase("Worth as readings of equal weight"), figure(self._sample.effective_size, 3)))
        tests = [
            (phrase("Rayleigh Z"), number(self.rayleigh), number(self.rayleigh_p, 2)),
            (phrase("Kuiper V*"), number(self.kuiper_modified), number(self.kuiper_p, 2)),
            (phrase("Watson U²*"), number(self.watson_modified), number(self.watson_p, 2)),
        ]
        return [facts(summary), Table([phrase("Test of uniformity"), phrase("Statistic"), "p"], tests)]


def describe(
    data: object,
    *,
    unit: object = DEGREES,
    period: object = None,
    axial: bool = False,
    counts: object = None,
    weights: object = None,
    signed: bool = False,
) -> CircularDescription:
    """The statistics of angles: numbers, or text such as `12°30′15″` and `12:30:15`.

    The period follows from the unit (deg, rad, gon, h) unless it is given, and `axial` halves it. `counts` says how
    often each angle occurs, and `weights` how much it counts, as the wind's speed does. Results lie in [0, period),
    in [-period/2, period/2) if `signed`, or in a range (low, high) that is given as the period.
    """
    found = description_of(read_angles(data, AngleOptions(unit, period, axial, signed, counts, weights)))
    issue(found.notices)
    return found


def description_of(sample: AngleSample) -> CircularDescription:
    radian = sample.scale.radian
    variance, skewness, kurtosis = shape_coefficients(sample.deviations, sample.weights)
    resultant_test = rayleigh(sample)
    kuiper, watson = kuiper_and_watson(sample)
    return CircularDescription(
        n=len(sample),
        mean=sample.angle(),
        median=sample.angle(sample.median),
        R=sample.resultant,
        sd=sample.sd * radian,
        variance=variance,
        angular_deviation=math.sqrt(2 * variance) * radian,
        dispersion=float(np.average(np.sin(sample.deviations) ** 2, weights=sample.weights)) / sample.resultant**2,
        skewness=skewness,
        kurtosis=kurtosis,
        kappa=_concentration(variance),
        rayleigh=resultant_test.statistic,
        rayleigh_p=resultant_test.p,
        kuiper=kuiper.statistic,
        kuiper_modified=kuiper.modified,
        kuiper_p=kuiper.p,
        watson=watson.statistic,
        watson_modified=watson.modified,
        watson_p=watson.p,
        unit=sample.scale.unit,
        period=sample.scale.period,
        notices=tuple(sample_notices(sample)),
        _sample=sample,
    )


def _concentration(variance: float) -> float:
    """The root of I₁(κ)/I₀(κ) = R. Near R = 1 the ratio has no digits left, and its series takes over."""
    if not variance:
        return math.inf
    if variance < _SERIES_BELOW:
        return 0.5 / variance + 0.25 + 0.375 * variance
    from scipy.optimize import brentq

    def excess(kappa: float) -> float:
        return float(special.i1e(kappa) / special.i0e(kappa)) - (1 - variance)

    return float(brentq(excess, 0, 2 / variance, xtol=math.ulp(0.0)))
