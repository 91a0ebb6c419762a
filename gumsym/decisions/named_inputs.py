"""The one input of a model that a question is about."""

from collections.abc import Container

from gumsym.errors import InputError, nearest
from gumsym.modelling.model import Model
from gumsym.modelling.parts import inputs_of


def check_is_used(model: Model, output: str, name: str, given: Container[str], role: str = "") -> None:
    """Refuse a name that is no given input of the output.

    Guides print the main equation first, while the default output is the last. So the error may point to `output=`.
    """
    needed = inputs_of(model, output)
    if name in needed and name in given:
        return
    is_elsewhere = name in model.inputs and name not in needed
    hint = "; another equation uses it, so name that one with output=" if is_elsewhere else nearest(name, needed)
    raise InputError(f"{role}'{name}' is not a given input of '{output}'{hint}")
