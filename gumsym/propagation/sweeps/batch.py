"""The law of propagation on arrays: many rows through the tape and the formulas that serve one."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gumsym.graph.tape import Values, chunk_length
from gumsym.numerics import Array
from gumsym.propagation.binding import Plan
from gumsym.quantities.combination import correlated, dof_sums, gather
from gumsym.quantities.sources import Source


class Batch:
    """`x` are the estimates; `sizes` give for each uncertain input what each source adds to it, as u·loading.

    A row is `sound` if its figures are finite. `overflowed` tells that some step of some row left the floats.
    """

    def __init__(self, plan: Plan, x: Sequence[Any], sizes: Sequence[Mapping[Source, Any]], count: int) -> None:
        self.linear, self.x, self.sizes, self.count, self.overflowed = plan.linear, x, sizes, count, False
        self.adjoint = plan.linear.adjoint
        with np.errstate(all="ignore", over="call", under="call", call=self._note_overflow):
            self.values = self.adjoint.tape.arrays(x)
        with np.errstate(all="ignore"):
            self.value, self.slopes = self.full(self.values[self.adjoint.slot]), self.slopes_of(self.values)
            terms = gather(self.slopes, sizes)
            self.scale = reduce(np.maximum, map(np.abs, terms.values()), np.zeros(count))
            divisor = np.where(self.scale > 0, self.scale, 1)
            self.terms = {source: term / divisor for source, term in terms.items()}
            self.projected = correlated(self.terms)
            variance = self.full(sum(a * b for a, b in zip(self.terms.values(), self.projected.values())))
            self.variance = np.where(variance < 1e-15, 0, variance)
            self.u = self.scale * np.sqrt(self.variance)
            self.sound: NDArray[np.bool_] = np.isfinite(self.value) & np.isfinite(self.u)
            linear, spread, floor = dof_sums(self.terms, self.projected)
            dof = np.maximum(self.full(linear) ** 2 / spread, floor)
            self.dof = np.where(self.sound & (self.u > 0) & (dof > 0), dof, np.inf)

    @staticmethod
    def length(plan: Plan) -> int:
        """How many rows to take at a time."""
        return min(chunk_length(3 * len(plan.linear.adjoint.tape.slots)), 16_384)

    def _note_overflow(self, *_: object) -> None:
        self.overflowed = True

    def full(self, values: Any) -> Array:
        return np.broadcast_to(np.asarray(values, float), self.count)

    def slopes_of(self, values: Values) -> list[Any]:
        """An input that is exact in a row needs no derivative there."""
        slopes = list(self.adjoint.slopes(values))
        for position, (slope, size) in enumerate(zip(slopes, self.sizes)):
            if not np.isfinite(slope).all():
                slopes[position] = np.where(sum(map(np.abs, size.values())) == 0, 0.0, slope)
        return slopes

    def shares(self) -> list[Array]:
        """c·cov(x, y)/u² for each uncertain input."""
        with np.errstate(all="ignore"):
            divisor = np.where(self.u > 0, self.scale * self.variance, np.inf)
            return [
                self.full(slope * sum(size * self.projected[source] for source, size in sizes.items()) / divisor)
                for slope, sizes in zip(self.slopes, self.sizes)
            ]
