"""The results of a comparison from a table, with a row for each laboratory."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gumsym.arguments import positive
from gumsym.errors import FormatError, GumsymError
from gumsym.exchange.tabular.column import Column
from gumsym.exchange.tabular.columns import Columns, RawColumn, raw_column, raw_columns
from gumsym.exchange.tabular.headings import NAMES_UNITS
from gumsym.exchange.tabular.uncertainty_headings import EXPANDED, STANDARD, UncertaintyHeading, uncertainty_heading
from gumsym.inputs.directions import read_turn
from gumsym.inputs.type_b import normal
from gumsym.phrases import listing
from gumsym.quantities.making import revised
from gumsym.quantities.percentages import FRACTIONS, has_true_zero, is_fraction
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert, is_known
from gumsym.units.typed import sexagesimal

# The headings that say what a column holds.
_FACTOR = re.compile(r"(?i)k$|k[ _(]|coverage factor")
_DOF = re.compile(r"(?i)(?:dof|df|nu|ν|degrees of freedom)(?:_?eff)?\b")
_LABORATORY = re.compile(r"(?i)lab|participant|institute|nmi|name|code|id$")
_SUMMARY = re.compile(r"(?i)(?:kc|s?c)rv|(?:consensus|weighted mean)(?: value)?|(?:reference|assigned) value")


@dataclass(frozen=True)
class ParticipantColumns:
    """The names of the columns. One that is not given is found by its heading. `k` may be a number for all rows."""

    column: str | None = None
    labels: str | None = None
    u: str | None = None
    U: str | None = None
    k: str | float | None = None


class _Uncertainties(NamedTuple):
    column: RawColumn
    heading: UncertaintyHeading
    factors: RawColumn | float

    def standard(self, index: int) -> float:
        k = _number(self.factors, index) if isinstance(self.factors, RawColumn) else self.factors
        return _number(self.column, index) / k

    def unit(self, index: int) -> str | None:
        """That of the cell, if it has one of its own."""
        own = _unit_of(_cell(self.column, index))
        return self.heading.unit if own == self.column.heading.unit else own


def read_results(
    table: Columns, named: ParticipantColumns, unit: str | None = None, period: object = None
) -> tuple[dict[str, Quantity], list[str]]:
    """The results by label, and the headings of their values and uncertainties.

    `unit` is that of bare values, and the one to work in.
    """
    widths, is_expanded = _uncertainty_column(table, named)
    dofs = _headed(table, _DOF)
    names = raw_column(table, named.labels) if named.labels else _label_column(table)
    others = [_headed(table, pattern) for pattern in (STANDARD, EXPANDED, _FACTOR)]
    taken = [widths, *others, _column_of_k(table, named.k), dofs, names]
    values = raw_column(table, named.column) if named.column else _value_column(table, taken)
    heading = uncertainty_heading(widths.heading, values.name)
    _check_understood(widths, heading, is_named=bool(named.u or named.U))
    uncertainties = _Uncertainties(widths, heading, _factors(table, named, widths, heading, is_expanded))
    results: dict[str, Quantity] = {}
    for index in _rows_of_results(values, widths):
        label = names.texts[index].strip() if names else str(len(results) + 1)
        if not label or label in results:
            problem = f"'{label}' stands twice" if label else "the laboratory has no name"
            raise FormatError(f"{table.path}, row {table.rows[index]}: {problem}; give each result its own")
        if _SUMMARY.fullmatch(label):
            raise FormatError(
                f"{table.path}, row {table.rows[index]}: '{label}' seems no laboratory, but a summary; "
                "remove the row, give last_row=, or else name it otherwise"
            )
        value = _cell(values, index)
        if value:  # and not a code for a missing result
            result = _result(value, uncertainties, index, _dof(dofs, index), unit)
            results[label] = result if period is None else revised(result, turn=read_turn(period, result.unit))
    return results, [values.heading.text, widths.heading.text]


def _headed(table: Columns, pattern: re.Pattern[str]) -> RawColumn | None:
    """The column with such a heading, if there is just one."""
    found = [column for column in raw_columns(table) if pattern.match(column.heading.text)]
    return found[0] if len(found) == 1 else None


def _uncertainty_column(table: Columns, named: ParticipantColumns) -> tuple[RawColumn, bool]:
    """With whether it is expanded. A table that has both is read by its standard uncertainties."""
    if named.u and named.U:
        raise FormatError("name the column of u or that of U, not both")
    if named.u or named.U:
        return raw_column(table, str(named.u or named.U)), bool(named.U)
    standard, expanded = _headed(table, STANDARD), _headed(table, EXPANDED)
    if standard and not (expanded and named.k is not None):
        return standard, False
    if expanded:
        return expanded, True
    raise FormatError(
        f"{table.path}: no one column is headed u or U; among {listing(table)}, name that of the standard "
        "uncertainties as u (--u), or that of the expanded ones as U (--U)"
    )


def _check_understood(widths: RawColumn, heading: UncertaintyHeading, *, is_named: bool) -> None:
    """The user who names a column vouches for its words, but a number or an unknown unit would still scale it."""
    label = widths.heading.unit or ""

    def may_scale(word: str) -> bool:
        return word in label.split() or bool(re.search(r"\d\d|[\^²/]", word))

    doubtful = [word for word in heading.rest if not is_named or may_scale(word)]
    if doubtful:
        remedy = "" if is_named else ", or name it as u (--u) or U (--U) if that is a mere word"
        raise FormatError(
            f"{widths.context.path}: '{doubtful[0]}' in the heading '{widths.heading.text}' is not understood; "
            f"head the column as u [mg], U (k = 2) or u_rel [%]{remedy}"
        )


def _column_of_k(table: Columns, given: str | float | None) -> RawColumn | None:
    if given is None:
        return _headed(table, _FACTOR)
    return raw_column(table, given) if isinstance(given, str) and not re.fullmatch(r"[-+]?[\d.]+", given) else None


def _factors(
    table: Columns, named: ParticipantColumns, widths: RawColumn, heading: UncertaintyHeading, is_expanded: bool
) -> RawColumn | float:
    """The coverage factors, as a column or one for all rows. k is never assumed; a column goes before the heading."""
    column, title = _column_of_k(table, named.k), f"{table.path}: '{widths.heading.text}'"
    if is_expanded or heading.k is not None or heading.has_probability:
        stated = heading.k if named.k is None else named.k
        if column is None and stated is None:
            raise FormatError(f"{title} holds expanded uncertainties; add a column k, or give k (--k)")
        return column if column and (is_expanded or heading.k is None) else positive("k", stated)
    if named.k is not None:
        raise FormatError(f"{title} is taken for standard uncertainties, so k has no use; give U")
    if column and not (named.u or _headed(table, EXPANDED)):
        raise FormatError(f"{title} stands beside a column of k; name it as u (--u) if it is standard, or as U (--U)")
    return 1.0


def _label_column(table: Columns) -> RawColumn | None:
    """The first that is headed as one, or else the first of text."""
    columns = raw_columns(table)
    headed = [column for column in columns if _LABORATORY.match(column.heading.text)]
    of_text = [column for column in columns if not column.is_numeric and not NAMES_UNITS.fullmatch(column.name)]
    # "Lab value" is no label, though "Lab" with numbers is.
    likely = [column for column in headed if not column.is_numeric or column.place == 0 or column.counts_rows]
    return next(iter([*likely, *of_text]), None)


def _value_column(table: Columns, taken: Sequence[object]) -> RawColumn:
    left = [column for column in raw_columns(table) if column.is_numeric and column not in taken]
    if len(left) > 1:
        left = [column for column in left if not column.counts_rows]
    if len(left) != 1:
        names = listing(column.name for column in left or raw_columns(table))
        raise FormatError(f"{table.path}: name the column of the results (--column), among {names}")
    return left[0]


def _rows_of_results(values: RawColumn, widths: RawColumn) -> Sequence[int]:
    """A column may end early, but not before the uncertainties do."""
    filled = values.filled()
    if values.context.skip_empty or values.context.missing.is_written_in(""):
        return filled
    return sorted({*filled, *(index for index, cell in enumerate(widths.cells) if cell != "")})


def _cell(column: RawColumn, index: int) -> Column:
    """Each is read alone, since laboratories may state their own units."""
    if column.cells[index] == "":
        raise FormatError(f"{column.where(index)}: the cell is empty; fill it in, or take the row out")
    return column.read([index])


def _number(column: RawColumn, index: int) -> float:
    cell = _cell(column, index)
    if not cell or not cell[0] > 0:
        raise FormatError(f"{column.where(index)}: expected a positive number, got '{column.texts[index]}'")
    return float(cell[0])


def _dof(column: RawColumn | None, index: int) -> float | None:
    if column is None or column.texts[index].casefold() in ("", "-", "∞", "inf", "infinite"):
        return None
    return _number(column, index)


def _result(value: Column, uncertainties: _Uncertainties, index: int, dof: float | None, unit: str | None) -> Quantity:
    u, u_unit = uncertainties.standard(index), uncertainties.unit(index)
    own_unit = _unit_of(value) or unit
    in_dms = sexagesimal(value.numerals[0]) is not None
    try:
        if uncertainties.heading.is_relative or _is_a_part(u_unit, own_unit):
            u = _part_of(value[0], own_unit, convert(u, u_unit or "1", "1"))
        elif in_dms and not u_unit:
            raise FormatError("beside an angle in sixtieths it needs a unit, such as ″ or deg")
        else:
            u = _in_unit_of_value(u, u_unit, own_unit)
        result = normal(value[0], u, dof=dof, unit=own_unit)
    except GumsymError as error:
        raise FormatError(f"{uncertainties.column.where(index)}: {error}") from None
    return revised(result, dms=in_dms, notices=value.notices).to(unit or own_unit)


def _unit_of(cell: Column) -> str | None:
    """The signs of 12°30′ or 2″ are its unit, whatever the heading says."""
    angle = sexagesimal(cell.numerals[0])
    return (angle and angle.unit) or cell.unit


def _is_a_part(u_unit: str | None, unit: str | None) -> bool:
    """Beside a voltage, % and µV/V can only be relative."""
    return bool(u_unit) and is_fraction(u_unit) and not is_fraction(unit)


def _part_of(value: float, unit: str | None, fraction: float) -> float:
    if unit and is_known(unit) and not has_true_zero(unit):
        raise FormatError(f"a value in {unit} has no true zero, so its uncertainty cannot be a part of it")
    return fraction * abs(value)


def _in_unit_of_value(u: float, u_unit: str | None, unit: str | None) -> float:
    if not u_unit or u_unit == unit:
        return u
    if u_unit in FRACTIONS:
        raise FormatError(f"{u_unit} may be absolute or a part of the value; use the value's unit, or head it u_rel")
    if not unit:
        raise FormatError(f"it is in {u_unit}, but the value has no unit; give one (--unit)")
    return float(convert(u, u_unit, unit, difference=True))
