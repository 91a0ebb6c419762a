"""A study and its evaluation in an archive. Its readings are stored with it, so it needs its files no more."""

import math
from typing import Any

from gumsym.errors import FormatError, brief
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Field, Kind, require
from gumsym.exchange.archiving.results import DIGITS
from gumsym.exchange.studies.study import LIMITS, OPTIONS, Evaluation, Study


def _is_setting(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return all(isinstance(name, str) for name in value)
    return isinstance(value, str | int | None) or (isinstance(value, float) and math.isfinite(value))


def _write_setting(value: Any, _: object) -> Any:
    if not _is_setting(value):
        raise FormatError(f"a study's options and limits are saved as finite numbers or text, got {brief(value)}")
    return value


def _read_setting(data: Any, _: object) -> Any:
    require(_is_setting(data), "an option is malformed")
    return data


_SETTING = Field(
    _write_setting, _read_setting, {"type": ["number", "string", "boolean", "null", "array"], "items": f.TEXT.schema}
)
_STUDY_FIELDS = {
    "model": f.link("model"),
    "inputs": f.pairs(f.TEXT, f.QUANTITY),
    **f.each(f.NAME, "title task"),
    "options": f.pairs(f.choice(*OPTIONS), _SETTING),
    "limits": f.pairs(f.TEXT, f.pairs(f.choice(*LIMITS), _SETTING)),
    "_analyses": f.pairs(f.TEXT, f.link("analysis", "anova", "line")),
}
_EVALUATION_FIELDS = {
    "study": f.link("study"),
    "outputs": f.many(f.TEXT),
    "budgets": f.pairs(f.TEXT, f.link("budget")),
    "simulations": f.pairs(f.TEXT, f.link("simulation")),
    "verdicts": f.pairs(f.TEXT, f.link("conformity")),
    "_digits": DIGITS,
}


def _sound_evaluation(item: Evaluation) -> bool:
    return {*item.verdicts} <= {*item.outputs} == {*item.budgets, *item.simulations}


KINDS = {"study": Kind(Study, _STUDY_FIELDS), "evaluation": Kind(Evaluation, _EVALUATION_FIELDS, _sound_evaluation)}
