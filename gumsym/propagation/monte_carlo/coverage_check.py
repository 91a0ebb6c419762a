"""How often a budget's interval would hold the true value, were the whole experiment repeated."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from gumsym.arguments import Rng, seed_from, whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, percent
from gumsym.errors import EvaluationError
from gumsym.modelling.model import as_model
from gumsym.notices import Notice
from gumsym.propagation.binding import Plan, bind, for_each_output, input_notices
from gumsym.propagation.sweeps.batch import Batch
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source
from gumsym.sampling.experiment import Experiment, stream
from gumsym.turns import shortest


@dataclass(frozen=True, repr=False, kw_only=True)
class CoverageCheck(Record):
    """The fraction `attained` of the intervals for `p` or `k`. An `invalid` repeat has none, and counts as a miss."""

    name: str
    p: float | None
    k: float | None
    attained: float
    standard_error: float
    trials: int
    invalid: int
    seed: int
    notices: tuple[Notice, ...] = ()

    def _findings(self) -> list[Part]:
        rate = Style().state(100 * self.attained, 100 * self.standard_error, "%")
        level = percent(self.p) if self.p else f"k = {self.k:g}"
        held = f"The {level} interval of '{self.name}' held the true value in {rate} of {self.trials:,} repeats"
        return [f"{held} (seed {self.seed})."]


@overload
def check_coverage(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: list[Any],
    p: float | None = ...,
    k: float | None = ...,
    trials: int = ...,
    rng: Rng = ...,
) -> dict[str, CoverageCheck]: ...
@overload
def check_coverage(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Hashable = ...,
    p: float | None = ...,
    k: float | None = ...,
    trials: int = ...,
    rng: Rng = ...,
) -> CoverageCheck: ...
def check_coverage(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Any = None,
    p: float | None = None,
    k: float | None = None,
    trials: int = 20_000,
    rng: Rng = None,
) -> CoverageCheck | dict[str, CoverageCheck]:
    """Take the inputs for true, and repeat the experiment with new errors and each u estimated anew at its dof.

    The intervals are those of `budget`, for `p` or for a fixed `k`.
    """
    model, factor, trials, seed = as_model(model), Coverage.of(p, k), whole("trials", trials, 1), seed_from(rng)
    return for_each_output(model, output, lambda name: _repeat(*bind(model, inputs, name), factor, trials, seed))


def _repeat(
    plan: Plan, quantities: Sequence[Quantity], factor: Coverage, trials: int, seed: int
) -> tuple[CoverageCheck, list[Notice]]:
    name, tape = plan.stage.output, plan.program.tape
    true = float(tape.safely([item.value for item in quantities])[tape.slots[plan.program.root]])
    if not math.isfinite(true):
        raise EvaluationError(f"'{name}' has no finite real value at the estimates, which are taken for true")
    experiment = Experiment(list(zip(plan.stage.names, quantities)), known_variance=True)
    uncertain = [quantities[position] for position in plan.uncertain]
    step, held, invalid = min(experiment.chunk, Batch.length(plan)), 0, 0
    for chunk, start in enumerate(range(0, trials, step)):
        rng, count = stream(seed, chunk), min(step, trials - start)
        x, scales = experiment.run(rng, count), _estimated_scales(uncertain, rng, count)
        sizes = [{source: item.u * c * scales[source] for source, c in item._loadings.items()} for item in uncertain]
        batch = Batch(plan, list(x), sizes, count)
        error = shortest(batch.value - true, plan.period)
        held += int(np.sum(batch.sound & (np.abs(error) <= factor.factors(batch.dof) * batch.u)))
        invalid += int(np.sum(~batch.sound))
    notices = input_notices(plan, quantities) + experiment.notices
    if invalid:
        message = (
            f"In {invalid:,} of {trials:,} repeats the budget of '{name}' cannot be evaluated; they count as misses."
        )
        notices.append(Notice("outside-domain", message, tuple(plan.linear.names)))
    attained = held / trials
    error = math.sqrt(attained * (1 - attained) / trials)
    check = CoverageCheck(
        name=name,
        p=factor.p,
        k=factor.k,
        attained=attained,
        standard_error=error,
        trials=trials,
        invalid=invalid,
        seed=seed,
        notices=tuple(notices),
    )
    return check, notices


def _estimated_scales(quantities: Sequence[Quantity], rng: np.random.Generator, count: int) -> dict[Source, Any]:
    """s/σ for each source. Any combination of a joint sample has a χ² variance, so one draw serves the sample."""
    groups: dict[tuple[bytes, float], Any] = {}
    scales = {}
    for source in (source for item in quantities for source in item._loadings):
        if (key := (source.sample or source.identity, source.dof)) not in groups:
            groups[key] = np.sqrt(rng.chisquare(source.dof, count) / source.dof) if source.dof < math.inf else 1.0
        scales[source] = groups[key]
    return scales
