"""A fitted curve, read forwards and backwards."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gumsym.display.rounding import figure
from gumsym.errors import EvaluationError
from gumsym.fitting.curves.equation import ColumnUnits, FitEquation, equation_of
from gumsym.fitting.curves.least_squares import lengths
from gumsym.fitting.curves.parameter_units import NumericalForm
from gumsym.fitting.curves.reading_off import is_beside, is_outside, read_off, roots_near, values_of
from gumsym.fitting.curves.tangents import tangent
from gumsym.graph import operations as op
from gumsym.graph.nodes import Node
from gumsym.modelling.equations import Equations
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.notices.fits import BESIDE_THE_POINTS, BEYOND_THE_CURVE, SEVERAL_INVERSES
from gumsym.numerics import Array
from gumsym.phrases import Numeral, listing, phrase, separated
from gumsym.quantities.combination import coordinates
from gumsym.quantities.coverage import USUAL_P, t_factor
from gumsym.quantities.parts import basis_of, loadings_of
from gumsym.quantities.quantity import Quantity
from gumsym.turns import Turn, period_of, shortest
from gumsym.units import Reading

_MOST_INVERSES_NAMED = 6


@dataclass(frozen=True, eq=False)
class FittedCurve:
    """The equation with its parameters and points, all as plain numbers in the `units` of the columns."""

    model: Model
    units: ColumnUnits
    parameters: Mapping[str, Quantity]
    columns: Mapping[str, Array]
    constants: Mapping[str, Quantity]  # the columns that were given as one value
    turn: Turn | None
    readings: Mapping[str, Reading] = field(default_factory=dict)  # where the unit of a column does not say it

    @property
    def equation(self) -> FitEquation:
        return equation_of(self.model, self.units)

    @property
    def values(self) -> Array:
        return np.array([item.value for item in self.parameters.values()])

    @property
    def varying(self) -> list[str]:
        """The predictors that are no constants."""
        return [name for name in self.equation.predictors if name not in self.constants]

    def forwards(self, predictors: Mapping[str, Quantity]) -> Quantity:
        """The response at these predictors."""
        equation = self.equation
        doubts = self._extrapolation({name: item.value for name, item in predictors.items()})
        if equation.is_transformed:
            model = self._solved_for(equation.response, self._roots(equation.response, predictors)[0])
            return self._result(model, equation.response, predictors, doubts)
        try:
            return self._result(self._on_the_tangent, equation.response, predictors, doubts)
        except EvaluationError:  # a slope may lack a value where the curve has one, as that of x^n does at 0
            return self._result(self._explicit(equation.form), equation.response, predictors, doubts)

    def backwards(self, sought: str, given: Mapping[str, Quantity], near: float | None) -> Quantity:
        """The predictor that gives the response, with any other predictors `given` too."""
        roots = self._roots(sought, given)
        root = roots[0] if near is None else min(roots, key=lambda root: abs(root - near))
        doubts = self._extrapolation({name: item.value for name, item in given.items()} | {sought: root})
        if len(roots) > 1 and near is None:
            named = separated(Numeral(figure(root, 6)) for root in roots[:_MOST_INVERSES_NAMED])
            doubts.append(SEVERAL_INVERSES.notice([sought], count=len(roots), name=sought, values=named))
        return self._result(self._solved_for(sought, root), sought, given, doubts)

    def band(self, varying: Sequence[Array], count: int) -> tuple[Array, Array]:
        """The right side and its 95 % expanded uncertainty, at `count` exact values of each varying predictor."""
        equation = self.equation
        given = dict(zip(self.varying, varying)) | {name: item.value for name, item in self.constants.items()}
        columns = [np.full(count, given.get(name, 1.0)) for name in equation.units]
        right = equation.right(columns, self.values)
        is_constant = [name in self.constants for name in self.columns]
        in_constants = equation.column_slopes(columns, self.values)[:, is_constant]
        slopes = np.hstack([equation.with_slopes(columns, self.values)[:, 1:], in_constants])
        items = [*self.parameters.values(), *(self.constants[name] for name in self.columns if name in self.constants)]
        _, rows = coordinates([loadings_of(item) for item in items])
        if not rows.size:
            return right, np.zeros(count)
        root = np.asarray(np.linalg.qr(rows.T, mode="r")) * [item.u for item in items]  # rootᵀ·root is their covariance
        k = t_factor(USUAL_P, min(item.dof for item in self.parameters.values()))
        return right, k * lengths(root @ np.nan_to_num(slopes).T)

    def _roots(self, sought: str, given: Mapping[str, Quantity]) -> list[float]:
        def misfit(trials: Array) -> Array:
            columns = [trials if name == sought else np.full_like(trials, given[name].value) for name in self.columns]
            with np.errstate(invalid="ignore"):
                return shortest(self.equation.misfit(columns, self.values), period_of(self.turn))

        return roots_near(misfit, self.columns[sought], sought)

    @cached_property
    def _tangent(self) -> NumericalForm:
        estimates = {name: item.value for name, item in self.parameters.items()}
        return self.equation.form if self.equation.is_linear else tangent(self.equation.form, estimates)

    @cached_property
    def _on_the_tangent(self) -> Model:
        return self._explicit(self._tangent)

    def _explicit(self, form: NumericalForm) -> Model:
        """The right side as a model of the response."""
        output = self.equation.response
        periods = self.turn and {output: self.turn}
        return Model(Equations(form.graph, {output: form.right}, (), (), (output,)), periods=periods)

    def _solved_for(self, sought: str, start: float) -> Model:
        """The equation as an implicit model of one of its columns."""
        form = self._tangent
        graph, period = form.graph.copy(), period_of(self.turn)
        residual = graph.add(op.SUBTRACT, form.left, form.right)
        if period:  # the sine has the same roots on every turn
            sine = op.FUNCTIONS["sin"](Node(graph, residual) * (math.tau / period))
            residual = graph.add(op.SUBTRACT, sine.number, graph.zero)
        return Model(Equations(graph, {}, (residual,), (sought,), (sought,)), solve_for={sought: start})

    def _result(self, model: Model, sought: str, given: Mapping[str, Quantity], doubts: list[Notice]) -> Quantity:
        named = {name: item for name, item in given.items() if item is not self.constants.get(name)}
        where = separated(phrase("{name} = {value}", name=name, value=values_of(item)) for name, item in named.items())
        fitted = basis_of(next(iter(self.parameters.values())))
        basis = phrase("{fit}, at {where}", fit=fitted, where=where) if named else fitted
        unit, reading = self.equation.units[sought], self.readings.get(sought, "plain")
        return read_off(model, {**self.parameters, **given}, doubts, unit=unit, reading=reading, basis=basis)

    def _extrapolation(self, point: Mapping[str, float]) -> list[Notice]:
        """A constant may be given another value, since the equation says how it acts."""
        ranges = {name: self.columns[name] for name in self.varying}
        outside = [
            BEYOND_THE_CURVE.notice([name], name=name, x=point[name], low=values.min(), high=values.max())
            for name, values in ranges.items()
            if is_outside(point[name], values)
        ]
        if outside or len(ranges) < 2 or not is_beside([point[name] for name in ranges], [*ranges.values()]):
            return outside
        return [BESIDE_THE_POINTS.notice(ranges, names=listing(ranges))]
