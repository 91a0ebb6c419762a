"""Limits and certificates are about real results, which may still come from complex inputs."""

from collections.abc import Hashable, Mapping

from gumsym.arguments import key_name
from gumsym.errors import InputError
from gumsym.modelling.model import Model
from gumsym.modelling.parts import default_output, is_complex_output, output_of
from gumsym.propagation.complex_inputs import real_form
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity
from gumsym.quantities.quantity import Quantity


def real_points(
    model: Model, points: Mapping[Hashable, Mapping[str, AnyQuantity]]
) -> tuple[Model, dict[Hashable, Mapping[str, Quantity]]]:
    """One model for all points, with `z.real` and `z.imag` for each `z` that is complex at any of them."""
    names = {name for inputs in points.values() for name, item in inputs.items() if isinstance(item, ComplexQuantity)}
    forms = {label: real_form(model, inputs, names) for label, inputs in points.items()}
    return next(iter(forms.values()))[0], {label: inputs for label, (_, inputs) in forms.items()}


def real_output(model: Model, output: object) -> str:
    """The name of an output of a model in its real form, by default the last."""
    name = default_output(model) if output is None else key_name(output)
    if is_complex_output(model, name):
        raise InputError(
            f"'{name}' is complex, and this needs a real result; "
            f"make abs({name}), arg({name}), re({name}) or im({name}) an output"
        )
    return output_of(model, output)
