"""The slopes of a model in all its inputs, the exact ones too, and what a slope says of an input."""

import math
from collections.abc import Mapping

from gumsym.errors import GumsymError, UnitError
from gumsym.inputs.type_b import normal
from gumsym.modelling.model import Model
from gumsym.notices import held_back
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert

NEARLY_ONE = 0.01  # a factor that corrects a reading, such as a gain, is within this of 1
_PROBE = 1e-9  # the relative u that makes an exact input show its slope


def probed(model: Model, output: str, inputs: Mapping[str, Quantity]) -> Budget | None:
    """A budget that has the slopes of exact inputs too, or None if the inputs have no budget at all.

    A reference value is often exact: a nominal value, with its uncertainty in other terms.
    """
    exact = {name: given for name, given in inputs.items() if given.value and not given.u}
    varied = {name: given.plus(normal(0, _PROBE * abs(given.value))) for name, given in exact.items()}

    def budget_with(changed: Mapping[str, Quantity]) -> Budget | None:
        try:
            with held_back():
                return budget(model, {**inputs, **changed}, output=output)
        except GumsymError:
            return None

    result = budget_with(varied)
    if result is None:  # one that stands where the model has no slope, as in sqrt(t - 23) at 23, must stay exact
        result = budget_with({name: given for name, given in varied.items() if budget_with({name: given}) is not None})
    return result


def slopes_of(model: Model, output: str, inputs: Mapping[str, Quantity]) -> dict[str, float]:
    result = probed(model, output, inputs)
    return {} if result is None else result.sensitivities


def enters_as_it_is(slope: float, unit: str | None, result_unit: str | None) -> bool:
    """Whether a slope is the mere conversion of an input's unit, as in a difference."""
    if bool(unit) != bool(result_unit):
        return False
    try:
        return math.isclose(abs(slope), convert(1.0, unit, result_unit, difference=True), rel_tol=NEARLY_ONE)
    except UnitError:
        return False
