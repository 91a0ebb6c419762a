"""A study over the rows of a table."""

import re
from dataclasses import replace

from gumsym.errors import FormatError, InputError
from gumsym.exchange.studies.study import Study
from gumsym.exchange.tabular.columns import Column, Columns
from gumsym.notices import Notice, issue
from gumsym.phrases import listing
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.sweep import sweep
from gumsym.units import is_known

_UNCERTAINTY = re.compile(r"u(?: ?\((.+?)\)|[_ ](\S+?))(?: ?[\[(](.+)[\])]| ?[,/] ?(.+))?")


def sweep_table(study: Study, table: Columns, output: str | None = None) -> Sweep:
    """A column named as an input gives its values, and u(name) or u_name its u. Other columns are carried along."""
    options = dict(study.options)
    if options.pop("order", 1) != 1 or options.pop("coverage", "t") != "t":
        raise InputError("a sweep is of first order with k from the t law; take order and coverage out of the study")
    named = options.pop("output", None) or study.model.outputs
    given: dict[str, dict[str, Column]] = {"values": {}, "u": {}}
    labels, notices = {}, []
    for place, heading in table._headings.items():
        is_input = heading.name in study.model.inputs and heading.name != "u"
        spread = None if is_input else _UNCERTAINTY.fullmatch(heading.text)
        name = _input_named(study, (spread[1] or spread[2]) if spread else heading.name)
        if name is None:
            labels[heading.text] = [str(cell) for _, cell in table._cells(place)]
            continue
        if name in (columns := given["u" if spread else "values"]):
            raise FormatError(f"{table.path}: two columns set the same figure of '{name}'")
        unit = (spread[3] or spread[4] or (heading.alias and heading.unit) or None) if spread else heading.unit
        columns[name] = replace(table._with_gaps(place), unit=unit)
        if unit and not is_known(unit) and study.model.check_units:
            message = f"The unit of the column '{heading.text}' is not known, so nothing is converted."
            notices.append(Notice("unit-label", message, (name,)))
    if not given["values"] and not given["u"]:
        inputs = listing(study.model.inputs)
        raise FormatError(
            f"{table.path}: none of the columns {listing(labels)} names an input; the inputs are {inputs}"
        )
    for name, column in given["u"].items():  # with no unit of its own, u is in that of the values beside it
        given["u"][name] = replace(column, unit=column.unit or given["values"].get(name, column).unit)
    numeric = {table._headings[place].text for place in table._numeric if not table._counts_rows(place)}
    if unused := [heading for heading in labels if heading in numeric]:
        message = f"The columns {listing(unused)} name no input, and are only carried along."
        notices.append(Notice("unused-input", message, tuple(unused)))
    output = output or (named if isinstance(named, str) else named[-1])
    if output in study.limits:
        message = (
            f"A sweep gives no verdicts, so the limits of '{output}' were not applied. Compare the rows with them."
        )
        notices.append(Notice("unused-input", message))
    issue(notices)
    result: Sweep = sweep(study.model, study.inputs, given["values"], u=given["u"], output=output, **options)
    return replace(result, _labels=labels, notices=(*notices, *result.notices))


def _input_named(study: Study, written: str) -> str | None:
    if written in study.model.inputs:
        return written
    folded = re.sub(r"[ _]", "", written).casefold()
    alike = [name for name in study.model.inputs if name.replace("_", "").casefold() == folded]
    return alike[0] if len(alike) == 1 else None
