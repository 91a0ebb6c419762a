"""The methods that estimate a direction and its interval, all in radians of phase about the mean direction."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.circular.curves import curve_of
from gumsym.circular.fitting import fit_rows
from gumsym.circular.sample import Sample
from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.quantities.coverage import t_factor
from gumsym.turns import shortest

_MOST_DRAWN = 1_000_000_000  # resamples times readings


class Request(NamedTuple):
    sample: Sample
    location: str
    p: float
    resamples: int
    seed: int | None

    @property
    def t(self) -> float:
        return t_factor(self.p, len(self.sample) - 1)

    def resampled(self) -> Iterator[Array]:
        """Rows of deviations drawn with replacement, a few megabytes at a time."""
        d, rng = self.sample.deviations, np.random.default_rng(self.seed)
        if self.resamples * len(d) > _MOST_DRAWN:
            raise InputError(
                f"{self.resamples:,} resamples of {len(d):,} readings pass the limit of {_MOST_DRAWN:,} draws"
            )
        step = max(min(2**20 // len(d), 1000), 1)
        for start in range(0, self.resamples, step):
            yield d[rng.integers(len(d), size=(min(step, self.resamples - start), len(d)))]


class Estimate(NamedTuple):
    """`draws` are what the true direction may be less the centre, in rising order; without them it is a t law."""

    centre: float
    minus: float
    plus: float
    u: float
    draws: Array | None = None
    notices: tuple[Notice, ...] = ()


def student(request: Request) -> Estimate:
    u = request.sample.u
    return Estimate(0.0, request.t * u, request.t * u, u)


def classical(request: Request) -> Estimate:
    u = request.sample.sd / math.sqrt(len(request.sample))
    return Estimate(0.0, request.t * u, request.t * u, u)


def fieller(request: Request) -> Estimate:
    """The directions μ at which a t test accepts a zero mean of sin(θ - μ): a quadratic in tan μ."""
    d, g = request.sample.deviations, request.t**2 / len(request.sample)
    (ss, sc), (_, cc) = (g * np.cov(np.sin(d), -2 * np.sin(d / 2) ** 2)).tolist()
    leading = request.sample.resultant**2 - cc
    if (discriminant := sc * sc + leading * ss) <= 0:
        minus = plus = math.pi if ss or leading < 0 else 0.0
    else:
        root = math.sqrt(discriminant)
        minus, plus = math.atan2(ss, root - sc), math.atan2(ss, root + sc)
    message = "The arc is the whole circle: the angles do not fix a direction, and u says nothing. Take more readings."
    notices = (Notice("diffuse", message),) if minus == math.pi else ()
    return Estimate(0.0, minus, plus, (minus + plus) / 2 / request.t, None, notices)


def _means(rows: Array) -> tuple[Array, Array]:
    sine, cosine = np.sin(rows).mean(axis=1), np.cos(rows).mean(axis=1)
    return np.arctan2(sine, cosine), np.hypot(sine, cosine)


def _from_draws(centre: float, draws: Array, cut: int, u: float | None, notices: list[Notice]) -> Estimate:
    """The interval that leaves out `cut` draws at each end."""
    draws = np.sort(draws)
    spread = float(np.std(draws, ddof=1)) if u is None else u
    return Estimate(centre, -float(draws[cut]), float(draws[-1 - cut]), spread, draws, tuple(notices))


def _cut(request: Request) -> int:
    if (cut := math.floor((request.resamples + 1) * (1 - request.p) / 2 + 1e-9) - 1) < 0:
        raise InputError(
            f"p = {request.p:g} needs at least {math.ceil(2 / (1 - request.p))} resamples, got {request.resamples}"
        )
    return cut


def percentile(request: Request) -> Estimate:
    """Kuts, Shengur and Shcherbak (2010), with signed deviations and the ranks of their formula 6."""
    _cut(request)
    shifts = np.concatenate([_means(rows)[0] for rows in request.resampled()])
    message = (
        "The percentile bootstrap covers too little in small samples: about 0.83, 0.90, 0.92 and 0.93 for a stated "
        f'0.95 at n = 5, 10, 20 and 40, and here n = {len(request.sample)}. Use method="t" or "bootstrap-t".'
    )
    cut = math.floor(request.resamples * (1 - request.p) / 2 + 0.5 + 1e-9)
    return _from_draws(0.0, shifts, cut, None, [Notice("under-coverage", message)] if len(request.sample) < 200 else [])


def studentised(request: Request) -> Estimate:
    """The bootstrap-t with equal tails."""
    n, u, cut, scores = len(request.sample), request.sample.u, _cut(request), []
    for rows in request.resampled():
        shift, resultant = _means(rows)
        spread = np.linalg.norm(np.sin(rows - shift[:, None]), axis=1) / math.sqrt(n * (n - 1))
        scores.append(shift * resultant / np.maximum(spread, 1e-9 * u or 1))
    t = np.concatenate(scores)
    notices = []
    if (flat := float(np.mean(np.abs(t) > 1e4))) > (1 - request.p) / 4:
        message = f'{100 * flat:.0f} % of the resamples have no spread, so this arc is far too wide. Use method="t".'
        notices.append(Notice("few-readings", message))
    return _from_draws(0.0, np.clip(-u * t, -math.pi, math.pi), cut, u, notices)


def order_statistics(request: Request) -> Estimate:
    """The median, between order statistics interpolated as by Hettmansperger and Sheather (1986)."""
    n, p, centre = len(request.sample), request.p, request.sample.median
    y = np.sort(shortest(request.sample.deviations - centre, math.tau))
    covered = 1 - 2 * special.bdtr(np.arange(n // 2 + 1), n, 0.5)  # by the ranks j and n + 1 - j, from j = 1
    if not (j := int(np.sum(covered >= p))):
        raise InputError(f"the median needs at least {math.ceil(1 - math.log2(1 - p))} readings for p = {p:g}, got {n}")
    part = (covered[j - 1] - p) / (covered[j - 1] - covered[j])
    weight = (n - j) * part / (j + (n - 2 * j) * part)
    low, high = (
        float((1 - weight) * y[outer] + weight * y[inner]) for outer, inner in ((j - 1, j), (n - j, n - j - 1))
    )
    inside = y[j - 1 : n - j + 1]
    tied = low == high or len(np.unique(inside)) <= 0.6 * len(inside)
    message = "The readings around the median are tied, so its interval may be too narrow. Give their resolution=."
    notices = (Notice("identical-readings", message),) if tied and request.sample.u else ()
    return Estimate(centre, -low, high, (high - low) / 2 / request.t, None, notices)


def refitted(request: Request) -> Estimate:
    """The median or the mode of the Johnson curve, with the percentiles of its refits to resamples."""
    curve, cut, found = curve_of(request.sample), _cut(request), []
    for rows in request.resampled():
        shift = _means(rows)[0]
        fit = fit_rows(np.sort(shortest(rows - shift[:, None], math.tau), axis=1))
        found.append(shift + (fit.mode if request.location == "mode" else fit.m))
    centre = curve._phases[request.location]
    return _from_draws(centre, shortest(np.concatenate(found) - centre, math.tau), cut, None, list(curve.notices))


def shrunk_curve(request: Request) -> Estimate:
    """Formulas 9 to 11 of Kuts and Shengur (2013): the limits for one reading, over √n."""
    curve, root = curve_of(request.sample), math.sqrt(len(request.sample))
    centre, (minus, plus) = curve._phases[request.location], curve._sides(request.location, request.p)
    draws = (curve._fit.at(special.ndtri((np.arange(4000) + 0.5) / 4000)) - centre) / root
    least = {"mean": 0.92, "median": 0.91, "mode": 0.70}[request.location]
    message = (
        f"The Johnson interval gives the mean, median and mode one width. For the {request.location} it covers "
        f"as little as {least:.2f} of a stated 0.95, and less on very skewed data. Use the default method."
    )
    notices = (*curve.notices, Notice("under-coverage", message))
    return Estimate(centre, minus / root, plus / root, float(np.std(draws)), draws, notices)


class Method(NamedTuple):
    estimate: Callable[[Request], Estimate]
    resamples: int = 0


# The first of each location is its default.
METHODS = {
    "mean": {
        "t": Method(student),
        "fieller": Method(fieller),
        "bootstrap-t": Method(studentised, 999),
        "bootstrap": Method(percentile, 200),
        "classical": Method(classical),
        "johnson": Method(shrunk_curve),
    },
    "median": {
        "order-statistics": Method(order_statistics),
        "bootstrap": Method(refitted, 999),
        "johnson": Method(shrunk_curve),
    },
    "mode": {"bootstrap": Method(refitted, 999), "johnson": Method(shrunk_curve)},
}
