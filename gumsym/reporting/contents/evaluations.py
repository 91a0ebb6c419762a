"""The reports of a comparison between laboratories, and of characteristic limits (ISO 11929-1)."""

from gumsym.decisions.detection.characteristic_limits import DetectionLimits
from gumsym.display.results import findings_of
from gumsym.fitting.consensus.result import Consensus
from gumsym.modelling.model import Stage
from gumsym.phrases import phrase
from gumsym.quantities.parts import origin_of
from gumsym.reporting.contents.inputs import correlation_blocks, inputs_section
from gumsym.reporting.contents.model import model_section
from gumsym.reporting.contents.sections import Commission, banner, notices_section, software_section
from gumsym.reporting.document import Block, Document, Picture, Section, Statement

_METHODS = {
    "paule-mandel": phrase(
        "Each result is weighted by its variance plus τ², where the spread τ between laboratories is just large "
        "enough for the results to be consistent (Paule and Mandel)."
    ),
    "dersimonian-laird": phrase(
        "Each result is weighted by its variance plus τ², where the spread τ between laboratories follows from the "
        "excess of χ² over its degrees of freedom (DerSimonian and Laird)."
    ),
    "weighted-mean": phrase("Each result is weighted by its stated uncertainty, which is taken to be complete."),
}


def consensus_report(found: Consensus, commission: Commission) -> Document:
    results = {str(label): result for label, result in found.results.items()}
    correlations = correlation_blocks(results, phrase("Laboratory"), phrase("The results are uncorrelated."))
    picture = Picture(found, phrase("The results, and the consensus value with its expanded uncertainty."))
    sections = [
        Section(phrase("Measurement task"), [commission.task or ""]),
        Section(phrase("Method"), [_METHODS[found.method], *correlations]),
        Section(phrase("Results"), [commission.source, *findings_of(found), picture]),
        notices_section(found.notices),
        software_section(),
    ]
    summary = [phrase("Consensus value: {statement}", statement=found.statement()), *banner(found.notices)]
    return Document(phrase("Comparison between laboratories"), summary, sections, found.to_dict)


def detection_report(found: DetectionLimits, commission: Commission) -> Document:
    usual_task = phrase(
        "Decide whether {name} is present, by ISO 11929-1, with '{gross}' as the gross input.",
        name=found.name,
        gross=found.gross,
    )
    sections = [
        Section(phrase("Measurement task"), [commission.task or usual_task]),
        *_model_and_inputs(found),
        Section(phrase("Result"), detection_blocks(found)),
        notices_section(found.notices),
        software_section(),
    ]
    title = phrase("Characteristic limits of {name}", name=found.name)
    return Document(title, [found.statement(), *banner(found.notices)], sections, found.to_dict)


def detection_blocks(found: DetectionLimits) -> list[Block]:
    caption = phrase("The shaded areas are the probabilities α of a false detection and β of a miss.")
    return [Statement(found.statement()), *findings_of(found), Picture(found, caption)]


def _model_and_inputs(found: DetectionLimits) -> list[Section]:
    origin = origin_of(found.quantity)
    if not origin or not isinstance(origin.rule, Stage):
        return []
    inputs = dict(zip(origin.rule.names, origin.inputs))
    correlations = correlation_blocks(inputs, phrase("Input"), phrase("The input quantities are uncorrelated."))
    return [model_section(origin.rule.model), inputs_section(inputs), Section(phrase("Correlations"), correlations)]
