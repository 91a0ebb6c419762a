"""Repeats of a whole experiment: in each the inputs have new errors, and each u is estimated anew."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from gumsym.graph.tape import chunk_length
from gumsym.modelling.model import Stage
from gumsym.numerics import Array
from gumsym.propagation.batch import Batch, Sizes
from gumsym.propagation.binding import Plan, bind
from gumsym.quantities.combination import gather
from gumsym.quantities.origins import ancestry
from gumsym.quantities.parts import loadings_of, origin_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source
from gumsym.sampling.experiment import Drawn, Experiment
from gumsym.units import Conversion

# Over all the links of a chain, each of which holds an array for each of its sources. That is some 200 links that
# each add a source; a longer chain would take minutes, and keeps the sensitivities that it has.
_MOST_TERMS = 20_000
_MOST_AT_ONCE = 16_384  # repeats; another number would change what a seed gives


class Repeats:
    """The stated values and uncertainties are taken for true. `chunk` is how many repeats to make at a time.

    An earlier result is evaluated anew too, since its sensitivities would be found at that repeat's estimates.
    """

    def __init__(self, plan: Plan, quantities: Sequence[Quantity]) -> None:
        self._plan = plan
        self._quantities = quantities
        self._order = ancestry(quantities)
        self._experiment = Experiment(list(zip(plan.stage.names, quantities)), known_variance=True)
        terms = sum(len(loadings_of(item)) for item in self._order if origin_of(item))
        self._evaluates_anew = terms <= _MOST_TERMS
        rows = Batch.length(plan, _MOST_AT_ONCE)
        self.chunk = min(self._experiment.chunk, rows, chunk_length(min(terms, _MOST_TERMS)))
        self.notices = self._experiment.notices

    def budgets(self, rng: np.random.Generator, count: int) -> Batch:
        """The budgets that so many repeats would arrive at."""
        x = dict(zip(map(id, self._order), self._experiment.run_with_ancestors(rng, count)))
        evaluated = self._order if self._evaluates_anew else self._quantities
        scales = _estimated_scales((source for item in evaluated for source in loadings_of(item)), rng, count)
        sizes: dict[int, Sizes] = {}
        with np.errstate(all="ignore"):
            for item in evaluated:
                anew = _sizes_anew(item, x, sizes, count) if self._evaluates_anew else None
                stated = {source: item.u * loading * scales[source] for source, loading in loadings_of(item).items()}
                sizes[id(item)] = stated | (anew or {})
        return _batch(self._plan, self._quantities, x, sizes, count)


def _batch(
    plan: Plan, quantities: Sequence[Quantity], x: Mapping[int, Drawn], sizes: Mapping[int, Sizes], count: int
) -> Batch:
    """`x` and `sizes` are by the `id` of each quantity."""
    uncertain = [quantities[position] for position in plan.uncertain]
    return Batch(plan, [x[id(item)] for item in quantities], [sizes[id(item)] for item in uncertain], count)


def _sizes_anew(
    item: Quantity, x: Mapping[int, Drawn], sizes: Mapping[int, Sizes], count: int
) -> dict[Source, Array] | None:
    """What each source adds to a result, by the slopes in each repeat. Second-order terms stay as they are."""
    origin = origin_of(item)
    if not origin:
        return None
    rule, operands = origin.rule, origin.inputs
    if isinstance(rule, Stage):
        plan, needed = bind(rule.model, dict(zip(rule.names, operands)), rule.output)
        return _batch(plan, needed, x, sizes, count).terms
    if isinstance(rule, Conversion):
        (operand,) = operands
        slopes = [np.vectorize(rule.slope, otypes=[float])(x[id(operand)] if rule.decibels else operand.value)]
    else:  # a sum of effects
        slopes = [np.ones(())] * len(operands)
    return gather(slopes, [sizes[id(operand)] for operand in operands])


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
