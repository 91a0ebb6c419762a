"""`monte_carlo`: the propagation of distributions (JCGM 101 7, JCGM 102 7)."""

import math
from collections.abc import Hashable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, overload

import numpy as np

from gumsym.arguments import Rng, probability, seed_from, whole
from gumsym.errors import EvaluationError
from gumsym.modelling.model import Model, as_model
from gumsym.notices import Notice, code_of
from gumsym.phrases import listing
from gumsym.propagation.binding import Plan, bind, for_each_output, inherited, input_notices, output_names
from gumsym.propagation.checks.smoothness import hazard_notices, turn_notices
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.quantity import Origin, Quantity
from gumsym.sampling.experiment import Experiment, stream
from gumsym.sampling.runs import Run
from gumsym.sampling.scheduling import Scheduler
from gumsym.sampling.settling import Goal
from gumsym.sampling.summaries import Frame
from gumsym.sampling.trials import valid
from gumsym.turns import DIFFUSE, wrap

MOST_DIGITS = 10
_PILOT = 4096


@overload
def monte_carlo(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: list[Any],
    trials: int | None = ...,
    digits: int = ...,
    p: float = ...,
    rng: Rng = ...,
    workers: int | None = ...,
    executor: Executor | None = ...,
) -> dict[str, Simulation]: ...
@overload
def monte_carlo(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Hashable = ...,
    trials: int | None = ...,
    digits: int = ...,
    p: float = ...,
    rng: Rng = ...,
    workers: int | None = ...,
    executor: Executor | None = ...,
) -> Simulation: ...
def monte_carlo(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Any = None,
    trials: int | None = None,
    digits: int = 2,
    p: float = 0.95,
    rng: Rng = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Simulation | dict[str, Simulation]:
    """The distribution of an output, or of several from the same trials (JCGM 101 7).

    Without `trials`, the run goes on until its figures have settled to `digits` significant digits of u (7.9).
    The work goes to `workers` threads, or to any `executor`, and the result does not depend on either.
    """
    model = as_model(model)
    goal = Goal(probability("p", p), None if trials is None else whole("trials", trials, 2), significant(digits))
    found = simulate(model, inputs, output_names(model, output), goal, seed_from(rng), workers, executor)
    return for_each_output(model, output, found.__getitem__)


def significant(digits: int) -> int:
    return whole("digits", digits, 1, MOST_DIGITS)


def simulate(
    model: Model,
    inputs: Mapping[Any, Any],
    names: Sequence[str],
    goal: Goal,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
) -> dict[str, tuple[Simulation, list[Notice]]]:
    """Each output's simulation, and those of its notices that are new."""
    bound = [bind(model, inputs, name) for name in names]
    results = [Quantity(value=0.0, _origin=Origin(plan.stage, tuple(items))) for plan, items in bound]
    experiment = Experiment(list(zip(names, results)))
    frames = _frames(experiment, [plan for plan, _ in bound], seed)
    with Scheduler(workers, executor, goal.trials) as scheduler:
        run = Run(experiment, frames, seed, goal, scheduler)
    found = {}
    for index, (plan, items) in enumerate(bound):
        value, u = run.sums.estimate(index, frames[index])
        if not math.isfinite(value + u):
            raise EvaluationError(f"the trials of '{names[index]}' have no finite mean and standard deviation")
        notices = [*input_notices(plan, items), *_model_notices(plan, items), *experiment.notices]
        notices += _run_notices(run, index, plan) + _tail_notices(run, index, plan, experiment)
        simulation = Simulation(
            name=names[index],
            value=wrap(value, plan.turn),
            u=u,
            unit=plan.program.measure.unit,
            p=goal.p,
            trials=run.size,
            invalid=run.size - run.sums.count(index),
            seed=seed,
            notices=(*notices, *(notice for notice in inherited(items) if code_of(notice).in_simulations)),
            _turn=plan.turn,
            _run=run.trials,
            _index=index,
            _reading=plan.program.measure.reading,
        )
        found[names[index]] = simulation, notices
    return found


def _frames(experiment: Experiment, plans: Sequence[Plan], seed: int) -> list[Frame]:
    step = min(experiment.chunk, _PILOT)
    pilot = np.hstack([experiment.run(stream(seed, 0, chunk), step) for chunk in range(_PILOT // step)])
    frames = []
    for plan, row in zip(plans, map(valid, pilot)):
        if len(row) < 10:
            raise EvaluationError(
                f"'{plan.stage.output}' has no finite real value in {_PILOT - len(row):,} of the first {_PILOT:,} "
                "trials; check the estimates and the formula, and that no step leaves the range of floats"
            )
        frames.append(Frame.of(row, plan.period))
    return frames


def _model_notices(plan: Plan, quantities: Sequence[Quantity]) -> list[Notice]:
    """The doubts of first order that sampling shares: where a circle is cut, and what floats can hold."""
    try:
        first = FirstOrder(plan, quantities)
        notices = [n for n in hazard_notices(first) if n.code == "wrap-around" and not plan.turn]
    except EvaluationError:  # sampling needs no derivative
        return []
    notices += turn_notices(first) + first.numerical_notices()
    if first.point.precise and first.u and not notices:
        with np.errstate(all="ignore"):
            gap = abs(plan.stage(*first.x) - first.value)
        if not gap <= first.u / 50:
            message = (
                f"The trials of '{plan.stage.output}' are computed in floats, which this formula overflows or "
                "cancels. Rearrange it, or use budget, which turns to higher precision."
            )
            notices.append(Notice("cancellation", message, first.leading()))
    return notices


def _run_notices(run: Run, index: int, plan: Plan) -> list[Notice]:
    name, count, notices = plan.stage.output, run.sums.count(index), []
    if lost := run.size - count:
        message = (
            f"{lost:,} of {run.size:,} trials ({100 * lost / run.size:.2g} %) fall outside the domain of '{name}', and "
            "its figures describe the others alone. Give the inputs distributions that respect their limits."
        )
        notices.append(Notice("outside-domain", message, tuple(plan.linear.names)))
    if count * (1 - run.goal.p) < 99:
        least = math.ceil(round(100 / (1 - run.goal.p), 3))
        message = (
            f"{count:,} trials are too few for the interval of '{name}'. Use at least {least:,}, or leave trials out."
        )
        notices.append(Notice("few-trials", message))
    if plan.turn and (resultant := run.sums.resultant(index)) < DIFFUSE:
        message = (
            f"'{name}' is spread round the circle (R = {resultant:.2f}), so its mean direction, u and intervals "
            "say little. Look at the samples."
        )
        notices.append(Notice("diffuse", message))
    return notices


def _tail_notices(run: Run, index: int, plan: Plan, experiment: Experiment) -> list[Notice]:
    """A notice where u hangs on a few extreme trials, or an adaptive run gave up."""
    names, kurtosis = experiment.without_variance, run.sums.kurtosis(index)
    wild = kurtosis > (10 if names else max(30, run.sums.count(index) / 600))  # u is then doubtful by 2 %
    what = run.settling.unsettled.get(index, "u" if wild and not plan.turn else None)
    if what is None:
        return []
    if names and what == "u":
        cause = (
            f"With 2 degrees of freedom or fewer, the t law of {listing(names)} has no variance. State the interval."
        )
    elif wild and what == "u":
        cause = "It hangs on a few extreme trials, and may not exist. State the interval."
    else:
        cause = "Ask for fewer digits, or give the number of trials."
    message = f"The {what} of '{plan.stage.output}' has not settled in {run.size:,} trials. {cause}"
    return [Notice("unsettled", message, names)]
