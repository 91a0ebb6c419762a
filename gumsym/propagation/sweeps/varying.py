"""An input whose estimate or uncertainty differs from row to row."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gumsym.numerics import Array
from gumsym.propagation.batch import Sizes
from gumsym.quantities.combination import Loadings, combine, gather
from gumsym.quantities.making import revised, with_figures, with_u
from gumsym.quantities.parts import host_and_effects, loadings_of, reading_of, turn_of, width_of
from gumsym.quantities.quantity import Quantity
from gumsym.turns import wrap
from gumsym.units import reading_at


@dataclass(frozen=True, eq=False)
class Varying:
    """A row's value and u replace those of the input itself; its `plus` effects are added to them as ever."""

    quantity: Quantity
    values: Array | None = None
    u: Array | None = None

    @cached_property
    def _effects(self) -> list[Quantity]:
        """The host first. An exact one needs a source, if the rows give it a u."""
        host, *others = host_and_effects(self.quantity)
        if self.u is not None:
            host = with_u(host, host.u)
        return [host, *others]

    @cached_property
    def _parts(self) -> list[Loadings]:
        return [loadings_of(effect) for effect in self._effects]

    @property
    def stand_in(self) -> Quantity:
        """A quantity that is uncertain if any row is, to bind the model to."""
        return with_u(self._as_read, float(any(self._parts)))

    @cached_property
    def _as_read(self) -> Quantity:
        """In °C, the rows are corrections only if the largest of them may be one."""
        if self.values is None or not self.quantity.unit:
            return self.quantity
        largest = np.abs(self.values[np.isfinite(self.values)]).max(initial=0)
        return revised(self.quantity, reading=reading_at(self.quantity.unit, reading_of(self.quantity), largest))

    @property
    def changes_its_mix(self) -> bool:
        """Whether several effects have a declared correlation, and do not keep their proportions."""
        declared = [effect for effect in self._effects if _has_declared_correlation(effect)]
        follows_the_value = self.values is not None and any(map(width_of, declared))
        return len(declared) > 1 and (self.u is not None or follows_the_value)

    def estimates(self, rows: slice) -> Array | float:
        if self.values is None:
            return self.quantity.value
        corrections = math.fsum(effect.value for effect in self._effects[1:])
        return np.asarray(wrap(self.values[rows] + corrections, turn_of(self.quantity)))

    def sizes(self, rows: slice) -> Sizes:
        return gather(self._spreads(rows), self._parts)

    def in_row(self, row: int) -> Quantity:
        """An input that no row changes is itself, so that an earlier result is checked as one."""
        if self.values is None and self.u is None:
            return self.quantity
        rows = slice(row, row + 1)
        total = combine([spread.item() for spread in self._spreads(rows)], self._parts)
        estimate = np.asarray(self.estimates(rows)).item()
        return revised(with_figures(self._as_read, estimate, total), width=None)

    def finest(self) -> tuple[float, float]:
        """The estimate and about the u of the row where that is least, and not 0. Steps of that size suit all rows."""
        every_row = slice(None)
        values, *spreads = map(np.ravel, np.broadcast_arrays(self.estimates(every_row), *self._spreads(every_row)))
        u = np.hypot.reduce(spreads)
        usable = np.flatnonzero((u > 0) & np.isfinite(values + u))
        if not len(usable):
            return self.quantity.value, 0.0
        row = usable[u[usable].argmin()]
        return float(values[row]), float(u[row])

    def _spreads(self, rows: slice) -> list[Array]:
        """The u of each effect."""
        spreads = []
        for effect in self._effects:
            width = width_of(effect)
            spreads.append(width.at(self.values[rows]) if width and self.values is not None else np.array(effect.u))
        if self.u is not None:
            spreads[0] = self.u[rows]
        return spreads


def _has_declared_correlation(effect: Quantity) -> bool:
    return any(source.block and source.block.replaces for source in loadings_of(effect))
