"""The lines of the budget of a complex output."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.display.results import plain_data
from gumsym.display.rounding import figure
from gumsym.display.tables import Cell, Table, degrees, number, share
from gumsym.graph.complex_nodes import part_names
from gumsym.numerics import Array
from gumsym.phrases import UnitSymbol, phrase, separated, term
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budget_tables import complex_estimate
from gumsym.propagation.rows import Row, effect_of, title_of, whole_input_of
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity, as_pair

_NO_SENSITIVITY = np.full((2, 1), math.nan)


@dataclass(frozen=True, eq=False)
class ComplexRow:
    """One uncertain input, real or complex, or one effect, group of inputs or second-order term.

    `contributions` are what it alone would make the u of the output's real and imaginary part, and `contribution` is
    their root mean square. `share` is its part of the sum of the two variances, so the shares sum to 1.
    `sensitivity` is the Jacobian matrix, with a row for each part of the output and a column for each of the input.
    """

    name: str
    title: str
    input: AnyQuantity | None  # None for a second-order term
    sensitivity: Array
    contributions: tuple[float, float]
    share: float

    @property
    def contribution(self) -> float:
        return math.hypot(*self.contributions) / math.sqrt(2)

    @property
    def label(self) -> str | None:
        return self.input.label if self.input else phrase("second order")

    @property
    def value(self) -> complex:
        return self.input.value if self.input else math.nan

    @property
    def u(self) -> float | tuple[float, float]:
        """Of a complex input, that of each part."""
        return self.input.u if self.input else math.nan

    @property
    def dof(self) -> float:
        return self.input.dof if self.input else math.inf

    @property
    def unit(self) -> str | None:
        return self.input.unit if self.input else None

    @property
    def type(self) -> str:
        return self.input.type if self.input else ""

    @property
    def distribution(self) -> str:
        return self.input.distribution if self.input else ""

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where a complex number is a pair."""
        names = "name label unit type distribution u dof sensitivity contributions contribution share".split()
        value = as_pair(self.value) if isinstance(self.value, complex) else plain_data(self.value)
        return {name: plain_data(getattr(self, name)) for name in names} | {"value": value}

    def __repr__(self) -> str:
        return f"<ComplexRow {self.title}: contribution {self.contribution:.3g}, share {share(self.share)}>"


def complex_rows(real: Budget, imag: Budget) -> tuple[ComplexRow, ...]:
    """The rows of the two parts, paired. They have the same inputs, and may differ in their second-order terms."""
    both: dict[tuple[str, int], list[Row | None]] = {}
    for side, part in enumerate((real, imag)):
        for place, row in enumerate(part.rows):
            key = row.name, place if effect_of(row) else -1  # the effects of one input share its name
            both.setdefault(key, [None, None])[side] = row
    size = math.hypot(real.u, imag.u) or 1.0
    weights = (real.u / size) ** 2, (imag.u / size) ** 2
    slopes = real.sensitivities, imag.sensitivities
    return tuple(_row(rows, weights, slopes) for rows in both.values())


def _row(rows: Sequence[Row | None], weights: Sequence[float], slopes: Sequence[dict[str, float]]) -> ComplexRow:
    shown = next(filter(None, rows))
    given = whole_input_of(shown)
    names = part_names(shown.name) if isinstance(given, ComplexQuantity) else (shown.name,)
    is_input = any(name in slopes[0] for name in names)
    jacobian = np.array([[own.get(name, math.nan) for name in names] for own in slopes])
    real, imag = (row.contribution if row else 0.0 for row in rows)
    return ComplexRow(
        name=shown.name,
        title=title_of(shown),
        input=given if is_input else None,
        sensitivity=jacobian if is_input else _NO_SENSITIVITY,
        contributions=(real, imag),
        share=sum(row.share * weight for row, weight in zip(rows, weights) if row),
    )


def table_of_complex_rows(rows: Sequence[ComplexRow], name: str, result: ComplexQuantity) -> Table:
    """The rows above a line for their result."""
    headers: list[str] = [phrase("Quantity"), phrase("Value"), phrase("Unit"), phrase("Type"), phrase("Distribution")]
    headers += ["u", phrase("dof"), phrase("To real part"), phrase("To imaginary"), phrase("Share")]
    lines = [_line(row.title, row.input, row.contributions, row.share) for row in rows]
    total = _line(name, result, result.u, float(any(result.u)))
    total[3:6] = "", "", ""  # a result has no type or distribution, and its u stands in the next columns
    return Table(headers, [*lines, total], total=True)


def _line(title: str, item: AnyQuantity | None, contributions: tuple[float, float], part: float) -> list[Cell]:
    figures: list[Cell] = [*(number(size, 3) for size in contributions), share(part)]
    if item is None:
        return [title, *[""] * 6, *figures]
    about = [complex_estimate(item), UnitSymbol(item.unit or ""), item.type, term(item.distribution)]
    return [title, *about, _uncertainties(item.u), degrees(item.dof), *figures]


def _uncertainties(u: float | tuple[float, float]) -> Cell:
    if not isinstance(u, tuple):
        return number(u, 3)
    real, imag = (figure(size, 3) for size in u)
    return number(u[0], 3) if real == imag else separated([real, imag])
