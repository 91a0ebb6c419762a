"""Limits and certificates are about real scalar results, which may still come from vectors and complex inputs."""

from collections.abc import Hashable, Mapping

from gumsym.errors import InputError, within
from gumsym.modelling.model import Model
from gumsym.modelling.parts import held_by, specification_of
from gumsym.modelling.scalar_form import scalar_form
from gumsym.propagation.complex.inputs import Problem, real_form
from gumsym.quantities.complex_quantity import AnyQuantity, is_complex
from gumsym.quantities.quantity import Quantity

_Points = Mapping[Hashable, Mapping[str, AnyQuantity]]


def real_points(model: Model, points: _Points) -> tuple[Model, dict[Hashable, Mapping[str, Quantity]]]:
    """One model for all points, with `z.real` and `z.imag` for each `z` that is complex at any of them."""
    scalar = {}
    for label, inputs in points.items():
        with within(f"point '{label}'"):
            scalar[label] = scalar_form(model, inputs)
    names = {name for _, inputs in scalar.values() for name, item in inputs.items() if is_complex(item)}
    equations = [specification_of(own).equations for own, _ in scalar.values()]
    if all(own is equations[0] for own in equations):
        forms = {label: _without_held(*real_form(*problem, names)) for label, problem in scalar.items()}
    elif names or any(own.holds_imaginary_unit for own in equations):
        raise InputError(
            "with complex inputs, each vector must have one length at all points, and each argument of a function "
            "must be complex at all points or at none"
        )
    else:
        forms = {label: (model, inputs) for label, inputs in points.items()}  # each budget gives it its form
    return next(iter(forms.values()))[0], {label: inputs for label, (_, inputs) in forms.items()}


def real_problem(model: Model, inputs: Mapping[str, AnyQuantity]) -> Problem:
    """A model and one set of inputs, on real scalars."""
    return _without_held(*real_form(*scalar_form(model, inputs)))


def _without_held(model: Model, inputs: Mapping[str, Quantity]) -> Problem:
    """What a function holds belongs to the model, and is no input of the user's."""
    held = {name for names in held_by(model).values() for name in names}
    return model, {name: item for name, item in inputs.items() if name not in held}
