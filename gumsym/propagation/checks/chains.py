"""Checks by a short simulation: of a chain of results, each of which dropped its own curvature."""

import math

import numpy as np

from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.numerics import norm
from gumsym.phrases import listing
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.quantity import Origin, Quantity
from gumsym.sampling.experiment import Experiment, stream
from gumsym.turns import shortest

_FEWEST, _TRIALS = 4096, 16_384
SAMPLED_TOLERANCE = 0.1  # in u: the 5 % of other checks, and the noise of these trials


def sampled_ratio(first: FirstOrder, u: float) -> float | None:
    """The spread of a short run through all the models, with a fixed seed, over `u`. None if there can be no run."""
    try:
        whole = Quantity(value=first.value, _origin=Origin(first.plan.stage, tuple(first.quantities)))
        experiment = Experiment([(first.plan.stage.output, whole)], known_variance=True)
    except InputError:  # a correlation that cannot be sampled
        return None
    if experiment.notices or experiment.chunk < _FEWEST:
        return None
    errors = experiment.run(stream(0), min(experiment.chunk, _TRIALS))[0] - first.value
    errors = shortest(errors[np.isfinite(errors)], first.plan.period)
    return norm(errors - errors.mean()) / math.sqrt(len(errors)) / u if len(errors) else None


def chain_notices(first: FirstOrder, u: float, curved: bool) -> list[Notice]:
    """An earlier curvature shows where the linear parts cancel, or where this model is `curved` too."""
    uncertain = [first.quantities[position] for position in first.plan.uncertain]
    sizes = [abs(c) if item._origin else 0.0 for c, item in zip(first.contributions, uncertain)]
    if not 100 * first.noise < u < max(sizes, default=0) * (5 if curved else 0.5):
        return []
    if (ratio := sampled_ratio(first, u)) is None or abs(ratio - 1) <= SAMPLED_TOLERANCE:
        return []
    names = first.leading(sizes)
    message = (
        f"The curvature in the earlier result {listing(names)} shows in '{first.plan.stage.output}', and makes u about "
        f"{ratio:.2g} times as large. Use monte_carlo, or join the models in one."
    )
    return [Notice("nonlinear", message, names)]
