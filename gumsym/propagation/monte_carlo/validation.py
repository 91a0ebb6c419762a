"""`validate`: the check of a budget against the Monte Carlo method (JCGM 101 8)."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, overload

from gumsym.arguments import Rng, probability, seed_from
from gumsym.graph.complex_nodes import part_names
from gumsym.notices import Notice
from gumsym.propagation.binding import bind
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import check_order
from gumsym.propagation.derived import evaluate
from gumsym.propagation.monte_carlo.run import checked_trials, significant, simulate
from gumsym.propagation.monte_carlo.verdicts import Validation
from gumsym.propagation.outputs import for_each_output, output_names
from gumsym.propagation.problems import posed
from gumsym.quantities.coverage import Coverage
from gumsym.sampling.settling import Candidate, Goal, tolerance


@overload
def validate(
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
    *,
    output: list[Any],
    p: float = ...,
    digits: int = ...,
    order: int = ...,
    trials: int | None = ...,
    rng: Rng = ...,
) -> dict[str, Validation]: ...
@overload
def validate(
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
    *,
    output: Hashable = ...,
    p: float = ...,
    digits: int = ...,
    order: int = ...,
    trials: int | None = ...,
    rng: Rng = ...,
) -> Validation: ...
def validate(
    model: object,
    inputs: Mapping[Any, Any] | None = None,
    *,
    output: object = None,
    p: float = 0.95,
    digits: int = 2,
    order: int = 1,
    trials: int | None = None,
    rng: Rng = None,
) -> Any:
    """Whether the budget's interval agrees with the Monte Carlo method's, to `digits` digits of u (JCGM 101 8)."""
    model, inputs = posed(model, inputs)
    factor = Coverage(probability("p", p))
    digits = significant(digits)
    check_order(order)
    trials = checked_trials(trials)
    evaluated = {
        name: evaluate(*bind(model, inputs, name), factor, order=order) for name in output_names(model, output)
    }
    compared = compare([budget for budget, _ in evaluated.values()], inputs, p, digits, trials, seed_from(rng))

    def with_notices(name: str) -> tuple[Validation, list[Notice]]:
        _, of_budget = evaluated[name]
        validation, of_simulation = compared[name]
        return validation, of_budget + of_simulation

    def if_complex(name: str) -> tuple[object, list[Notice]]:
        # A real model need not load these.
        from gumsym.propagation.complex.derived import evaluate_complex
        from gumsym.propagation.monte_carlo.complex_simulation import joined_parts
        from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation

        whole, of_budget = evaluate_complex(model, inputs, name, factor, order=order)
        parts = [compared[part] for part in part_names(name)]
        simulation, of_simulation = joined_parts(*((part.simulation, notices) for part, notices in parts))
        return ComplexValidation(whole, simulation, digits), of_budget + of_simulation

    return for_each_output(model, output, with_notices, if_complex)


def compare(
    budgets: Sequence[Budget], inputs: Mapping[Any, Any], p: float, digits: int, trials: int | None, seed: int
) -> dict[str, tuple[Validation, list[Notice]]]:
    """Budgets of one model beside one run, which goes on until it settles their verdicts."""
    candidates = None
    if all(budget.u for budget in budgets):  # else the tolerance must come from the trials themselves
        candidates = tuple(Candidate(*budget.interval, tolerance(budget.u, digits)) for budget in budgets)
    goal = Goal(float(p), trials, digits, candidates)
    simulated = simulate(budgets[0].model, inputs, [budget.name for budget in budgets], goal, seed)
    return {
        budget.name: (Validation(budget, simulation, digits), notices)
        for budget, (simulation, notices) in zip(budgets, simulated.values())
    }
