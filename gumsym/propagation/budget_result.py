"""The uncertainty budget: a result that is itself a quantity."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Self

from gumsym.display.frames import pandas
from gumsym.display.results import Part, Printable, plain_data
from gumsym.display.rounding import Style, figure, percent
from gumsym.display.tables import Table, degrees, uncertainty
from gumsym.errors import UnitError, check_choice
from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.modelling.model import Model, Stage
from gumsym.modelling.parts import held_by, program_in, short_formulas
from gumsym.notices import Notice
from gumsym.phrases import Numeral, amount, joined, phrase, separated
from gumsym.propagation import breakdown
from gumsym.propagation.breakdown import CorrelationTerm, Subtotal
from gumsym.propagation.budget_tables import exact_values, table_of_correlations, table_of_rows
from gumsym.propagation.input_rows import grouped, rows_of_inputs
from gumsym.propagation.rows import Row, RowContext, title_of
from gumsym.propagation.second_order import SecondOrderTerm
from gumsym.quantities.combination import Combination
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity, as_pair
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import Writer
from gumsym.records import record, worked_out_once
from gumsym.turns import arc
from gumsym.units import Conversion

# Of U. An interval that is off its middle by less is stated as ± U, since U has only two digits.
_LEAST_STATED_LEAN = 0.01

# What a row gives as plain data.
_ROW_TEXTS = ("name", "label", "unit", "type", "distribution", "sensitivity_unit")
_ROW_NUMBERS = ("value", "half_width", "u", "dof", "sensitivity", "contribution", "share")


@record
class Budget(Printable, Quantity):
    """The result of a model on its inputs (GUM 7.2.7). `dof` is never truncated, and `p` is None for a fixed k."""

    name: str
    k: float
    U: float
    p: float | None
    coverage: str = "t"
    order: int = 1
    bias: float | None = None  # the shift of the mean at second order, which the value does not include
    _truncated: bool = False
    _lean: float = 0.0  # the middle of an asymmetric interval, less the value
    _stage: Stage
    _inputs: tuple[Quantity, ...]
    _slopes: tuple[float, ...]  # these two are of the uncertain inputs
    _contributions: tuple[float, ...]
    _linear: Combination[float]
    _terms: tuple[SecondOrderTerm, ...] = ()
    _independent: bool = False  # whether the inputs are known to share no source and no correlation

    @property
    def model(self) -> Model:
        return self._stage.model

    @property
    def inputs(self) -> Mapping[str, Quantity]:
        """The inputs on which this output depends. A complex `z` is there as `z.real` and `z.imag`."""
        return dict(zip(self._stage.names, self._inputs))

    @property
    def interval(self) -> tuple[float, float]:
        """The coverage interval. One that crosses the end of a period has low > high."""
        middle = self.value + self._lean
        return arc(middle - self.U, middle + self.U, self._turn)

    @property
    def sensitivities(self) -> dict[str, float]:
        """For each uncertain input, in output unit per input unit."""
        uncertain = [name for name, item in zip(self._stage.names, self._inputs) if item.u]
        return dict(zip(uncertain, self._slopes))

    @worked_out_once
    def rows(self) -> tuple[Row, ...]:
        """A row for each uncertain input or effect, and then for each second-order term."""
        context = RowContext(self._stage, self.unit, self.u, self._linear, self._independent)
        rows = rows_of_inputs(context, self._inputs, self._slopes, self._contributions)
        groups = held_by(self._stage.model)
        if groups:
            rows = grouped(context, rows, groups)
        for name, contribution in self._terms:
            rows.append(Row(context, name, math.nan, contribution, None))
        return tuple(rows)

    @worked_out_once
    def correlation_terms(self) -> tuple[CorrelationTerm, ...]:
        """The cross terms of GUM eq. 16, which the shares of the rows already include, half each."""
        return breakdown.correlation_terms(self.rows, self.u)

    def subtotals(self, by: str = "type") -> dict[str, Subtotal]:
        """By "type", traced to the original sources, or by the "label" of the rows (else their name)."""
        check_choice("by", by, ("type", "label"))
        if by == "type":
            totals = breakdown.subtotals_by_type(self._linear, self.u)
        else:
            totals = breakdown.subtotals_by_label(self.rows)
        if self._terms:
            totals[breakdown.SECOND_ORDER] = breakdown.second_order_subtotal(totals, self.u)
        return dict(sorted(totals.items())) if by == "type" else totals

    def statement(
        self,
        *,
        digits: int = 2,
        rounding: str = "half-up",
        form: str = "plus-minus",
        decimal: str = ".",
        u_unit: str | None = None,
    ) -> str:
        """The result with U and its coverage (GUM 7.2.4), or with u in the "concise" form (7.2.2)."""
        style = Style(digits, rounding, form, decimal)
        if form == "concise":
            return _equation(self.name, Writer(style, self._stated(self.u), u_unit).statement())
        writer = Writer(style, self._stated(self.U), u_unit)
        result = writer.statement()
        if abs(self._lean) > _LEAST_STATED_LEAN * self.U:
            value, interval = writer.estimate(self.value), writer.interval(self.interval)
            result = phrase("{value}, interval {interval}", value=value, interval=interval)
        k = f"{self.k:.2f}" if self.p else f"{self.k:g}"
        parts = [_equation(self.name, result), _equation("k", Numeral(style.marked(k)))]
        if self.p:
            parts.append(_equation("p", Numeral(style.marked(percent(self.p)))))
        return separated(parts) if decimal == "." else style.joined(*parts)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where an infinite dof is None."""
        from gumsym.graph.to_sympy import as_text  # which imports SymPy

        formulas = short_formulas(self.model, self.name)
        rows = []
        for row in self.rows:
            entry = {key: plain_data(getattr(row, key)) for key in (*_ROW_TEXTS, *_ROW_NUMBERS)}
            if isinstance(row.value, complex):
                entry["value"] = as_pair(row.value)
            entry["formula"] = as_text(formulas[row.name]) if row.name in formulas else None
            rows.append(entry)
        return {key: getattr(self, key) for key in ("name", "value", "u", "unit", "k", "U", "p")} | {
            "dof": plain_data(self.dof),
            "interval": list(self.interval),
            "period": self.period,
            "coverage": self.coverage,
            "order": self.order,
            "bias": self.bias,
            "statement": str(self.statement()),
            "rows": rows,
            "correlation_terms": plain_data(self.correlation_terms),
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def to_dataframe(self) -> Any:
        """The rows as a pandas DataFrame, unrounded. The result itself is in its `attrs`."""
        columns = ["name", "label", "value", "unit", "half_width", "type", "distribution", "u", "dof"]
        columns += ["sensitivity", "sensitivity_unit", "contribution", "share"]
        lines = [[getattr(row, column) for column in columns] for row in self.rows]
        frame = pandas().DataFrame(lines, columns=columns, index=[str(title_of(row)) for row in self.rows])
        frame = frame.astype({column: float for column in _ROW_NUMBERS if frame[column].dtype != complex})
        frame.attrs = {key: getattr(self, key) for key in ("name", "value", "unit", "u", "dof", "k", "U", "p")}
        return frame

    def _factor_notices(self, unit: str | None) -> list[Notice]:
        # Where the model states the unit of its output, its factors were written for that one.
        if not unit or not self.model.check_units or self._stage.output in self.model.units:
            return []
        try:
            notices = program_in(self._stage, unit).notices
        except UnitError:  # the model could not have been asked for this unit, so no factor in it was meant for it
            return []
        new = {"factor-twice", "turn-reading"}.difference(notice.code for notice in self.notices)
        return [notice for notice in notices if notice.code in new]

    def _converted(self, change: Conversion, unit: str | None) -> Self:
        slope = change.slope(self.value)
        return replace(
            super()._converted(change, unit),
            U=self.U * slope,
            bias=self.bias and self.bias * slope,
            _lean=self._lean * slope,
            _slopes=tuple(c * slope for c in self._slopes),
            _contributions=tuple(c * slope for c in self._contributions),
            _linear=replace(self._linear, u=self._linear.u * slope),
            _terms=tuple(SecondOrderTerm(name, size * slope) for name, size in self._terms),
        )

    def _findings(self) -> list[Part]:
        closing = joined([summary_of(self), self.statement()], "\n")
        return [budget_table(self).compact(), *exact_values(own_inputs(self)), *correlation_parts(self), closing]

    def __repr__(self) -> str:
        return f"<Budget {self.statement()}>"


def _equation(name: str, value: object) -> str:
    return phrase("{name} = {value}", name=name, value=value)


def own_inputs(budget: Budget) -> dict[str, AnyQuantity]:
    """Those that the user gave, with complex ones whole, and not those that functions hold."""
    members = {name for group in held_by(budget.model).values() for name in group}
    return whole_inputs({name: item for name, item in budget.inputs.items() if name not in members})


def whole_inputs(inputs: Mapping[str, Quantity]) -> dict[str, AnyQuantity]:
    """With the two parts of each complex input joined again."""
    found: dict[str, AnyQuantity] = {}
    for name, item in inputs.items():
        real, imag = part_names(complex_name(name))
        if real in inputs and imag in inputs:
            found[complex_name(name)] = ComplexQuantity(real=inputs[real], imag=inputs[imag])
        else:
            found[name] = item
    return found


def budget_table(budget: Budget, *, limits: bool = False) -> Table:
    return table_of_rows(budget.rows, budget.name, budget, limits=limits)


def correlation_parts(budget: Budget) -> list[Part]:
    return table_of_correlations(budget.correlation_terms)


def summary_of(budget: Budget) -> str:
    """The estimate with its u and dof, and any bias."""
    value = Style().estimate(budget.value, budget.u, budget._turn)
    parts = [
        _equation(budget.name, amount(value, budget.unit)),
        _equation("u", amount(str(uncertainty(budget.u)), budget.unit)),
        _equation(phrase("dof"), degrees(budget.dof)),
    ]
    if budget.bias is not None:
        parts.append(_equation(phrase("bias"), amount(figure(budget.bias, 2), budget.unit)))
    return separated(parts)


def lean_of(budget: Budget) -> float:
    """The middle of the interval, less the value. Only a convolution makes it other than 0."""
    return budget._lean


def is_truncated(budget: Budget) -> bool:
    """Whether k was taken at the whole part of the dof."""
    return budget._truncated
