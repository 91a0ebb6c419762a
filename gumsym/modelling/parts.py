"""What other folders need of a model, beyond its public face."""

from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from gumsym.modelling.model import Model, Stage
from gumsym.modelling.program import Program

if TYPE_CHECKING:
    import sympy as sp

T = TypeVar("T")


def output_of(model: Model, output: object, option: str = "output") -> str:
    """The name of an output, by default the last. `option` is what the error calls it."""
    return model._output(output, option)


def inputs_of(model: Model, output: str) -> list[str]:
    """The inputs that one output depends on."""
    return model._inputs_of(output)


def remembered(model: Model, make: Callable[..., T], *key: Hashable) -> T:
    """`make(model, *key)`, made once for as long as the model lives."""
    return model._remembered(make, *key)


def program_in(stage: Stage, unit: str) -> Program:
    """The stage's program, had its output been asked for in this unit."""
    return stage.model._build(stage.output, stage.names, stage.measures, unit)


def formula_of(model: Model, output: str, name: str) -> "sp.Expr":
    """One sensitivity coefficient, as a SymPy expression."""
    return model._formula(output, name)


def short_formulas(model: Model, output: str) -> dict[str, "sp.Expr"]:
    """The sensitivity coefficients that are short enough to print."""
    return model._short_formulas(output)


def elements_of(model: Model, output: object) -> NDArray[np.object_] | None:
    """The names of the scalar outputs that make up a vector or a matrix, in its shape. None for a scalar."""
    return None


def held_by(model: Model) -> Mapping[str, tuple[str, ...]]:
    """For each function that holds quantities, the names that they have as inputs."""
    return {}


def numerical_functions(model: Model, output: str) -> tuple[str, ...]:
    """The functions whose slopes are finite differences."""
    return ()


def typed_equations(model: Model) -> list[tuple["sp.Expr", "sp.Expr", str]]:
    """Each equation's two sides with their terms in the order typed, and its text."""
    return [(equation.lhs, equation.rhs, f"{equation.lhs} = {equation.rhs}") for equation in model.equations]
