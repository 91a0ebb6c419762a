"""The report of a series of readings, step by step (GOST R 8.736)."""

from gumsym.phrases import phrase
from gumsym.reporting.contents.readings import readings_blocks
from gumsym.reporting.contents.sections import Commission, banner, notices_section, readings_title, software_section
from gumsym.reporting.document import Block, Document, Picture, Section, Statement
from gumsym.series.analysis_result import Analysis, read_as_dms, readings_of, statements_of, steps_of


def series_report(analysis: Analysis, commission: Commission) -> Document:
    steps: dict[str, list[Block]] = {title: list(parts) for title, parts in steps_of(analysis).items()}
    if analysis.histogram:
        steps["Histogram"].append(Picture(analysis, phrase("Histogram and polygon of the readings that were kept.")))
    statements = statements_of(analysis)
    readings = readings_blocks(readings_of(analysis), dms=read_as_dms(analysis))
    sections = [
        Section(readings_title(analysis.unit), [analysis.quantity.note or "", *readings]),
        *(Section(title, blocks) for title, blocks in steps.items()),
        Section(phrase("Result"), [Statement(statement) for statement in statements]),
        notices_section(analysis.notices),
        software_section(),
    ]
    label = analysis.quantity.label
    title = phrase("Repeated readings of {label}", label=label) if label else phrase("Repeated readings")
    summary = [*statements, *banner(analysis.notices)]
    return Document(title, summary, sections, lambda: analysis.to_dict() | commission.source_as_data())
