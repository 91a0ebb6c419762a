"""All that a study works out for a complex output. It has no limits, and so no verdict."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gumsym.decisions.outcomes import BothMethods, Outcome, Procedure
from gumsym.errors import EvaluationError
from gumsym.notices.complex_results import STATED_BY_PART
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation, complex_verdict_data
from gumsym.propagation.monte_carlo.run import monte_carlo
from gumsym.quantities.quantity import Quantity


class ComplexOutcome(BothMethods[ComplexBudget, ComplexSimulation, ComplexValidation]):
    def _validated(self, budget: ComplexBudget, simulation: ComplexSimulation) -> ComplexValidation:
        return ComplexValidation(budget, simulation, self.digits)

    def _verdict_data(self, validation: ComplexValidation) -> dict[str, object]:
        return complex_verdict_data(validation)

    def by_part(self) -> dict[str, Outcome]:
        """As a certificate states it. Both parts come from the method whose result holds for the whole."""
        whole = self.result
        remarks = [STATED_BY_PART.notice(output=whole.name, r=whole.r)] if round(whole.r, 3) else []
        parts = [replace(part, notices=(*part.notices, *remarks)) for part in (whole.real, whole.imag)]
        return {
            part.name: Outcome(budget=part) if isinstance(part, Budget) else Outcome(simulation=part) for part in parts
        }


def complex_outcome(procedure: Procedure, inputs: Mapping[str, Quantity], name: str) -> ComplexOutcome:
    sampling, found = procedure.sampling, None
    try:
        made: Any = budget(procedure.model, inputs, output=name, **procedure.options)
        found = replace(made, _notices=procedure.worded(made.notices))
    except EvaluationError:
        if not sampling:  # Monte Carlo can do without a derivative
            raise
    if not sampling:
        return ComplexOutcome(found, None)
    run: dict[str, Any] = {"trials": sampling.trials, "rng": sampling.seed, "p": procedure.probability()}
    simulation: Any = monte_carlo(procedure.model, inputs, output=name, **run)
    return ComplexOutcome(found, replace(simulation, notices=procedure.worded(simulation.notices)))
