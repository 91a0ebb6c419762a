"""`monte_carlo`: the propagation of distributions (JCGM 101 7, JCGM 102 7)."""

import math
from collections.abc import Hashable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, overload

import numpy as np

from gumsym.arguments import Rng, probability, seed_from, whole
from gumsym.errors import EvaluationError
from gumsym.graph.complex_nodes import part_names
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.propagation.binding import Plan, bind, inherited, input_notices
from gumsym.propagation.monte_carlo.doubts import (
    check_functions_are_unchanged,
    for_trials,
    left_linear,
    model_notices,
    run_notices,
)
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.propagation.outputs import for_each_output, output_names
from gumsym.propagation.problems import posed
from gumsym.quantities.making import to_simulate
from gumsym.sampling.experiment import Experiment, stream
from gumsym.sampling.runs import Run
from gumsym.sampling.scheduling import Scheduler
from gumsym.sampling.settling import Goal
from gumsym.sampling.summaries import Frame
from gumsym.sampling.trials import valid
from gumsym.turns import wrap

MOST_DIGITS = 10  # as in a statement

_PILOT = 4096  # trials that find the middle and the size of each output
_FEWEST_VALID = 10  # among those; with fewer, the model has all but no domain


@overload
def monte_carlo(
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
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
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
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
    model: object,
    inputs: Mapping[Any, Any] | None = None,
    *,
    output: object = None,
    trials: int | None = None,
    digits: int = 2,
    p: float = 0.95,
    rng: Rng = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Any:
    """The distribution of an output, or of several from the same trials (JCGM 101 7).

    It takes whatever `budget` takes: a matrix output gives an array, a complex one a `ComplexSimulation`, and a
    computed quantity is its own model.
    Without `trials`, the run goes on until its figures have settled to `digits` significant digits of u (7.9).
    The work goes to `workers` threads, or to any `executor`, and the result does not depend on either.
    """
    model, inputs = posed(model, inputs)
    goal = Goal(probability("p", p), checked_trials(trials), significant(digits))
    found = simulate(model, inputs, output_names(model, output), goal, seed_from(rng), workers, executor)

    def if_complex(name: str) -> tuple[object, list[Notice]]:
        from gumsym.propagation.monte_carlo.complex_simulation import joined_parts  # which a real model need not load

        return joined_parts(*(found[part] for part in part_names(name)))

    return for_each_output(model, output, found.__getitem__, if_complex)


def checked_trials(trials: int | None) -> int | None:
    return None if trials is None else whole("trials", trials, 2)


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
    check_functions_are_unchanged([item for _, quantities in bound for item in quantities])
    # Sampling needs no estimate of an output, which the model may not even have.
    outputs = [(plan.stage.output, to_simulate(plan.stage, quantities, 0.0)) for plan, quantities in bound]
    experiment = Experiment(outputs)
    frames = _frames(experiment, [plan for plan, _ in bound], seed)
    with Scheduler(workers, executor, goal.trials) as scheduler:
        run = Run(experiment, frames, seed, goal, scheduler)
    found = {}
    for index, (plan, quantities) in enumerate(bound):
        notices = [
            *for_trials(input_notices(plan, quantities)),
            *model_notices(plan, quantities),
            *left_linear(plan.stage.output, quantities),
            *experiment.notices,
            *run_notices(run, index, plan, experiment.without_variance),
        ]
        simulation = _simulation(run, index, plan, seed, [*notices, *for_trials(inherited(quantities))])
        found[names[index]] = simulation, notices
    return found


def _frames(experiment: Experiment, plans: Sequence[Plan], seed: int) -> list[Frame]:
    length = min(experiment.chunk, _PILOT)
    pilot = np.hstack([experiment.run(stream(seed, 0, chunk), length) for chunk in range(_PILOT // length)])
    frames = []
    for plan, values in zip(plans, map(valid, pilot)):
        if len(values) < _FEWEST_VALID:
            raise EvaluationError(
                f"'{plan.stage.output}' has no finite real value in {_PILOT - len(values):,} of the first {_PILOT:,} "
                "trials; check the estimates and the formula, and that no step leaves the range of floats"
            )
        frames.append(Frame.of(values, plan.period))
    return frames


def _simulation(run: Run, index: int, plan: Plan, seed: int, notices: Sequence[Notice]) -> Simulation:
    value, u = run.sums.estimate(index, run.frames[index])
    if not math.isfinite(value + u):
        raise EvaluationError(f"the trials of '{plan.stage.output}' have no finite mean and standard deviation")
    return Simulation(
        name=plan.stage.output,
        value=wrap(value, plan.turn),
        u=u,
        unit=plan.program.measure.unit,
        p=run.goal.p,
        trials=run.size,
        invalid=run.size - run.sums.count(index),
        seed=seed,
        notices=tuple(notices),
        _turn=plan.turn,
        _run=run.trials,
        _index=index,
        _reading=plan.program.measure.reading,
    )
