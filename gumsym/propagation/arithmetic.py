"""Arithmetic on quantities. An operator only notes its step; the steps are evaluated as one model when first read.

A budget at every step would lose what a model gives: `log(exp(x))` would be doubted twice, units would be judged
without their context, and a long sum would take quadratic time.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import fields
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from operator import attrgetter
from typing import Any, Self, TypeVar

import numpy as np

from gumsym import units
from gumsym.display.results import Printable
from gumsym.errors import EvaluationError, InputError, brief
from gumsym.graph import operations as op
from gumsym.graph.complex_nodes import gives_complex
from gumsym.graph.expression import Expression, Outline, Step, boxed, outline_of_step
from gumsym.modelling.model import model_of_outline
from gumsym.propagation.binding import Plan, bind
from gumsym.propagation.complex.inputs import Problem, real_form
from gumsym.propagation.derived import derived
from gumsym.propagation.directions import with_periods
from gumsym.propagation.long_sums import is_sum_of_temperatures
from gumsym.quantities.complex_quantity import (
    AnyQuantity,
    ComplexQuantity,
    as_complex_quantity,
    complex_number,
    is_complex,
)
from gumsym.quantities.operators import with_parts
from gumsym.quantities.origins import ancestors_first
from gumsym.quantities.parts import signatures_of
from gumsym.quantities.quantity import Quantity, as_quantity, plain
from gumsym.units import Conversion

T = TypeVar("T")

# A quantity that has been read, and took more steps than this, enters later arithmetic as a result and not as its
# steps. Else a loop that reads each round would evaluate all the earlier rounds again. To first order it is the same.
_MOST_STEPS_REPEATED = 64

# On an angle that has a unit these convert it. Their factor on top of that unit would be applied twice.
_ANGLE_UNITS: dict[np.ufunc, str] = {np.radians: "rad", np.deg2rad: "rad", np.degrees: "deg", np.rad2deg: "deg"}

_OPEN_STEP = attrgetter("_open_step")

# A program does the same arithmetic on new readings again and again. Its plan is kept by all that it depends on.
_MOST_PLANS = 256
_plans: dict[Hashable, Plan] = {}


class Remembering:
    """A quantity that remembers its last step, whose operands are numbers and quantities."""

    _step: Step
    _result: Any = None

    def _evaluated(self) -> AnyQuantity:
        """Threads that race evaluate it twice, with the same outcome."""
        steps, inputs = outline_of_step(self._step, _OPEN_STEP)
        result = self._derived(steps, inputs)
        vars(self)["_result"] = result
        if len(steps) > _MOST_STEPS_REPEATED and not is_sum_of_temperatures(result):
            vars(self)["_open_step"] = None
        return result

    @abstractmethod
    def _derived(self, steps: Outline, inputs: Sequence[Any]) -> AnyQuantity:
        """The result of these steps on these inputs."""

    def to(self, unit: object) -> Self:
        """The same quantity in another unit, as if the model had been asked for it."""
        target = units.unit_text(unit)
        converted = _remembering(type(self), op.reported_in(target or "1"), (self,))
        # A unit that does not fit is refused here. A point with no slope is not, since Monte Carlo needs none.
        with suppress(EvaluationError):
            converted._evaluated()
        return converted

    def _parents(self) -> Sequence[Any]:
        return outline_of_step(self._step)[1]

    def __reduce__(self) -> tuple[object, ...]:
        return ancestors_first(self._parents(), _remembering, (type(self), *self._step))


class Computed(Remembering, Quantity):
    def _derived(self, steps: Outline, inputs: Sequence[Any]) -> Quantity:
        signatures = signatures_of(inputs)  # None with a complex input, whose parts the model takes in its place
        key = steps, _labels(inputs), signatures
        plan = _plans.get(key)
        if plan is None:
            plan, inputs = bind(*_posed(steps, inputs), None)
            if len(_plans) >= _MOST_PLANS:
                _plans.clear()
            if signatures and plan.positions is None:
                _plans[key] = plan
        return derived(plan, inputs)

    def _converted(self, change: Conversion, unit: str | None) -> Any:
        return plain(self)._converted(change, unit)


class ComputedComplex(Remembering, ComplexQuantity):
    def _derived(self, steps: Outline, inputs: Sequence[Any]) -> ComplexQuantity:
        from gumsym.propagation.complex.derived import derive_complex  # which real arithmetic need not load

        return derive_complex(*_posed(steps, inputs))


def _posed(steps: Outline, inputs: Sequence[AnyQuantity]) -> Problem:
    names = default_names(inputs)
    return real_form(model_of_outline(with_periods(steps, inputs), names), dict(zip(names, inputs)))


def _remembering(kind: Callable[..., T], operation: op.Operation | None, operands: tuple[object, ...]) -> T:
    step = operation, operands
    return kind(_step=step, _open_step=step)


def _when_read(name: str) -> property:
    return property(lambda self: getattr(self._result or self._evaluated(), name))


for _kind in (Computed, ComputedComplex):
    for _field in fields(_kind):
        setattr(_kind, _field.name, _when_read(_field.name))


def step_of(quantity: object) -> Expression | None:
    """The last step of a computed quantity."""
    return Expression(*quantity._step) if isinstance(quantity, Remembering) else None


def operate(operation: op.Operation, given: tuple[object, ...]) -> Any:
    """One operator. It leaves arrays, expressions and all that it does not know to their own operators."""
    for item in given:
        if not isinstance(item, Quantity):
            break
    else:
        return _remembering(Computed, operation, given)
    operands = [item if isinstance(item, Quantity) else _as_operand(item) for item in given]
    if any(operand is None for operand in operands):
        return NotImplemented
    return _computed(Expression(operation, tuple(operands)))


def _computed(step: Expression) -> AnyQuantity:
    """Of the kind that its form gives it."""
    kind: Callable[..., AnyQuantity] = ComputedComplex if _is_complex(step) else Computed
    return _remembering(kind, step.operation, step.operands)


def _is_complex(operand: object) -> bool:
    """It recurses only through the few steps of one function, since quantities know what they are."""
    if not isinstance(operand, Expression):
        return isinstance(operand, ComplexQuantity)
    return gives_complex(operand.operation, [*map(_is_complex, operand.operands)])


def apply(ufunc: np.ufunc, given: Sequence[object]) -> Any:
    """One of NumPy's functions, element by element where there are arrays."""
    if any(isinstance(item, Expression) for item in given):  # a traced function holds this quantity
        return NotImplemented

    def on_scalars(*items: object) -> object:
        operands = [item if isinstance(item, Quantity) else _as_operand(item) for item in items]
        for item, operand in zip(items, operands):
            if operand is None:
                raise TypeError(f"a quantity cannot be combined with {brief(item)}")
        if ufunc in _ANGLE_UNITS and isinstance(operands[0], Quantity) and units.full_turn(operands[0].unit):
            return _remembering(Computed, op.reported_in(_ANGLE_UNITS[ufunc]), (operands[0],))
        return _computed(op.UFUNCS[ufunc](*map(Expression.of, operands)))

    if any(map(is_array, given)):
        by_element: Callable[..., object] = np.frompyfunc(on_scalars, len(given), 1)
        return with_parts(by_element(*map(_as_elements, given)))
    return on_scalars(*given)


def _as_elements(item: object) -> object:
    """NumPy would turn times in nanoseconds into bare integers."""
    if isinstance(item, np.ndarray) and item.dtype.kind in "mM":
        return np.fromiter(item.flat, object).reshape(item.shape)
    return boxed(item)


def is_array(item: object) -> bool:
    if isinstance(item, np.ndarray) and not item.ndim and units.split_unit(item)[1]:
        return False  # one number of astropy or unyt
    return isinstance(item, np.ndarray | list | tuple) or bool(getattr(item, "ndim", 0))


def _as_operand(item: object) -> AnyQuantity | Expression | op.Constant | None:
    """A plain number is written into the formula, as in a model. One with a unit or an uncertainty is an input."""
    if type(item) is not np.timedelta64 and isinstance(item, Integral):  # NumPy counts a duration as an integer
        return int(item)
    if isinstance(item, float | np.floating | Decimal) and not math.isfinite(item):
        raise InputError(f"a quantity can be combined only with finite numbers, got {brief(item)}")
    if isinstance(item, float | np.floating):
        return float(item)
    if isinstance(item, Fraction | Decimal | ComplexQuantity):
        return item
    if isinstance(item, complex | np.complexfloating):
        return Expression.of(complex_number("a number beside a quantity", item)[0])
    if isinstance(item, op.Operators | str) or is_array(item):
        return None
    if is_complex(item):
        return as_complex_quantity(item)
    try:
        quantity = as_quantity(item)
    except InputError:
        if isinstance(item, Printable):  # a result of ours, which has no operators; the error says what to pass
            raise
        return None
    return quantity if quantity.u or quantity.unit else quantity.value


def default_names(inputs: Sequence[AnyQuantity], taken: frozenset[str] = frozenset()) -> tuple[str, ...]:
    """Each input's label, or a budget's own name; the others are x1, x2, ... in the order of their first use."""
    return _distinct(_labels(inputs), taken)


def _labels(inputs: Sequence[AnyQuantity]) -> tuple[str | None, ...]:
    labels = []
    for item in inputs:
        labels.append(item.label or (None if type(item) is Quantity else getattr(item, "name", None)))
    return tuple(labels)


@lru_cache(maxsize=256)
def _distinct(labels: tuple[str | None, ...], taken: frozenset[str]) -> tuple[str, ...]:
    """A label that recurs is numbered from its second use on: V, V_2, V_3."""
    reserved = taken.union(filter(None, labels))
    used = set(taken)
    last_number: dict[str | None, int] = {}
    names = []
    for label in labels:
        name = label
        while not name or name in used or (name != label and name in reserved):
            number = last_number[label] = last_number.get(label, 1 if label else 0) + 1
            name = f"{label}_{number}" if label else f"x{number}"
        used.add(name)
        names.append(name)
    return tuple(names)
