"""The tables of a budget, for the terminal, for Jupyter and for reports."""

import math
from collections.abc import Mapping, Sequence

from gumsym.display.results import Part
from gumsym.display.rounding import figure
from gumsym.display.tables import Cell, Table, degrees, estimate, number, share
from gumsym.phrases import UnitSymbol, amount, joined, phrase, separated, term
from gumsym.propagation.breakdown import CorrelationTerm
from gumsym.propagation.rows import Row, effect_of, title_of, whole_input_of
from gumsym.quantities.complex_quantity import AnyQuantity
from gumsym.quantities.complex_text import complex_text
from gumsym.quantities.quantity import Quantity

_MOST_TERMS_SHOWN = 45  # the pairs among ten inputs
_MOST_EXACT_SHOWN = 20  # two or three lines of text; `inputs` has them all

# In the order of the columns.
_HEADERS: dict[str, str] = {
    "title": phrase("Quantity"),
    "value": phrase("Value"),
    "unit": phrase("Unit"),
    "half_width": phrase("Limits ±"),
    "type": phrase("Type"),
    "distribution": phrase("Distribution"),
    "u": "u",
    "dof": phrase("dof"),
    "sensitivity": phrase("Sensitivity"),
    "sensitivity_unit": phrase("in"),
    "contribution": phrase("Contribution"),
    "share": phrase("Share"),
}


def table_of_rows(rows: Sequence[Row], name: str, result: Quantity, *, limits: bool) -> Table:
    """The rows above a line for their result. The column of `limits` is left out where there is little room."""
    total = {"title": name, **_quantity_cells(result), "share": share(1.0 if result.u else 0.0)}
    lines = [*map(_row_cells, rows), total]
    columns = [column for column in _HEADERS if limits or column != "half_width"]
    cells = [[line.get(column, "") for column in columns] for line in lines]
    return Table([_HEADERS[column] for column in columns], cells, total=True)


def _quantity_cells(item: Quantity) -> dict[str, Cell]:
    return {
        "value": estimate(item.value, item.u),
        "unit": UnitSymbol(item.unit or ""),
        "u": number(item.u, 3),
        "dof": degrees(item.dof),
    }


def complex_estimate(item: AnyQuantity) -> Cell:
    """The value of a quantity that may be complex."""
    if isinstance(item, Quantity):
        return estimate(item.value, item.u)
    return complex_text(item.value, lambda x: str(estimate(x, item.u[0])), lambda y: str(estimate(y, item.u[1])))


def _in_full(item: AnyQuantity) -> str:
    def written(number: float) -> str:
        return figure(number, 15)

    if isinstance(item, Quantity):
        return written(item.value)
    return joined(["(", complex_text(item.value, written, written), ")"], "")


def _row_cells(row: Row) -> dict[str, Cell]:
    cells: dict[str, Cell] = {
        "title": title_of(row),
        "contribution": number(row.contribution, 3),
        "share": share(row.share),
    }
    effect = effect_of(row)
    if effect is None:
        return cells
    return cells | {
        **_quantity_cells(effect),
        "value": "" if math.isnan(effect.value) else complex_estimate(whole_input_of(row) or effect),
        "half_width": "" if row.half_width is None else number(row.half_width, 3),
        "type": row.type,
        "distribution": term(row.distribution),
        "sensitivity": number(row.sensitivity),
        "sensitivity_unit": UnitSymbol(row.sensitivity_unit or ""),
    }


def table_of_correlations(terms: Sequence[CorrelationTerm]) -> list[Part]:
    """The largest correlation terms, and a sentence on any others."""
    if not terms:
        return []
    largest = sorted(terms, key=lambda pair: -abs(pair.share))[:_MOST_TERMS_SHOWN]
    headers = [phrase("Correlation of"), phrase("with"), "r", phrase("Part of u²")]
    table = Table(headers, [[pair.first, pair.second, number(pair.r, 3), share(pair.share)] for pair in largest])
    if len(terms) == len(largest):
        return [table]
    rest = phrase("The {count} smaller correlation terms are in correlation_terms.", count=len(terms) - len(largest))
    return [table, rest]


def exact_values(inputs: Mapping[str, AnyQuantity]) -> list[Part]:
    """A sentence with the values of the exact inputs, which have no rows but are needed to follow the result."""
    exact = [(name, item) for name, item in inputs.items() if item.u in (0, (0, 0))]
    if not exact:
        return []
    shown = [
        phrase("{name} = {value}", name=name, value=amount(_in_full(item), item.unit))
        for name, item in exact[:_MOST_EXACT_SHOWN]
    ]
    if len(exact) > len(shown):
        shown.append(phrase("{count} more", count=len(exact) - len(shown)))
    return [phrase("Taken as exact: {inputs}", inputs=separated(shown))]
