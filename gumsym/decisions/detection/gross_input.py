"""The input that carries the effect in a measurement, and its uncertainty at values that were not measured."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from gumsym.arguments import not_negative
from gumsym.decisions.limits import number_in_unit
from gumsym.errors import EvaluationError, InputError, nearest, within
from gumsym.inputs.type_b import normal
from gumsym.modelling.model import as_model
from gumsym.notices import Notice
from gumsym.notices.evaluations import COUNT_WITH_FIXED_U, FORMULA_DISAGREES, NOTHING_COUNTED
from gumsym.propagation.binding import bind
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.gamma import Gamma
from gumsym.quantities.parts import host_and_effects, loadings_of, width_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.widths import Width
from gumsym.units import convert
from gumsym.units.typed import typed_terms

UFormula = Callable[[float], float]

_SAME_U = 0.05  # relative; a u that was typed with two digits is this near to its formula


@dataclass(frozen=True)
class GrossInput:
    """Its values are those of the host alone. Effects that `plus` added stay, and follow it if they are relative."""

    name: str
    quantity: Quantity
    formula: UFormula | None

    @property
    def host(self) -> Quantity:
        return host_and_effects(self.quantity)[0]

    @property
    def per_event(self) -> float:
        """What one event adds to a count or a rate; 0 for any other input."""
        width = width_of(self.host)
        return width.per_event if width else 0.0

    @property
    def has_fixed_u(self) -> bool:
        return not self.formula and not any(map(width_of, host_and_effects(self.quantity)))

    @property
    def counted_nothing(self) -> bool:
        return bool(self.per_event) and NOTHING_COUNTED.notice() in self.host.notices

    def at(self, value: float) -> Quantity:
        u = np.array([self.formula(value)]) if self.formula else None
        return Varying(self.quantity, np.array([value]), u).in_row(0)

    def as_measured(self) -> Quantity:
        """A plain number takes its u from the formula."""
        return self.at(self.host.value) if self.formula and not self.host.u else self.quantity

    def notices(self) -> list[Notice]:
        host = self.host
        if self.formula and host.u:
            by_formula = self.formula(host.value)
            if abs(by_formula - host.u) > _SAME_U * host.u:
                return [FORMULA_DISAGREES.notice([self.name], name=self.name, formula=by_formula, declared=host.u)]
        if not self.formula and not width_of(host) and _seems_counted(host):
            return [COUNT_WITH_FIXED_U.notice([self.name], name=self.name)]
        return []


def _seems_counted(host: Quantity) -> bool:
    """It was computed from counts, or is a whole number that was typed with its root as u."""
    if any(isinstance(source.distribution, Gamma) for source in loadings_of(host)):
        return True
    is_count = not host.unit and host.value > 1 and float(host.value).is_integer()
    return is_count and abs(math.sqrt(host.value) - host.u) < _SAME_U * host.u


def gross_input(name: str, inputs: Mapping[str, Quantity], u: object) -> GrossInput:
    quantity = inputs[name]
    if u is None and not loadings_of(quantity):
        raise InputError(f"the gross input '{name}' is exact; declare it with counts, or give its u as a formula")
    with within(f"the u of '{name}'"):
        gross = GrossInput(name, quantity, None if u is None else _formula(u, name, inputs))
        gross.at(gross.host.value)
    return gross


def _formula(given: object, name: str, inputs: Mapping[str, Quantity]) -> UFormula:
    """From a function of the value, an expression, or a width as an input takes it."""
    if _is_expression(given, inputs):
        return _from_expression(given, name, inputs)
    if callable(given):
        return lambda value: _called(given, value)
    return _as_width(given, inputs[name].unit).at


def _as_width(given: object, unit: str | None) -> Width:
    if not isinstance(given, str):
        return Width(0.0, not_negative("u", number_in_unit("u", given, unit, difference=True)))
    # An input is declared with the text, so that "1 %" and "0.5 ppm" mean here what they mean there.
    declared = normal(1.0, given, unit=unit)
    return width_of(declared) or Width(0.0, declared.u)


def names_in_formula(given: object, inputs: Mapping[str, Quantity]) -> tuple[str, ...]:
    return tuple(as_model(given).inputs) if _is_expression(given, inputs) else ()


def _is_expression(given: object, inputs: Mapping[str, Quantity]) -> bool:
    return hasattr(given, "free_symbols") or (isinstance(given, str) and not _is_amount(given, inputs))


def _is_amount(text: str, inputs: Mapping[str, Quantity]) -> bool:
    """`2 mV` is, but `0.1*x` is not, although x could be the label of a unit."""
    names_an_input = any(word in inputs for word in re.findall(r"[^\W\d]\w*", text))
    return typed_terms(text) is not None and not names_an_input


def _called(function: Callable[[float], object], value: float) -> float:
    try:
        return not_negative("u", function(value))
    except (ValueError, ArithmeticError) as error:
        raise EvaluationError(f"the formula gives no u at {value:g}: {error}") from None


def _from_expression(expression: object, name: str, inputs: Mapping[str, Quantity]) -> UFormula:
    """In the gross input alone it takes and gives plain numbers. With other inputs, units are converted."""
    model = as_model(expression)
    for used in model.inputs:
        if used not in inputs:
            raise InputError(f"'{used}' is not an input{nearest(used, inputs)}")
    others = {used: Quantity(value=inputs[used].value, unit=inputs[used].unit) for used in model.inputs if used != name}
    unit = inputs[name].unit if others else None

    def evaluated(value: float) -> float:
        plan, bound = bind(model, others | {name: Quantity(value=value, unit=unit)}, None, varied=(name,))
        return float(convert(FirstOrder(plan, bound).value, plan.program.measure.unit, unit, difference=True))

    return lambda value: _called(evaluated, value)
