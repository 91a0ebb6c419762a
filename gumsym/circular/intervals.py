"""`interval`: a direction with its coverage arc."""

import math
from typing import Any

from gumsym.arguments import Rng, not_negative, probability, seed_from, whole
from gumsym.circular.arcs import Arc, make_arc
from gumsym.circular.estimators import METHODS, Estimate, Request
from gumsym.circular.sample import DEGREES, Sample, read_sample
from gumsym.errors import check_choice
from gumsym.notices import issue
from gumsym.quantities.coverage import t_factor


def interval(
    data: Any,
    *,
    location: str = "mean",
    method: str | None = None,
    p: float = 0.95,
    resamples: int | None = None,
    rng: Rng = None,
    resolution: Any = None,
    unit: Any = DEGREES,
    period: Any = None,
    axial: bool = False,
    counts: Any = None,
    signed: bool = False,
) -> Arc:
    """The arc that holds the "mean", "median" or "mode" with probability `p`. Other options are as in `describe`.

    The methods, default first: "t", "fieller", "bootstrap-t", "bootstrap", "classical" and "johnson" for the mean;
    "order-statistics", "bootstrap" and "johnson" for the median; "bootstrap" and "johnson" for the mode.
    `resolution` is the step of the readings, which adds step/√12 where they scatter by less than half of it.
    """
    sample = read_sample(data, unit, period, axial, counts, signed)
    method, request = make_request(sample, location, method, p, resamples, rng)
    found = estimate(request, method)
    step = hidden_step(sample, found, resolution) / sample.scale.radian
    minus, plus = (_widened(side, step, request) for side in (found.minus, found.plus))
    notices = [notice for notice in found.notices if not (step and notice.code == "identical-readings")]
    issue(notices)
    return make_arc(
        sample, found.centre, minus, plus, p=p, location=location, method=method, notices=notices, seed=request.seed
    )


def make_request(
    sample: Sample, location: str, method: str | None, p: float, resamples: int | None, rng: Rng
) -> tuple[str, Request]:
    check_choice("location", location, METHODS)
    method = next(iter(METHODS[location])) if method is None else method
    check_choice(f"the method for the {location}", method, METHODS[location])
    usual = METHODS[location][method].resamples
    count = usual if resamples is None else whole("resamples", resamples, 2, 10_000_000)
    return method, Request(sample, location, probability("p", p), count, seed_from(rng) if usual else None)


def estimate(request: Request, method: str) -> Estimate:
    found = METHODS[request.location][method].estimate(request)
    notices = {notice.code: notice for notice in (*found.notices, *request.sample.notices(method))}
    return found._replace(notices=tuple(notices.values()))


def hidden_step(sample: Sample, found: Estimate, resolution: Any) -> float:
    """The step of the readings if their scatter does not reflect it, else 0. Adding it always would double the arc."""
    if resolution is None:
        return 0.0
    step = not_negative("resolution", sample.scale.number(resolution, difference=True))
    tied = any(notice.code == "identical-readings" for notice in found.notices)  # a median stays on the marks
    return step if tied or min(sample.u, found.u) * math.sqrt(len(sample)) * sample.scale.radian < step / 2 else 0.0


def _widened(side: float, step: float, request: Request) -> float:
    """One side of an arc, taken as t·u and combined with the quantisation by Welch-Satterthwaite."""
    if not step:
        return side
    own = side / request.t
    u = math.hypot(own, step / math.sqrt(12))
    return u * t_factor(request.p, (len(request.sample) - 1) / max((own / u) ** 4, 1e-30))
