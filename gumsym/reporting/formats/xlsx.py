"""A workbook: the report on one sheet, and each budget on a sheet where contributions, u and U are live formulas."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import xlsxwriter

from gumsym.display.tables import Number, printable
from gumsym.errors import FormatError
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.rows import COLUMNS
from gumsym.reporting.document import Document
from gumsym.reporting.formats.csv import lines

_LAST_ROW = 1_048_576
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "row": {"indent": 1},
    "title": {"bold": True, "font_size": 13},
    "strong": {"bold": True},
    "header": {"bold": True, "bottom": 1, "bg_color": "#EEF2F6", "align": "center"},
    "share": {"num_format": "0.0%"},
}
_HEADERS = [header for header in COLUMNS if header != "Limits ±"]

Line = tuple[str, Sequence[Any]]


class _Live(NamedTuple):
    """A formula, with its value for readers that do not calculate."""

    formula: str
    value: float
    style: str = ""


def render(document: Document) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        styles = {role: book.add_format(style) for role, style in _STYLES.items()}
        if listing := document.listing:
            if listing.length >= _LAST_ROW:
                raise FormatError(f"a sheet holds fewer than {listing.length:,} rows; write CSV")
            rows: list[Line] = [("header", listing.headers), *(("row", row) for row in listing.rows)]
            _fill(book.add_worksheet("Rows"), rows, styles)
        _fill(book.add_worksheet("Report"), lines(document), styles)
        for place, budget in enumerate(document.budgets, 1):
            name = (
                f"Budget {place} {re.sub(r'[^0-9A-Za-z_]', '', budget.name)}" if len(document.budgets) > 1 else "Budget"
            )
            _fill(book.add_worksheet(name[:31].strip()), _budget_lines(budget), styles)
    return content.getvalue()


def _fill(sheet: Any, rows: Iterable[Line], styles: dict[str, Any]) -> None:
    widths: dict[int, int] = {}
    for row, (role, cells) in enumerate(rows):
        for column, cell in enumerate(cells):
            value = cell.value if isinstance(cell, Number) else cell
            if isinstance(cell, _Live):
                sheet.write_formula(row, column, cell.formula, styles[cell.style], cell.value)
            elif not isinstance(value, str) and math.isfinite(value):
                sheet.write_number(row, column, value, styles["share" if str(cell).endswith("%") else ""])
            elif text := printable(value) if isinstance(value, str) else "∞" if math.isinf(value) else "":
                sheet.write_string(row, column, text[:32_767], styles[role])  # never taken for a formula
                if role == "row" or (role == "header" and len(text) < 16):
                    widths[column] = max(widths.get(column, 0), len(text))
    for column in range(max(widths, default=0) + 1):
        sheet.set_column(column, column, min(max(widths.get(column, 0) + 2, 13), 45))
    sheet.set_paper(9)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _budget_lines(budget: Budget) -> list[Line]:
    """The rows start in row 3. Below them come the result, and then the correlation terms."""
    count, terms = len(budget.rows), budget.correlation_terms
    u_cell, first_term = f"$B${count + 5}", count + 11
    column = {letter: f"${letter}${first_term}:${letter}${first_term + len(terms) - 1}" for letter in "DEF"}
    table: list[Line] = [("title", [f"Uncertainty budget of {budget.name}"]), ("header", _HEADERS)]
    for at, row in enumerate(budget.rows, 3):
        own = f"J{at}^2" if row._effect else f"J{at}*ABS(J{at})"
        crossed = "".join(f"+SUMIF({column[side]},ROW(),{column['D']})/2" for side in "EF") if terms else ""
        contribution = _Live(f"=F{at}*H{at}", row.contribution) if row._effect else row.contribution
        share = _Live(f"=IF({u_cell}>0,({own}{crossed})/{u_cell}^2,0)", row.share, "share")
        dof = row.dof if row._effect else ""
        figures = row.value, row.unit or "", row.type, row.distribution, row.u, dof, row.sensitivity
        table.append(("row", [row._title, *figures, row.sensitivity_unit or "", contribution, share]))
    linear = sum(bool(row._effect) for row in budget.rows)
    variance = f"SUMSQ(J3:J{linear + 2})" if linear else "0"
    if count > linear:  # second-order terms, whose variance may be negative
        variance += f"+SUMPRODUCT(J{linear + 3}:J{count + 2},ABS(J{linear + 3}:J{count + 2}))"
    if terms:
        variance += f"+SUM({column['D']})"
    unit = budget.unit or ""
    table += [
        ("", []),
        ("row", [f"Value of {budget.name}", budget.value, unit]),
        ("row", ["u", _Live(f"=SQRT(MAX({variance},0))", budget.u), unit]),
        ("row", ["dof", budget.dof]),
        ("row", ["k", budget.k]),
        ("row", ["U", _Live(f"=B{count + 7}*{u_cell}", budget.U), unit]),
        ("", ["The value, the sensitivities, dof and k are as computed, and do not follow changes made here."]),
    ]
    if terms:
        table.append(("header", ["Correlation of", "with", "r", "Term of u²", "Row", "Row"]))
    for at, term in enumerate(terms, first_term):
        (i, j), rows = term._rows, budget.rows
        live = _Live(f"=2*C{at}*J{i + 3}*J{j + 3}", 2 * term.r * rows[i].contribution * rows[j].contribution)
        table.append(("row", [term.first, term.second, term.r, live, i + 3, j + 3]))
    return table
