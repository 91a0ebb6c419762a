"""The one door for a model in any form with its inputs. Budgets, Monte Carlo and sweeps all enter by it."""

from collections.abc import Mapping
from typing import Any

from gumsym.errors import InputError
from gumsym.modelling.model import Model, as_model
from gumsym.modelling.scalar_form import scalar_form


def posed(model: object, inputs: Mapping[Any, Any] | None) -> tuple[Model, Mapping[Any, Any]]:
    """A model on real scalars, and its inputs."""
    if inputs is None:
        raise InputError("give the inputs of the model, as a mapping keyed by name or Symbol")
    return scalar_form(as_model(model), inputs)
