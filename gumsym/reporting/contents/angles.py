"""The report of repeated angles."""

from gumsym.circular import Arc, Description, Johnson
from gumsym.circular.description import description_of
from gumsym.circular.parts import method_of, read_as_dms, result_of, sample_of
from gumsym.display.results import findings_of, plain_data
from gumsym.phrases import phrase
from gumsym.reporting.circle import curve_behind
from gumsym.reporting.contents.readings import readings_blocks
from gumsym.reporting.contents.sections import Commission, banner, notices_section, readings_title, software_section
from gumsym.reporting.document import Document, Picture, Section, Statement


def angles_report(result: Arc | Description | Johnson, commission: Commission) -> Document:
    sample = sample_of(result)
    description, curve = description_of(sample), curve_behind(result)
    arc = result if isinstance(result, Arc) else None
    picture = Picture(result, phrase("The readings, with their mean direction and its arc."))
    sections = [
        Section(readings_title(result.unit), readings_blocks(sample.data.values, dms=read_as_dms(result))),
        Section(phrase("Description"), [*findings_of(description), picture]),
        Section(phrase("Johnson curve"), findings_of(curve) if curve else []),
        Section(phrase("Result"), [Statement(result_of(arc)), method_of(arc)] if arc else []),
        notices_section(result.notices),
        software_section([arc.seed] if arc else []),
    ]

    def data() -> dict[str, object]:
        return {**description.to_dict(), **plain_data({"interval": arc, "johnson": curve, "notices": result.notices})}

    summary = [result_of(arc)] if arc else []
    return Document(phrase("Repeated angles"), [*summary, *banner(result.notices)], sections, data)
