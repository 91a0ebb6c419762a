"""Many sets of estimates at once: what `FirstOrder` is to a budget, on arrays and through the same tape and law."""

from collections.abc import Mapping, Sequence
from functools import cached_property, reduce

import numpy as np

from gumsym.graph.tape import Values, chunk_length
from gumsym.numerics import ROUNDOFF, Array, Mask
from gumsym.propagation.binding import Plan
from gumsym.propagation.probes import probe_offsets
from gumsym.quantities.combination import combine_rows, correlation_with, gather
from gumsym.quantities.sources import Source

Sizes = Mapping[Source, Array | float]  # what each source adds to an input, as u·loading

_RUNS = 3  # of the tape whose values may be held at once: at the estimates and at two probes
_MOST_ROWS = 7_000  # longer arrays leave the cache, and the system takes their memory back after every batch


class Batch:
    """`x` are the estimates, and `sizes` are given for the uncertain inputs. A figure that all rows share is a number.

    A row is `sound` if its value and u are finite. `overflowed` tells that some step of some row left the range of
    floats, at either end. `steps` are all the values on the tape, and `terms` what each source adds to the output.
    """

    def __init__(self, plan: Plan, x: Sequence[Array | float], sizes: Sequence[Sizes], count: int) -> None:
        self.plan = plan
        self.linear = plan.linear
        self.x = x
        self.sizes = sizes
        self.count = count
        self._adjoint = adjoint = plan.linear.adjoint
        self._probes: dict[int, tuple[Sequence[Array], Sequence[Array]]] = {}
        flags: set[str] = set()
        with np.errstate(all="call", call=lambda flag, _: flags.add(flag)):
            self.steps = adjoint.tape.arrays(x)
        self.overflowed = not flags.isdisjoint(("overflow", "underflow"))
        with np.errstate(all="ignore"):
            if "divide by zero" in flags:  # atan(1/x) must not get a value at 0 by way of infinity
                self.steps = adjoint.tape.arrays(x, strict=True)
            self.slopes = self._slopes_in(self.steps)
            self.terms = gather(self.slopes, sizes)
            self.total = combine_rows(self.terms)
        self.value = self._in_every_row(self.steps[adjoint.slot])
        self.u = self._in_every_row(self.total.u)
        self.sound: Mask = np.isfinite(self.value) & np.isfinite(self.u)
        self.dof: Array = np.where(self.sound & (self.u > 0), self.total.dof, np.inf)

    @staticmethod
    def length(plan: Plan, most: int = _MOST_ROWS) -> int:
        """How many rows to take at a time."""
        return min(chunk_length(_RUNS * len(plan.linear.adjoint.tape.slots)), most)

    def _in_every_row(self, figures: Array | float) -> Array:
        return np.broadcast_to(np.asarray(figures, float), self.count)

    def _slopes_in(self, steps: Values) -> list[Array]:
        """An input that is exact in a row needs no derivative there."""
        slopes = list(self._adjoint.slopes(steps))
        for place, slope in enumerate(slopes):
            if not np.isfinite(slope).all():
                slopes[place] = np.where(self.spreads[place] == 0, 0.0, slope)
        return slopes

    @cached_property
    def spreads(self) -> list[Array]:
        """The u of each uncertain input, but for any correlation between its sources: a scale for the probes."""
        return [np.asarray(reduce(np.hypot, map(np.abs, sizes.values()))) for sizes in self.sizes]

    @cached_property
    def has_uncertainty(self) -> Mask:
        """Whether any input of a row is uncertain."""
        return self._in_every_row(sum(self.spreads)) > 0

    @cached_property
    def divisor(self) -> Array:
        """u, to divide by: a row whose u is 0 gets 0."""
        return np.where(self.u > 0, self.u, np.inf)

    @property
    def margins(self) -> Sequence[Array]:
        """Of the hazards of the model."""
        return self._adjoint.margins(self.steps)

    def probe(self, index: int) -> tuple[Sequence[Array], Sequence[Array]]:
        """The slopes and margins at one of two points near the estimates, as `FirstOrder.probe` has them."""
        if index not in self._probes:
            x = list(self.x)
            offsets = probe_offsets(len(x), index)
            for position, spread in zip(self.linear.uncertain, self.spreads):
                x[position] = x[position] + spread * offsets[position]
            steps = self._adjoint.tape.arrays(x)
            self._probes[index] = self._adjoint.slopes(steps), self._adjoint.margins(steps)
        return self._probes[index]

    @cached_property
    def rounding(self) -> tuple[Array, Array]:
        """How far rounding may have moved each value, in units of its u: that of the steps, and that of the inputs.

        Each is the largest single error, since a sum of squares could overflow.
        """
        adjoint = self._adjoint
        of_steps, of_inputs = largest = np.zeros((2, self.count))
        for node, value, weight in zip(adjoint.weighted, adjoint.rounded(self.steps), adjoint.weights(self.steps)):
            target = of_steps if adjoint.graph.operands[node] else of_inputs
            np.fmax(target, np.abs(value * weight), out=target)
        of_steps, of_inputs = np.where(self.has_uncertainty & (largest > 0), largest * ROUNDOFF / self.u, 0)
        return of_steps, of_inputs

    def shares(self) -> list[Array]:
        """c·cov(x, y)/u² for each uncertain input."""
        covariances = (slope * correlation_with(self.total, sizes) for slope, sizes in zip(self.slopes, self.sizes))
        return [covariance / self.divisor for covariance in covariances]
