"""Straight calibration lines by least squares (GUM H.3)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import positive
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure, spaced
from gumsym.display.tables import facts
from gumsym.errors import InputError, brief
from gumsym.inputs.readings import Data, check_rows, read_data
from gumsym.inputs.type_a import wrap_notices
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.model import Model, Stage
from gumsym.notices import Notice, issue
from gumsym.numerics import Array, norm
from gumsym.quantities.combination import combine, correlation_matrix
from gumsym.quantities.distributions import NORMAL, T_LAW
from gumsym.quantities.quantity import Origin, Quantity, as_quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.units import convert, quotient, split_unit

_FORWARD, _INVERSE = "y = centre + slope*(given - middle)", "x = middle + (given - centre)/slope"
_LEVEL = 0.005  # of the test for a bend


@cache
def _stage(equation: str) -> Stage:
    model = Model(equation)
    return Stage(model, model.outputs[0], ("centre", "slope", "given", "middle"), (Measure(),) * 4)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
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

    def predict(self, x: Any) -> Quantity:
        """The line at `x`, a number or a quantity, without the scatter of a new reading (GUM H.3.4)."""
        if np.iterable(split_unit(x)[0]) and not isinstance(x, str):
            raise InputError(f"predict takes one x at a time, got {brief(x)}")
        given = as_quantity(x)
        given = _in_unit(given, self._x.unit)
        distance = given.value - self._middle
        value = self._centre.value + self.slope.value * distance
        doubts = self._extrapolation(given.value)
        return self._derived(_FORWARD, given, value, (1.0, distance, self.slope.value), self._y.unit, doubts)

    def invert(self, ys: Any, *, u_y: Any = None) -> Quantity:
        """The x that gives the mean of new readings `ys`, each of which scatters as the line's own or by `u_y`.

        A quantity is taken with its own uncertainty alone.
        """
        if not (slope := self.slope.value):
            raise InputError("the line is flat, so no x follows from a reading")
        if isinstance(ys, Quantity) and u_y is None:
            given = _in_unit(ys, self._y.unit)
        else:
            single = not isinstance(split_unit(ys)[0], Iterable) or isinstance(ys, str)
            given = self._new_mean(read_data([ys] if single else ys, self._y.unit, field="ys"), u_y)
        distance = (given.value - self._centre.value) / slope
        doubts = self._extrapolation(self._middle + distance)
        if self.slope.u > 0.18 * abs(slope):
            message = (
                f"The slope is known only to {100 * self.slope.u / abs(slope):.0f} %, so x is far from normal. "
                "Use monte_carlo on it."
            )
            doubts.append(Notice("nonlinear", message))
        slopes = -1 / slope, -distance / slope, 1 / slope
        return self._derived(_INVERSE, given, self._middle + distance, slopes, self._x.unit, doubts)

    def _new_mean(self, data: Data, u_y: Any) -> Quantity:
        if u_y is not None:
            magnitude, unit = split_unit(u_y)
            sd = convert(positive("u_y", magnitude), unit, self._y.unit, difference=True)
            source = Source(new_identity())
        elif self._u_y is None:
            own = next(iter(self._centre._loadings), Source(b""))
            sd, source = self.residual_sd, replace(own, identity=new_identity())
        elif np.ptp(self._u_y):
            raise InputError("the line was fitted with different u_y, so invert needs the u_y of a new reading")
        else:
            sd, source = float(self._u_y[0]), Source(new_identity())
        return replace(_quantity(data.mean, sd / math.sqrt(len(data)), source, self._y.unit), _data=data.values)

    def _derived(
        self,
        equation: str,
        given: Quantity,
        value: float,
        slopes: Sequence[float],
        unit: str | None,
        doubts: list[Notice],
    ) -> Quantity:
        inputs = self._centre, self.slope, given
        total = combine([c * item.u for c, item in zip(slopes, inputs)], [item._loadings for item in inputs])
        if not math.isfinite(value + total.u):
            raise InputError("the result or its uncertainty is beyond the range of floats; change the units")
        issue(doubts)
        return Quantity(
            value=value,
            u=total.u,
            dof=total.dof,
            unit=unit,
            notices=(*doubts, *self.notices, *given.notices),
            _loadings=total.loadings,
            _basis=f"{self.slope._basis}, at {'x' if equation == _FORWARD else 'y'} = {_given_text(given)}",
            _origin=Origin(_stage(equation), (*inputs, Quantity(value=self._middle))) if given.u else None,
        )

    def _extrapolation(self, x: float) -> list[Notice]:
        low, high = self._x.values.min(), self._x.values.max()
        if low - 1e-9 * (high - low) <= x <= high + 1e-9 * (high - low):
            return []
        message = (
            f"x = {x:.6g} is outside the calibrated range, {low:.6g} to {high:.6g}. The uncertainty holds only if the "
            "relation stays straight there."
        )
        return [Notice("extrapolation", message)]

    def _findings(self) -> list[Part]:
        r = correlation_matrix([self.intercept._loadings, self.slope._loadings])[0, 1]
        lines = [
            ("Intercept", str(self.intercept)),
            ("Slope", str(self.slope)),
            ("Their correlation", figure(r, 3)),
            ("Residual standard deviation", figure(self.residual_sd, 3) + spaced(self._y.unit)),
            ("Points", f"{self.n:,}, dof = {figure(self.slope.dof, 12)}"),
        ]
        test = [] if self.chi_squared is None else [("χ²", f"{self.chi_squared:.3g} at {self.n - 2} dof")]
        return [facts(lines + test)]


def _given_text(given: Quantity) -> str:
    values = [given.value] if given._data is None or len(given._data) > 12 else given._data.tolist()
    return ", ".join(figure(value, 12) for value in values)


def _in_unit(given: Quantity, unit: str | None) -> Quantity:
    return given.to(unit) if given.unit and unit else given


def _quantity(value: float, u: float, source: Source, unit: str | None) -> Quantity:
    return Quantity(value=value, u=u, dof=source.dof, unit=unit, _loadings={source: 1.0} if u else {})


def line_fit(x: Any, y: Any, *, u_y: Any = None, x_unit: Any = None, y_unit: Any = None) -> Line:
    """Fit a line to exact `x`: with the scatter of the residuals and n - 2 dof, or weighted by the known `u_y`."""
    check_rows({"x": x, "y": y, "u_y": u_y})
    least = 3 if u_y is None else 2
    xs, ys = read_data(x, x_unit, least=least, field="x"), read_data(y, y_unit, least=least, field="y")
    if (n := len(xs)) != len(ys):
        raise InputError(f"x has {n} values and y has {len(ys)}; they come in pairs")
    if not xs.sd:
        raise InputError(f"every x is {xs.mean:g}, so the line has no slope")
    known = None if u_y is None else _uncertainties(u_y, ys)
    roots = np.ones(n) if known is None else known.min() / known  # of the weights
    middle, centre = (float(np.average(data.offsets, weights=roots**2)) for data in (xs, ys))
    reach = norm(roots * (xs.offsets - middle))
    slope = float(np.sum(roots * (xs.offsets - middle) / reach * (roots * (ys.offsets - centre)))) / reach
    if not math.isfinite(slope):
        raise InputError("the slope is beyond the range of floats; change the unit of x or y")
    residuals = ys.offsets - centre - slope * (xs.offsets - middle)
    residual_sd = norm(residuals) / math.sqrt(n - 2) if n > 2 else 0.0
    chi_squared = None if known is None else sum((z := r / u) * z for r, u in zip(residuals.tolist(), known.tolist()))
    sd, sample = residual_sd if known is None else float(known.min()), new_identity()
    sources = [
        Source(new_identity(), T_LAW, n - 2, "A", sample) if known is None else Source(new_identity(), NORMAL)
        for _ in "ab"
    ]
    exact = residual_sd <= 1e-14 * float(np.abs(ys.values).max())
    notices = _notices(exact, chi_squared, n) or (() if exact else _bend_notices(xs, residuals, roots))
    notices += (*xs.notices, *ys.notices, *wrap_notices(np.ptp(residuals), ys.unit))
    details: dict[str, Any] = {
        "notices": notices,
        "_basis": f"{'ordinary' if known is None else 'weighted'} least squares on {n} points",
    }
    level = _quantity(ys.at(centre), sd / norm(roots), sources[0], ys.unit)
    gradient = replace(_quantity(slope, sd / reach, sources[1], quotient(ys.unit, xs.unit)), **details)
    total = combine([level.u, -xs.at(middle) * gradient.u], [level._loadings, gradient._loadings])
    intercept = Quantity(
        value=level.value - slope * xs.at(middle),
        u=total.u,
        dof=total.dof,
        unit=ys.unit,
        _loadings=total.loadings,
        **details,
    )
    issue(notices)
    return Line(
        n=n,
        residual_sd=residual_sd,
        chi_squared=chi_squared,
        intercept=intercept,
        slope=gradient,
        residuals=residuals,
        notices=notices,
        _x=xs,
        _y=ys,
        _u_y=known,
        _centre=level,
        _middle=xs.at(middle),
    )


def _uncertainties(u_y: Any, ys: Data) -> Array:
    given = read_data(u_y if np.iterable(split_unit(u_y)[0]) and not isinstance(u_y, str) else [u_y], field="u_y")
    if len(given) not in (1, len(ys)):
        raise InputError(f"u_y must be one number or one for each of the {len(ys)} points, got {len(given)}")
    for position in np.flatnonzero(given.values <= 0):
        raise InputError(f"u_y[{position}] must be positive, got {given.values[position]:g}")
    return np.broadcast_to(convert(given.values, given.unit, ys.unit, difference=True), len(ys)).copy()


def _bend_notices(xs: Data, residuals: Array, roots: Array) -> tuple[Notice, ...]:
    """A t test of the quadratic term."""
    if len(xs) < 5 or len(np.unique(xs.offsets)) < 3:
        return ()
    basis, _ = np.linalg.qr(np.vander(xs.deviations / xs.sd, 3, increasing=True) * roots[:, None])
    explained = float(basis[:, 2] @ (roots * residuals / (norm(roots * residuals) or 1))) ** 2
    if special.betainc((len(xs) - 3) / 2, 0.5, max(1 - explained, 0)) >= _LEVEL:
        return ()
    message = (
        f"The points bend: a quadratic term explains {100 * explained:.0f} % of the residuals, so the line is off by "
        "more than its uncertainty in places. Narrow the range, or model the curve."
    )
    return (Notice("poor-fit", message),)


def _notices(exact: bool, chi_squared: float | None, n: int) -> tuple[Notice, ...]:
    if chi_squared is None and exact:
        message = (
            "The points lie exactly on the line, which does not mean u = 0. Give u_y, at least for the resolution."
        )
        return (Notice("identical-readings", message),)
    if chi_squared is not None and n > 2 and special.chdtrc(n - 2, chi_squared) < 0.01:
        message = (
            f"The points scatter more than u_y allows (χ² = {chi_squared:.3g} at {n - 2} dof), so the line's "
            "uncertainty is too small. Check u_y, and whether the relation is straight."
        )
        return (Notice("poor-fit", message),)
    return ()
