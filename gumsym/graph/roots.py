"""Implicit models (JCGM 102 6.3): unknowns as nodes, solved by Newton's method on arrays.

Their slopes are those of the implicit function theorem, dy/dx = -J⁻¹ ∂F/∂x, written into the graph.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape
from gumsym.numerics import Array

MOST_UNKNOWNS = 30
_ITERATIONS, _MOST_RETRIES = 200, 400
# The fractions of Newton's step to try when the whole fails.
_CAUTIOUS, _BOLD = 0.5 ** np.arange(1, 13), 0.5 ** np.r_[1:12, 12:200:4]


def solve(graph: Graph, residuals: list[int], guesses: Mapping[str, float]) -> dict[int, int]:
    """Add the solution of `residuals = 0` to the graph; map each unknown's variable to its root."""
    unknowns = [graph.add(name) for name in guesses]
    given = [node for name, node in graph.variables(residuals).items() if name not in guesses]
    size = len(unknowns)
    rows = [gradient(graph, residual, unknowns + given) for residual in residuals]
    system = _System(graph, unknowns + given, residuals, [row[:size] for row in rows], [*guesses.values()])
    slopes: list[list[int]] = []

    def slope(index: int, node: int, position: int) -> int:
        return slopes[index][position - 1]

    joint = op.Joint("solve", len(given), system.on_floats, system.on_arrays, system.precisely)
    roots = dict(zip(unknowns, _parts(graph, joint, given, list(guesses), lambda _, *where: slope(*where))))
    rows = [graph.substitute(row, roots) for row in rows]
    inverse = _inverse(graph, [entry for row in rows for entry in row[:size]], size)
    for index in range(size):
        slopes.append([])
        for column in range(size, size + len(given)):
            total = graph.zero
            for weight, row in zip(inverse[index * size :], rows):
                if row[column] != graph.zero:
                    total = graph.add(op.SUBTRACT, total, graph.times(weight, row[column]))
            slopes[-1].append(total)
    return roots


def _parts(
    graph: Graph,
    joint: op.Joint,
    operands: Sequence[int],
    names: Sequence[str],
    slope: Callable[[Graph, int, int, int], int],
) -> list[int]:
    bundle = graph.add(joint, *operands)

    def part(index: int, name: str) -> op.Part:
        def pick(whole: op.Bundle, *_: Any) -> Any:
            return whole.parts[index]

        def own_slope(graph: Graph, node: int, position: int) -> int | None:
            return slope(graph, index, node, position) if position else None

        return op.Part(name, 1 + len(operands), pick, pick, pick, index=index, slope=own_slope)

    return [graph.add(part(index, name), bundle, *operands) for index, name in enumerate(names)]


def _inverse(graph: Graph, entries: list[int], size: int) -> list[int]:
    """The inverse of a matrix of nodes, row by row."""
    if size == 1:
        return [graph.add(op.DIVIDE, graph.one, entries[0])]

    def on_arrays(*values: Any) -> op.Bundle:
        stacked = np.stack(np.broadcast_arrays(*values), axis=-1)
        inverse = _inverted(stacked.reshape(-1, size, size)).reshape(stacked.shape)
        return op.Bundle(list(np.moveaxis(inverse, -1, 0)))

    def on_floats(*values: Any) -> op.Bundle:
        return op.Bundle([float(part) for part in on_arrays(*map(float, values)).parts])

    def precisely(*values: Any) -> op.Bundle:
        return op.Bundle([op.multiprecision().mpf(part) for part in on_floats(*values).parts])

    def slope(graph: Graph, index: int, node: int, position: int) -> int:
        (i, j), (a, b) = divmod(index, size), divmod(position - 1, size)
        return graph.negative(graph.times(parts[i * size + a], parts[b * size + j]))

    joint = op.Joint("invert", size * size, on_floats, on_arrays, precisely)
    parts = _parts(graph, joint, entries, ["J⁻¹"] * size**2, slope)
    return parts


def _inverted(matrices: Array) -> Array:
    """The inverse of each matrix, or NaN where it is singular whatever the scale of its rows and columns."""
    with np.errstate(all="ignore"):
        if matrices.shape[-1] == 1:
            return np.where(matrices == 0, np.nan, 1 / matrices)
        rows = np.abs(matrices).max(axis=2, keepdims=True)
        columns = np.abs(matrices / rows).max(axis=1, keepdims=True)
        balanced = matrices / rows / columns
        usable = (np.abs(np.linalg.det(np.nan_to_num(balanced))) > 0)[:, None, None]
        inverse = np.linalg.inv(np.where(usable, balanced, np.eye(matrices.shape[-1])))
        usable &= np.abs(inverse).max(axis=(1, 2), keepdims=True) < 1e13
        return np.where(usable, inverse / rows.swapaxes(1, 2) / columns.swapaxes(1, 2), np.nan)


def _magnitude(graph: Graph, residual: int) -> int:
    """The sum of the sizes of a residual's terms, which sets the rounding noise in it."""
    total, waiting, seen = graph.zero, [residual], set()
    while waiting:
        node = waiting.pop()
        head, operands = graph.heads[node], graph.operands[node]
        if node in seen:
            continue
        seen.add(node)
        if head in (op.ADD, op.SUBTRACT, op.NEGATE):
            waiting += operands
        else:
            total = graph.add(op.ADD, total, graph.add(op.ABS, node))
    return total


def _applied(matrices: Array, vectors: Array) -> Array:
    return np.asarray((matrices * vectors[:, None, :]).sum(axis=2))


class _System:
    def __init__(
        self, graph: Graph, variables: list[int], residuals: list[int], jacobian: list[list[int]], guess: list[float]
    ) -> None:
        results = [*residuals, *(_magnitude(graph, r) for r in residuals), *(x for r in jacobian for x in r)]
        self._tape = Tape(graph, variables, results)
        self._read, self._guess = self._tape.reader(results), np.array(guess)

    def on_floats(self, *given: Any) -> op.Bundle:
        return op.Bundle([float(root) for root in self.on_arrays(*map(float, given)).parts])

    def precisely(self, *given: Any) -> op.Bundle:
        """The root in floats, refined with exact residuals."""
        size = len(self._guess)
        roots = [op.multiprecision().mpf(root) for root in self.on_floats(*given).parts]
        for _ in range(3):
            state = np.array(self._read(self._tape.precisely([*roots, *given])), float)
            step = _applied(_inverted(state[2 * size :].reshape(1, size, size)), state[None, :size])[0]
            roots = [root - change for root, change in zip(roots, step.tolist())]
        return op.Bundle(roots)

    def on_arrays(self, *given: Any) -> op.Bundle:
        shape = np.broadcast_shapes(*map(np.shape, given))
        known = np.empty((int(np.prod(shape)), len(given)))
        for column, values in enumerate(given):
            known[:, column] = np.broadcast_to(values, shape).ravel()
        with np.errstate(all="ignore"):
            roots = self._newton(known, cautious=True)
            if (lost := np.isnan(roots[:, 0])).any():
                roots[lost] = self._newton(known[lost], cautious=False)
        return op.Bundle([root.reshape(shape) for root in roots.T])

    def _state(self, y: Array, known: Array) -> tuple[Array, Array, Array]:
        """Residuals, their size relative to their terms, and Jacobians: one of each for a row of `y`."""
        size = len(self._guess)
        results = self._read(self._tape.arrays([*y.T, *known.T]))
        table = np.stack([np.broadcast_to(result, len(y)) for result in results], axis=1)
        residual, jacobian = table[:, :size], table[:, 2 * size :].reshape(-1, size, size)
        noise = table[:, size : 2 * size] + _applied(np.abs(jacobian), np.abs(y))
        return residual, np.where(residual == 0, 0, np.abs(residual) / noise).max(axis=1), jacobian

    def _newton(self, known: Array, *, cautious: bool) -> Array:
        """A `cautious` search stays on the branch that it starts on; the other goes wherever the residual falls."""
        roots = np.full((len(known), len(self._guess)), np.nan)
        rows, y = np.arange(len(known)), np.tile(self._guess, (len(known), 1))
        (residual, error, jacobian), retries = self._state(y, known), np.zeros(len(known), int)
        for _ in range(_ITERATIONS):
            inverse = _inverted(jacobian)
            step = _applied(inverse, residual)
            moved = y - step
            state = self._state(moved, known)
            close, stuck = error < 1e-13, np.asarray(~np.isfinite(step).all(axis=1))
            worse = ~(close | stuck | _improves(inverse, state, step, 1.0 if cautious else 0.0))
            close |= worse & (error < 1e-9)  # at the noise floor of a model that cancels inside
            # Near a multiple root the Jacobian still changes from step to step.
            change = np.abs(_growth(inverse[close], state[2][close]) - 1)
            roots[rows[close]] = np.where((change < 1e-2)[:, None], moved[close], np.nan)
            behind = np.flatnonzero(worse & ~close)
            for fraction in _CAUTIOUS if cautious else _BOLD:
                if not len(behind):
                    break
                moved[behind] = y[behind] - fraction * step[behind]
                retries[rows[behind]] += 1
                tried = self._state(moved[behind], known[behind])
                for whole, part in zip(state, tried):
                    whole[behind] = part
                behind = behind[~_improves(inverse[behind], tried, step[behind], fraction if cautious else 0.0)]
            stuck[behind] = True
            if not (going := ~(close | stuck) & (retries[rows] < _MOST_RETRIES)).any():
                break
            rows, y, known = rows[going], moved[going], known[going]
            residual, error, jacobian = (part[going] for part in state)
        return roots


def _improves(inverse: Array, state: tuple[Array, Array, Array], step: Array, fraction: float) -> NDArray[np.bool_]:
    """Deuflhard's test, which does not depend on the scale of the equations: the next step is shorter.

    Given the `fraction` of the step that was taken, it must be shorter by half of that, and the Jacobian must keep its
    sign and not grow much. A leap to the next branch of a periodic function fails one or the other.
    """
    residual, _, jacobian = state
    shorter = np.abs(_applied(inverse, residual)).max(axis=1) < (1 - fraction / 2) * np.abs(step).max(axis=1)
    if not fraction:
        return np.asarray(shorter)
    growth = _growth(inverse, jacobian)
    return np.asarray(shorter & (growth > 0) & (growth < 4.0 ** step.shape[1]))


def _growth(inverse: Array, jacobian: Array) -> Array:
    """The determinant of each new Jacobian over that of the old."""
    if inverse.shape[1] == 1:
        return np.asarray((inverse * jacobian)[:, 0, 0])
    return np.asarray(np.linalg.det(np.nan_to_num(inverse @ jacobian)))
