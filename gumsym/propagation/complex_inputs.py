"""Complex inputs taken apart, with the model that goes with their parts."""

from collections.abc import Iterable, Mapping
from typing import Any

from gumsym.errors import InputError, ModelError
from gumsym.graph.complex_nodes import part_names
from gumsym.modelling.equations import Equations, name_of
from gumsym.modelling.model import Model
from gumsym.modelling.parts import remembered, specification_of
from gumsym.quantities.complex_quantity import ComplexQuantity, as_complex_quantity, is_complex
from gumsym.quantities.quantity import Quantity, named_quantity

Problem = tuple[Model, Mapping[Any, Any]]


def real_form(model: Model, inputs: Mapping[Any, Any], also_complex: Iterable[str] = ()) -> Problem:
    """A model and its inputs on real numbers, with `z.real` and `z.imag` for each complex `z`.

    `also_complex` names inputs that will take complex values later, as in a sweep. Applied to its own result, it
    changes nothing.
    """
    if not hasattr(inputs, "items"):
        return model, inputs
    names = {name_of(key) for key, item in inputs.items() if not isinstance(item, Quantity) and is_complex(item)}
    names.update(also_complex)
    equations = specification_of(model).equations
    if not names and not equations.holds_imaginary_unit:
        return model, inputs
    known = equations.input_set
    parts: dict[str, Any] = {}
    for key, item in inputs.items():
        name = name_of(key)
        split = _parts_of(name, item, known) if name in names else {name: item}
        if not parts.keys().isdisjoint(split):
            raise InputError(f"'{name}' is given twice in inputs; symbols match by name")
        parts |= split
    _check_for_current(equations, parts)
    used = known & names
    if used or equations.holds_imaginary_unit:
        model = remembered(model, _on_parts, used)
    return model, parts


def _on_parts(model: Model, complex_inputs: frozenset[str]) -> Model:
    from gumsym.modelling.complex_form import complex_form  # which a real model need not wait for

    return complex_form(model, complex_inputs)


def _parts_of(name: str, item: object, known: frozenset[str]) -> dict[str, Quantity]:
    """One that the model does not use keeps its name, which is noticed as unused."""
    whole = named_complex_quantity(name, item)
    real, imag = part_names(name)
    return {real: whole.real, imag: whole.imag} if name in known or real in known else {name: whole.real}


def named_complex_quantity(name: str, item: object) -> ComplexQuantity:
    if not is_complex(item):
        return as_complex_quantity(named_quantity(name, item))
    try:
        return as_complex_quantity(item)
    except InputError as error:
        raise InputError(f"input '{name}': {error}") from None


def _check_for_current(equations: Equations, inputs: Mapping[str, object]) -> None:
    """After `from sympy import *`, V/I divides by the imaginary unit."""
    if "I" in inputs and "I" not in equations.input_set and equations.symbols and equations.holds_imaginary_unit:
        raise ModelError(
            "the model holds I, which is SymPy's imaginary unit, and the input 'I' is not used; "
            'for a current, use Symbol("I")'
        )
