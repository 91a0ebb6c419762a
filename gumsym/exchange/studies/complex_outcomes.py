"""All that a study works out for a complex output. It has no limits, and so no verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from gumsym.decisions.outcomes import STATED_DIGITS, Outcome, Procedure, to_be_stated
from gumsym.errors import EvaluationError
from gumsym.notices import Notice
from gumsym.notices.complex_results import STATED_BY_PART
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation, complex_outcome_of
from gumsym.propagation.monte_carlo.run import monte_carlo
from gumsym.quantities.quantity import Quantity


@dataclass(frozen=True, eq=False)
class ComplexOutcome:
    """As an `Outcome`. An output with no derivative has a simulation and no budget."""

    budget: ComplexBudget | None
    simulation: ComplexSimulation | None
    digits: int = STATED_DIGITS

    @property
    def validation(self) -> ComplexValidation | None:
        if self.budget is None or self.simulation is None:
            return None
        return ComplexValidation(self.budget, self.simulation, self.digits)

    @property
    def result(self) -> ComplexBudget | ComplexSimulation:
        return to_be_stated(self.budget, self.simulation, self.validation)

    @property
    def notices(self) -> tuple[Notice, ...]:
        found = (part for part in (self.budget, self.simulation) if part is not None)
        return tuple(dict.fromkeys(notice for part in found for notice in part.notices))

    def to_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {"name": self.result.name} if self.budget is None else self.budget.to_dict()
        if self.simulation is not None:
            found["monte_carlo"] = self.simulation.to_dict()
        if self.validation is not None:
            found["validation"] = complex_outcome_of(self.validation)
        return found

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
        found = replace(made, _notices=_worded(made.notices, procedure))
    except EvaluationError:
        if not sampling:  # which needs no derivative
            raise
    if not sampling:
        return ComplexOutcome(found, None)
    run: dict[str, Any] = {"trials": sampling.trials, "rng": sampling.seed, "p": procedure.probability()}
    simulation: Any = monte_carlo(procedure.model, inputs, output=name, **run)
    return ComplexOutcome(found, replace(simulation, notices=_worded(simulation.notices, procedure)))


def _worded(notices: tuple[Notice, ...], procedure: Procedure) -> tuple[Notice, ...]:
    return tuple(map(procedure.wording, notices)) if procedure.wording else notices
