"""Verdicts, risks, targets and calibrations in an archive."""

import math
import re
from collections.abc import Hashable
from numbers import Integral, Real
from typing import Any

from gumsym.decisions.calibration.capability import FORMS, Capability
from gumsym.decisions.calibration.one_point import Presentation
from gumsym.decisions.calibration.particulars import read_particulars
from gumsym.decisions.calibration.result import Calibration
from gumsym.decisions.conformance import Conformity
from gumsym.decisions.outcomes import Outcome
from gumsym.decisions.risks import GlobalRisk
from gumsym.decisions.targets import Requirement
from gumsym.decisions.verdicts import RULES, VERDICTS
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Field, Json, Kind, require
from gumsym.exchange.archiving.results import DIGITS

_LIMITS = f.row(f.optional(f.NUMBER), f.optional(f.NUMBER))
_BAND_OF_FORMAT_1 = re.compile(r", guard band (?:of (?:(?P<guard>\S+) )?U|for a risk of (?P<percent>\S+) %)")


def _write_label(label: Hashable, _: object) -> Json:
    """Text and numbers stay as they are, and any other label becomes its text."""
    if isinstance(label, Integral):
        return int(label)
    return float(label) if isinstance(label, Real) and math.isfinite(label) else str(label)


def _read_label(data: Json, _: object) -> Hashable:
    require(type(data) in (str, int, float), "a label is malformed")
    label: Hashable = data
    return label


LABEL = Field(_write_label, _read_label, {"type": ["string", "number"]})
INPUTS = f.pairs(f.TEXT, f.ANY_QUANTITY)
PRESENTATIONS = f.pairs(f.TEXT, f.row(f.NAME, f.NAME, f.NAME, make=Presentation))
PARTICULARS = f.optional(
    Field(
        lambda facts, _: facts.to_dict(),
        lambda data, _: read_particulars(data),
        {"type": "object", "description": "The keys of a study's [certificate]"},
    )
)

_CONFORMITY_FIELDS = {
    "verdict": f.choice(*VERDICTS),
    "probability": f.FRACTION,
    "rule": f.choice(*RULES),
    "value": f.NUMBER,
    "u": f.SIZE,
    "unit": f.NAME,
    "tolerance": _LIMITS,
    "acceptance": f.optional(_LIMITS),
    "notices": f.NOTICES,
    "band": f.TEXT,
    "tur": f.added(f.optional(f.SIZE), None),
    "guard": f.added(f.optional(f.SIZE), None),
    "_dms": f.added(f.FLAG, False),
    "risk": f.added(f.optional(f.PROBABILITY), None),
}
_RISK_FIELDS = {
    **f.each(f.NUMBER, "consumer producer conforming"),
    **f.each(_LIMITS, "tolerance acceptance"),
    "unit": f.NAME,
    "notices": f.NOTICES,
}
_REQUIREMENT_FIELDS = {
    **f.each(f.TEXT, "name output"),
    "u": f.optional(f.ANY_NUMBER),
    "attainable": f.FLAG,
    **f.each(f.SIZE, "least present others U"),
    **f.each(f.NAME, "unit output_unit"),
    "notices": f.NOTICES,
}
_OUTCOME_FIELDS = {
    "budget": f.optional(f.link("budget")),
    "simulation": f.optional(f.link("simulation")),
    "conformity": f.optional(f.link("conformity")),
    "detection": f.optional(f.link("detection-limits")),
    "digits": DIGITS,
}
_CALIBRATION_FIELDS = {
    "model": f.link("model"),
    "output": f.TEXT,
    "inputs": f.pairs(LABEL, INPUTS),
    "_outcomes": f.pairs(LABEL, f.pairs(f.TEXT, f.link("outcome"))),
    "_presentations": PRESENTATIONS,
    "notices": f.NOTICES,
    **f.each(f.NAME, "title task"),
    "certificate": PARTICULARS,
}
_CAPABILITY_FIELDS = {
    "form": f.choice(*FORMS),
    **f.each(f.SIZE, "fixed relative"),
    "against": f.TEXT,
    **f.each(f.NUMBER, "low high"),
    **f.each(f.NAME, "unit x_unit"),
    "notices": f.NOTICES,
}


def _conformity(band: str, **fields: Any) -> Conformity:
    """Format 1 has the guard band only in words."""
    words = _BAND_OF_FORMAT_1.fullmatch(band)
    if words and words["percent"]:
        fields["risk"] = float(words["percent"]) / 100
    elif words:
        fields["guard"] = float(words["guard"] or 1)
    return Conformity(**fields)


def _sound_calibration(item: Calibration) -> bool:
    if not item._outcomes or list(item._outcomes) != list(item.inputs):
        return False
    beside = {name for shown in item._presentations.values() for name in (shown.indication, shown.reference) if name}
    return all(
        {item.output, *item._presentations} <= outcomes.keys() and beside <= {*outcomes, *item.inputs[label]}
        for label, outcomes in item._outcomes.items()
    )


KINDS = {
    "conformity": Kind(Conformity, _CONFORMITY_FIELDS, make=_conformity, parts=lambda item: vars(item) | {"band": ""}),
    "global-risk": Kind(GlobalRisk, _RISK_FIELDS),
    "requirement": Kind(Requirement, _REQUIREMENT_FIELDS),
    "outcome": Kind(Outcome, _OUTCOME_FIELDS, lambda item: item.budget is not None or item.simulation is not None),
    "calibration": Kind(Calibration, _CALIBRATION_FIELDS, _sound_calibration),
    "capability": Kind(Capability, _CAPABILITY_FIELDS),
}
