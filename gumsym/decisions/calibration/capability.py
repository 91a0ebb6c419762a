"""A calibration and measurement capability as a formula in the measurand (ILAC-P14 4.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from gumsym.decisions.limits import number_in_unit
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style
from gumsym.errors import UnitError
from gumsym.notices import Notice
from gumsym.phrases import Numeral, UnitSymbol, amount, joined, phrase
from gumsym.units import convert, quotient

FORMS = {"linear": 1, "quadrature": 2}  # the power in which the two terms add
_LAST_DIGITS = 1 + 1e-15  # lifts a formula that touches a point above it, whichever way the floats round
_NOTHING = 1e-12  # of the largest U: a term that only rounding has left

_Corner = tuple[float, float]
_BEYOND = 2.0, 1.0  # a corner to the right of all points and as high as the highest, once those are scaled to 1


@dataclass(frozen=True, repr=False, kw_only=True)
class Capability(Record):
    """U = `fixed` + `relative`·|x|, or their root sum of squares, for x from `low` to `high`. Call it for U at an x.

    `fixed` is in `unit`, and x in `x_unit`.
    """

    form: str
    fixed: float
    relative: float
    against: str
    low: float
    high: float
    unit: str | None
    x_unit: str | None
    notices: tuple[Notice, ...] = ()

    def __call__(self, x: object) -> float:
        following = self.relative * abs(number_in_unit("x", x, self.x_unit))
        return self.fixed + following if self.form == "linear" else math.hypot(self.fixed, following)

    @property
    def formula(self) -> str:
        """With both coefficients rounded up to two digits, so that it still covers every point."""
        style = Style(rounding="up")
        terms = [amount(style.uncertainty(self.fixed), self.unit)] if self.fixed or not self.relative else []
        if self.relative:
            terms.append(joined([self._coefficient(style), f"|{self.against}|"], "·"))
        if self.form == "linear" or len(terms) == 1:
            return joined(["U =", joined(terms, " + ")])
        squares = [joined(["(", term, ")²"], "") for term in terms]
        return joined(["U = √(", joined(squares, " + "), ")"], "")

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON."""
        return super().to_dict() | {"formula": str(self.formula)}

    def _coefficient(self, style: Style) -> str:
        """`relative` as a plain ratio where U and x are of one kind, and else with the unit of U over that of x."""
        if bool(self.unit) == bool(self.x_unit):
            try:
                return Numeral(style.uncertainty(convert(self.relative, self.unit, self.x_unit, difference=True)))
            except UnitError:
                pass
        return joined([Numeral(style.uncertainty(self.relative)), UnitSymbol(quotient(self.unit, self.x_unit) or "")])

    def _findings(self) -> list[Part]:
        low, high = (amount(f"{end:g}", self.x_unit) for end in (self.low, self.high))
        sentence = phrase(
            "{formula}, for {name} from {low} to {high}", formula=self.formula, name=self.against, low=low, high=high
        )
        return [sentence]


def least_cover(sizes: Sequence[float], uncertainties: Sequence[float], form: str) -> tuple[float, float]:
    """The two coefficients, neither negative, that leave the least mean ratio of the formula to the points' U.

    In the power of the form, the formula is a line a + b·x above all points (x, y). The sum of its ratios to them is
    Σ(1/y) times its height at the mean of x weighted by 1/y. The line that is lowest there is the edge of the points'
    upper hull at that mean. Two more corners, at (0, 0) and far to the right, keep a and b from being negative.
    """
    power = FORMS[form]
    widest, largest = max(sizes), max(uncertainties)
    if not (widest and largest):
        return largest, 0.0
    points = [((x / widest) ** power, (U / largest) ** power) for x, U in zip(sizes, uncertainties) if U]
    middle = math.fsum(x / y for x, y in points) / math.fsum(1 / y for _, y in points)
    hull = _upper_hull([(0.0, 0.0), *points, _BEYOND])
    (x0, y0), (x1, y1) = next(edge for edge in pairwise(hull) if edge[1][0] > middle)
    slope = (y1 - y0) / (x1 - x0)
    intercept = max(y - slope * x for x, y in points)
    if intercept <= _NOTHING * min(y for _, y in points):
        intercept, slope = 0.0, max(y / x for x, y in points)
    fixed = largest * intercept ** (1 / power)
    relative = largest / widest * slope ** (1 / power)
    return _LAST_DIGITS * fixed, _LAST_DIGITS * relative


def _upper_hull(points: Sequence[_Corner]) -> list[_Corner]:
    """From left to right, by Andrew's monotone chain."""
    highest = dict(sorted(points))
    hull: list[_Corner] = []
    for corner in highest.items():
        while len(hull) > 1 and _is_under(hull[-1], hull[-2], corner):
            hull.pop()
        hull.append(corner)
    return hull


def _is_under(point: _Corner, left: _Corner, right: _Corner) -> bool:
    return (point[1] - left[1]) * (right[0] - left[0]) <= (right[1] - left[1]) * (point[0] - left[0])
