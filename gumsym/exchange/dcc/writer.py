"""A calibration as a Digital Calibration Certificate of version 3.3.0: who, what and when."""

from xml.etree.ElementTree import Element, indent, tostring

from gumsym import __version__
from gumsym.decisions.calibration.particulars import Particulars, Party
from gumsym.decisions.calibration.result import Calibration
from gumsym.errors import FormatError
from gumsym.exchange.dcc.building import Child, Texts, element, holder, leaf
from gumsym.exchange.dcc.complex_results import complex_results
from gumsym.exchange.dcc.elements import DCC, SI
from gumsym.exchange.dcc.results import result_of
from gumsym.exchange.dcc.temperatures import doubts_about_differences
from gumsym.notices import issue
from gumsym.phrases import ENGLISH, Language, listing, phrase

VERSION = "3.3.0"
# What the schema has no certificate without.
_REQUIRED = ("identifier", "country", "date", "item", "serial", "laboratory", "customer", "responsible")


def write_dcc(calibration: Calibration, language: Language = ENGLISH) -> bytes:
    """The XML, not signed. A fact that the schema asks for is never made up: its lack is an error that names it."""
    facts, texts = _checked(calibration.certificate), Texts(language)
    root = element(
        "digitalCalibrationCertificate",
        _administrative_data(calibration, facts, texts),
        element("measurementResults", _measurement_result(calibration, facts, texts)),
        **{"xmlns:dcc": DCC, "xmlns:si": SI, "schemaVersion": VERSION},
    )
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _checked(facts: Particulars | None) -> Particulars:
    facts = facts or Particulars()
    lacking = [key for key in _REQUIRED if not getattr(facts, key)]
    for key, party in (("laboratory", facts.laboratory), ("customer", facts.customer)):
        if party and _location(party) is None:
            lacking.append(f"{key}.city")
    if lacking:
        raise FormatError(f"a Digital Calibration Certificate needs {listing(lacking, len(lacking))} in [certificate]")
    return facts


def _administrative_data(calibration: Calibration, facts: Particulars, texts: Texts) -> Element:
    software = element("software", texts.name("gumsym"), leaf("release", __version__))
    persons = [
        element("respPerson", element("person", texts.name(person.name)), leaf("role", person.role))
        for person in facts.responsible
    ]
    return element(
        "administrativeData",
        element("dccSoftware", software),
        _core_data(facts, texts),
        element("items", _item(facts, texts)),
        element("calibrationLaboratory", _contact("contact", facts.laboratory, texts)),
        element("respPersons", *persons),
        _contact("customer", facts.customer, texts),
        holder("statements", *_statements(calibration, facts, texts)),
    )


def _core_data(facts: Particulars, texts: Texts) -> Element:
    return element(
        "coreData",
        leaf("countryCodeISO3166_1", facts.country),
        leaf("usedLangCodeISO639_1", texts.language.code),
        leaf("mandatoryLangCodeISO639_1", texts.language.code),
        leaf("uniqueIdentifier", facts.identifier),
        leaf("receiptDate", facts.received),
        leaf("beginPerformanceDate", facts.date),
        leaf("endPerformanceDate", facts.end_date or facts.date),
        leaf("performanceLocation", "other" if facts.location else "laboratory"),
        leaf("issueDate", facts.issued),
    )


def _item(facts: Particulars, texts: Texts) -> Element:
    serial = element(
        "identification", leaf("issuer", "manufacturer"), leaf("value", facts.serial), refType="basic_serialNo"
    )
    return element(
        "item",
        texts.name(facts.item),
        texts.text("description", facts.condition),
        holder("manufacturer", texts.name(facts.manufacturer)),
        leaf("model", facts.model),
        element("identifications", serial),
    )


def _contact(tag: str, party: Party | None, texts: Texts) -> Element:
    assert party is not None
    return element(
        tag, texts.name(party.name), leaf("eMail", party.email), leaf("phone", party.phone), _location(party)
    )


def _location(party: Party) -> Child:
    """A country that is written as a name and not as a code has no place of its own."""
    country = party.country or ""
    is_code = len(country) == 2 and country.isascii() and country.isalpha() and country.isupper()
    return holder(
        "location",
        leaf("street", party.street),
        leaf("postCode", party.post_code),
        leaf("city", party.city),
        leaf("countryCode", country) if is_code else holder("further", leaf("content", country)),
    )


def _outputs(calibration: Calibration) -> list[str]:
    return [*dict.fromkeys([calibration.output, *calibration.reported])]


def _statements(calibration: Calibration, facts: Particulars, texts: Texts) -> list[Element]:
    """With the notices of the calibration, and those that only the units of the D-SI bring about."""
    doubts = [doubt for name in _outputs(calibration) for doubt in doubts_about_differences(calibration.of(name))]
    issue(doubts)
    said = [
        (phrase("Replaces"), facts.replaces),
        (phrase("Accreditation"), facts.accreditation),
        (phrase("Place of calibration"), facts.location),
        (phrase("Traceability"), facts.traceability),
        (phrase("Adjustment"), facts.adjustment),
        (phrase("Remarks"), facts.remarks),
        *((phrase("Notice"), notice.message) for notice in (*calibration.notices, *doubts)),
    ]
    return [element("statement", texts.name(name), texts.text("declaration", text)) for name, text in said if text]


def _measurement_result(calibration: Calibration, facts: Particulars, texts: Texts) -> Element:
    methods = [(phrase("Method"), facts.method), (phrase("Deviations from the method"), facts.deviations)]
    used = [element("usedMethod", texts.name(name), texts.text("description", text)) for name, text in methods if text]
    standards = [element("measuringEquipment", texts.name(standard)) for standard in facts.standards]
    conditions = element(
        "influenceCondition", texts.name(phrase("Conditions")), element("data", texts.text("text", facts.conditions))
    )
    outputs = _outputs(calibration)
    results = [result_of(calibration.of(name), texts) for name in outputs]
    return element(
        "measurementResult",
        texts.name(facts.title or calibration.title or phrase("Results")),
        texts.text("description", calibration.task),
        holder("usedMethods", *used),
        holder("measuringEquipments", *standards),
        element("influenceConditions", conditions) if facts.conditions else None,
        element("results", *results, *complex_results(calibration, outputs, texts)),
    )
