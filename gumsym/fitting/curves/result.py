"""The result of `fit`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import Cell, Number, Table, degrees, estimate, facts, uncertainty
from gumsym.errors import InputError, brief
from gumsym.fitting.curves.curve import FittedCurve
from gumsym.fitting.curves.new_readings import estimated_scatter, known_scatter_of, response_of, with_new_readings
from gumsym.fitting.curves.points import is_sequence
from gumsym.fitting.curves.reading_off import in_unit
from gumsym.inputs.type_a import KnownScatter
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import Numeral, UnitSymbol, amount, listing, phrase
from gumsym.quantities.combination import correlation_matrix
from gumsym.quantities.parts import basis_of, loadings_of
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.records import record
from gumsym.units import difference_unit

_MOST_CORRELATED = 12  # parameters whose matrix is printed


@record
class Fit(Record):
    """The parameters stay correlated with each other, with the data, and with all that is read from the curve.

    `residuals` are the left side less the right, and `dof` is the number of points less that of parameters. With
    known uncertainties, `chi_squared` tests them; else it is None, and the scatter is `residual_sd`.
    """

    n: int
    dof: int
    residual_sd: float
    chi_squared: float | None
    parameters: dict[str, Quantity]
    residuals: Array
    notices: tuple[Notice, ...]
    _curve: FittedCurve
    _u: Mapping[str, Array]  # of the columns that have one
    # The error of one new reading, if known. An estimated one is that of the left side, such as log(R), and not of R.
    _scatter: Quantity | None

    def predict(self, x: object = None, *, readings: int | None = None) -> Quantity:
        """The curve at `x` (GUM H.3.4), or the mean of so many new `readings` there, which adds their scatter.

        `x` is a number or a quantity, or a mapping of them for several predictors.
        """
        on_curve = self._curve.forwards(self._predictors(x, self._curve.varying))
        if readings is None:
            return on_curve
        return with_new_readings(on_curve, readings, self._scatter_at(on_curve.value, "add its error with .plus()"))

    def invert(self, y: object, *, u: object = None, at: object = None, near: object = None) -> Quantity:
        """The predictor that gives `y`: a quantity, or new readings that scatter as the points do, or each by `u`.

        With several predictors, `at` maps all but one to their values. Of several answers, the one `near` is taken.
        """
        equation = self._curve.equation
        held = by_name(at, "at") if at is not None else {}
        sought = [name for name in self._curve.varying if name not in held]
        if len(sought) != 1:
            names = listing(self._curve.varying) or "none"
            raise InputError(f"invert finds one predictor, so at= must give all the others; the fit has {names}")
        given = self._predictors(held, [name for name in self._curve.varying if name in held])
        given[equation.response] = response_of(
            y,
            u,
            fields=("y", "u"),
            unit=equation.units[equation.response],
            turn=self._curve.turn,
            scatter_at=lambda mean: self._scatter_at(mean, "give y as a quantity, or give u"),
        )
        close = None if near is None else in_unit(as_quantity(near), equation.units[sought[0]]).value
        return self._curve.backwards(sought[0], given, close)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, with the parameters' `correlation` matrix, without which their u is of little use."""
        return super().to_dict() | {"correlation": self._correlation()}

    def _correlation(self) -> list[list[float]]:
        matrix = correlation_matrix([loadings_of(item) for item in self.parameters.values()])
        return [row.tolist() for row in matrix]

    def _predictors(self, x: object, names: list[str]) -> dict[str, Quantity]:
        """`x` as a quantity for each of the `names`, and the fit's constants unless `x` gives them other values."""
        curve = self._curve
        if x is None or isinstance(x, Mapping):
            given = by_name(x or {}, "x")
        elif is_sequence(x):
            raise InputError(f"predict takes one point at a time, got {brief(x)}")
        else:
            given = {names[0] if len(names) == 1 else "": x}
        if given.keys() - curve.constants != set(names):
            wanted = f"a mapping with a value for each of {listing(names)}" if names else "no value of a predictor"
            raise InputError(f"give {wanted}, got {brief(x)}")
        units = curve.equation.units
        return {**curve.constants, **{name: in_unit(as_quantity(item), units[name]) for name, item in given.items()}}

    def _scatter_at(self, y: float, remedy: str) -> KnownScatter:
        """That of one new reading of the response, where the response is `y`."""
        if self._scatter is None:
            raise InputError(f"the points do not say how a new reading scatters; {remedy}")
        if self.chi_squared is not None:  # it was stated for the response itself
            return known_scatter_of(self._scatter.u)
        # The slope of the left side carries its scatter over to the response. Any predictors will do for that.
        curve = self._curve
        point = [np.array([y]), *(curve.columns[name][:1] for name in curve.equation.predictors)]
        slope = abs(float(curve.equation.column_slopes(point, curve.values)[0, 0]))
        if not 0 < slope < math.inf:
            raise InputError(f"the left side of the equation has no value or no slope at {y:g}")
        return estimated_scatter(self._scatter.u / slope, self._scatter)

    def _findings(self) -> list[Part]:
        equation = self._curve.equation
        sd = amount(figure(self.residual_sd, 3), difference_unit(equation.left_unit))
        lines: list[tuple[str, str]] = [
            (phrase("Method"), basis_of(next(iter(self.parameters.values()))) or ""),
            (phrase("Residual standard deviation"), sd if self.dof else ""),
            (phrase("Degrees of freedom"), Numeral(str(self.dof))),
        ]
        if self.chi_squared is not None and self.dof:
            lines.append(("χ²", phrase("{chi_squared:.3g} at {dof} dof", chi_squared=self.chi_squared, dof=self.dof)))
        return [self._estimates(), *self._correlations(), facts([line for line in lines if line[1]])]

    def _estimates(self) -> Table:
        rows: list[list[Cell]] = [
            [name, estimate(item.value, item.u), uncertainty(item.u), UnitSymbol(item.unit or ""), degrees(item.dof)]
            for name, item in self.parameters.items()
        ]
        return Table([phrase("Parameter"), phrase("Estimate"), "u", phrase("Unit"), phrase("dof")], rows).compact()

    def _correlations(self) -> list[Table]:
        names = list(self.parameters)
        if not 1 < len(names) <= _MOST_CORRELATED:
            return []
        matrix = self._correlation()
        rows: list[list[Cell]] = [[name, *(Number(r, f"{r:.4f}") for r in row)] for name, row in zip(names, matrix)]
        return [Table([phrase("Correlation"), *names], rows)]


def curve_of(fit: Fit) -> FittedCurve:
    return fit._curve


def uncertainties_of(fit: Fit) -> Mapping[str, Array]:
    """The u of each point, for the columns that have one."""
    return fit._u
