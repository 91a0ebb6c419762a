"""The check of a chain of results whose linear parts cancel, and leave the curvature that each link dropped."""

import math

import numpy as np

from gumsym.errors import InputError, Notice, listing
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.sampling.experiment import Experiment, stream
from gumsym.quantities.data import norm
from gumsym.quantities.quantity import Origin, Quantity
from gumsym.quantities.turns import shortest

_TRIALS = 4096
_TOLERATED = 0.1  # in u: the 5 % of other checks, and the noise of these trials


def chain_notices(first: FirstOrder, u: float) -> list[Notice]:
    """A short run through all the models, with a fixed seed."""
    uncertain = [first.quantities[position] for position in first.plan.uncertain]
    sizes = [abs(c) if item._origin else 0.0 for c, item in zip(first.contributions, uncertain)]
    if not 100 * first.noise < u < max(sizes) / 2:
        return []
    output = first.plan.stage.output
    try:
        whole = Quantity(value=first.value, _origin=Origin(first.plan.stage, tuple(first.quantities)))
        experiment = Experiment([(output, whole)], known_variance=True)
    except InputError:  # a correlation that cannot be sampled
        return []
    if experiment.notices or experiment.chunk < _TRIALS:
        return []
    errors = experiment.run(stream(0), _TRIALS)[0] - first.value
    errors = shortest(errors[np.isfinite(errors)], first.plan.period)
    if not len(errors) or abs((ratio := norm(errors - errors.mean()) / math.sqrt(len(errors)) / u) - 1) <= _TOLERATED:
        return []
    names = first.leading(sizes)
    message = (
        f"The linear part of the earlier result {listing(names)} largely cancels in '{output}', and the curvature that "
        f"was neglected there makes u about {ratio:.2g} times as large. Use monte_carlo, or join the models in one."
    )
    return [Notice("nonlinear", message, names)]
