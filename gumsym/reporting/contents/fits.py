"""The report of a fit."""

from gumsym.display.results import findings_of
from gumsym.fitting.curves.result import Fit, curve_of
from gumsym.phrases import UnitSymbol, phrase, separated
from gumsym.reporting.contents.model import typed_equation_blocks
from gumsym.reporting.contents.readings import fitted_points_blocks
from gumsym.reporting.contents.sections import Commission, banner, notices_section, software_section
from gumsym.reporting.document import Block, Document, Picture, Section


def fit_report(fit: Fit, commission: Commission) -> Document:
    picture = Picture(fit, phrase("The points with the fitted curve, and their residuals."))
    sections = [
        Section(phrase("Measurement task"), [commission.task or ""]),
        Section(phrase("Equation"), equation_blocks(fit)),
        Section(phrase("Result"), [*findings_of(fit), picture]),
        Section(phrase("Points"), [commission.source, *fitted_points_blocks(fit)]),
        notices_section(fit.notices),
        software_section(),
    ]
    return Document(phrase("Calibration curve"), banner(fit.notices), sections, fit.to_dict)


def equation_blocks(fit: Fit) -> list[Block]:
    curve = curve_of(fit)
    blocks = typed_equation_blocks(curve.model)
    model, taken = curve.model, dict(curve.units)
    for output, listed in model.empirical.items():  # which take their numbers in units of their own
        taken |= {output: model.units.get(output, taken.get(output)), **listed}
    units = [phrase("{name} in {unit}", name=name, unit=UnitSymbol(unit)) for name, unit in taken.items() if unit]
    if units:
        blocks.append(phrase("The equation is between numerical values, with {units}.", units=separated(units)))
    return blocks
