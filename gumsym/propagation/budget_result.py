"""The uncertainty budget: a result that is itself a quantity."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import Any, Self

import numpy as np

from gumsym.display.results import Part, Printable, plain_data
from gumsym.display.rounding import Style, figure, percent, spaced
from gumsym.display.tables import Cell, Table, degrees, estimate, number, share, uncertainty
from gumsym.errors import check_choice
from gumsym.modelling.model import Model, Stage
from gumsym.notices import Notice
from gumsym.propagation.rows import COLUMNS, CorrelationTerm, Row, Subtotal
from gumsym.propagation.second_order import Term
from gumsym.quantities.combination import Combination, combine, correlation_matrix, independent
from gumsym.quantities.quantity import Quantity
from gumsym.turns import arc
from gumsym.units import Conversion

_MOST_TERMS_SHOWN = 45


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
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
    _linear: Combination
    _terms: tuple[Term, ...] = ()
    _apart = False  # whether each input is one row with a source of its own; a changed copy does not keep it

    @property
    def model(self) -> Model:
        return self._stage.model

    @property
    def inputs(self) -> Mapping[str, Quantity]:
        """The inputs on which this output depends."""
        return dict(zip(self._stage.names, self._inputs))

    @property
    def interval(self) -> tuple[float, float]:
        """The coverage interval. One that crosses the end of a period has low > high."""
        middle = self.value + self._lean
        return arc(middle - self.U, middle + self.U, self._turn)

    @property
    def sensitivities(self) -> dict[str, float]:
        """For each uncertain input, in output unit per input unit."""
        return dict(zip([name for name, item in zip(self._stage.names, self._inputs) if item.u], self._slopes))

    @property
    def rows(self) -> tuple[Row, ...]:
        if "_rows" not in (known := self.__dict__):  # cached_property takes a lock on Python 3.11
            known["_rows"] = self._make_rows()
        return known["_rows"]  # type: ignore[no-any-return]

    def _make_rows(self) -> tuple[Row, ...]:
        stage, unit, u = self._stage, self.unit, self.u or math.inf
        correlations, weight = self._linear.correlations, self._linear.u / u
        if self._apart:
            shares = [loading * loading for loading in self._linear.loadings.values()]
            columns = stage.names, self._slopes, self._contributions, shares, self._inputs
            return tuple(map(Row, *columns, repeat(stage), repeat(unit)))
        figures, rows = zip(self._slopes, self._contributions), []
        for name, item in zip(stage.names, self._inputs):
            slope, whole = next(figures) if item.u else (0.0, 0.0)
            for place, effect in enumerate(item._effects or (item,), 1) if item.u else ():
                if effect.u:
                    contribution, r = whole * (effect.u / item.u), 0.0
                    for source, loading in effect._loadings.items():
                        r += loading * correlations.get(source, 0.0)
                    part = f"effect {place - 1}" if place > 1 else None
                    rows.append(
                        Row(name, slope, contribution, contribution / u * r * weight, effect, stage, unit, part)
                    )
        for name, size in self._terms:
            rows.append(Row(name, math.nan, size, size / u * abs(size / u), None, stage, unit))
        return tuple(rows)

    @cached_property
    def correlation_terms(self) -> tuple[CorrelationTerm, ...]:
        """The cross terms of GUM eq. 16, which the shares of the rows already include, half each."""
        rows = [row for row in self.rows if row._effect]
        parts = [row._effect._loadings for row in rows if row._effect]
        if independent(parts):
            return ()
        r, scaled = correlation_matrix(parts), [row.contribution / (self.u or math.inf) for row in rows]
        return tuple(
            CorrelationTerm(
                rows[i]._title, rows[j]._title, float(r[i, j]), float(2 * scaled[i] * scaled[j] * r[i, j]), (i, j)
            )
            for i, j in np.argwhere(np.abs(np.triu(r, 1)) > 1e-12).tolist()
        )

    def subtotals(self, by: str = "type") -> dict[str, Subtotal]:
        """By "type", traced to the original sources, or by the "label" of the rows (else their name)."""
        check_choice("by", by, ("type", "label"))
        linear, pieces = self._linear, []
        if by == "type":
            weight = (linear.u / (self.u or math.inf)) ** 2
            for source, loading in linear.loadings.items():
                part = weight * loading * linear.correlations[source]
                pieces.append((source.type or "second order", linear.u * loading, {source: 1.0}, part))
        else:
            pieces = [
                (r.label or r.name, r.contribution, dict(r._effect._loadings), r.share) for r in self.rows if r._effect
            ]
        groups: dict[str, list[Any]] = {}
        for key, *piece in pieces:
            groups.setdefault(key, []).append(piece)
        totals = {}
        for key, members in groups.items():
            contributions, parts, shares = zip(*members)
            totals[key] = Subtotal(combine(contributions, parts).u, math.fsum(shares))
        if self._terms:
            rest = 1 - math.fsum(total.share for key, total in totals.items() if key != "second order")
            totals["second order"] = Subtotal(self.u * math.sqrt(abs(rest)), rest)
        return dict(sorted(totals.items())) if by == "type" else totals

    def statement(
        self, *, digits: int = 2, rounding: str = "half-up", form: str = "plus-minus", decimal: str = "."
    ) -> str:
        """The result with U and its coverage (GUM 7.2.4), or with u in the "concise" form (7.2.2)."""
        style = Style(digits, rounding, form, decimal)
        if form == "concise":
            return f"{self.name} = {style.state(self.value, self.u, self.unit, self._turn)}"
        if abs(self._lean) > 0.01 * self.U:
            value = style.estimate(self.value, self.U, self._turn) + spaced(self.unit)
            result = f"{value}, interval {style.interval(self.interval, self.U, self.unit)}"
        else:
            result = style.state(self.value, self.U, self.unit, self._turn)
        coverage = [f"k = {self.k:.2f}", f"p = {percent(self.p)}"] if self.p else [f"k = {self.k:g}"]
        return style.joined(f"{self.name} = {result}", *map(style.marked, coverage))

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where an infinite dof is None."""
        from gumsym.graph.to_sympy import as_text  # which imports SymPy

        formulas = self.model._short_formulas(self.name)
        texts = ("name", "label", "unit", "type", "distribution", "sensitivity_unit")
        numbers = ("value", "half_width", "u", "dof", "sensitivity", "contribution", "share")
        rows = [
            {key: getattr(row, key) for key in texts}
            | {key: plain_data(getattr(row, key)) for key in numbers}
            | {"formula": as_text(formulas[row.name]) if row.name in formulas else None}
            for row in self.rows
        ]
        return {key: getattr(self, key) for key in ("name", "value", "u", "unit", "k", "U", "p")} | {
            "dof": plain_data(self.dof),
            "interval": list(self.interval),
            "period": self.period,
            "coverage": self.coverage,
            "order": self.order,
            "bias": self.bias,
            "statement": self.statement(),
            "rows": rows,
            "correlation_terms": plain_data(self.correlation_terms),
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def _factor_notices(self, unit: str | None) -> list[Notice]:
        if self.unit or not self.model.check_units:
            return []
        program = self.model._build(self.name, self._stage.names, self._stage.measures, unit)
        return [notice for notice in program.notices if notice.code == "factor-twice" and notice not in self.notices]

    def _converted(self, change: Conversion, unit: str | None) -> Self:
        slope = change.slope(self.value)
        return replace(
            super()._converted(change, unit),
            U=self.U * slope,
            bias=self.bias and self.bias * slope,
            _lean=self._lean * slope,
            _slopes=tuple(c * slope for c in self._slopes),
            _contributions=tuple(c * slope for c in self._contributions),
            _linear=self._linear._replace(u=self._linear.u * slope),
            _terms=tuple(Term(name, size * slope) for name, size in self._terms),
        )

    def _table(self, *, limits: bool = False) -> Table:
        total: dict[str, Cell] = dict.fromkeys(COLUMNS, "")
        total |= {"Input": self.name, "Value": estimate(self.value, self.u), "Unit": self.unit or ""}
        total |= {"u": number(self.u, 3), "dof": degrees(self.dof), "Share": share(1.0 if self.u else 0.0)}
        headers = [header for header in COLUMNS if limits or header != "Limits ±"]
        lines = [*(row._cells() for row in self.rows), total]
        return Table(["Quantity", *headers[1:]], [[line[header] for header in headers] for line in lines], total=True)

    def _correlation_parts(self) -> list[Part]:
        terms = sorted(self.correlation_terms, key=lambda term: -abs(term.share))
        lines: list[list[Cell]] = [
            [t.first, t.second, number(t.r, 3), share(t.share)] for t in terms[:_MOST_TERMS_SHOWN]
        ]
        parts: list[Part] = [Table(["Correlation of", "with", "r", "Part of u²"], lines)] if lines else []
        if len(terms) > len(lines):
            parts.append(f"The {len(terms) - len(lines)} smaller correlation terms are in correlation_terms.")
        return parts

    def _summary(self) -> str:
        unit, style = spaced(self.unit), Style()
        text = f"{self.name} = {style.estimate(self.value, self.u, self._turn)}{unit}, u = {uncertainty(self.u)}{unit}"
        bias = "" if self.bias is None else f", bias = {figure(self.bias, 2)}{unit}"
        return f"{text}, dof = {degrees(self.dof)}{bias}"

    def _findings(self) -> list[Part]:
        closing = f"{self._summary()}\n{self.statement()}"
        return [self._table().compact(), *self._correlation_parts(), closing]

    def __repr__(self) -> str:
        return f"<Budget {self.statement()}>"
