"""The uncertainty budget of a complex output: a result that is itself a complex quantity (JCGM 102 6.4, 6.5)."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from gumsym.display.results import Part, Printable, plain_data
from gumsym.display.rounding import Style, figure, percent
from gumsym.display.tables import Table, degrees
from gumsym.errors import InputError
from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.phrases import Numeral, amount, joined, phrase, separated
from gumsym.propagation.budget_result import Budget, own_inputs, whole_inputs
from gumsym.propagation.budget_tables import exact_values
from gumsym.propagation.complex.rows import ComplexRow, complex_rows, table_of_complex_rows
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity, complex_number
from gumsym.quantities.complex_text import complex_statement
from gumsym.quantities.ellipses import Ellipse
from gumsym.records import record
from gumsym.units import convert

_MOST_PLACES_OF_R = 6


@record
class ComplexBudget(Printable, ComplexQuantity):
    """The result of a model on its inputs. The points within `k` of the estimate, by its covariance, are its ellipse.

    `real` and `imag` are budgets, each with its own dof, interval and notices. `p` is None for a fixed k.
    """

    real: Budget
    imag: Budget
    k: float
    p: float | None
    _notices: tuple[Notice, ...]

    @property
    def name(self) -> str:
        return complex_name(self.real.name)

    @property
    def model(self) -> Model:
        return self.real.model

    @property
    def inputs(self) -> Mapping[str, AnyQuantity]:
        """The inputs on which this output depends."""
        return whole_inputs(self.real.inputs)

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self._notices

    @property
    def order(self) -> int:
        return self.real.order

    @property
    def bias(self) -> complex | None:
        """The shift of the mean at second order, which the value does not include."""
        return None if self.order == 1 else complex(self.real.bias or 0, self.imag.bias or 0)

    @property
    def ellipse(self) -> Ellipse:
        """The coverage region: its `centre`, its `major` and `minor` semi-axes, and the `angle` of the major one."""
        return Ellipse.of(self.value, self.u, self.r, self.k)

    @cached_property
    def rows(self) -> tuple[ComplexRow, ...]:
        """A row for each uncertain input or effect, and then for each second-order term."""
        return complex_rows(self.real, self.imag)

    def contains(self, z: object) -> bool:
        """Whether a complex number lies in the coverage ellipse."""
        return is_inside(self.ellipse, z, self.unit)

    def statement(
        self, *, digits: int = 2, rounding: str = "half-up", form: str = "concise", decimal: str = "."
    ) -> str:
        """The parts with u, or in the "plus-minus" form with k·u; their correlation, and the factor of the ellipse."""
        style = Style(digits, rounding, form, decimal)
        value = complex_statement(style, self.value, stated_sizes(style, self.u, self.k), self.unit)
        return stated_with_ellipse(style, self.name, value, self.r, self.k, self.p)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where a complex number is a pair and an infinite dof is None."""
        own = {name: plain_data(getattr(self, name)) for name in ("name", "k", "p", "order", "rows", "real", "imag")}
        return super().to_dict() | own | {"ellipse": ellipse_data(self.ellipse), "statement": str(self.statement())}

    def to_dataframe(self) -> Any:
        """The rows as a pandas DataFrame, unrounded. The result itself is in its `attrs`."""
        import pandas as pd

        columns = ["name", "label", "value", "unit", "type", "distribution", "u", "dof", "contribution", "share"]
        lines = [[getattr(row, column) for column in columns] for row in self.rows]
        frame = pd.DataFrame(lines, columns=columns, index=[str(row.title) for row in self.rows])
        frame.attrs = {key: getattr(self, key) for key in ("name", "value", "unit", "u", "r", "dof", "k", "p")}
        return frame

    def _findings(self) -> list[Part]:
        closing = joined([ellipse_summary(self.ellipse, self.unit, self.dof), self.statement()], "\n")
        return [complex_budget_table(self).compact(), *exact_values(own_inputs(self.real)), closing]

    def __repr__(self) -> str:
        return f"<ComplexBudget {self.statement()}>"


def complex_budget_table(budget: ComplexBudget) -> Table:
    return table_of_complex_rows(budget.rows, budget.name, budget)


def is_inside(ellipse: Ellipse, z: object, unit: str | None) -> bool:
    point, own = complex_number("z", z)
    if own:
        point *= float(convert(1.0, own, unit or "1"))
    return bool(ellipse.distances(point) <= 1)


def ellipse_data(ellipse: Ellipse) -> dict[str, object]:
    return {name: plain_data(getattr(ellipse, name)) for name in ("major", "minor", "angle")}


def stated_sizes(style: Style, u: tuple[float, float], k: float | None) -> tuple[float, float]:
    """Beside k and p, the number after ± is an expanded uncertainty: here the reach of the ellipse along each axis."""
    if style.form != "plus-minus":
        return u
    if k is None or k == math.inf:
        raise InputError('this result has no ellipse, and so no expanded uncertainty; use form="concise"')
    return k * u[0], k * u[1]


def stated_with_ellipse(style: Style, name: str, value: str, r: float, k: float | None, p: float | None) -> str:
    """Near ±1 the thickness of the ellipse hangs on further digits of r, so it gets them."""
    places = min(1 - math.floor(math.log10(1 - abs(r))), _MOST_PLACES_OF_R) if abs(r) < 1 else 2
    figures = [("r", f"{round(r, max(places, 2)) + 0.0:.{max(places, 2)}f}")]
    if k is not None:
        figures.append(("k", f"{k:.2f}" if p and k < math.inf else figure(k, 6)))
    if k is not None and p:
        figures.append(("p", percent(p)))
    pieces = [(name, value), *((key, style.marked(text)) for key, text in figures)]
    return style.joined(*(phrase("{name} = {value}", name=key, value=text) for key, text in pieces))


def ellipse_summary(ellipse: Ellipse, unit: str | None, dof: float | None = None) -> str:
    major, minor = (amount(Style().uncertainty(axis), unit) for axis in (ellipse.major, ellipse.minor))
    angle = Numeral(f"{round(math.degrees(ellipse.angle))}°")
    shape = phrase("Ellipse: semi-axes {major} and {minor}, turned by {angle}", major=major, minor=minor, angle=angle)
    if dof is None:
        return shape
    return separated([shape, phrase("{name} = {value}", name=phrase("dof"), value=degrees(dof))])
