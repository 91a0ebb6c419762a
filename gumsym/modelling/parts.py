"""What other folders need of a model, beyond its public face."""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, TypeVar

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
