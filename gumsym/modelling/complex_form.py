"""A complex model as a real one."""

from gumsym.modelling.complex_equations import on_parts
from gumsym.modelling.model import Model, model_of


def complex_form(model: Model, complex_inputs: frozenset[str]) -> Model:
    """The model on real scalars, given which of its inputs are complex."""
    return model_of(on_parts(model._specification, complex_inputs))
