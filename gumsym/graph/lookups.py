"""Reading a table between its points, as an operation on the argument and on the values of the table.

It is linear in the values, so its slope in one of them is the reading of a table with 1 there and 0 elsewhere.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from gumsym.graph import operations as op
from gumsym.numerics import Array

TABLE_KINDS = ("linear", "cubic")
MOST_POINTS = 2000  # the slopes in n values take n² steps


class Grid(NamedTuple):
    """All of a table but its values. The `knots` rise. The units only describe it: the operation takes numbers."""

    name: str
    kind: str
    knots: tuple[float, ...]
    x_unit: str | None
    y_unit: str | None


class TableFunction:
    """A function that is a table. Its formula takes the name under which a model knows it."""

    __slots__ = ()

    @abstractmethod
    def _formula(self, name: str, x: op.Operand) -> op.Operand:
        """Its value at x."""


def called(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """A table with this name in its formula. Any other function stays as it is."""
    return partial(function._formula, name) if isinstance(function, TableFunction) else function


def _pieces(knots: Array, kind: str, values: Array) -> Array:
    """By power, piece and table, the polynomials about the start of each piece. `values` has a table in each column.

    The first and the last piece are the tangents that continue the table, so there is one more than there are knots.
    """
    widths = np.diff(knots)[:, None]
    chords = np.diff(values, axis=0) / widths
    if kind == "linear":
        return np.array([np.vstack([values[:1], values]), np.vstack([chords[:1], chords, chords[-1:]])])
    from scipy.interpolate import CubicSpline

    failed = ~np.isfinite(values).all(axis=0)  # a trial with no value must not stop the others
    spline = CubicSpline(knots, np.where(failed, 0.0, values))
    pieces = np.zeros((len(spline.c), len(knots) + 1, values.shape[1]))
    pieces[:, 1:-1] = spline.c[::-1]
    pieces[0, [0, -1]], pieces[1, [0, -1]] = values[[0, -1]], spline(knots[[0, -1]], 1)
    return np.where(failed, np.nan, pieces)


def _read(knots: Array, pieces: Array, order: int, x: Array) -> Array:
    """The derivative of this order, of one table at all of `x` or of one table for each."""
    piece = np.searchsorted(knots, x, side="right")
    offset = x - knots[np.maximum(piece - 1, 0)]
    coefficients = pieces[:, piece, 0 if pieces.shape[2] == 1 else np.arange(x.size).reshape(x.shape)]
    total = 0.0 * offset
    for power in reversed(range(order, len(pieces))):
        total = total * offset + math.perm(power, order) * coefficients[power]
    return total


def _on_floats(on_arrays: Callable[..., Array], *operands: op.Numeric) -> float:
    with np.errstate(all="ignore"):
        return float(on_arrays(*map(float, operands)))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Lookup(op.Operation):
    """A table at its first operand, or a derivative of it. The other operands are its values."""

    grid: Grid


@lru_cache(maxsize=256)
def lookup(grid: Grid, order: int = 0) -> Lookup:
    knots = np.array(grid.knots)

    @lru_cache(maxsize=4)  # the estimates and the probes of a budget
    def pieces_of(values: tuple[float, ...]) -> Array:
        return _pieces(knots, grid.kind, np.array(values)[:, None])

    def on_arrays(x: op.Numeric, *values: op.Numeric) -> Array:
        if not any(getattr(value, "ndim", 0) for value in values):
            return _read(knots, pieces_of(tuple(map(float, values))), order, np.asarray(x))
        x, *columns = np.broadcast_arrays(x, *values)
        return _read(knots, _pieces(knots, grid.kind, np.reshape(columns, (len(knots), -1))), order, x)

    def in_mpmath(x: op.Numeric, *values: op.Numeric) -> op.Numeric:
        """The polynomial about the nearest double, which keeps the further digits of the argument."""
        pieces, near = pieces_of(tuple(map(float, values))), np.asarray(float(x))
        powers = range(len(pieces))
        with np.errstate(all="ignore"):
            slopes = [float(_read(knots, pieces, order + power, near)) for power in powers]
        return sum(slope * (x - float(x)) ** power / math.factorial(power) for power, slope in zip(powers, slopes))

    def nodes(x: op.Operand, *_: op.Operand) -> list[op.Singularity]:
        # As for any condition, the check finds that the two sides meet, and so takes the slope of one of them.
        return [op.Singularity("jump", _from_nodes(grid.knots)(x), of=x)]

    return Lookup(
        name=grid.name,
        arity=1 + len(knots),
        on_floats=partial(_on_floats, on_arrays),
        on_arrays=on_arrays,
        in_mpmath=in_mpmath,
        slopes=[
            lambda *operands: lookup(grid, order + 1)(*operands),
            *(partial(_weight_at, grid, index, order) for index in range(len(knots))),
        ],
        singularities=nodes if grid.kind == "linear" and len(knots) > 2 else None,
        in_sympy=lambda sp, x, *_: sp.Function(grid.name + "′" * order)(x),
        recipe=(lookup, (grid, order)),
        grid=grid,
    )


def _fixed(name: str, knots: Sequence[float], kind: str, values: Callable[[], Array], order: int = 0) -> op.Operation:
    """A table whose values are no operands. Their column is made when it is first read."""

    @cache
    def table() -> tuple[Array, Array]:
        return np.array(knots), _pieces(np.array(knots), kind, values())

    def on_arrays(x: op.Numeric) -> Array:
        return _read(*table(), order, np.asarray(x))

    slope = cache(partial(_fixed, name, knots, kind, values, order + 1))
    return op.Operation(
        name=name,
        on_floats=partial(_on_floats, on_arrays),
        on_arrays=on_arrays,
        in_mpmath=partial(_on_floats, on_arrays),
        slopes=[lambda x: slope()(x)],
        in_sympy=lambda sp, x: sp.Function(name + "′" * order)(x),
    )


def _weight_at(grid: Grid, index: int, order: int, x: op.Operand, *_: op.Operand) -> op.Operand:
    return _weights(grid, order)[index](x)


@lru_cache(maxsize=32)
def _weights(grid: Grid, order: int) -> list[op.Operation]:
    """For each value of a table, its part in a reading."""
    count = len(grid.knots)
    return [
        _fixed(f"{grid.name}_weight_{at}", grid.knots, grid.kind, partial(np.eye, count, 1, -at), order)
        for at in range(count)
    ]


def weights_at(grid: Grid, x: Array) -> Array:
    """A row of the weights for each x."""
    return np.transpose([weight.on_arrays(x) for weight in _weights(grid, 0)])


@lru_cache(maxsize=32)
def _from_nodes(knots: tuple[float, ...]) -> op.Operation:
    """The distance from the nearest inner knot, with a sign that changes at each: a zigzag, and so a table too."""
    points = np.array(knots)
    corners = np.empty(2 * len(points) - 3)
    corners[::2], corners[1::2] = (points[:-1] + points[1:]) / 2, points[1:-1]
    heights = np.zeros(len(corners))
    heights[::2] = np.diff(points) / 2 * (-1) ** np.arange(len(points) - 1)
    return _fixed("distance from a node", corners.tolist(), "linear", lambda: heights[:, None])
