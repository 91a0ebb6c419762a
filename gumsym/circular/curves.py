"""The Johnson curve of a sample of angles (Kuts and Shengur, 2013)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from gumsym.arguments import probability, whole
from gumsym.circular.arcs import Arc, make_arc
from gumsym.circular.fitting import FREE_PARAMETERS, JohnsonFit, fit_finely, is_on_border, usual_parameters
from gumsym.circular.sample import AngleOptions, AngleSample, read_angles, shape_coefficients, trigonometric_moment
from gumsym.circular.scales import DEGREES
from gumsym.circular.screening import sample_notices
from gumsym.circular.uniformity import SOUND_PLACES
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import facts
from gumsym.errors import InputError, brief, check_choice, flag
from gumsym.inputs.scale_marks import find_marks
from gumsym.notices import Notice, issue
from gumsym.notices.readings import CURVE_AT_EDGE, CURVE_REJECTED, FAMILY_AT_BORDER, FEW_FOR_CURVE
from gumsym.numerics import Array, normal_grid
from gumsym.phrases import phrase, separated
from gumsym.series.chi_squared import LEAST_EXPECTED, usual_classes
from gumsym.turns import mean_direction, shortest

FOR_ONE_READING = "Johnson curve, for one reading"  # the method of the arc that `limits` gives

_FEWEST = 5  # angles, for four parameters
_ADVISED = 40  # the paper's least sample
_SHIFTS = sorted(np.radians(np.arange(-30, 31, 5)).tolist(), key=abs)  # so that the least shift wins a tie
_SCORES, _WEIGHTS = normal_grid(6, 2401)
_TURNS = np.arange(-20, 21)  # over which the density is wound; the longest tails allowed have died away by then
_REFUTED = 0.001  # a p-value of χ² that earns a notice; the curve is an approximation, so 5 % would be too strict
_OUTSIDE_THE_CURVE = 1e-9  # the chance given to a class beyond the limits of a bounded curve, which keeps χ² finite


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
    _sample: AngleSample
    _fit: JohnsonFit
    _phases: dict[str, float]  # of the mean, median and mode

    @cached_property
    def _standard(self) -> Any:
        """SciPy's law of (x - ξ)/λ."""
        from scipy import stats

        if self.family in ("SU", "SB"):
            return (stats.johnsonsu if self.family == "SU" else stats.johnsonsb)(self.gamma, self.delta)
        return stats.lognorm(1 / self.delta) if self.family == "SL" else stats.norm()

    def _reduced(self, angle: object, turns: object = 0) -> Array:
        """(x - ξ)/λ for an angle on the curve's own turn, and on so many turns from it."""
        scale, parameters = self._sample.scale, usual_parameters(self._fit)
        gap = scale.numbers(angle) - self._sample.angle() - self.shift
        phase = (shortest(gap, self.period) + self.shift) / scale.radian
        return np.asarray((np.add.outer(phase, math.tau * np.asarray(turns)) - parameters.xi) / parameters.width)

    def pdf(self, angle: Any) -> Any:
        """The density on the circle, per unit of angle."""
        with np.errstate(all="ignore"):
            return self._standard.pdf(self._reduced(angle, _TURNS)).sum(axis=-1) / abs(self.lambda_)

    def cdf(self, angle: Any) -> Any:
        """The distribution function, on the turn that starts opposite the mean direction."""
        return (self._standard.cdf if self.lambda_ > 0 else self._standard.sf)(self._reduced(angle))

    def quantile(self, p: Any) -> Any:
        chances = np.asarray(p)
        if chances.dtype.kind != "f" or not np.all((chances > 0) & (chances < 1)):
            raise InputError(f"p must be a fraction between 0 and 1, got {brief(p)}")
        return self._sample.angle(self._fit.at(special.ndtri(chances)))

    def moment(self, order: int, *, central: bool = False) -> complex:
        """The trigonometric moment of the density, E exp(i·order·phase), about zero or about its mean direction."""
        deviations = self._fit.at(_SCORES) - self._phases["mean"]
        mean_phase = 0.0 if central else self.mean / self._sample.scale.radian
        return trigonometric_moment(deviations, _WEIGHTS, whole("order", order, 0), mean_phase)

    def limits(self, *, location: str = "mean", p: float = 0.95) -> Arc:
        """The arc that holds one reading with probability `p`, about the mean, median or mode (formulas 7 and 8)."""
        check_choice("location", location, self._phases)
        sides = self._sides(location, probability("p", p))
        centre = self._phases[location]
        arc = make_arc(
            self._sample, centre, *sides, p=p, location=location, method=FOR_ONE_READING, notices=self.notices
        )
        return replace(arc, _family=self.family)

    def _sides(self, location: str, p: float) -> tuple[float, float]:
        low, high = (self._fit.at(special.ndtri([(1 - p) / 2, (1 + p) / 2])) - self._phases[location]).tolist()
        return -low, high

    def _findings(self) -> list[Part]:
        notation, u = self._sample.notation, self._sample.u * self._sample.scale.radian
        parameters = [
            phrase("{family}: γ = {gamma}", family=self.family, gamma=figure(self.gamma)),
            phrase("δ = {delta}", delta=figure(self.delta)),
            phrase("ξ = {xi}", xi=notation._replace(turn=None).value(self.xi, u, 3)),
            phrase("λ = {width}", width=notation.size(self.lambda_)),
        ]
        test = phrase("too few classes")
        if self.dof > 0:
            test = phrase("{chi:.3g} at {dof} dof, p = {p:.2g}", chi=self.chi_squared, dof=self.dof, p=self.p_value)
        lines = [
            (phrase("Johnson family"), separated(parameters)),
            (phrase("Fit, χ²"), test),
            (phrase("Mean"), notation.value(self.mean, u)),
            (phrase("Median"), notation.value(self.median, u)),
            (phrase("Mode"), notation.value(self.mode, u)),
            (phrase("Circular variance"), figure(self.variance, 3)),
            (phrase("Circular skewness"), figure(self.skewness, 3)),
            (phrase("Circular kurtosis"), figure(self.kurtosis, 3)),
        ]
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
    family: str | None = None,
) -> Johnson:
    """Fit a Johnson curve to angles re-centred on their mean direction. The options are those of `describe`.

    `search` also tries cutting the circle up to 30° either way, and keeps the `shift` with the least χ².
    `family` holds the curve to "SL", "SB", "SU" or the normal "SN".
    """
    if family is not None:
        check_choice("family", family, FREE_PARAMETERS)
    sample = read_angles(data, AngleOptions(unit, period, axial, signed, counts))
    curve = curve_of(sample, search=flag("search", search), family=family)
    curve = replace(curve, notices=(*sample_notices(sample), *curve.notices))
    issue(curve.notices)
    return curve


class _Cut(NamedTuple):
    """The fit with the circle cut at one place."""

    chi_squared: float
    classes: int
    shift: float
    fit: JohnsonFit


def curve_of(sample: AngleSample, *, search: bool = False, family: str | None = None) -> Johnson:
    """With the notices of the fit alone."""
    n, radian = len(sample), sample.scale.radian
    if n < _FEWEST or not sample.u:
        raise InputError(f"a Johnson curve needs at least {_FEWEST} angles that are not all the same, got {n}")
    cuts = [_cut(sample, shift, family) for shift in (_SHIFTS if search else [0.0])]
    best = min(cuts, key=lambda cut: cut.chi_squared)
    fit, parameters = best.fit, usual_parameters(best.fit)
    dof = best.classes - 1 - FREE_PARAMETERS[parameters.family]
    p_value = float(special.chdtrc(dof, best.chi_squared)) if dof > 0 else math.nan
    mean, deviations = mean_direction(fit.at(_SCORES), math.tau, _WEIGHTS)
    variance, skewness, kurtosis = shape_coefficients(deviations, _WEIGHTS)
    phases = {"mean": mean, "median": fit.m, "mode": fit.mode}
    return Johnson(
        family=parameters.family,
        gamma=parameters.gamma,
        delta=parameters.delta,
        xi=sample.angle() + parameters.xi * radian,
        lambda_=parameters.width * radian,
        mean=sample.angle(mean),
        median=sample.angle(fit.m),
        mode=sample.angle(phases["mode"]),
        variance=variance,
        skewness=skewness,
        kurtosis=kurtosis,
        chi_squared=best.chi_squared,
        dof=max(dof, 0),
        p_value=p_value,
        shift=best.shift * radian,
        n=n,
        unit=sample.scale.unit,
        period=sample.scale.period,
        notices=tuple(_fit_notices(fit, n, p_value, family)),
        _sample=sample,
        _fit=fit,
        _phases=phases,
    )


def _cut(sample: AngleSample, shift: float, family: str | None) -> _Cut:
    whole_turns = math.tau * np.round((sample.deviations - shift) / math.tau)
    ordered = np.sort(sample.deviations - whole_turns)
    fit = fit_finely(ordered, family)
    return _Cut(*_chi_squared(ordered, fit), shift, fit)


def _chi_squared(ordered: Array, fit: JohnsonFit) -> tuple[float, int]:
    """Over equally likely classes that expect five readings or more, with edges between the marks of a scale."""
    n, span = len(ordered), np.ptp(ordered)
    classes = max(min(n // LEAST_EXPECTED, usual_classes(n)), 2)
    chances = np.arange(1, classes) / classes
    edges = fit.at(special.ndtri(chances))
    marks = find_marks(np.round(ordered / span, SOUND_PLACES))
    if marks:
        step, start = marks.step * span, marks.start * span
        edges = start + step * (np.unique(np.floor((edges - start) / step)) + 0.5)
        scores = np.interp(edges, fit.at(_SCORES), _SCORES)
        chances = np.clip(special.ndtr(scores), _OUTSIDE_THE_CURVE, 1 - _OUTSIDE_THE_CURVE)
    counts = np.diff(np.searchsorted(ordered, edges), prepend=0, append=n)
    expected = np.maximum(n * np.diff(chances, prepend=0, append=1), _OUTSIDE_THE_CURVE)
    return float(np.sum((counts - expected) ** 2 / expected)), len(counts)


def _fit_notices(fit: JohnsonFit, n: int, p_value: float, family: str | None) -> list[Notice]:
    notices = [FEW_FOR_CURVE.notice(fewest=_ADVISED, n=n)] if n < _ADVISED else []
    if fit.at_edge:
        notices.append(CURVE_AT_EDGE.notice())
    elif p_value < _REFUTED:
        notices.append(CURVE_REJECTED.notice(p=p_value))
    elif family and is_on_border(fit):
        notices.append(FAMILY_AT_BORDER.notice(family=family))
    return notices
