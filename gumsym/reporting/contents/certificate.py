"""A calibration certificate (ISO/IEC 17025 7.8, ILAC-P14 5), with its budgets as an annex."""

from dataclasses import replace

from gumsym.decisions.calibration.particulars import Particulars
from gumsym.decisions.calibration.parts import lines_of, tabled_outputs
from gumsym.decisions.calibration.result import Calibration
from gumsym.decisions.detection.tables import detection_parts, detection_summary
from gumsym.phrases import UnitSymbol, joined, phrase
from gumsym.reporting.contents.annex import annex_sections, named_budgets
from gumsym.reporting.contents.sections import Commission, banner
from gumsym.reporting.document import Block, Document, Form, Picture, Section, Signature, SmallPrint, Subheading

# A longer table would push the signature off the first page, and so follows on pages of its own.
_MOST_ROWS_IN_FRONT = 16
_LONGEST_IN_FORM = 160  # characters: four lines of half a page. A longer fact is a paragraph.

# Those of `Particulars.facts` that stand in the title, the letterhead or over the signature.
_SHOWN_APART = ("Certificate", "Laboratory", "Accreditation", "Authorised by")
_LACKING = {
    "identifier": phrase("the number of the certificate"),
    "laboratory": phrase("the laboratory"),
    "customer": phrase("the customer"),
    "item": phrase("the item"),
    "method": phrase("the method"),
    "date": phrase("the date of calibration"),
    "issued": phrase("the date of issue"),
    "conditions": phrase("the conditions"),
    "traceability": phrase("the traceability"),
    "responsible": phrase("who authorises it"),
}


def certificate_report(calibration: Calibration, commission: Commission) -> Document:
    """Without a `[certificate]` the results stand alone, with nothing to sign."""
    particulars = calibration.certificate
    outputs = tabled_outputs(calibration)
    tables_in_front = sum(len(output) + len(output.detections) for output in outputs) <= _MOST_ROWS_IN_FRONT
    results = [block for output in outputs for block in _results(output, len(outputs) > 1, tables_in_front)]
    tables = [block for output in outputs for block in _tables(output)]
    decisions = [detection_summary(output.detections) for output in outputs]
    sections = [
        Section("", [*(_facts(particulars) if particulars else []), commission.task or calibration.task or ""]),
        Section(phrase("Results"), results),
        Section("", _authorisation(particulars) if particulars else []),
        Section(phrase("Table of results"), [] if tables_in_front else tables, new_page=True),
        *annex_sections(outputs),
        Section("", [SmallPrint(phrase("End of the certificate."))] if particulars else []),
    ]
    return Document(
        title=_title(particulars, calibration),
        subtitle=calibration.title or "",
        letterhead=_letterhead(particulars) if particulars else (),
        summary=[line for line in (calibration.verdict_sentence(), *decisions, *banner(calibration.notices)) if line],
        sections=sections,
        has_numbers=False,
        data=calibration.to_dict,
        budgets=named_budgets(outputs),
    )


def _title(particulars: Particulars | None, calibration: Calibration) -> str:
    if particulars is None:
        return phrase("Results of measurement") if calibration.detections else phrase("Results of calibration")
    title = particulars.title or phrase("Calibration certificate")
    if particulars.identifier:
        return phrase("{title} No. {identifier}", title=title, identifier=particulars.identifier)
    return title


def _letterhead(particulars: Particulars) -> list[str]:
    laboratory = particulars.laboratory
    if laboratory is None:
        return [particulars.accreditation] if particulars.accreditation else []
    address = str(replace(laboratory, name=""))
    return [line for line in (laboratory.name, address, particulars.accreditation) if line]


def _facts(particulars: Particulars) -> list[Block]:
    given = [(heading, fact) for heading, fact in particulars.facts() if heading not in _SHOWN_APART]
    brief = [(heading, fact) for heading, fact in given if len(fact) <= _LONGEST_IN_FORM and "\n" not in fact]
    blocks: list[Block] = [Form(("", ""), brief)]
    blocks += [joined(pair, ": ") for pair in given if pair not in brief]
    lacking = [_LACKING.get(key, key) for key in particulars.lacking()]
    if lacking:
        facts = joined(lacking, ", ")
        blocks.append(SmallPrint(phrase("Not stated, though ISO/IEC 17025 asks for it: {facts}.", facts=facts)))
    return blocks


def _results(output: Calibration, is_one_of_several: bool, with_table: bool) -> list[Block]:
    blocks: list[Block] = [Subheading(output.name)] if is_one_of_several else []
    blocks += _tables(output) if with_table else [phrase("The table of results starts on a page of its own.")]
    of_coverage = [output.coverage_sentence(), _fraction_sentence(output)]
    blocks.append(joined([*of_coverage, *output.rule_sentences(), _ratio_sentence(output)]))
    if len(output) > 1:
        blocks.append(Picture(output, ""))
    return blocks


def _tables(output: Calibration) -> list[Block]:
    short_of_a_pass = (place for place, line in enumerate(lines_of(output)) if line.verdict not in (None, "pass"))
    return [replace(output.table(), flagged=frozenset(short_of_a_pass)), *detection_parts(output.detections)]


def _fraction_sentence(output: Calibration) -> str:
    """Beside an error, `U [%]` could be read as a part of that error."""
    unit = output.u_unit
    if unit and any(line.reference is not None and line.is_U_relative_in(unit) for line in lines_of(output)):
        return phrase("U in {unit} is a part of the reference value.", unit=UnitSymbol(unit))
    return ""


def _ratio_sentence(output: Calibration) -> str:
    if all(line.tur is None for line in lines_of(output)):
        return ""
    return phrase("TUR is half the width of the tolerance, divided by U.")


def _authorisation(particulars: Particulars) -> list[Block]:
    """ISO/IEC 17025 7.8.2.1 l and o, and the note on reproduction."""
    people = [str(person) for person in particulars.responsible] or [""]
    scope = phrase(
        "The results relate only to the item calibrated, at the time of calibration. This certificate may be "
        "reproduced only in full, unless the laboratory approves otherwise in writing."
    )
    return [
        Signature((phrase("Authorised by"), phrase("Signature")), [(name, "") for name in people]),
        SmallPrint(scope),
    ]
