"""A table, such as a certificate's corrections, as a function that is read between its points."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.arguments import finite, positive
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import Table, estimate, number, titled
from gumsym.errors import InputError, UnitError, brief, check_choice
from gumsym.fitting.curves.points import FitColumn, common_reading, is_sequence, read_column
from gumsym.fitting.curves.reading_off import RANGE_MARGIN, in_unit
from gumsym.graph import operations as op
from gumsym.graph.expression import Expression
from gumsym.graph.lookups import MOST_POINTS, TABLE_KINDS, Grid, Lookup, TableFunction, lookup, weights_at
from gumsym.inputs.pairing import check_rows
from gumsym.modelling.model import Model
from gumsym.modelling.parts import specification_of
from gumsym.notices import Notice, issue
from gumsym.notices.interpolation import ACROSS_A_JUMP, OUTSIDE_THE_TABLE
from gumsym.numerics import Array
from gumsym.phrases import amount, phrase
from gumsym.propagation.derived import derive
from gumsym.propagation.problems import posed
from gumsym.quantities.combination import correlation_matrix, independent
from gumsym.quantities.making import joint, revised
from gumsym.quantities.operators import with_parts
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.quantity import Quantity, as_quantity, named_quantity
from gumsym.records import record
from gumsym.units import full_turn, is_known, parse

_JUMP_OF_A_PAIR = 0.9  # of a turn; two points that are nearer are the ends of a dial, such as 0° and 300°
_METHODS = {
    "linear": phrase("Between its points the table is read along straight lines."),
    "cubic": phrase("Between its points the table is read along a cubic spline."),
}


@record
class Interpolation(Record, TableFunction):
    """The values `y` at the exact, rising `x`. Call it on a quantity, or give it to a model in `functions=`."""

    x: Array
    y: tuple[Quantity, ...]
    kind: str
    x_unit: str | None
    y_unit: str | None
    notices: tuple[Notice, ...]

    def __call__(self, x: Any) -> Any:
        """The table at a quantity or a number, or an array for several. A bare number is in `x_unit`."""
        if isinstance(x, Expression):  # inside a function that is being traced
            return self._formula("table", x)
        if is_sequence(x):
            return with_parts(np.array([self(item) for item in x], object))
        given = named_quantity("x", x)
        if given.unit and not self.x_unit:
            raise UnitError(f"the argument is in {given.unit}, but the table has no unit for it; give x_unit")
        found = derive(*posed(self._model, {"x": given if given.unit else in_unit(given, self.x_unit)}))
        reading = common_reading(self.y)
        return found if reading == "plain" else revised(found, reading=reading)

    def __getstate__(self) -> dict[str, object]:
        """Without the model, which is made again."""
        return {name: item for name, item in vars(self).items() if name != "_model"}

    @cached_property
    def _model(self) -> Model:
        return Model("y = table(x)", functions={"table": self})

    @cached_property
    def _numbers(self) -> list[Quantity | float]:
        """The values without their unit. They are made once, since a model knows its inputs by their identity."""
        return [revised(y, unit=None, reading="plain") if y.u else y.value for y in self.y]

    def _grid(self, name: str) -> Grid:
        return Grid(name, self.kind, tuple(self.x.tolist()), self.x_unit, self.y_unit)

    def _formula(self, name: str, x: op.Operand) -> op.Operand:
        grid = self._grid(name)
        argument = op.number_in(self.x_unit)(x) if self.x_unit else x
        value = lookup(grid, 0)(argument, *map(Expression.of, self._numbers))

        low, high = grid.knots[0], grid.knots[-1]
        margin = RANGE_MARGIN * (high - low)
        ends = {key: amount(figure(end, 12), self.x_unit) for key, end in (("low", low), ("high", high))}
        is_outside = (argument < low - margin) | (argument > high + margin)
        value = op.caution(OUTSIDE_THE_TABLE.notice(table=name, **ends))(value, is_outside)
        for start, end in self._jumps():
            value = op.caution(ACROSS_A_JUMP.notice(table=name))(value, (argument > start) & (argument < end))
        # An exact value is no input of the model, so its notices would be lost. They are due at any argument.
        everywhere = (argument < low) | (argument >= low)
        for notice in dict.fromkeys(notice for y in self.y if not y.u for notice in y.notices):
            value = op.caution(notice)(value, everywhere)
        return self._with_unit(value)

    def _with_unit(self, value: op.Operand) -> op.Operand:
        """No unit says that kelvins are a difference, but a subtraction does."""
        if not self.y_unit:
            return value
        with_unit = op.with_unit(self.y_unit)
        is_in_kelvins = is_known(self.y_unit) and parse(self.y_unit).is_temperature and parse(self.y_unit).zero is None
        if is_in_kelvins and not parse(self.y_unit).is_difference and common_reading(self.y).endswith("difference"):
            return with_unit(value) - with_unit(value.like(0))
        return with_unit(value)

    def _jumps(self) -> list[tuple[float, float]]:
        """The stretches of x that are spoilt where angles jump by a turn. A spline feels a jump everywhere."""
        values, knots = np.array([y.value for y in self.y]), self.x.tolist()
        period = full_turn(self.y_unit)
        if not period or np.ptp(values) >= period:  # they are unwrapped already
            return []
        least = _JUMP_OF_A_PAIR if len(values) == 2 else 0.5
        jumps = [(knots[at], knots[at + 1]) for at in np.flatnonzero(np.abs(np.diff(values)) > least * period)]
        return [(knots[0], knots[-1])] if jumps and self.kind == "cubic" else jumps

    def _findings(self) -> list[Part]:
        headers = [titled("x", self.x_unit), titled("y", self.y_unit), titled("u", self.y_unit)]
        rows = [[number(x, 12), estimate(y.value, y.u), number(y.u, 3) if y.u else ""] for x, y in zip(self.x, self.y)]
        parts: list[Part] = [Table(headers, rows).compact(), _METHODS[self.kind]]
        uncertain = [loadings_of(y) for y in self.y if y.u]
        if len(uncertain) > 1 and independent(uncertain):
            parts.append(phrase("The errors of the points are taken as independent."))
        elif len(uncertain) > 1:
            parts.append(phrase("The errors of the points are correlated."))
        return parts


def band_of(table: Interpolation, x: Array) -> tuple[Array, Array]:
    """The table and its u at exact values of x, for a plot."""
    weights = weights_at(table._grid("table"), x)
    parts = weights * [y.u for y in table.y]
    variances = ((parts @ correlation_matrix([loadings_of(y) for y in table.y])) * parts).sum(axis=1)
    return weights @ [y.value for y in table.y], np.sqrt(np.maximum(variances, 0))


def tables_in(model: Model) -> list[tuple[str, Interpolation]]:
    """The tables that a model reads, by name. They are rebuilt from its graph, which is all that an archive keeps."""
    equations = specification_of(model).equations
    graph = equations.graph
    held = {name: item for quantities in equations.held.values() for name, item in quantities.items()}
    found: dict[Hashable, tuple[str, Interpolation]] = {}
    for head, operands in zip(graph.heads, graph.operands):
        if isinstance(head, Lookup):
            name, kind, knots, x_unit, y_unit = head.grid
            numbers = [held.get(str(graph.heads[node]), graph.constant(node)) for node in operands[1:]]
            y = tuple(map(as_quantity, numbers))
            table = Interpolation(x=np.array(knots), y=y, kind=kind, x_unit=x_unit, y_unit=y_unit, notices=())
            found[head, operands[1:]] = name, table
    return list(found.values())


def interpolation(
    x: Any,
    y: Any,
    *,
    u_y: Any = None,
    U_y: Any = None,
    k: float | None = None,
    r: float | None = None,
    kind: str = "linear",
    x_unit: Any = None,
    y_unit: Any = None,
) -> Interpolation:
    """A table as a function: straight lines between its points, or with `kind="cubic"` a not-a-knot spline.

    `y` are quantities, or numbers with `u_y`: one standard uncertainty for all, one for each, or a covariance
    matrix. A certificate's expanded uncertainties are `U_y`, with their `k`. The errors are independent,
    unless `r` gives the correlation between any two.
    """
    check_choice("kind", kind, TABLE_KINDS)
    field, stated, factor = _stated_errors(u_y, U_y, k)
    check_rows({"x": x, "y": y, field: stated})
    xs = read_column("x", x, x_unit, None, u_field="u_x")
    order = _rising_order(xs)
    ys = read_column("y", y, y_unit, stated, u_field=field, k=factor or 1)
    if len(xs.values) != len(ys.values):
        raise InputError(f"x has {len(xs.values)} values and y has {len(ys.values)}; they come in pairs")
    values = _values(ys, factor, r)

    notices = xs.notices if ys.quantities else (*xs.notices, *ys.notices)  # quantities pass on their own
    issue(notices)
    knots = xs.values[order]
    knots.setflags(write=False)
    return Interpolation(
        x=knots,
        y=tuple(revised(values[at], unit=ys.unit, notices=(*values[at].notices, *notices)) for at in order),
        kind=kind,
        x_unit=xs.unit,
        y_unit=ys.unit,
        notices=notices,
    )


def _stated_errors(u_y: object, U_y: object, k: object) -> tuple[str, object, float | None]:
    """The option that states them, its value, and its coverage factor."""
    if U_y is None and k is None:
        return "u_y", u_y, None
    if U_y is None or k is None or u_y is not None:
        raise InputError("give u_y, or else U_y with its k")
    return "U_y", U_y, positive("k", k)


def _rising_order(xs: FitColumn) -> list[int]:
    if xs.quantities:
        raise InputError("the x of a table are exact; add their uncertainty to that of y, or use fit")
    if not 2 <= len(xs.values) <= MOST_POINTS:
        raise InputError(f"a table has from 2 to {MOST_POINTS:,} points, got {len(xs.values):,}")
    distinct, order, counts = np.unique(xs.values, return_index=True, return_counts=True)
    if counts.max() > 1:
        repeated = distinct[counts.argmax()]
        raise InputError(f"x holds {repeated:g} more than once, and a table has one y for each x; take their mean")
    return list(order)


def _values(ys: FitColumn, k: float | None, r: object) -> Sequence[Quantity]:
    stated = ys.stated
    is_matrix = stated is not None and stated.ndim == 2
    if is_matrix and k:
        raise InputError("a covariance matrix is given as u_y, with no k")
    if r is not None and (stated is None or is_matrix):
        raise InputError("r goes with uncertainties in u_y or U_y; quantities and covariances have their own")
    if stated is None:
        return ys.quantities or [Quantity(value=value) for value in ys.values.tolist()]
    if is_matrix:
        return joint(ys.values, stated @ stated.T)
    coefficient = 0.0 if r is None else finite("r", r)
    if not 0 <= coefficient <= 1:
        raise InputError(f"r, the correlation between any two points, must be from 0 to 1, got {brief(r)}")
    return joint(ys.values, np.where(np.eye(len(stated)), 1.0, coefficient), scales=stated / (k or 1))
