"""A study over the rows of a table."""

from dataclasses import replace

from gumsym.errors import FormatError, InputError
from gumsym.exchange.studies.study import Study
from gumsym.exchange.studies.wording import errors_in_toml, notice_in_toml
from gumsym.exchange.tabular.columns import Columns, RawColumn, raw_columns
from gumsym.notices.studies import LIMITS_NOT_SWEPT
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.sweep import sweep
from gumsym.propagation.sweeps.tables import TitledColumn, assign


def sweep_table(study: Study, table: Columns, output: str | None = None) -> Sweep:
    """A column named as an input gives its values, and u(name) or u_name its u. Other columns are carried along."""
    options = dict(study.options)
    if study.points:
        raise InputError("the study has its own table of [points]; run gumsym budget on it")
    if options.pop("order", 1) != 1 or options.pop("coverage", "t") != "t":
        raise InputError("a sweep is of first order with k from the t law; take order and coverage out of the study")
    named = options.pop("output", None) or study.model.outputs
    output = output or (named if isinstance(named, str) else named[-1])
    try:
        given = assign([_titled(column) for column in raw_columns(table)], study.model.inputs)
    except InputError as error:
        raise FormatError(f"{table.path}: {error}") from None
    if output in study.limits:
        given.notices.append(LIMITS_NOT_SWEPT.notice(output=output))
    with errors_in_toml():
        result: Sweep = sweep(study.model, study.inputs, given, output=output, **options)
    return replace(result, notices=tuple(map(notice_in_toml, result.notices)))


def _titled(column: RawColumn) -> TitledColumn:
    heading = column.heading
    holds_figures = column.is_numeric and not column.counts_rows
    return TitledColumn(
        heading.text,
        column.with_gaps,
        lambda: column.texts,
        holds_figures,
        heading.name,
        heading.unit,
        unit_stands_apart=bool(heading.alias),
    )
