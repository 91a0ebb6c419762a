"""Limits and certificates are about real results, which may still come from complex inputs."""

from collections.abc import Hashable, Mapping

from gumsym.modelling.model import Model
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
