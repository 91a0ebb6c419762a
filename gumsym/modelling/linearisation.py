"""The derivatives of a program with respect to its uncertain inputs, ready to run."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

from gumsym.modelling import operations as op
from gumsym.modelling.derivatives import adjoints, gradient
from gumsym.modelling.hazards import find_hazards
from gumsym.modelling.program import Program
from gumsym.modelling.tape import Reader, Tape


class Linearisation:
    """One tape gives the value, its slopes, the margins of its hazards, and the weight of each rounding.

    Exact inputs are not differentiated, so sqrt(z) with z exactly 0 is no obstacle.
    """

    def __init__(self, program: Program, uncertain: Sequence[int]) -> None:
        self.program, self.uncertain = program, uncertain
        self.names = [program.names[position] for position in uncertain]
        self.leaves = [program.variables[position] for position in uncertain]
        self.graph = graph = program.graph.copy()
        order = graph.below([program.root])
        everything = graph.below([program.root, *program.residuals]) if program.residuals else order
        active = graph.depending_on(self.leaves, everything)
        self.hazards = find_hazards(graph, everything, active)
        found = adjoints(graph, order, self._with_exact_arithmetic(order, active))
        self.slope_nodes = [found.get(leaf, graph.zero) for leaf in self.leaves]
        margins = [hazard.margin for hazard in self.hazards]
        self.size = len(order)
        self.tape = tape = Tape(graph, program.variables, [*found, *found.values(), graph.zero, *margins])
        self.slot = tape.slots[program.root]
        self.slopes, self.margins = tape.reader(self.slope_nodes), tape.reader(margins)
        self.rounded, self.weights = tape.reader([*found]), tape.reader([*found.values()])
        self.margin_slopes = lru_cache(maxsize=32)(self._margin_slopes)

    def _with_exact_arithmetic(self, order: list[int], active: set[int]) -> set[int]:
        """Sums and products of exact inputs round too, and their slopes always exist."""
        if len(self.leaves) == len(self.program.variables):
            return active
        nodes = self.graph.nodes
        varying = self.graph.depending_on(self.program.variables, order)
        unsafe = {x for node in order if nodes[node][0] not in op.ARITHMETIC for x in nodes[node][1]}
        return active | (varying - unsafe)

    def _margin_slopes(self, index: int) -> tuple[Tape, Reader]:
        graph = self.graph.copy()
        slopes = gradient(graph, self.hazards[index].margin, self.leaves)
        tape = Tape(graph, self.program.variables, slopes)
        return tape, tape.reader(slopes)

    @cached_property
    def independent_expansion(self) -> "Expansion":
        return Expansion(self, correlated=False)

    @cached_property
    def correlated_expansion(self) -> "Expansion":
        return Expansion(self, correlated=True)


class Expansion:
    """The second and third derivatives in the note to GUM 5.1.2, in units of the inputs' uncertainties.

    `curvatures` are u_i·u_j·f_ij for each of the `pairs`, i ≤ j, that the model couples.
    `cubics` are u_i·Σ_jk f_ijk·cov_jk for each input i of `bent`: one more gradient, not n² of them.
    """

    def __init__(self, linear: Linearisation, *, correlated: bool) -> None:
        graph, leaves = linear.graph.copy(), linear.leaves
        spreads = [graph.add(f"u {i}") for i in range(len(leaves))]
        self.pairs: list[tuple[int, int]] = []
        curvatures, correlations, trace = [], [], graph.zero
        for i, slope in enumerate(linear.slope_nodes):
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
        third = gradient(graph, trace, leaves)
        self.bent = [i for i, entry in enumerate(third) if entry != graph.zero]
        cubics = [graph.times(third[i], spreads[i]) for i in self.bent]
        self._tape = Tape(graph, [*linear.program.variables, *spreads, *correlations], curvatures + cubics)
        self._read = self._tape.reader(curvatures + cubics)

    def at(self, x: Sequence[float], u: Sequence[float], r: Any = None) -> tuple[list[float], list[float]]:
        """The curvatures and the cubics; `r` is the correlation matrix of correlated inputs."""
        doubled = () if r is None else [2 * float(r[i, j]) for i, j in self.pairs if i != j]
        found = [*map(float, self._read(self._tape.safely([*x, *u, *doubled])))]
        return found[: len(self.pairs)], found[len(self.pairs) :]
