"""A study and its evaluation in an archive. Its readings are stored with it, so it needs its files no more."""

import math

from gumsym.decisions.calibration.one_point import CalibrationPoint
from gumsym.errors import FormatError, brief
from gumsym.exchange.archiving import decisions
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Field, Json, Kind, require
from gumsym.exchange.archiving.results import DIGITS
from gumsym.exchange.studies.study import LIMITS, OPTIONS, Evaluation, Study


def _is_plain(value: object) -> bool:
    return isinstance(value, str | int | None) or (isinstance(value, float) and math.isfinite(value))


def _is_setting(value: object) -> bool:
    """A list is of outputs, or the two ends of a tolerance."""
    return all(map(_is_plain, value)) if isinstance(value, list | tuple) else _is_plain(value)


def _write_setting(value: object, _: object) -> Json:
    if not _is_setting(value):
        raise FormatError(f"a study's options and limits are saved as finite numbers or text, got {brief(value)}")
    return value


def _read_setting(data: Json, _: object) -> object:
    require(_is_setting(data), "an option is malformed")
    return data


_PLAIN_TYPES = ["number", "string", "boolean", "null"]
_SETTING = Field(_write_setting, _read_setting, {"type": [*_PLAIN_TYPES, "array"], "items": {"type": _PLAIN_TYPES}})
_LIMITS = f.pairs(f.TEXT, f.pairs(f.choice(*LIMITS), _SETTING))
_POINT = f.row(decisions.INPUTS, _LIMITS, make=CalibrationPoint)
_STUDY_FIELDS = {
    "model": f.link("model"),
    "inputs": decisions.INPUTS,
    **f.each(f.NAME, "title task"),
    "options": f.pairs(f.choice(*OPTIONS), _SETTING),
    "limits": _LIMITS,
    "points": f.added(f.pairs(decisions.LABEL, _POINT), []),
    "_presentations": f.added(decisions.PRESENTATIONS, []),
    "certificate": f.added(decisions.PARTICULARS, None),
    "analyses": f.pairs(f.TEXT, f.link("analysis", "anova", "line", "fit", "consensus")),
}
_EVALUATION_FIELDS = {
    "study": f.link("study"),
    "outputs": f.many(f.TEXT),
    "budgets": f.pairs(f.TEXT, f.link("budget", "complex-budget")),
    "simulations": f.pairs(f.TEXT, f.link("simulation", "complex-simulation")),
    "verdicts": f.pairs(f.TEXT, f.link("conformity")),
    "detections": f.added(f.pairs(f.TEXT, f.link("detection-limits")), []),
    "_digits": DIGITS,
}


def _sound_evaluation(item: Evaluation) -> bool:
    judged, worked_out = {*item.verdicts, *item.detections}, {*item.budgets, *item.simulations}
    return judged <= worked_out and worked_out == {*item.outputs}


KINDS = {
    "study": Kind(Study, _STUDY_FIELDS),
    "evaluation": Kind(Evaluation, _EVALUATION_FIELDS, _sound_evaluation),
}
