"""Straight calibration lines (GUM H.3), and what is read from them."""

import math
from typing import Any, NamedTuple

import numpy as np

from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import facts
from gumsym.errors import EvaluationError, InputError, brief
from gumsym.fitting.curves.new_readings import estimated_scatter, known_scatter_of, response_of, with_new_readings
from gumsym.fitting.curves.points import is_sequence
from gumsym.fitting.curves.reading_off import in_unit, is_outside, read_off, values_of
from gumsym.fitting.line_solution import LineSolution, fit_notices, solve_line
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.readings import Data, read_data
from gumsym.inputs.table_columns import uncertainty_notices
from gumsym.inputs.type_a import KnownScatter, wrap_notices
from gumsym.modelling.model import as_model
from gumsym.notices import Notice, issue
from gumsym.notices.fits import BEYOND_THE_LINE, VAGUE_SLOPE
from gumsym.numerics import Array
from gumsym.phrases import Numeral, amount, phrase
from gumsym.quantities.combination import combine, correlation_matrix
from gumsym.quantities.making import joint, revised, with_figures
from gumsym.quantities.parts import basis_of, loadings_of
from gumsym.quantities.percentages import check_is_absolute
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.records import record
from gumsym.units import convert, quotient

_FORWARD = "y = centre + slope*(x - middle)"
_INVERSE = "x = middle + (y - centre)/slope"

# The relative u of the slope at which the next terms of 1/slope, 8 (u/slope)² of its variance, add an eighth to u.
_VAGUE_SLOPE = 0.18


@record
class Line(Record):
    """y = intercept + slope·x. The two are one joint sample, and all that comes from the line stays correlated.

    A weighted line has infinite dof, and a `chi_squared` with n - 2 dof that tests the stated u_y.
    """

    n: int
    residual_sd: float
    chi_squared: float | None
    intercept: Quantity
    slope: Quantity
    residuals: Array
    notices: tuple[Notice, ...]
    _x: Data
    _y: Data
    _u_y: Array | None
    _centre: Quantity  # the line at the middle of the x values, where it is not correlated with the slope
    _middle: float

    def predict(self, x: Any, *, readings: int | None = None) -> Quantity:
        """The line at `x` (GUM H.3.4), or the mean of so many new `readings` there, which adds their scatter."""
        if is_sequence(x):
            raise InputError(f"predict takes one x at a time, got {brief(x)}")
        given = in_unit(as_quantity(x), self._x.unit)
        on_line = self._derive(_FORWARD, "x", given, self._y.unit, self._extrapolation(given.value))
        if readings is None:
            return on_line
        return with_new_readings(on_line, readings, self._scatter("add the error of a new reading with .plus()"))

    def invert(self, ys: Any, *, u_y: Any = None) -> Quantity:
        """The x that gives the mean of new readings `ys`, each of which scatters as the line's own or by `u_y`.

        A quantity is taken with its own uncertainty alone.
        """
        slope = self.slope
        if not slope.value:
            raise InputError("the line is flat, so no x follows from a reading")
        given = response_of(
            ys,
            u_y,
            fields=("ys", "u_y"),
            unit=self._y.unit,
            scatter_at=lambda _: self._scatter("invert needs the u_y of a new reading"),
        )
        doubts = self._extrapolation(self._middle + (given.value - self._centre.value) / slope.value)
        if slope.u > _VAGUE_SLOPE * abs(slope.value):
            doubts.append(VAGUE_SLOPE.notice(percent=100 * slope.u / abs(slope.value)))
        return self._derive(_INVERSE, "y", given, self._x.unit, doubts)

    def _scatter(self, remedy: str) -> KnownScatter:
        """That of one new reading."""
        if self._u_y is None:
            return estimated_scatter(self.residual_sd, self._centre)
        if np.ptp(self._u_y):
            raise InputError(f"the line was fitted with different u_y, so {remedy}")
        return known_scatter_of(float(self._u_y[0]))

    def _derive(self, equation: str, name: str, given: Quantity, unit: str | None, doubts: list[Notice]) -> Quantity:
        inputs = {"centre": self._centre, "slope": self.slope, name: given, "middle": as_quantity(self._middle)}
        basis = phrase("{fit}, at {name} = {values}", fit=basis_of(self.slope), name=name, values=values_of(given))
        try:
            return read_off(as_model(equation), inputs, doubts, unit=unit, basis=basis)
        except EvaluationError:
            raise InputError("the result or its uncertainty is beyond the range of floats; change the units") from None

    def _extrapolation(self, x: float) -> list[Notice]:
        values = self._x.values
        return [BEYOND_THE_LINE.notice(x=x, low=values.min(), high=values.max())] if is_outside(x, values) else []

    def _findings(self) -> list[Part]:
        r = correlation_matrix([loadings_of(self.intercept), loadings_of(self.slope)])[0, 1]
        points = phrase("{count:,}, dof = {dof}", count=self.n, dof=Numeral(figure(self.slope.dof, 12)))
        lines: list[tuple[str, str]] = [
            (phrase("Intercept"), self.intercept.statement()),
            (phrase("Slope"), self.slope.statement()),
            (phrase("Their correlation"), Numeral(figure(r, 3))),
            (phrase("Residual standard deviation"), amount(figure(self.residual_sd, 3), self._y.unit)),
            (phrase("Points"), points),
        ]
        if self.chi_squared is not None:
            lines.append(("χ²", phrase("{chi_squared:.3g} at {dof} dof", chi_squared=self.chi_squared, dof=self.n - 2)))
        return [facts(lines)]


class LinePoints(NamedTuple):
    x: Array
    y: Array
    u_y: Array | None
    x_unit: str | None
    y_unit: str | None


def points_of(line: Line) -> LinePoints:
    """What the line was fitted to."""
    return LinePoints(line._x.values, line._y.values, line._u_y, line._x.unit, line._y.unit)


def band_of(line: Line, x: Array) -> tuple[Array, Array]:
    """The line and its u at exact values of x, for a plot."""
    distance = x - line._middle
    return line._centre.value + line.slope.value * distance, np.hypot(line._centre.u, line.slope.u * distance)


def line_fit(x: Any, y: Any, *, u_y: Any = None, x_unit: Any = None, y_unit: Any = None) -> Line:
    """Fit a line to exact `x`: with the scatter of the residuals and n - 2 dof, or weighted by the known `u_y`."""
    check_rows({"x": x, "y": y, "u_y": u_y})
    least = 3 if u_y is None else 2
    xs = read_data(x, x_unit, least=least, field="x")
    ys = read_data(y, y_unit, least=least, field="y")
    if len(xs) != len(ys):
        raise InputError(f"x has {len(xs)} values and y has {len(ys)}; they come in pairs")
    if not xs.sd:
        raise InputError(f"every x is {xs.mean:g}, so the line has no slope")
    known = None if u_y is None else _uncertainties(u_y, ys)

    found = solve_line(xs, ys, known)
    wrapped = wrap_notices(np.ptp(found.residuals), ys.unit)
    notices = (*fit_notices(found, xs, ys), *xs.notices, *ys.notices, *uncertainty_notices(u_y, y, ys.unit), *wrapped)
    centre, slope, intercept = _parameters(found, xs, ys, notices)
    issue(notices)
    return Line(
        n=len(xs),
        residual_sd=found.residual_sd,
        chi_squared=found.chi_squared,
        intercept=intercept,
        slope=slope,
        residuals=found.residuals,
        notices=notices,
        _x=xs,
        _y=ys,
        _u_y=known,
        _centre=centre,
        _middle=found.middle,
    )


def _parameters(
    found: LineSolution, xs: Data, ys: Data, notices: tuple[Notice, ...]
) -> tuple[Quantity, Quantity, Quantity]:
    """The centre and the slope, which are uncorrelated, and the intercept that they give."""
    if found.chi_squared is None:
        dof, basis = len(xs) - 2.0, phrase("ordinary least squares on {count} points", count=len(xs))
    else:
        dof, basis = math.inf, phrase("weighted least squares on {count} points", count=len(xs))
    centre, slope = joint([found.centre, found.slope], np.eye(2), dof, scales=[found.u_centre, found.u_slope])
    centre = revised(centre, unit=ys.unit)
    slope = revised(slope, unit=quotient(ys.unit, xs.unit), notices=notices, basis=basis)
    # The intercept is a parameter of the same sample, and exactly linear in the other two: there is nothing to check.
    total = combine([centre.u, -found.middle * slope.u], [loadings_of(centre), loadings_of(slope)])
    intercept = with_figures(revised(slope, unit=ys.unit), centre.value - slope.value * found.middle, total)
    return centre, slope, intercept


def _uncertainties(u_y: object, ys: Data) -> Array:
    check_is_absolute("u_y", u_y, ys.unit)
    given = read_data(u_y if is_sequence(u_y) else [u_y], field="u_y")
    if len(given) not in (1, len(ys)):
        raise InputError(f"u_y must be one number or one for each of the {len(ys)} points, got {len(given)}")
    if (given.values <= 0).any():
        position = int(np.argmax(given.values <= 0))
        raise InputError(f"u_y[{position}] must be positive, got {given.values[position]:g}")
    return np.broadcast_to(convert(given.values, given.unit, ys.unit, difference=True), len(ys)).copy()
