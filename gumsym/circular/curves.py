"""The Johnson curve of a sample of angles (Kuts and Shengur, 2013)."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.circular.arcs import Arc, make_arc
from gumsym.circular.fitting import Fit, fit_finely, usual_parameters
from gumsym.circular.sample import DEGREES, Sample, read_sample, shape_coefficients
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, spaced
from gumsym.display.tables import facts
from gumsym.errors import InputError, brief, check_choice
from gumsym.inputs.scale_marks import find_marks
from gumsym.notices import Notice, issue
from gumsym.numerics import Array
from gumsym.turns import mean_direction, shortest

_FEWEST, _ADVISED = 5, 40
_SHIFTS = sorted(np.radians(np.arange(-30, 31, 5)).tolist(), key=abs)
_SCORES = np.linspace(-6, 6, 2401)
_FREE = {"SN": 2, "SL": 3, "SB": 4, "SU": 4}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Johnson(Record):
    """The law under which γ + δ·g((x - ξ)/λ) is standard normal, with x on the turn around the sample's mean.

    g is ln for the `family` "SL", logit for "SB", asinh for "SU", and none for "SN". The location and the
    circular shape coefficients are those of the density.
    """

    family: str
    gamma: float
    delta: float
    xi: float
    lambda_: float
    mean: float
    median: float
    mode: float
    variance: float
    skewness: float
    kurtosis: float
    chi_squared: float
    dof: int
    p_value: float
    shift: float
    n: int
    unit: str | None
    period: float
    notices: tuple[Notice, ...]
    _sample: Sample
    _fit: Fit
    _phases: dict[str, float]  # of the mean, median and mode

    @cached_property
    def _standard(self) -> Any:
        from scipy import stats

        if self.family in ("SU", "SB"):
            return (stats.johnsonsu if self.family == "SU" else stats.johnsonsb)(self.gamma, self.delta)
        return stats.lognorm(1 / self.delta) if self.family == "SL" else stats.norm()

    def _reduced(self, angle: Any, turns: Any = 0) -> Array:
        scale, (*_, xi, width) = self._sample.scale, usual_parameters(self._fit)
        gap = scale.numbers(angle) - self._sample.angle() - self.shift
        phase = (shortest(gap, self.period) + self.shift) / scale.radian
        return np.asarray((np.add.outer(phase, math.tau * turns) - xi) / width)

    def pdf(self, angle: Any) -> Any:
        """The density on the circle, per unit of angle."""
        with np.errstate(all="ignore"):
            return self._standard.pdf(self._reduced(angle, np.arange(-20, 21))).sum(axis=-1) / abs(self.lambda_)

    def cdf(self, angle: Any) -> Any:
        """The distribution function, on the turn that starts opposite the mean direction."""
        return (self._standard.cdf if self.lambda_ > 0 else self._standard.sf)(self._reduced(angle))

    def quantile(self, p: Any) -> Any:
        if np.asarray(p).dtype.kind != "f" or not np.all((np.asarray(p) > 0) & (np.asarray(p) < 1)):
            raise InputError(f"p must be a fraction between 0 and 1, got {brief(p)}")
        return self._sample.angle(self._fit.at(special.ndtri(p)))

    def limits(self, *, location: str = "mean", p: float = 0.95) -> Arc:
        """The arc that holds one reading with probability `p`, about the mean, median or mode (formulas 7 and 8)."""
        check_choice("location", location, self._phases)
        sides = self._sides(location, probability("p", p))
        method = "Johnson curve, for one reading"
        return make_arc(
            self._sample, self._phases[location], *sides, p=p, location=location, method=method, notices=self.notices
        )

    def _sides(self, location: str, p: float) -> tuple[float, float]:
        low, high = (self._fit.at(special.ndtri([(1 - p) / 2, (1 + p) / 2])) - self._phases[location]).tolist()
        return -low, high

    def _findings(self) -> list[Part]:
        unit, u = spaced(self.unit), self._sample.u * self._sample.scale.radian
        shape = f"γ = {figure(self.gamma)}, δ = {figure(self.delta)}"
        place = f"ξ = {Style(3).estimate(self.xi, u)}{unit}, λ = {figure(self.lambda_)}{unit}"
        test = (
            f"{self.chi_squared:.3g} at {self.dof} dof, p = {self.p_value:.2g}" if self.dof > 0 else "too few classes"
        )
        lines = [("Johnson family", f"{self.family}: {shape}, {place}"), ("Fit, χ²", test)]
        lines += [
            (name.title(), Style().estimate(getattr(self, name), u, self._sample.scale.turn) + unit)
            for name in self._phases
        ]
        lines += [(f"Circular {name}", figure(getattr(self, name), 3)) for name in ("variance", "skewness", "kurtosis")]
        return [facts(lines)]


def johnson(
    data: Any,
    *,
    unit: Any = DEGREES,
    period: Any = None,
    axial: bool = False,
    counts: Any = None,
    signed: bool = False,
    search: bool = False,
) -> Johnson:
    """Fit a Johnson curve to angles re-centred on their mean direction. The options are those of `describe`.

    `search` also tries cutting the circle up to 30° either way, and keeps the `shift` with the least χ².
    """
    found = curve_of(read_sample(data, unit, period, axial, counts, signed), search)
    issue(found.notices)
    return found


def curve_of(sample: Sample, search: bool = False) -> Johnson:
    n, radian = len(sample), sample.scale.radian
    if n < _FEWEST or not sample.u:
        raise InputError(f"a Johnson curve needs at least {_FEWEST} angles that are not all the same, got {n}")
    trials = []
    for shift in _SHIFTS if search else [0.0]:
        ordered = np.sort(sample.deviations - math.tau * np.round((sample.deviations - shift) / math.tau))
        fit = fit_finely(ordered)
        trials.append((*_chi_squared(ordered, fit), shift, fit))
    chi_squared, classes, shift, fit = min(trials, key=lambda trial: trial[0])
    family, gamma, delta, xi, width = usual_parameters(fit)
    dof = classes - 1 - _FREE[family]
    p_value = float(special.chdtrc(dof, chi_squared)) if dof > 0 else math.nan
    weights = np.exp(-(_SCORES**2) / 2)
    mean, deviations = mean_direction(fit.at(_SCORES), math.tau, weights)
    variance, skewness, kurtosis = shape_coefficients(deviations, weights)
    phases = {"mean": mean, "median": fit.m, "mode": float(fit.mode)}
    return Johnson(
        family=family,
        gamma=gamma,
        delta=delta,
        xi=sample.angle() + xi * radian,
        lambda_=width * radian,
        mean=sample.angle(mean),
        median=sample.angle(fit.m),
        mode=sample.angle(phases["mode"]),
        variance=variance,
        skewness=skewness,
        kurtosis=kurtosis,
        chi_squared=chi_squared,
        dof=max(dof, 0),
        p_value=p_value,
        shift=shift * radian,
        n=n,
        unit=sample.scale.unit,
        period=sample.scale.period,
        notices=(*sample.notices(), *_fit_notices(fit, n, p_value)),
        _sample=sample,
        _fit=fit,
        _phases=phases,
    )


def _chi_squared(ordered: Array, fit: Fit) -> tuple[float, int]:
    """Over equally likely classes that expect five readings or more, with edges between the marks of a scale."""
    n = len(ordered)
    classes = max(min(n // 5, round(2 * n**0.4)), 2)
    chances = np.arange(1, classes) / classes
    edges = fit.at(special.ndtri(chances))
    if marks := find_marks(np.round(ordered / np.ptp(ordered), 9)):
        step, start = marks.step * np.ptp(ordered), marks.start * np.ptp(ordered)
        edges = start + step * (np.unique(np.floor((edges - start) / step)) + 0.5)
        chances = np.clip(special.ndtr(np.interp(edges, fit.at(_SCORES), _SCORES)), 1e-9, 1 - 1e-9)
    counts = np.diff(np.searchsorted(ordered, edges), prepend=0, append=n)
    expected = np.maximum(n * np.diff(chances, prepend=0, append=1), 1e-9)
    return float(np.sum((counts - expected) ** 2 / expected)), len(counts)


def _fit_notices(fit: Fit, n: int, p_value: float) -> list[Notice]:
    notices = []
    if n < _ADVISED:
        message = (
            f"A Johnson curve is meant for {_ADVISED} readings or more, and there are {n}. "
            "Prefer the mean or the median."
        )
        notices.append(Notice("few-readings", message))
    if fit.at_edge or p_value < 0.001:
        sign = "its shape is at the edge of those allowed" if fit.at_edge else f"χ² gives p = {p_value:.1g}"
        message = f"The Johnson curve fits poorly: {sign}. Look for two modes, coarse rounding or an outlier."
        notices.append(Notice("poor-fit", message))
    return notices
