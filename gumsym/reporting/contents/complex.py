"""What the report of an evaluation says of a complex output, in the sections where that differs from a real one."""

import math
from collections.abc import Iterator

from gumsym.display.rounding import figure, percent
from gumsym.display.tables import Cell, Table, degrees, facts, number, uncertainty
from gumsym.phrases import Numeral, UnitSymbol, amount, phrase
from gumsym.propagation.complex.ellipse_results import ellipse_summary
from gumsym.propagation.complex.result import ComplexBudget, complex_budget_table
from gumsym.quantities.complex_text import complex_text
from gumsym.quantities.ellipses import ellipse_coverage
from gumsym.reporting.contents.model import sensitivity_blocks
from gumsym.reporting.document import Block, Formula, Picture
from gumsym.units import quotient


def complex_sensitivities(result: ComplexBudget) -> list[Block]:
    """The formulas of both parts, and their values, for which the table of the budget has no room."""
    parts = result.real, result.imag
    formulas = [block for part in parts for block in sensitivity_blocks(part) if isinstance(block, Formula)]
    real, imag = (part.sensitivities for part in parts)
    units = {name: UnitSymbol(quotient(result.unit, item.unit) or "") for name, item in result.real.inputs.items()}
    rows: list[list[Cell]] = [[name, number(real[name], 4), number(imag[name], 4), units[name]] for name in real]
    return [*formulas, Table([phrase("Input"), *(part.name for part in parts), phrase("Unit")], rows).compact()]


def complex_budget_blocks(result: ComplexBudget) -> Iterator[Block]:
    yield complex_budget_table(result).compact()
    yield phrase("A share is of the sum of the variances of the two parts, and takes in any correlation.")
    if any(result.u):
        yield Picture(result, phrase("The coverage ellipse of {name}.", name=result.name))


def complex_expansion(result: ComplexBudget) -> list[Block]:
    real, imag = (amount(str(uncertainty(u)), result.unit) for u in result.u)
    lines = [
        (phrase("u of the real part"), real),
        (phrase("u of the imaginary part"), imag),
        (phrase("Correlation of the parts"), Numeral(f"{result.r:.3f}")),
        (phrase("Effective degrees of freedom"), str(degrees(result.dof))),
        (phrase("Coverage factor k"), _coverage_factor(result)),
    ]
    if result.bias is not None:
        bias = complex_text(result.bias, lambda x: figure(x, 2), lambda y: figure(y, 2))
        lines.append((phrase("Bias, not applied"), amount(bias, result.unit)))
    each = phrase("Each part alone: {real}; {imag}.", real=result.real.statement(), imag=result.imag.statement())
    return [facts(lines), ellipse_summary(result.ellipse, result.unit), each]


def _coverage_factor(result: ComplexBudget) -> str:
    k = Numeral(f"{result.k:.2f}" if result.k < math.inf else "∞")
    if result.p is None:
        covered = 100 * ellipse_coverage(result.k, result.dof)
        return phrase("{k}, fixed; the ellipse covers {covered:.1f} %", k=k, covered=covered)
    return phrase("{k}, for an ellipse with p = {p} (JCGM 102 6.5)", k=k, p=Numeral(percent(result.p)))
