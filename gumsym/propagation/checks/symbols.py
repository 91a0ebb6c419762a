"""Whether the distributions of the inputs bear out what SymPy was told of their symbols.

SymPy has already simplified on that ground: with `positive=True`, Abs(a) is a, and its kink is gone from the model.
The model itself watches the estimates, and this check the values around them.
"""

import numpy as np

from gumsym.modelling.assumptions import Assumption
from gumsym.notices import Notice
from gumsym.notices.models import DRAWS_CONTRADICT
from gumsym.numerics import Array, Mask
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.claims import Claim, Suspicions
from gumsym.propagation.checks.thresholds import TOLERATED_CONTRADICTION
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.quantity import Quantity
from gumsym.sampling.experiment import Experiment, stream

_TRIALS = 4096  # of which the tolerated part is 41 ± 6
_LONG_TAIL = 2  # times as far out as in the t law may that part of a skewed law begin: 1.6 times for an exponential
_WHOLE = 1e-6  # a draw this close to a whole number is one, but for rounding


def contradicted(claim: Claim) -> list[Notice]:
    first = claim.first
    inputs = dict(zip(first.plan.stage.names, first.quantities))
    notices = []
    for name, assumption in first.plan.program.assumptions:
        if not _may_break(inputs[name], assumption):
            continue
        part = float(np.mean(_breaks(_draws(name, inputs[name]), assumption)))
        if part > TOLERATED_CONTRADICTION:
            notices.append(DRAWS_CONTRADICT.notice([name], name=name, assumption=str(assumption), percent=100 * part))
    return notices


def _may_break(item: Quantity, assumption: Assumption) -> bool:
    """False too where the estimate breaks it, which has a notice already."""
    if not item.u or _breaks(np.array(item.value), assumption):
        return False
    reach = _LONG_TAIL * t_factor(1 - 2 * TOLERATED_CONTRADICTION, item.dof) * item.u
    return assumption.is_discrete or bool(_room(item.value, assumption) < reach)


def _room(x: Array | float, assumption: Assumption) -> Array:
    """The distance to the nearer limit of the range; negative outside it."""
    return np.asarray(np.minimum(x - assumption.low, assumption.high - x))


def _breaks(x: Array, assumption: Assumption) -> Mask:
    if assumption.is_discrete:
        return np.asarray(np.abs(x - np.round(x)) > _WHOLE)
    return np.asarray(_room(x, assumption) < 0)


def _draws(name: str, item: Quantity) -> Array:
    experiment = Experiment([(name, item)])
    return np.asarray(experiment.run(stream(0), min(experiment.chunk, _TRIALS))[0])


def suspicions(batch: Batch) -> Suspicions:
    """For each input with an assumption, how close it comes to a limit, in units of its u."""
    names = batch.plan.stage.names
    spreads = dict(zip(batch.linear.names, batch.spreads))
    return {
        name: spreads[name] / _room(batch.x[names.index(name)], assumption)
        for name, assumption in batch.plan.program.assumptions
        if name in spreads and not assumption.is_discrete
    }
