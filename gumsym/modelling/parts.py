"""What other folders need of a model, beyond its public face."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from gumsym.graph.black_boxes import BlackBox
from gumsym.graph.complex_nodes import complex_name
from gumsym.graph.vectors import Names, element_names, shapes_among, whole_of
from gumsym.modelling.equations import name_of
from gumsym.modelling.joining import build
from gumsym.modelling.model import Model, Stage, model_of
from gumsym.modelling.program import Program
from gumsym.modelling.renaming import with_names
from gumsym.modelling.specification import Specification

if TYPE_CHECKING:
    import sympy as sp


def specification_of(model: Model) -> Specification:
    return model._specification


def output_of(model: Model, output: object, option: str = "output") -> str:
    """The name of an output, by default the last. `option` is what the error calls it."""
    return model._output(default_output(model) if output is None else output, option)


def inputs_of(model: Model, output: str) -> list[str]:
    """The inputs that one output depends on."""
    return model._inputs_of(output)


def default_output(model: Model) -> str:
    """The last output. Where that is a part of a complex one, it is the whole."""
    return complex_name(model.outputs[-1])


def is_complex_output(model: Model, name: str) -> bool:
    return f"{name}.imag" in model._specification.equations.uses


def elements_of(model: Model, output: object) -> Names | None:
    """The names of the outputs, real or complex, that make up a vector or a matrix, in its shape. None for a scalar."""
    equations = model._specification.equations
    name = whole_of(default_output(model)) if output is None else name_of(output)
    shape = None if name in equations.uses else shapes_among(map(complex_name, equations.outputs)).get(name)
    return np.array(element_names(name, shape), object).reshape(shape) if shape else None


def held_by(model: Model) -> Mapping[str, Collection[str]]:
    """For each function that holds quantities, the names that they have as inputs."""
    return model._specification.equations.held


def holder_of(model: Model, name: str) -> str:
    """The function that holds this input, or else its own name."""
    return next((function for function, held in held_by(model).items() if name in held), name)


def numerical_functions(model: Model, output: str) -> tuple[str, ...]:
    """The functions whose slopes are finite differences."""
    equations = model._specification.equations
    if not equations.graph.holds(BlackBox):
        return ()
    heads = [equations.graph.heads[node] for node in equations.graph.below(equations.roots_of(output))]
    return tuple(dict.fromkeys(head.name for head in heads if isinstance(head, BlackBox)))


remembered = Model._remembered


def program_in(stage: Stage, unit: str) -> Program:
    """The stage's program, had its output been asked for in this unit."""
    specification = stage.model._specification
    if stage.output not in specification.empirical:  # whose unit is part of its equation
        specification = replace(specification, units={**specification.units, stage.output: unit})
    return build(specification, stage.output, dict(zip(stage.names, stage.measures)))


def renamed(model: Model, output: str, names: Mapping[str, str]) -> Model:
    """The model with new names for some inputs, and this output as its default."""
    if output == model.outputs[-1] and all(old == new for old, new in names.items()):
        return model
    return model_of(with_names(model._specification, output, names))


def formula_of(model: Model, output: str, name: str) -> "sp.Expr":
    """One sensitivity coefficient, as a SymPy expression."""
    return model._sensitivities(output).of(name)


def short_formulas(model: Model, output: str) -> dict[str, "sp.Expr"]:
    """The sensitivity coefficients that are short enough to print."""
    return dict(model._sensitivities(output).short)


def typed_equations(model: Model) -> list[tuple["sp.Expr", "sp.Expr", str]]:
    """Each equation's two sides with their terms in the order typed, and its text."""
    from gumsym.modelling.formulas import as_typed  # which imports SymPy

    return as_typed(model._specification.equations)
