"""The methods that estimate a direction and its interval, all in radians of phase about the mean direction."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.circular.curves import curve_of
from gumsym.circular.fitting import fit_rows
from gumsym.circular.sample import AngleSample
from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.notices.means import TIED_MEDIAN
from gumsym.notices.readings import CURVE_TOO_NARROW, FLAT_RESAMPLES, PERCENTILES_TOO_NARROW, WHOLE_CIRCLE
from gumsym.numerics import Array
from gumsym.phrases import term
from gumsym.quantities.coverage import t_factor
from gumsym.turns import shortest

_MOST_DRAWN = 1_000_000_000  # resamples times readings, which take about a minute
_DRAWN_AT_ONCE, _ROWS_AT_ONCE = 2**20, 1000  # a few megabytes, also for the products of a Johnson fit
_WHOLE = 1e-9  # lets a product that is a whole number but for rounding count as that number
_ON_ONE_AXIS = 1e-14  # sines of this size are what rounding leaves of those of 0 and of half a turn

_ENOUGH_FOR_PERCENTILES = 200  # readings, from which the percentile bootstrap covers to within 0.005
_LEAST_SPREAD = 1e-9  # of u: stands for the spread of a resample whose angles are all one
_FLAT = 1e4  # a t that only such a resample has
_MOST_DISTINCT = 0.6  # of the readings inside a median's interval; with fewer, ties hold its ends on the marks
_CURVE_POINTS = 4000  # quantiles that stand for a curve in Monte Carlo
_LEAST_CURVE_COVERAGE = {"mean": 0.92, "median": 0.91, "mode": 0.70}  # of a stated 0.95, by benchmarks/angle_coverage


class ArcRequest(NamedTuple):
    sample: AngleSample
    location: str
    p: float
    resamples: int
    seed: int | None

    @property
    def t(self) -> float:
        return t_factor(self.p, self.sample.scatter.dof)

    def resampled(self) -> Iterator[Array]:
        """Rows of deviations drawn with replacement, some at a time."""
        deviations, n = self.sample.deviations, len(self.sample)
        if self.resamples * n > _MOST_DRAWN:
            raise InputError(f"{self.resamples:,} resamples of {n:,} readings pass the limit of {_MOST_DRAWN:,} draws")
        rng = np.random.default_rng(self.seed)
        rows = max(min(_DRAWN_AT_ONCE // n, _ROWS_AT_ONCE), 1)
        for start in range(0, self.resamples, rows):
            yield deviations[rng.integers(n, size=(min(rows, self.resamples - start), n))]


class DirectionEstimate(NamedTuple):
    """`draws` are what the true direction may be less the centre, in rising order; without them it is a t law."""

    centre: float
    minus: float
    plus: float
    u: float
    draws: Array | None = None
    notices: tuple[Notice, ...] = ()


def student(request: ArcRequest) -> DirectionEstimate:
    u = request.sample.u
    return DirectionEstimate(0.0, request.t * u, request.t * u, u)


def classical(request: ArcRequest) -> DirectionEstimate:
    u = request.sample.sd / math.sqrt(len(request.sample))
    return DirectionEstimate(0.0, request.t * u, request.t * u, u)


def fieller(request: ArcRequest) -> DirectionEstimate:
    """The directions μ at which a t test accepts a zero mean of sin(θ - μ): a quadratic in tan μ."""
    d = request.sample.deviations
    covariance = np.cov(np.sin(d), -2 * np.sin(d / 2) ** 2)  # of sin d and cos d - 1, which keeps its digits
    (ss, sc), (_, cc) = (request.t**2 / len(d) * covariance).tolist()
    leading = request.sample.resultant**2 - cc
    discriminant = sc * sc + leading * ss
    lies_both_ways = leading < 0 and ss < _ON_ONE_AXIS**2  # which leaves a gap that is only rounding
    if discriminant > 0 and not lies_both_ways:
        root = math.sqrt(discriminant)
        minus, plus = math.atan2(ss, root - sc), math.atan2(ss, root + sc)
    else:
        minus = plus = math.pi if ss or leading < 0 else 0.0
    notices = (WHOLE_CIRCLE.notice(),) if minus == math.pi else ()
    return DirectionEstimate(0.0, minus, plus, (minus + plus) / 2 / request.t, None, notices)


def _means(rows: Array) -> tuple[Array, Array]:
    """The direction and the length of each row's mean resultant."""
    sine, cosine = np.sin(rows).mean(axis=1), np.cos(rows).mean(axis=1)
    return np.arctan2(sine, cosine), np.hypot(sine, cosine)


def _from_draws(centre: float, draws: Array, cut: int, u: float | None, notices: Sequence[Notice]) -> DirectionEstimate:
    """The interval that leaves out `cut` draws at each end."""
    draws = np.sort(draws)
    spread = float(np.std(draws, ddof=1)) if u is None else u
    return DirectionEstimate(centre, -float(draws[cut]), float(draws[-1 - cut]), spread, draws, tuple(notices))


def _cut(request: ArcRequest) -> int:
    """How many draws lie beyond each end. Too few resamples are refused."""
    cut = math.floor((request.resamples + 1) * (1 - request.p) / 2 + _WHOLE) - 1
    if cut < 0:
        raise InputError(
            f"p = {request.p:g} needs at least {math.ceil(2 / (1 - request.p))} resamples, got {request.resamples}"
        )
    return cut


def percentile(request: ArcRequest) -> DirectionEstimate:
    """Kuts, Shengur and Shcherbak (2010), with signed deviations and the ranks of their formula 6."""
    _cut(request)
    n = len(request.sample)
    shifts = np.concatenate([_means(rows)[0] for rows in request.resampled()])
    cut = math.floor(request.resamples * (1 - request.p) / 2 + 0.5 + _WHOLE)
    notices = [PERCENTILES_TOO_NARROW.notice(n=n)] if n < _ENOUGH_FOR_PERCENTILES else []
    return _from_draws(0.0, shifts, cut, None, notices)


def studentised(request: ArcRequest) -> DirectionEstimate:
    """The bootstrap-t with equal tails."""
    n, u, cut = len(request.sample), request.sample.u, _cut(request)
    scores = []
    for rows in request.resampled():
        shift, resultant = _means(rows)
        spread = np.linalg.norm(np.sin(rows - shift[:, None]), axis=1) / math.sqrt(n * (n - 1))
        scores.append(shift * resultant / np.maximum(spread, _LEAST_SPREAD * u or 1))
    t = np.concatenate(scores)
    flat = float(np.mean(np.abs(t) > _FLAT))
    half_a_tail = (1 - request.p) / 4  # from which the flat resamples move an end of the arc far out
    notices = [FLAT_RESAMPLES.notice(share=100 * flat)] if flat > half_a_tail else []
    return _from_draws(0.0, np.clip(-u * t, -math.pi, math.pi), cut, u, notices)


def order_statistics(request: ArcRequest) -> DirectionEstimate:
    """The median, between order statistics interpolated as by Hettmansperger and Sheather (1986)."""
    n, p, centre = len(request.sample), request.p, request.sample.median
    y = np.sort(shortest(request.sample.deviations - centre, math.tau))
    covered = 1 - 2 * special.bdtr(np.arange(n // 2 + 1), n, 0.5)  # by the ranks j and n + 1 - j, from j = 1
    j = int(np.sum(covered >= p))
    if not j:
        raise InputError(f"the median needs at least {math.ceil(1 - math.log2(1 - p))} readings for p = {p:g}, got {n}")
    excess = (covered[j - 1] - p) / (covered[j - 1] - covered[j])
    inwards = (n - j) * excess / (j + (n - 2 * j) * excess)
    low = float((1 - inwards) * y[j - 1] + inwards * y[j])
    high = float((1 - inwards) * y[n - j] + inwards * y[n - j - 1])
    inside = y[j - 1 : n - j + 1]
    tied = low == high or len(np.unique(inside)) <= _MOST_DISTINCT * len(inside)
    notices = (TIED_MEDIAN.notice(),) if tied and request.sample.u else ()
    return DirectionEstimate(centre, -low, high, (high - low) / 2 / request.t, None, notices)


def refitted(request: ArcRequest) -> DirectionEstimate:
    """The median or the mode of the Johnson curve, with the percentiles of its refits to resamples."""
    curve, cut = curve_of(request.sample), _cut(request)
    found = []
    for rows in request.resampled():
        shift, _ = _means(rows)
        fits = fit_rows(np.sort(shortest(rows - shift[:, None], math.tau), axis=1))
        found.append(shift + (fits.modes if request.location == "mode" else fits.m))
    centre = curve._phases[request.location]
    return _from_draws(centre, shortest(np.concatenate(found) - centre, math.tau), cut, None, curve.notices)


def shrunk_curve(request: ArcRequest) -> DirectionEstimate:
    """Formulas 9 to 11 of Kuts and Shengur (2013): the limits for one reading, over √n."""
    curve, location = curve_of(request.sample), request.location
    root = math.sqrt(len(request.sample))
    centre = curve._phases[location]
    minus, plus = curve._sides(location, request.p)
    scores = special.ndtri((np.arange(_CURVE_POINTS) + 0.5) / _CURVE_POINTS)
    draws = (curve._fit.at(scores) - centre) / root
    notices = (*curve.notices, CURVE_TOO_NARROW.notice(location=term(location), least=_LEAST_CURVE_COVERAGE[location]))
    return DirectionEstimate(centre, minus / root, plus / root, float(np.std(draws)), draws, notices)


class ArcMethod(NamedTuple):
    estimate: Callable[[ArcRequest], DirectionEstimate]
    resamples: int = 0
    uses_curve: bool = False


# The first of each location is its default.
METHODS = {
    "mean": {
        "t": ArcMethod(student),
        "fieller": ArcMethod(fieller),
        "bootstrap-t": ArcMethod(studentised, 999),
        "bootstrap": ArcMethod(percentile, 200),
        "classical": ArcMethod(classical),
        "johnson": ArcMethod(shrunk_curve, uses_curve=True),
    },
    "median": {
        "order-statistics": ArcMethod(order_statistics),
        "bootstrap": ArcMethod(refitted, 999, uses_curve=True),
        "johnson": ArcMethod(shrunk_curve, uses_curve=True),
    },
    "mode": {
        "bootstrap": ArcMethod(refitted, 999, uses_curve=True),
        "johnson": ArcMethod(shrunk_curve, uses_curve=True),
    },
}
