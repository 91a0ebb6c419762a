"""Complex inputs taken apart, with the model that goes with their parts."""

from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from typing import Any

from gumsym.errors import InputError, ModelError
from gumsym.graph.complex_nodes import part_names
from gumsym.modelling.equations import Equations, name_of
from gumsym.modelling.model import Model
from gumsym.modelling.parts import remembered, specification_of
from gumsym.quantities.complex_quantity import ComplexQuantity, as_complex_quantity, is_complex, named_any_quantity
from gumsym.quantities.quantity import Quantity

Problem = tuple[Model, Mapping[Any, Any]]
# The name of each input, with those of its parts if it is complex.
_Layout = Sequence[tuple[str, tuple[str, ...]]]


def real_form(model: Model, inputs: Mapping[Any, Any], also_complex: Iterable[str] = ()) -> Problem:
    """A model and its inputs on real numbers, with `z.real` and `z.imag` for each complex `z`.

    `also_complex` names inputs that will take complex values later, as in a sweep. Applied to its own result, it
    changes nothing.
    """
    if not isinstance(inputs, dict) and not hasattr(inputs, "items"):
        return model, inputs
    keys = [*also_complex]
    for item in inputs.values():  # every budget comes by here, and most have nothing but real quantities
        if not isinstance(item, Quantity):
            keys += [key for key, own in inputs.items() if isinstance(own, ComplexQuantity) or is_complex(own)]
            break
    if not keys and not specification_of(model).equations.holds_imaginary_unit:
        return model, inputs
    on_parts, layout = remembered(model, _split, tuple(inputs), tuple(keys))
    parts: dict[str, Any] = {}
    for item, (name, names_of_parts) in zip(inputs.values(), layout):
        if names_of_parts:
            whole = item if isinstance(item, ComplexQuantity) else as_complex_quantity(named_any_quantity(name, item))
            parts.update(zip(names_of_parts, (whole.real, whole.imag)))
        else:
            parts[name] = item
    return on_parts, parts


def _split(model: Model, keys: tuple[Hashable, ...], complex_keys: tuple[Hashable, ...]) -> tuple[Model, _Layout]:
    equations = specification_of(model).equations
    names = frozenset(map(name_of, complex_keys))
    known = equations.input_set
    layout = [(name, _names_of_parts(name, known) if name in names else ()) for name in map(name_of, keys)]
    seen: set[str] = set()
    for name, names_of_parts in layout:
        if not seen.isdisjoint(names_of_parts or [name]):
            raise InputError(f"'{name}' is given twice in inputs; symbols match by name")
        seen.update(names_of_parts or [name])
    _check_for_current(equations, seen)
    used = known & names
    if used or equations.holds_imaginary_unit:
        model = remembered(model, _on_parts, used)
    return model, layout


def _on_parts(model: Model, complex_inputs: frozenset[str]) -> Model:
    from gumsym.modelling.complex_form import complex_form  # which a real model need not wait for

    return complex_form(model, complex_inputs)


def _names_of_parts(name: str, known: frozenset[str]) -> tuple[str, ...]:
    """An input that the model does not use stays whole, so that the notice of that names it as the user did."""
    real, imag = part_names(name)
    return (real, imag) if name in known or real in known else (name,)


def _check_for_current(equations: Equations, inputs: Container[str]) -> None:
    """After `from sympy import *`, V/I divides by the imaginary unit."""
    if "I" in inputs and "I" not in equations.input_set and equations.symbols and equations.holds_imaginary_unit:
        raise ModelError(
            "the model holds I, which is SymPy's imaginary unit, and the input 'I' is not used; "
            'for a current, use Symbol("I")'
        )
