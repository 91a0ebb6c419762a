"""A model and its inputs as real scalars."""

from collections.abc import Mapping
from typing import Any

from gumsym.modelling.model import Model


def scalar_form(model: Model, inputs: Mapping[Any, Any]) -> tuple[Model, Mapping[Any, Any]]:
    """The model on real scalars, and its inputs."""
    return model, inputs
