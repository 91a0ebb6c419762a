"""Whether the trace of a function is what it does to complex numbers.

NumPy takes an array of expressions for real: its `.real` is itself, its `.imag` is 0, and np.linalg.norm leaves out
the conjugate. No expression hears of that, so only a call on numbers can show it.
"""

import cmath
import math
from collections.abc import Callable, Container, Sequence
from typing import Any

import numpy as np

from gumsym.errors import ModelError
from gumsym.graph.complex_nodes import ComplexNode, part_names
from gumsym.graph.complex_parts import Splitter, Written
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape

_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples have no simple relation, which might hide a difference
_SAME = 1e-6  # relatively: far above rounding, and far below the loss of a part


def holds_on_numbers(
    function: Callable[..., Sequence[Any]],
    write: Callable[[Graph, Sequence[int]], list[int]],
    arity: int,
    complex_places: Container[int],
) -> bool:
    """`write` puts the trace into a graph, on these nodes. Where either has no value at our point, it is trusted."""
    x = [_arbitrary(place, place in complex_places) for place in range(arity)]
    try:
        with np.errstate(all="ignore"):
            called = [complex(result) for result in function(*x)]
    except Exception:
        return True
    try:
        traced = _values(write, x)
    except ModelError:  # it is refused later, in the user's names
        return True
    finite = [pair for pair in zip(called, traced) if all(map(cmath.isfinite, pair))]
    size = max((abs(number) for pair in finite for number in pair), default=0.0)
    return all(cmath.isclose(ours, theirs, rel_tol=_SAME, abs_tol=_SAME**2 * size) for ours, theirs in finite)


def _arbitrary(place: int, is_complex: bool) -> complex:
    """Between 1/4 and 3/4 in each part, where most functions have a value."""
    real, imag = (0.25 + (_GOLDEN * step % 1) / 2 for step in (2 * place + 1, 2 * place + 2))
    return complex(real, imag) if is_complex else real


def _values(write: Callable[[Graph, Sequence[int]], list[int]], x: Sequence[complex]) -> list[complex]:
    whole, graph = Graph(), Graph()
    named = {f"x{place}": number for place, number in enumerate(x)}
    roots = write(whole, [*map(whole.add, named)])
    if not named.keys() >= set(whole.variables(roots)):  # it holds quantities, which have no numbers here
        return []
    values: dict[int, float] = {}
    pairs: dict[str, Written] = {}
    for name, number in named.items():
        nodes = [*map(graph.add, part_names(name) if isinstance(number, complex) else [name])]
        values.update(zip(nodes, (number.real, number.imag)))
        if isinstance(number, complex):
            pairs[name] = ComplexNode.of(graph, *nodes)
    written = map(Splitter(whole, graph, pairs), roots)
    results = [z if isinstance(z, ComplexNode) else ComplexNode.of(graph, z.number) for z in written]
    tape = Tape(graph, [*values], [part.number for z in results for part in (z.real, z.imag)])
    found = tape.floats([*values.values()])
    return [complex(found[tape.slots[z.real.number]], found[tape.slots[z.imag.number]]) for z in results]
