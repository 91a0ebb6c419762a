"""Summary statistics of angles, and tests of uniformity (Fisher, Statistical Analysis of Circular Data)."""

import cmath
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import whole
from gumsym.circular.sample import DEGREES, Sample, read_sample, shape_coefficients
from gumsym.circular.uniformity import kuiper_and_watson
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, spaced
from gumsym.display.tables import Table, facts, number
from gumsym.notices import Notice, issue


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Description(Record):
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
    _sample: Sample

    def moment(self, order: int, *, central: bool = False) -> complex:
        """The trigonometric moment, mean exp(i·order·phase), about zero or about the mean direction."""
        order = whole("order", order, 0)
        about_mean = complex(np.mean(np.exp(1j * order * self._sample.deviations)))
        return about_mean if central else about_mean * cmath.exp(1j * order * self.mean / self._sample.scale.radian)

    def _findings(self) -> list[Part]:
        unit, u = spaced(self.unit), self._sample.u * self._sample.scale.radian
        turn = self._sample.scale.turn
        summary = [
            ("Readings", f"{self.n:,}"),
            ("Period", figure(self.period, 7) + unit),
            ("Mean direction", Style().estimate(self.mean, u, turn) + unit),
            ("Median", Style().estimate(self.median, u, turn) + unit),
            ("Circular standard deviation", figure(self.sd) + unit),
            ("Mean resultant length R", Style(3).estimate(self.R, min(self.R, self.variance))),
            ("Circular variance", figure(self.variance)),
            ("Dispersion", figure(self.dispersion)),
            ("Skewness", figure(round(self.skewness, 9), 3)),
            ("Kurtosis", figure(self.kurtosis, 3)),
            ("Concentration κ", figure(self.kappa)),
        ]
        tests = [
            ("Rayleigh Z", number(self.rayleigh), number(self.rayleigh_p, 2)),
            ("Kuiper V*", number(self.kuiper_modified), number(self.kuiper_p, 2)),
            ("Watson U²*", number(self.watson_modified), number(self.watson_p, 2)),
        ]
        return [facts(summary), Table(["Test of uniformity", "Statistic", "p"], tests)]


def describe(
    data: Any, *, unit: Any = DEGREES, period: Any = None, axial: bool = False, counts: Any = None, signed: bool = False
) -> Description:
    """The statistics of angles: numbers, or text such as `12°30′15″` and `12:30:15`.

    The period follows from the unit (deg, rad, gon, h) unless it is given, and `axial` halves it. `counts` says how
    often each angle occurs. Results lie in [0, period), or in [-period/2, period/2) if `signed`.
    """
    found = description_of(read_sample(data, unit, period, axial, counts, signed))
    issue(found.notices)
    return found


def description_of(sample: Sample) -> Description:
    n, resultant, radian = len(sample), sample.resultant, sample.scale.radian
    variance, skewness, kurtosis = shape_coefficients(sample.deviations)
    kuiper, watson = kuiper_and_watson(sample.deviations)
    return Description(
        n=n,
        mean=sample.angle(),
        median=sample.angle(sample.median),
        R=resultant,
        sd=sample.sd * radian,
        variance=variance,
        angular_deviation=math.sqrt(2 * variance) * radian,
        dispersion=sample.u**2 * (n - 1),
        skewness=skewness,
        kurtosis=kurtosis,
        kappa=_concentration(variance),
        rayleigh=n * resultant**2,
        rayleigh_p=math.exp(math.sqrt(1 + 4 * n + 4 * n * n * variance * (1 + resultant)) - 1 - 2 * n),  # Zar's
        kuiper=kuiper.statistic,
        kuiper_modified=kuiper.modified,
        kuiper_p=kuiper.p,
        watson=watson.statistic,
        watson_modified=watson.modified,
        watson_p=watson.p,
        unit=sample.scale.unit,
        period=sample.scale.period,
        notices=tuple(sample.notices()),
        _sample=sample,
    )


def _concentration(variance: float) -> float:
    """The root of I₁(κ)/I₀(κ) = R. Near R = 1 the ratio has no digits left, and its series takes over."""
    if variance < 1e-5:
        return 0.5 / variance + 0.25 + 0.375 * variance if variance else math.inf
    from scipy.optimize import brentq

    return float(brentq(lambda k: special.i1e(k) / special.i0e(k) - (1 - variance), 0, 2 / variance, xtol=1e-300))
