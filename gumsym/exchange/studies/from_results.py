"""Budgets and validations that were made by hand, as the evaluation of a study, which a report takes."""

from collections.abc import Sequence

from gumsym.decisions.outcomes import STATED_DIGITS
from gumsym.errors import InputError
from gumsym.exchange.studies.study import Evaluation, Study
from gumsym.propagation.budget_result import Budget, whole_inputs
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation
from gumsym.propagation.monte_carlo.verdicts import Validation
from gumsym.quantities.complex_quantity import AnyQuantity


def evaluation_of(results: Sequence[Budget | Validation | ComplexBudget | ComplexValidation]) -> Evaluation:
    """The results must be of one model on one set of inputs."""
    budgets = [result.budget if isinstance(result, Validation | ComplexValidation) else result for result in results]
    checked = [result for result in results if isinstance(result, Validation | ComplexValidation)]
    model = budgets[0].model
    each = [whole_inputs(found.inputs) if isinstance(found, Budget) else found.inputs for found in budgets]
    inputs = {name: given for own in each for name, given in own.items()}
    one_model = all(found.model.outputs == model.outputs for found in budgets)
    one_set = all(_figures(inputs[name]) == _figures(given) for own in each for name, given in own.items())
    by_name = {found.name: found for found in budgets}
    if len(by_name) < len(budgets) or not (one_model and one_set):
        raise InputError("one report takes the outputs of one model on one set of inputs; write a report for each")
    return Evaluation(
        study=Study(model=model, inputs=inputs),
        outputs=tuple(by_name),
        budgets=by_name,
        simulations={found.budget.name: found.simulation for found in checked},
        _digits=checked[0].digits if checked else STATED_DIGITS,
    )


def _figures(given: AnyQuantity) -> tuple[object, ...]:
    return given.value, given.u, given.unit
