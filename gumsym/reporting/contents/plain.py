"""The report of a result that needs no more than what it prints, and its plot."""

from collections.abc import Sequence

from gumsym.display.results import Printable, findings_of, notices_of, plain_data
from gumsym.fitting.lines import Line
from gumsym.phrases import phrase
from gumsym.reporting.contents.readings import points_blocks
from gumsym.reporting.contents.sections import Commission, banner, notices_section, software_section
from gumsym.reporting.document import Block, Document, Picture, Section
from gumsym.reporting.lookup import entry_for
from gumsym.reporting.plots import can_plot

# By the class of the result.
TITLES = {
    "AllanDeviations": phrase("Allan deviation"),
    "Autocorrelation": phrase("Autocorrelation"),
    "Capability": phrase("Calibration and measurement capability"),
    "Anova": phrase("Analysis of variance"),
    "ComplexSimulation": phrase("Monte Carlo method"),
    "Conformity": phrase("Conformity assessment"),
    "CoverageCheck": phrase("Check of the coverage"),
    "GlobalRisk": phrase("Global risks"),
    "Histogram": phrase("Histogram"),
    "Interpolation": phrase("Table of values"),
    "Line": phrase("Calibration line"),
    "Region": phrase("Coverage region"),
    "Requirement": phrase("Required uncertainty"),
    "Simulation": phrase("Monte Carlo method"),
}


def plain_report(result: Printable, commission: Commission, data_blocks: Sequence[Block] = ()) -> Document:
    picture = [Picture(result, "")] if can_plot(result) else []
    sections = [
        Section(phrase("Measurement task"), [commission.task or ""]),
        Section(phrase("Result"), [*data_blocks, *findings_of(result), *picture]),
        notices_section(notices_of(result)),
        software_section([getattr(result, "seed", None)]),
    ]
    title = entry_for(result, TITLES) or phrase("Report")
    return Document(title, banner(notices_of(result)), sections, lambda: plain_data(result))


def line_report(line: Line, commission: Commission) -> Document:
    return plain_report(line, commission, points_blocks(line))
