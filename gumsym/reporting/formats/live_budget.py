"""A budget as the rows of a sheet, where contributions, shares, u and U are formulas."""

from collections.abc import Sequence
from typing import NamedTuple

from gumsym.phrases import UnitSymbol, phrase, term
from gumsym.propagation.breakdown import rows_of
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.rows import Row, effect_of, title_of
from gumsym.reporting.formats.sheet_lines import SheetValue


class Live(NamedTuple):
    """A formula, with its value for readers that do not calculate."""

    formula: str
    value: float
    style: str = "text"


LiveLine = tuple[str, Sequence[SheetValue | Live]]

# The formulas below name u as column F, the sensitivity as H and the contribution as J.
_HEADERS = (
    phrase("Input"), phrase("Value"), phrase("Unit"), phrase("Type"), phrase("Distribution"), "u", phrase("dof"),
    phrase("Sensitivity"), phrase("in"), phrase("Contribution"), phrase("Share"),
)  # fmt: skip
_FIRST_ROW = 3  # below the title and the header


class _Places:
    """Where the parts stand: the rows of the budget, then the result, and then the correlation terms."""

    def __init__(self, budget: Budget) -> None:
        self.last_row = _FIRST_ROW + len(budget.rows) - 1
        value_row = self.last_row + 2  # after an empty row; then follow u, dof, k, U, the caveat and a header
        self.u = f"$B${value_row + 1}"
        self.k = f"B{value_row + 3}"
        self.first_term = value_row + 7
        self.terms = len(budget.correlation_terms)

    def of_terms(self, column: str) -> str:
        return f"${column}${self.first_term}:${column}${self.first_term + self.terms - 1}"


def live_budget(name: str, budget: Budget) -> list[LiveLine]:
    places, unit = _Places(budget), UnitSymbol(budget.unit or "")
    caveat = phrase("The value, the sensitivities, dof and k are as computed, and do not follow changes made here.")
    return [
        ("title", [phrase("Uncertainty budget of {name}", name=name)]),
        ("header", _HEADERS),
        *(_row(row, at, places) for at, row in enumerate(budget.rows, _FIRST_ROW)),
        ("text", []),
        ("row", [phrase("Value of {name}", name=budget.name), budget.value, unit]),
        ("row", ["u", Live(f"=SQRT(MAX({_variance(budget, places)},0))", budget.u), unit]),
        ("row", [phrase("dof"), budget.dof]),
        ("row", ["k", budget.k]),
        ("row", ["U", Live(f"={places.k}*{places.u}", budget.U), unit]),
        ("text", [caveat]),
        *_correlation_terms(budget, places),
    ]


def _row(row: Row, at: int, places: _Places) -> LiveLine:
    is_linear = effect_of(row) is not None
    # A second-order term is given as a signed root, since its variance may be negative.
    variance = f"J{at}^2" if is_linear else f"J{at}*ABS(J{at})"
    if places.terms:
        variance += "".join(f"+SUMIF({places.of_terms(side)},ROW(),{places.of_terms('D')})/2" for side in "EF")
    return "row", [
        title_of(row),
        f"{row.value:.15g}" if isinstance(row.value, complex) else row.value,  # as a spreadsheet writes one
        UnitSymbol(row.unit or ""),
        row.type,
        term(row.distribution),
        row.u,
        row.dof if is_linear else "",
        row.sensitivity,
        UnitSymbol(row.sensitivity_unit or ""),
        Live(f"=F{at}*H{at}", row.contribution) if is_linear else row.contribution,
        Live(f"=IF({places.u}>0,({variance})/{places.u}^2,0)", row.share, "share"),
    ]


def _variance(budget: Budget, places: _Places) -> str:
    linear = sum(effect_of(row) is not None for row in budget.rows)
    last_linear = _FIRST_ROW + linear - 1
    parts = [f"SUMSQ(J{_FIRST_ROW}:J{last_linear})" if linear else "0"]
    if last_linear < places.last_row:
        second_order = f"J{last_linear + 1}:J{places.last_row}"
        parts.append(f"SUMPRODUCT({second_order},ABS({second_order}))")
    if places.terms:
        parts.append(f"SUM({places.of_terms('D')})")
    return "+".join(parts)


def _correlation_terms(budget: Budget, places: _Places) -> list[LiveLine]:
    if not places.terms:
        return []
    headers = phrase("Correlation of"), phrase("with"), "r", phrase("Term of u²"), phrase("Row"), phrase("Row")
    lines: list[LiveLine] = [("header", headers)]
    for at, cross in enumerate(budget.correlation_terms, places.first_term):
        i, j = rows_of(cross)
        value = 2 * cross.r * budget.rows[i].contribution * budget.rows[j].contribution
        first, second = _FIRST_ROW + i, _FIRST_ROW + j
        live = Live(f"=2*C{at}*J{first}*J{second}", value)
        lines.append(("row", [cross.first, cross.second, cross.r, live, first, second]))
    return lines
