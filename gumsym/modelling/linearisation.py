"""The derivatives of a program with respect to its uncertain inputs, ready to run."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, inf, sqrt
from operator import mul
from typing import Any

import numpy as np

from gumsym.graph.derivatives import adjoints, gradient
from gumsym.graph.layers import Layers
from gumsym.graph.singularities import find_hazards
from gumsym.graph.tape import LARGEST, SMALLEST, Reader, Tape, Values, extent
from gumsym.modelling.program import Program
from gumsym.numerics import ROUNDOFF
from gumsym.records import worked_out_once

_WIDE = 400  # nodes
_MOST_MARGINS_KEPT = 32  # each has a copy of the graph
# A third derivative is a product of a few steps of the first order, and ten of this size cannot leave the floats.
_LEAST_TAME, _TAME = 1e-30, 1e30


@dataclass(slots=True)
class Point:
    """A model at one set of estimates. `noise` is how far rounding may have moved its value."""

    value: Any
    slopes: Sequence[Any]
    margins: Sequence[Any]
    noise: float
    precise: bool = False  # whether these are mpmath's numbers
    extent: float = inf  # how far from 1 the floats on the way reached


class Adjoint:
    """One tape gives the value, its slopes, the margins of its hazards, and the weight of each rounding."""

    def __init__(self, linear: "Linearisation") -> None:
        self.graph = graph = linear.graph.copy()
        program, margins = linear.program, [hazard.margin for hazard in linear.hazards]
        # Steps on exact inputs round too. Where their slopes are undefined, the NaN reaches no uncertain input.
        are_all_uncertain = len(linear.leaves) == len(program.variables)
        active = linear.active if are_all_uncertain else graph.depending_on(program.variables, linear.order)
        found = adjoints(graph, linear.order, active)
        self.slope_nodes = [found.get(leaf, graph.zero) for leaf in linear.leaves]
        self.tape = tape = Tape(graph, program.variables, [*found, *found.values(), graph.zero, *margins])
        self.slot = tape.slots[program.root]
        self.slopes, self.margins = tape.reader(self.slope_nodes), tape.reader(margins)
        self.weighted = [*found]
        self.rounded, self.weights = tape.reader(self.weighted), tape.reader([*found.values()])

    def point(self, values: Values, reached: float = inf) -> Point:
        """Values that have not `reached` a finite extent are mpmath's."""
        rounded, weights = self.rounded(values), self.weights(values)
        noise = hypot(*map(mul, rounded, weights)) * ROUNDOFF
        if not noise < inf:
            noise = hypot(*[error * ROUNDOFF for error in map(mul, rounded, weights) if error == error])
        return Point(values[self.slot], self.slopes(values), self.margins(values), noise, reached == inf, reached)


class Linearisation:
    """Only uncertain inputs need slopes, so sqrt(z) with z exactly 0 is no obstacle."""

    def __init__(self, program: Program, uncertain: Sequence[int]) -> None:
        self.program, self.uncertain = program, uncertain
        self.names = [program.names[position] for position in uncertain]
        self.leaves = [program.variables[position] for position in uncertain]
        self.graph = graph = program.graph.copy()
        self.order = graph.below([program.root])
        everything = graph.below([program.root, *program.residuals]) if program.residuals else self.order
        self.active, made = graph.depending_on(self.leaves, everything), len(graph)
        self.hazards = find_hazards(graph, everything, self.active)
        self._margin_slopes: dict[int, tuple[Tape, Reader]] = {}
        self._layers = None
        if len(self.order) > _WIDE and not program.residuals:
            self._margins = [hazard.margin for hazard in self.hazards]
            order = graph.below([program.root, *self._margins]) if len(graph) > made else self.order
            self._layers = layers if (layers := Layers(graph, program.variables, order)).is_wide else None

    @worked_out_once
    def adjoint(self) -> Adjoint:
        return Adjoint(self)

    def at(self, x: Sequence[float]) -> Point:
        """In floats, unless they may have overflowed or underflowed on the way."""
        if self._layers and (point := self._in_layers(self._layers, x)):
            return point
        adjoint = self.adjoint
        values = adjoint.tape.floats(x)
        reached = extent(values)
        return adjoint.point(values, reached) if reached < LARGEST else self.precisely(x)

    def precisely(self, x: Sequence[Any]) -> Point:
        return self.adjoint.point(self.adjoint.tape.precisely(x))

    def near(self, x: Sequence[float], precise: bool) -> tuple[Sequence[Any], Sequence[Any]]:
        """The slopes and margins alone, in the arithmetic that the estimates needed."""
        if self._layers and not precise and (point := self._in_layers(self._layers, x)):
            return point.slopes, point.margins
        adjoint = self.adjoint
        values = adjoint.tape.precisely(x) if precise else adjoint.tape.floats(x)
        return adjoint.slopes(values), adjoint.margins(values)

    def _in_layers(self, layers: Layers, x: Sequence[float]) -> Point | None:
        """None wherever anything is amiss: the tape then finds the value or the cause."""
        try:
            values, weights = layers.run(x, self.program.root)
        except FloatingPointError:
            return None
        with np.errstate(all="ignore"):
            sizes, slopes = np.abs(values[values != 0]), weights[self.leaves]
            finite = np.isfinite(slopes + values[self.program.root]).all()
            if not finite or ((sizes < SMALLEST) | (sizes > LARGEST)).any():
                return None
            noise = sqrt(np.nansum((values * weights * ROUNDOFF)[~layers.constant] ** 2))
        return Point(float(values[self.program.root]), slopes.tolist(), values[self._margins].tolist(), noise)

    def margin_slopes(self, index: int) -> tuple[Tape, Reader]:
        """A tape with the margin of one hazard, and what reads that margin's slopes from it."""
        found = self._margin_slopes.get(index)
        if found is None:
            if len(self._margin_slopes) >= _MOST_MARGINS_KEPT:
                self._margin_slopes.clear()
            graph = self.graph.copy()
            slopes = gradient(graph, self.hazards[index].margin, self.leaves)
            tape = Tape(graph, self.program.variables, [*slopes, self.hazards[index].margin])
            found = self._margin_slopes[index] = tape, tape.reader(slopes)
        return found

    @worked_out_once
    def is_linear(self) -> bool:
        return not self.hazards and not self.independent_expansion.pairs

    @worked_out_once
    def has_costly_expansion(self) -> bool:
        """Whether it takes longer than two gradients. Hazards need those gradients anyway."""
        return bool(self.hazards) or self.independent_expansion.steps > 2 * len(self.adjoint.tape.nodes)

    @worked_out_once
    def independent_expansion(self) -> "Expansion":
        return Expansion(self, correlated=False)

    @worked_out_once
    def correlated_expansion(self) -> "Expansion":
        return Expansion(self, correlated=True)


def _are_tame(sizes: Sequence[float]) -> bool:
    for size in sizes:  # noqa: SIM110
        if not _LEAST_TAME < size < _TAME:
            return False
    return True


class Expansion:
    """The second and third derivatives in the note to GUM 5.1.2, in units of the inputs' uncertainties.

    `curvatures` are u_i·u_j·f_ij for each of the `pairs`, i ≤ j, that the model couples.
    `cubics` are u_i·Σ_jk f_ijk·cov_jk for each input i of `bent`: one more gradient, not n² of them.
    """

    def __init__(self, linear: Linearisation, *, correlated: bool) -> None:
        graph, leaves = linear.adjoint.graph.copy(), linear.leaves
        spreads = [graph.add(f"u {i}") for i in range(len(leaves))]
        self.pairs: list[tuple[int, int]] = []
        curvatures, correlations, trace = [], [], graph.zero
        for i, slope in enumerate(linear.adjoint.slope_nodes):
            for j, entry in enumerate(gradient(graph, slope, leaves[i:]), i):
                if entry == graph.zero:
                    continue
                self.pairs.append((i, j))
                curvatures.append(graph.times(graph.times(entry, spreads[i]), spreads[j]))
                if i == j:
                    trace = graph.plus(trace, curvatures[-1])
                elif correlated:
                    correlations.append(graph.add(f"2r {i} {j}"))
                    trace = graph.plus(trace, graph.times(curvatures[-1], correlations[-1]))
        self.halves = [0.5 if i == j else 1.0 for i, j in self.pairs]
        third = gradient(graph, trace, leaves)
        self.bent = [i for i, entry in enumerate(third) if entry != graph.zero]
        cubics = [graph.times(third[i], spreads[i]) for i in self.bent]
        self._tape = Tape(graph, [*linear.program.variables, *spreads, *correlations], curvatures + cubics)
        self.steps = len(self._tape.nodes)
        # Whether the series ends here: the model is at most quadratic.
        self.complete = not linear.hazards and graph.reached(curvatures).isdisjoint(leaves)
        self._curvatures, self._cubics = self._tape.reader(curvatures), self._tape.reader(cubics)

    def at(
        self, x: Sequence[float], u: Sequence[float], r: Any, reached: float
    ) -> tuple[Sequence[float], Sequence[float]]:
        """The curvatures and the cubics; `r` is the correlation matrix of correlated inputs.

        `reached` is the extent of the first order at `x`.
        """
        doubled = () if r is None else [2 * float(r[i, j]) for i, j in self.pairs if i != j]
        if reached < _TAME and _are_tame(u):
            values = self._tape.floats([*x, *u, *doubled])
        else:
            values = [*map(float, self._tape.safely([*x, *u, *doubled]))]
        return self._curvatures(values), self._cubics(values)
