"""The step of an item's last digit, in which data sheets count a part of the tolerance."""

import math

from gumsym.decisions.knowledge import Measured
from gumsym.decisions.roles import find_roles
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.parts import factory_of, host_and_effects
from gumsym.quantities.quantity import Quantity

_SURE_DIGITS = 12  # of a step that is worked back from its u


def last_digit(result: Measured) -> float | None:
    """The step in the result's unit, from a `resolution` among its inputs. None unless just one can be the item's.

    A resolution of the indication is taken first. One of the reference value is never taken.
    """
    if not isinstance(result, Quantity):
        return None
    if not isinstance(result, Budget):
        return _only(_steps(result))
    slopes = result.sensitivities
    steps = {name: [abs(slopes[name]) * step for step in _steps(result.inputs[name])] for name in slopes}
    indication, reference, assumed = find_roles(result.model, result.name, [result.inputs])
    if assumed:
        indication = reference = None
    if indication and steps.get(indication):
        return _only(steps[indication])
    return _only([step for name, own in steps.items() if name != reference for step in own])


def _steps(given: Quantity) -> list[float]:
    """Worked back from u = step/√12 (GUM F.2.2.1)."""
    effects = host_and_effects(given)
    return [effect.u * math.sqrt(12) for effect in effects if factory_of(effect) == "resolution"]


def _only(steps: list[float]) -> float | None:
    different = {float(f"{step:.{_SURE_DIGITS}g}") for step in steps if step}
    return different.pop() if len(different) == 1 else None
