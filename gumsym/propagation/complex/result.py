"""The uncertainty budget of a complex output: a result that is itself a complex quantity (JCGM 102 6.4, 6.5)."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from gumsym.display.frames import pandas
from gumsym.display.results import Part, plain_data
from gumsym.display.tables import Table
from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.phrases import joined
from gumsym.propagation.budget_result import Budget, own_inputs, whole_inputs
from gumsym.propagation.budget_tables import exact_values
from gumsym.propagation.complex.ellipse_results import EllipseResult, ellipse_data, ellipse_summary
from gumsym.propagation.complex.rows import ComplexRow, complex_rows, table_of_complex_rows
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity
from gumsym.records import record


@record
class ComplexBudget(EllipseResult, ComplexQuantity):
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

    @cached_property
    def rows(self) -> tuple[ComplexRow, ...]:
        """A row for each uncertain input or effect, and then for each second-order term."""
        return complex_rows(self.real, self.imag)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where a complex number is a pair and an infinite dof is None."""
        own = {name: plain_data(getattr(self, name)) for name in ("name", "k", "p", "order", "rows", "real", "imag")}
        return super().to_dict() | own | {"ellipse": ellipse_data(self.ellipse), "statement": str(self.statement())}

    def to_dataframe(self) -> Any:
        """The rows as a pandas DataFrame, unrounded. The result itself is in its `attrs`."""
        columns = ["name", "label", "value", "unit", "type", "distribution", "u", "dof", "contribution", "share"]
        lines = [[getattr(row, column) for column in columns] for row in self.rows]
        frame = pandas().DataFrame(lines, columns=columns, index=[str(row.title) for row in self.rows])
        frame.attrs = {key: getattr(self, key) for key in ("name", "value", "unit", "u", "r", "dof", "k", "p")}
        return frame

    def _findings(self) -> list[Part]:
        closing = joined([ellipse_summary(self.ellipse, self.unit, self.dof), self.statement()], "\n")
        return [complex_budget_table(self).compact(), *exact_values(own_inputs(self.real)), closing]

    def __repr__(self) -> str:
        return f"<ComplexBudget {self.statement()}>"


def complex_budget_table(budget: ComplexBudget) -> Table:
    return table_of_complex_rows(budget.rows, budget.name, budget)
