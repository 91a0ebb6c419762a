"""A study over the rows of a table."""

import re
from dataclasses import replace
from typing import NamedTuple

from gumsym.errors import FormatError, InputError
from gumsym.exchange.studies.study import Study
from gumsym.exchange.studies.wording import errors_in_toml, notice_in_toml
from gumsym.exchange.tabular.columns import Column, Columns, RawColumn, raw_columns
from gumsym.notices import Notice, issue
from gumsym.notices.studies import COLUMN_UNIT_UNKNOWN, COLUMNS_CARRIED_ALONG, LIMITS_NOT_SWEPT
from gumsym.phrases import listing
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.sweep import sweep
from gumsym.units import is_known

_UNCERTAINTY = re.compile(
    r"""u (?: \ ?\((?P<enclosed>.+?)\) | [_ ](?P<after>\S+?) )
        (?: \ ?[\[(](?P<bracketed>.+)[\])] | \ ?[,/]\ ?(?P<divided>.+) )?""",
    re.VERBOSE,
)


class _Setting(NamedTuple):
    """What a column sets: the value of an input, or its u."""

    name: str
    is_u: bool
    unit: str | None


def sweep_table(study: Study, table: Columns, output: str | None = None) -> Sweep:
    """A column named as an input gives its values, and u(name) or u_name its u. Other columns are carried along."""
    options = dict(study.options)
    if study.points:
        raise InputError("the study has its own table of [points]; run gumsym budget on it")
    if options.pop("order", 1) != 1 or options.pop("coverage", "t") != "t":
        raise InputError("a sweep is of first order with k from the t law; take order and coverage out of the study")
    named = options.pop("output", None) or study.model.outputs
    output = output or (named if isinstance(named, str) else named[-1])
    settings = [(column, _setting_of(study, column)) for column in raw_columns(table)]
    used = [(column, setting) for column, setting in settings if setting]
    carried = [column for column, setting in settings if not setting]
    if not used:
        headings = listing(column.heading.text for column in carried)
        inputs = listing(study.model.inputs)
        raise FormatError(f"{table.path}: none of the columns {headings} names an input; the inputs are {inputs}")
    values, uncertainties = _columns(table, used)
    notices = _doubts(study, output, used, carried)
    issue(notices)
    with errors_in_toml():
        result: Sweep = sweep(study.model, study.inputs, values, u=uncertainties, output=output, **options)
    labels = {column.heading.text: column.texts for column in carried}
    return replace(result, _labels=labels, notices=(*notices, *map(notice_in_toml, result.notices)))


def _setting_of(study: Study, column: RawColumn) -> _Setting | None:
    heading = column.heading
    is_input = heading.name in study.model.inputs and heading.name != "u"
    of_u = None if is_input else _UNCERTAINTY.fullmatch(heading.text)
    if of_u is None:
        name = _input_named(study, heading.name)
        return _Setting(name, False, heading.unit) if name else None
    name = _input_named(study, of_u["enclosed"] or of_u["after"])
    unit = of_u["bracketed"] or of_u["divided"] or (heading.unit if heading.alias else None)
    return _Setting(name, True, unit) if name else None


def _input_named(study: Study, written: str) -> str | None:
    if written in study.model.inputs:
        return written
    folded = re.sub(r"[ _]", "", written).casefold()
    alike = [name for name in study.model.inputs if name.replace("_", "").casefold() == folded]
    return alike[0] if len(alike) == 1 else None


def _columns(table: Columns, used: list[tuple[RawColumn, _Setting]]) -> tuple[dict[str, Column], dict[str, Column]]:
    """The values and the u by input. With no unit of its own, u is in that of the values beside it."""
    values: dict[str, Column] = {}
    uncertainties: dict[str, Column] = {}
    for column, setting in sorted(used, key=lambda pair: pair[1].is_u):
        columns = uncertainties if setting.is_u else values
        if setting.name in columns:
            raise FormatError(f"{table.path}: two columns set the same figure of '{setting.name}'")
        beside = values[setting.name].unit if setting.name in values else None
        columns[setting.name] = replace(column.with_gaps(), unit=setting.unit or beside)
    return values, uncertainties


def _doubts(
    study: Study, output: str, used: list[tuple[RawColumn, _Setting]], carried: list[RawColumn]
) -> list[Notice]:
    notices = [
        COLUMN_UNIT_UNKNOWN.notice([setting.name], column=column.heading.text)
        for column, setting in used
        if setting.unit and study.model.check_units and not is_known(setting.unit)
    ]
    unused = [column.heading.text for column in carried if column.is_numeric and not column.counts_rows]
    if unused:
        notices.append(COLUMNS_CARRIED_ALONG.notice(unused, columns=listing(unused)))
    if output in study.limits:
        notices.append(LIMITS_NOT_SWEPT.notice(output=output))
    return notices
