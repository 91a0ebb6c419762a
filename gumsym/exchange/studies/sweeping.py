"""A study over the rows of a table."""

from dataclasses import replace
from functools import partial

import numpy as np

from gumsym.errors import FormatError, InputError
from gumsym.exchange.studies.file_columns import complex_column
from gumsym.exchange.studies.study import Study
from gumsym.exchange.studies.wording import errors_in_toml, notice_in_toml
from gumsym.exchange.tabular.columns import Column, Columns, RawColumn, raw_columns
from gumsym.exchange.tabular.labels import unit_of_label
from gumsym.inputs.missing_values import missing_value_notices
from gumsym.notices import Notice
from gumsym.notices.studies import LIMITS_NOT_SWEPT
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.sweep import sweep
from gumsym.propagation.sweeps.tables import Assignment, TitledColumn, assign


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
    _as_instruments_write_units(given)
    used = (column.numbers for column in (*given.values.values(), *given.u.values()))
    given.notices.extend(dict.fromkeys(n for column in used if isinstance(column, Column) for n in column.notices))
    given.notices.extend(notice for column in given.values.values() for notice in _codes_in(column.numbers))
    if output in study.limits:
        given.notices.append(LIMITS_NOT_SWEPT.notice(output=output))
    with errors_in_toml():
        result: Sweep = sweep(study.model, study.inputs, given, output=output, **options)
    return replace(result, notices=tuple(map(notice_in_toml, result.notices)))


def _codes_in(column: object) -> list[Notice]:
    """A row with a logger's -9999 has a result like any other. Gaps are flagged by the sweep itself."""
    values = np.asarray(column) if isinstance(column, Column) else np.empty(0)
    read = values[np.isfinite(values)]
    return missing_value_notices(read) if len(read) else []


def _titled(column: RawColumn) -> TitledColumn:
    heading = column.heading
    in_cells = None if column.is_complex else _unit_in_cells(column)
    return TitledColumn(
        heading.text,
        numbers=partial(_complex_numbers, column) if column.is_complex else column.with_gaps,
        cells=lambda: column.texts,
        is_numeric=column.is_complex or (column.is_numeric and not column.counts_rows),
        name=heading.name,
        unit=in_cells or heading.unit,
        unit_stands_apart=bool(in_cells or heading.alias),
    )


def _complex_numbers(column: RawColumn) -> object:
    parts = complex_column(column, gaps=True)
    return np.asarray(parts.real) + 1j * np.asarray(parts.imag)


def _unit_in_cells(column: RawColumn) -> str | None:
    """As in `5.1 mV`. A flaw in the column is reported later, and only if it is used."""
    if not column.is_numeric:
        return None
    try:
        unit = column.with_gaps().unit
    except FormatError:
        return None
    return unit if unit != column.heading.unit else None


def _as_instruments_write_units(given: Assignment) -> None:
    """The unit of `u(V) [Volts]` was cut from its heading as it stood."""
    for name, column in given.u.items():
        if column.unit:
            given.u[name] = column._replace(unit=unit_of_label(column.unit) or column.unit)
