"""Whether a chain of results holds, each of which dropped its own curvature."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from gumsym.errors import InputError
from gumsym.modelling.model import Stage
from gumsym.notices import Notice
from gumsym.notices.budgets import EARLIER_CURVATURE
from gumsym.numerics import Array, norm
from gumsym.phrases import listing
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.probing import drifts_by
from gumsym.propagation.checks.thresholds import ROOM_FOR_ROUNDING, TOLERATED_SAMPLED_CHANGE
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.making import to_simulate
from gumsym.quantities.parts import origin_of
from gumsym.sampling.experiment import Experiment, stream
from gumsym.turns import shortest

_TRIALS = 16_384  # which fix u to 0.6 % under a normal law, in a few milliseconds
_FEWEST_TRIALS = 4096  # a chain so long that fewer fit in one chunk would take too long to be sampled unasked

# Each link has passed its own check, so what it dropped is small beside its own u. That can still show in two ways.
# Its linear part may cancel, and leave a u of under half its contribution. Or the slopes of this model may drift by
# a few percent, so that the two curvatures add up; it then needs only a fifth of u to take part.
_CANCELLED_TO = 0.5
_CURVED = 0.04
_TAKES_PART_UP_TO = 5


def earlier_curvature(claim: Claim) -> list[Notice]:
    first = claim.first
    uncertain = [first.quantities[position] for position in first.plan.uncertain]
    sizes = [abs(size) if origin_of(item) else 0.0 for size, item in zip(first.contributions, uncertain)]
    if not any(sizes) or not _may_show(claim, max(sizes)):
        return []
    factor = sampled_factor(first, claim.u)
    if factor is None or abs(factor - 1) <= TOLERATED_SAMPLED_CHANGE:
        return []
    names = first.leading(sizes)
    return [EARLIER_CURVATURE.notice(names, output=claim.output, names=listing(names), factor=factor)]


def _may_show(claim: Claim, contribution: float) -> bool:
    if not claim.u > ROOM_FOR_ROUNDING * claim.first.noise:  # trials in floats would show only their rounding
        return False
    if claim.u < _CANCELLED_TO * contribution:
        return True
    return claim.u < _TAKES_PART_UP_TO * contribution and drifts_by(claim.first, _CURVED)


def suspicions(batch: Batch) -> Suspicions:
    """How far the contributions cancel, where inputs have sources in common. The drift is suspected already."""
    if len(batch.total.loadings) == sum(map(len, batch.sizes)):
        return {}
    sizes = [np.abs(slope * spread) for slope, spread in zip(batch.slopes, batch.spreads)]
    largest = reduce(np.fmax, sizes, np.zeros(batch.count))
    return {"cancels": np.where((batch.u > 0) & (batch.u < _CANCELLED_TO * largest), largest / batch.u, 0.0)}


def sampled_factor(first: FirstOrder, u: float) -> float | None:
    """The spread of a short run through all the models, with a fixed seed, over `u`. None if there can be no run."""
    trials = short_run([first])
    if trials is None:
        return None
    errors = shortest(trials[0] - first.value, first.plan.period)
    return norm(errors - errors.mean()) / math.sqrt(len(errors)) / u


def short_run(outputs: Sequence[FirstOrder]) -> Array | None:
    """A row for each output, over the trials in which all have a value. None if there are none."""
    wholes = [(own.plan.stage.output, to_simulate(own.plan.stage, own.quantities, own.value)) for own in outputs]
    try:
        experiment = Experiment(wholes, known_variance=True)
    except InputError:  # a correlation that cannot be sampled
        return None
    if experiment.notices or experiment.chunk < _FEWEST_TRIALS:
        return None
    trials = np.asarray(experiment.run(stream(0), min(experiment.chunk, _TRIALS)))
    valid = trials[:, np.isfinite(trials).all(axis=0)]
    return valid if valid.size else None


def has_earlier_results(first: FirstOrder) -> bool:
    """Whether an uncertain input came from a model, and so may have a curvature of its own."""
    origins = (origin_of(first.quantities[position]) for position in first.plan.uncertain)
    return any(origin and isinstance(origin.rule, Stage) for origin in origins)
