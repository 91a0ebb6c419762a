"""The results of a comparison from a table, with a row for each laboratory."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gumsym.arguments import positive
from gumsym.errors import FormatError, GumsymError
from gumsym.exchange.tabular.column import Column
from gumsym.exchange.tabular.columns import Columns, RawColumn, raw_column, raw_columns
from gumsym.exchange.tabular.headings import NAMES_UNITS
from gumsym.inputs.directions import read_turn
from gumsym.inputs.type_b import normal
from gumsym.phrases import listing
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import FRACTIONS, is_fraction
from gumsym.units import convert, is_known
from gumsym.units.typed import sexagesimal

# The headings that say what a column holds. The case of the letter is all that tells u from U.
_AFTER_SYMBOL = r"(?:c|x|i|lab|95|_\w+)?(?![^\W\d])"
_STANDARD = re.compile(rf"u{_AFTER_SYMBOL}|(?i:(?:combined )?(?:standard|std\.?) unc)")
_EXPANDED = re.compile(rf"U{_AFTER_SYMBOL}|(?i:(?:expanded|exp\.?) unc)")
_FACTOR = re.compile(r"(?i)k$|k[ _(]|coverage factor")
_DOF = re.compile(r"(?i)(?:dof|df|nu|ν|degrees of freedom)(?:_?eff)?\b")
_LABORATORY = re.compile(r"(?i)lab|participant|institute|nmi|name|code|id$")
_STATED_K = re.compile(r"\bk ?= ?(\d+(?:[.,]\d+)?)")
_RELATIVE = re.compile(r"(?i)rel|_r\b")


@dataclass(frozen=True)
class ParticipantColumns:
    """The names of the columns. One that is not given is found by its heading. `k` may be a number for all rows."""

    column: str | None = None
    labels: str | None = None
    u: str | None = None
    U: str | None = None
    k: str | float | None = None


def read_results(
    table: Columns, named: ParticipantColumns, unit: str | None = None, period: object = None
) -> dict[str, Quantity]:
    """By label. `unit` is that of bare values, and the one to work in."""
    widths, is_expanded = _uncertainty_column(table, named)
    factors = _factors(table, named.k, widths) if is_expanded else 1.0
    if named.k is not None and not is_expanded:
        raise FormatError(f"{table.path}: '{widths.name}' is taken for standard uncertainties, so k has no use; give U")
    dofs = _headed(table, _DOF)
    names = raw_column(table, named.labels) if named.labels else _label_column(table)
    taken = [
        widths,
        _headed(table, _STANDARD),
        _headed(table, _EXPANDED),
        _headed(table, _FACTOR),
        factors,
        dofs,
        names,
    ]
    values = raw_column(table, named.column) if named.column else _value_column(table, taken)
    results: dict[str, Quantity] = {}
    for index in _rows_of_results(values, widths):
        label = names.texts[index].strip() if names else str(len(results) + 1)
        if not label or label in results:
            problem = f"'{label}' stands twice" if label else "the laboratory has no name"
            raise FormatError(f"{table.path}, row {table.rows[index]}: {problem}; give each result its own")
        value = _cell(values, index)
        if value:  # and not a code for a missing result
            k = _number(factors, index) if isinstance(factors, RawColumn) else factors
            result = _result(value, widths, index, k, _dof(dofs, index), unit)
            results[label] = result if period is None else revised(result, turn=read_turn(period, result.unit))
    return results


def _headed(table: Columns, pattern: re.Pattern[str]) -> RawColumn | None:
    found = [column for column in raw_columns(table) if pattern.match(column.heading.text)]
    return found[0] if len(found) == 1 else None


def _uncertainty_column(table: Columns, named: ParticipantColumns) -> tuple[RawColumn, bool]:
    """With whether it is expanded. A table that has both is read by its standard uncertainties."""
    if named.u and named.U:
        raise FormatError("name the column of u or that of U, not both")
    if named.u or named.U:
        return raw_column(table, str(named.u or named.U)), bool(named.U)
    standard, expanded = _headed(table, _STANDARD), _headed(table, _EXPANDED)
    if standard and not (expanded and named.k is not None):
        stated = _STATED_K.search(standard.heading.text)
        return standard, bool(stated)
    if expanded:
        return expanded, True
    raise FormatError(
        f"{table.path}: no one column is headed u or U; among {listing(table)}, name that of the standard "
        "uncertainties as u (--u), or that of the expanded ones as U (--U)"
    )


def _factors(table: Columns, given: str | float | None, widths: RawColumn) -> RawColumn | float:
    """k is never assumed."""
    if isinstance(given, str) and not re.fullmatch(r"[-+]?[\d.]+", given):
        return raw_column(table, given)
    stated = _STATED_K.search(widths.heading.text)
    if given is not None:
        return positive("k", given)
    if stated:
        return positive("k", stated[1].replace(",", "."))
    column = _headed(table, _FACTOR)
    if not column:
        raise FormatError(
            f"{table.path}: '{widths.name}' holds expanded uncertainties; add a column k, or give k (--k)"
        )
    return column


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


def _result(value: Column, widths: RawColumn, index: int, k: float, dof: float | None, unit: str | None) -> Quantity:
    u, u_unit = _number(widths, index) / k, _unit_of(_cell(widths, index))
    if widths.heading.text.replace(" ", "").endswith(f"({value.name})") and u_unit == widths.heading.unit:
        u_unit = None  # the m of u(m) names the results, and is no metre
    own_unit = _unit_of(value) or unit
    try:
        u = _in_unit_of_value(u, u_unit, value[0], own_unit, widths.heading.text)
        result = normal(value[0], u, dof=dof, unit=own_unit)
    except GumsymError as error:
        raise FormatError(f"{widths.where(index)}: {error}") from None
    in_dms = sexagesimal(value.numerals[0]) is not None
    return revised(result, dms=in_dms, notices=value.notices).to(unit or own_unit)


def _unit_of(cell: Column) -> str | None:
    """The signs of 12°30′ or 2″ are its unit, whatever the heading says."""
    angle = sexagesimal(cell.numerals[0])
    return (angle and angle.unit) or cell.unit


def _in_unit_of_value(u: float, u_unit: str | None, value: float, unit: str | None, heading: str) -> float:
    if _RELATIVE.search(heading):
        return u * abs(value) / FRACTIONS.get(u_unit or "", 1.0)
    # What is no unit is the x of u(x), or the k = 2 of U (k = 2).
    if not u_unit or u_unit == unit or not is_known(u_unit):
        return u
    if u_unit in FRACTIONS and unit and not is_fraction(unit):
        return u * abs(value) / FRACTIONS[u_unit]
    if u_unit in FRACTIONS:
        raise FormatError(f"{u_unit} may be absolute or a part of the value; use the value's unit, or head it u_rel")
    if not unit:
        raise FormatError(f"it is in {u_unit}, but the value has no unit; give one (--unit)")
    return float(convert(u, u_unit, unit, difference=True))
