"""Inputs whose estimates or uncertainties differ from row to row."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError, UnitError, brief, nearest
from gumsym.inputs.readings import check_rows, column_unit
from gumsym.modelling.model import Model
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.propagation.binding import quantities_of
from gumsym.quantities.combination import combine, gather
from gumsym.quantities.quantity import Quantity, plain
from gumsym.quantities.sources import Source, new_identity
from gumsym.turns import wrap
from gumsym.units import convert, split_unit

MOST_ROWS = 100_000_000


@dataclass(frozen=True, eq=False)
class Varying:
    """A row's value and u replace those of the input itself; its `plus` effects are added to them as ever."""

    quantity: Quantity
    values: Array | None = None
    u: Array | None = None

    @cached_property
    def _effects(self) -> list[Quantity]:
        host, *others = self.quantity._effects or (self.quantity,)
        if self.u is not None and not host._loadings:
            host = replace(host, _loadings={Source(new_identity()): 1.0})
        return [host, *others]

    @property
    def stand_in(self) -> Quantity:
        """A quantity that is uncertain if any row is."""
        return replace(plain(self.quantity), u=float(any(effect._loadings for effect in self._effects)))

    @property
    def changes_its_mix(self) -> bool:
        """Whether several effects have a declared correlation, and do not keep their proportions."""
        declared = [e for e in self._effects if any(source.block and source.block.replaces for source in e._loadings)]
        follows = self.values is not None and any(effect._width for effect in declared)
        return len(declared) > 1 and (self.u is not None or follows)

    def _spreads(self, rows: slice | int) -> list[Any]:
        if self.values is None:
            spreads: list[Any] = [effect.u for effect in self._effects]
        else:
            spreads = [effect._width.at(self.values[rows]) if effect._width else effect.u for effect in self._effects]
        return spreads if self.u is None else [self.u[rows], *spreads[1:]]

    def estimates(self, rows: slice | int) -> Any:
        if self.values is None:
            return self.quantity.value
        total = self.values[rows] + math.fsum(effect.value for effect in self._effects[1:])
        return wrap(total, self.quantity._turn)

    def sizes(self, rows: slice) -> dict[Source, Any]:
        return gather(self._spreads(rows), [effect._loadings for effect in self._effects])

    def in_row(self, row: int) -> Quantity:
        total = combine([float(u) for u in self._spreads(row)], [effect._loadings for effect in self._effects])
        figures: dict[str, Any] = {"value": float(self.estimates(row)), "u": total.u, "dof": total.dof}
        return replace(plain(self.quantity), **figures, _loadings=total.loadings, _effects=(), _origin=None)


def read_rows(model: Model, inputs: Any, values: Any, u: Any) -> tuple[dict[str, Varying], tuple[int, ...]]:
    """Every input, with its arrays broadcast together and flattened, and the shape that they had."""
    quantities = quantities_of(inputs)
    given = {"values": by_name(values, "values"), "u": by_name({} if u is None else u, "u")}
    check_rows(given["values"] | {f"u({name})": column for name, column in given["u"].items()})
    arrays: dict[tuple[str, str], Array] = {}
    for field, columns in given.items():
        for name, column in columns.items():
            if name not in quantities and (name not in model.inputs or field == "u"):
                raise InputError(f"{field} names '{name}', which is not an input{nearest(name, model.inputs)}")
            array, unit = _array(f"{field}['{name}']", column)
            wanted = quantities.setdefault(name, Quantity(value=0.0, unit=unit)).unit
            try:
                if unit and not wanted and model.check_units:
                    raise UnitError(f"the rows are in {unit}, but the input has no unit; give it one")
                arrays[field, name] = np.asarray(convert(array, unit, wanted, difference=field == "u"))
            except UnitError as error:
                raise UnitError(f"{field}['{name}']: {error}") from None
    shape = _common_shape(arrays)
    flat = {key: np.broadcast_to(array, shape).flatten() for key, array in arrays.items()}
    return {
        name: Varying(item, flat.get(("values", name)), flat.get(("u", name))) for name, item in quantities.items()
    }, shape


def _array(field: str, column: Any) -> tuple[Array, str | None]:
    magnitude, unit = split_unit(column)
    try:
        if not unit and (items := _pint_items(column)):
            unit = split_unit(items[0])[1]
            magnitude = [convert(size, own or "1", unit) for size, own in map(split_unit, items)]
        if np.asarray(magnitude).dtype.kind in "cmM":  # complex numbers, durations and times
            raise TypeError
        array = np.ma.filled(magnitude.astype(float), np.nan) if np.ma.isMA(magnitude) else np.asarray(magnitude, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field} must be an array of real numbers, got {brief(column)}") from None
    return array, unit or column_unit(column, "1")


def _pint_items(column: Any) -> list[Any]:
    """The items of a list of Pint quantities, which NumPy would strip of their units; else nothing."""
    holds_objects = isinstance(column, list | tuple) or (getattr(column, "dtype", None) == "O" and column.ndim)
    return list(column) if holds_objects and len(column) and split_unit(next(iter(column)))[1] else []


def _common_shape(arrays: Mapping[tuple[str, str], Array]) -> tuple[int, ...]:
    if not arrays:
        raise InputError("values is empty: give an array for at least one input")
    shapes = [array.shape for array in arrays.values()]
    try:
        shape = np.broadcast_shapes(*shapes) or (1,)
    except ValueError:
        raise InputError(
            f"the arrays of {listing(name for _, name in arrays)} do not broadcast: their shapes are {shapes}"
        ) from None
    if math.prod(shape) > MOST_ROWS:
        raise InputError(f"the arrays make {math.prod(shape):,} rows, and the limit is {MOST_ROWS:,}")
    return shape
