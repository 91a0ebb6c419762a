"""Repeats of a whole experiment: in each the inputs have new errors, and each u is estimated anew."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from gumsym.numerics import Array
from gumsym.propagation.batch import Batch
from gumsym.propagation.binding import Plan
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source
from gumsym.sampling.experiment import Experiment


class Repeats:
    """The stated values and uncertainties are taken for true. `chunk` is how many repeats to make at a time."""

    def __init__(self, plan: Plan, quantities: Sequence[Quantity]) -> None:
        self._plan = plan
        self._uncertain = [quantities[position] for position in plan.uncertain]
        self._experiment = Experiment(list(zip(plan.stage.names, quantities)), known_variance=True)
        self.chunk = min(self._experiment.chunk, Batch.length(plan))
        self.notices = self._experiment.notices

    def budgets(self, rng: np.random.Generator, count: int) -> Batch:
        """The budgets that so many repeats would arrive at."""
        x = list(self._experiment.run(rng, count))
        scales = _estimated_scales((source for item in self._uncertain for source in loadings_of(item)), rng, count)
        sizes = [
            {source: item.u * loading * scales[source] for source, loading in loadings_of(item).items()}
            for item in self._uncertain
        ]
        return Batch(self._plan, x, sizes, count)


def _estimated_scales(sources: Iterable[Source], rng: np.random.Generator, count: int) -> dict[Source, Array | float]:
    """s/σ for each source. Any combination of a joint sample has a χ² variance, so one draw serves the sample."""
    of_group: dict[tuple[bytes, float], Array | float] = {}
    scales = {}
    for source in sources:
        dof = source.dof
        group = source.sample or source.identity, dof
        if group not in of_group:
            of_group[group] = np.sqrt(rng.chisquare(dof, count) / dof) if dof < math.inf else 1.0
        scales[source] = of_group[group]
    return scales
