"""`interval`: a direction with its coverage arc."""

import math

from gumsym.arguments import Rng, probability, seed_from, whole
from gumsym.circular.arcs import Arc, make_arc
from gumsym.circular.estimators import METHODS, ArcRequest, DirectionEstimate
from gumsym.circular.sample import AngleOptions, AngleSample, read_angles
from gumsym.circular.scales import DEGREES
from gumsym.circular.screening import sample_notices
from gumsym.errors import InputError, check_choice
from gumsym.notices import issue
from gumsym.notices.inputs import IDENTICAL_READINGS
from gumsym.quantities.combination import effective_dof
from gumsym.quantities.coverage import t_factor
from gumsym.series.analysis import is_hidden

_MOST_RESAMPLES = 10_000_000


def interval(
    data: object,
    *,
    location: str = "mean",
    method: str | None = None,
    p: float = 0.95,
    resamples: int | None = None,
    rng: Rng = None,
    resolution: object = None,
    autocorrelated: bool = False,
    unit: object = DEGREES,
    period: object = None,
    axial: bool = False,
    counts: object = None,
    weights: object = None,
    signed: bool = False,
) -> Arc:
    """The arc that holds the "mean", "median" or "mode" with probability `p`. Other options are as in `describe`.

    The methods, default first: "t", "fieller", "bootstrap-t", "bootstrap", "classical" and "johnson" for the mean;
    "order-statistics", "bootstrap" and "johnson" for the median; "bootstrap" and "johnson" for the mode.
    `resolution` is the step of the readings, which adds step/√12 where they scatter by less than half of it.
    `weights` and `autocorrelated`, which is as in `readings`, go with the default method for the mean.
    """
    sample = read_angles(data, AngleOptions(unit, period, axial, signed, counts, weights, autocorrelated, resolution))
    method, request = make_request(sample, location, method, p, resamples, rng)
    found = estimate(request, method)
    minus, plus, notices = found.minus, found.plus, list(found.notices)
    if hides_step(sample, found):
        minus, plus = _widened(minus, request), _widened(plus, request)
        notices = [notice for notice in notices if notice.code != IDENTICAL_READINGS.name]
    issue(notices)
    return make_arc(
        sample, found.centre, minus, plus, p=p, location=location, method=method, notices=notices, seed=request.seed
    )


def make_request(
    sample: AngleSample, location: str, method: str | None, p: float, resamples: int | None, rng: Rng
) -> tuple[str, ArcRequest]:
    """The method, which may be the default, and what it is asked for."""
    check_choice("location", location, METHODS)
    method = next(iter(METHODS[location])) if method is None else method
    check_choice(f"the method for the {location}", method, METHODS[location])
    if method != "t" and (sample.weights is not None or sample.autocorrelated):
        raise InputError(f'weights and autocorrelated go with the mean and method="t", got the {location} by {method}')
    usual = METHODS[location][method].resamples
    count = usual if resamples is None else whole("resamples", resamples, 2, _MOST_RESAMPLES)
    return method, ArcRequest(sample, location, probability("p", p), count, seed_from(rng) if usual else None)


def estimate(request: ArcRequest, method: str) -> DirectionEstimate:
    """With the notices of the sample and of the method."""
    found = METHODS[request.location][method].estimate(request)
    return found._replace(notices=(*sample_notices(request.sample, method), *found.notices))


def hides_step(sample: AngleSample, found: DirectionEstimate) -> bool:
    """Whether the angles have a resolution that their scatter does not reflect. A tied median stays on the marks."""
    if not sample.resolution:
        return False
    tied = any(notice.code == IDENTICAL_READINGS.name for notice in found.notices)
    sd_of_one = min(sample.u, found.u) * math.sqrt(sample.scatter.effective) * sample.scale.radian
    return tied or is_hidden(sample.resolution, sd_of_one)


def _widened(side: float, request: ArcRequest) -> float:
    """One side of an arc, taken as t·u and combined with the quantisation by Welch-Satterthwaite."""
    sample = request.sample
    own, rounding = side / request.t, sample.resolution / sample.scale.radian / math.sqrt(12)
    u = math.hypot(own, rounding)
    dof = effective_dof([(own / u) ** 2, (rounding / u) ** 2], [sample.scatter.dof, math.inf])
    return u * t_factor(request.p, dof)
