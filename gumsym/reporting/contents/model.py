"""The model and its sensitivity coefficients, as mathematics."""

import sympy as sp

from gumsym.display.results import findings_of
from gumsym.display.rounding import figure
from gumsym.errors import ModelError
from gumsym.fitting.interpolation import tables_in
from gumsym.graph.to_sympy import as_text
from gumsym.modelling.model import Model
from gumsym.modelling.parts import numerical_functions, short_formulas, typed_equations
from gumsym.phrases import Numeral, UnitSymbol, listing, phrase, separated
from gumsym.propagation.budget_result import Budget
from gumsym.reporting.document import Block, Formula, Section

_MOST_FORMULAS = 100  # some three pages


def model_section(model: Model) -> Section:
    return Section(phrase("Measurement model"), model_blocks(model))


def model_blocks(model: Model) -> list[Block]:
    blocks = typed_equation_blocks(model)
    for name, start in model.solve_for.items():
        first = Numeral(figure(start, 12))
        blocks.append(phrase("Solved numerically for {name}, starting from {start}.", name=name, start=first))
    for name, ends in model.periods.items():
        low, high = (Numeral(figure(end, 7)) for end in ends)
        blocks.append(phrase("{name} is periodic, from {low} to {high}.", name=name, low=low, high=high))
    for name, units in model.empirical.items():
        taken = separated(phrase("{name} in {unit}", name=x, unit=UnitSymbol(unit)) for x, unit in units.items())
        blocks.append(
            phrase("The equation for {name} is between numerical values, with {units}.", name=name, units=taken)
        )
    for name, table in tables_in(model):
        blocks += [phrase("The function {name} is this table.", name=name), *findings_of(table)]
    if not model.check_units:
        blocks.append(phrase("Units are labels only: they are neither checked nor converted."))
    return blocks


def typed_equation_blocks(model: Model) -> list[Block]:
    try:
        equations = typed_equations(model)
    except ModelError:
        return [phrase("The equations are too large to write out.")]
    blocks: list[Block] = [
        Formula(left, right, text, as_typed=True) for left, right, text in equations[:_MOST_FORMULAS]
    ]
    if len(equations) > len(blocks):
        blocks.append(phrase("{count:,} more equations are not shown.", count=len(equations) - len(blocks)))
    return blocks


def sensitivity_blocks(result: Budget) -> list[Block]:
    names = list(result.sensitivities)
    numerical = numerical_functions(result.model, result.name)
    formulas = short_formulas(result.model, result.name)
    blocks: list[Block] = [
        _sensitivity(result.name, name, formulas[name]) for name in names[:_MOST_FORMULAS] if name in formulas
    ]
    left_out = len(names) - len(blocks)
    if numerical:
        blocks.append(
            phrase(
                "The slopes of {functions} are numerical: they come from extrapolated central differences.",
                functions=listing(numerical),
            )
        )
    elif left_out:
        blocks.append(phrase("Formulas that are too long, or too many, to show: {count:,}.", count=left_out))
    has_units = result.unit or any(item.unit for item in result.inputs.values())
    if result.model.check_units and has_units:
        return [*blocks, phrase("The budget gives their values at the estimates, converted to its units.")]
    return [*blocks, phrase("The budget gives their values at the estimates.")]


def _sensitivity(output: str, name: str, formula: sp.Expr) -> Formula:
    left = sp.Derivative(sp.Symbol(output), sp.Symbol(name), evaluate=False)
    return Formula(left, formula, f"d{output}/d{name} = {as_text(formula)}")
