"""Whether the trace of a function is what it does to numbers.

A function can tell a stand-in from a number without any refusal: by `isinstance(x, float)`, or because NumPy takes an
array of expressions for real, so that its `.imag` is 0. That does not depend on the values, so any will show it.
"""

import cmath
import math
from collections.abc import Callable, Container, Mapping, Sequence
from typing import Any

import numpy as np

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.complex_nodes import ComplexNode, part_names
from gumsym.graph.complex_parts import Splitter, Written
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape, Values
from gumsym.notices import held_back

_SIZES = 0.3, 3.0, 300.0  # of the arguments, so that one of them lies in the domain of most formulas
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples have no simple relation, which might hide a difference
_ROUNDINGS = 1e6  # times the rounding error of a trace, by which another order of the same steps may differ


def holds_on_numbers(
    function: Callable[..., Sequence[Any]],
    graph: Graph,
    roots: Sequence[int],
    arguments: Sequence[str],
    held: Mapping[str, object],
    complex_places: Container[int],
) -> bool:
    """The `roots` are its results, from the `arguments` and what it holds. Where either has no value, it is trusted."""
    if graph.has_units or any(getattr(item, "unit", None) for item in held.values()):
        return True  # the numbers depend on conversions that are not known yet
    names, estimates = [*arguments, *held], [*map(_estimate, held.values())]
    points = [[size * _arbitrary(at, at in complex_places) for at in range(len(arguments))] for size in _SIZES]
    try:
        traced = _Trial(graph, roots, dict(zip(names, points[0] + estimates)))
    except ModelError:  # it is refused later, in the user's names
        return True
    if op.NOT in graph.heads:  # it was written for NumPy's numbers: for Python's, `~(x < 0)` is -1 or -2
        points = [[np.complex128(z) if z.imag else np.float64(z.real) for z in x] for x in points]
    return all(traced.gives(_called(function, x), x + estimates) for x in points)


def _arbitrary(place: int, is_complex: bool) -> complex:
    real, imag = (1 + _GOLDEN * step % 1 for step in (2 * place + 1, 2 * place + 2))
    return complex(real, imag) if is_complex else real


def _estimate(item: object) -> Any:
    """Of one of our quantities, or a number of `uncertainties` or GTC. A plain number is its own."""
    return next((getattr(item, name) for name in ("value", "nominal_value", "x") if hasattr(item, name)), item)


def _called(function: Callable[..., Sequence[Any]], x: Sequence[complex]) -> list[complex] | None:
    try:
        with np.errstate(all="ignore"), held_back():
            return [complex(_estimate(result)) for result in function(*x)]
    except Exception:
        return None


class _Trial:
    """A trace on real and imaginary parts, for variables of the kinds that the `examples` have."""

    def __init__(self, whole: Graph, roots: Sequence[int], examples: Mapping[str, complex]) -> None:
        graph, variables = Graph(), list[int]()
        pairs: dict[str, Written] = {}
        for name, number in examples.items():
            nodes = [*map(graph.add, part_names(name) if isinstance(number, complex) else [name])]
            variables += nodes
            if isinstance(number, complex):
                pairs[name] = ComplexNode.of(graph, *nodes)
        written = map(Splitter(whole, graph, pairs), roots)
        results = [z if isinstance(z, ComplexNode) else ComplexNode.of(graph, z.number) for z in written]
        parts = [part.number for z in results for part in (z.real, z.imag)]
        self._tape = Tape(graph, variables, parts)
        self._read = self._tape.reader(parts)

    def gives(self, expected: Sequence[complex] | None, x: Sequence[complex]) -> bool:
        if expected is None:
            return True
        flat = [part for z in x for part in ((z.real, z.imag) if isinstance(z, complex) else (float(z),))]
        found = self._results(self._tape.floats(flat))
        if len(found) != len(expected):
            return False
        gaps = [abs(a - b) if cmath.isfinite(a - b) else 0.0 for a, b in zip(found, expected)]
        if all(gap <= _ROUNDINGS * math.ulp(abs(z)) for gap, z in zip(gaps, found) if gap):
            return True
        precise = self._results(self._tape.precisely(flat))
        roundings = [max(abs(z - exact), math.ulp(abs(z))) for z, exact in zip(found, precise)]
        return not any(gap > _ROUNDINGS * rounding for gap, rounding in zip(gaps, roundings))

    def _results(self, values: Values) -> list[complex]:
        parts = [*map(float, self._read(values))]
        return [*map(complex, parts[::2], parts[1::2])]
