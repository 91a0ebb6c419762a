"""The report of repeated angles."""

from gumsym.circular import Arc
from gumsym.circular.description import description_of
from gumsym.circular.parts import CircularResult, curve_behind, method_of, read_as_dms, result_of, sample_of
from gumsym.display.results import findings_of, plain_data
from gumsym.phrases import phrase
from gumsym.reporting.contents.readings import readings_blocks
from gumsym.reporting.contents.sections import Commission, banner, notices_section, readings_title, software_section
from gumsym.reporting.document import Document, Picture, Section, Statement, Subheading
from gumsym.reporting.drawings.circle import shows_deviations


def angles_report(result: CircularResult, commission: Commission) -> Document:
    sample = sample_of(result)
    description, curve = description_of(sample), curve_behind(result)
    arc = result if isinstance(result, Arc) else None
    readings = readings_blocks(sample.data.values, dms=read_as_dms(result))
    if sample.weights is not None:
        readings += [Subheading(phrase("Weights, scaled to a mean of 1")), *readings_blocks(sample.weights.round(4))]
    sections = [
        Section(readings_title(result.unit), [commission.source, *readings]),
        Section(phrase("Description"), [*findings_of(description), Picture(result, _caption(result))]),
        Section(phrase("Johnson curve"), findings_of(curve) if curve else []),
        Section(phrase("Result"), [Statement(result_of(arc)), method_of(arc)] if arc else []),
        notices_section(result.notices),
        software_section([arc.seed] if arc else []),
    ]

    def data() -> dict[str, object]:
        beside = {"interval": arc, "johnson": curve, "notices": result.notices}
        return {**description.to_dict(), **plain_data(beside), **commission.source_as_data()}

    summary = [result_of(arc)] if arc else []
    return Document(phrase("Repeated angles"), [*summary, *banner(result.notices)], sections, data)


def _caption(result: CircularResult) -> str:
    if shows_deviations(result):
        return phrase("The deviations of the readings from their direction.")
    return phrase("The readings on the circle, with their rose.")
