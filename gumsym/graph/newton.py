"""Newton's method with damping, for many systems of the same equations at once: one in each row of an array."""

from typing import NamedTuple

import numpy as np

from gumsym.graph import operations as op
from gumsym.graph.inverses import inverted
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import Tape
from gumsym.numerics import Array, Mask

_MOST_STEPS = 200
_MOST_RETRIES = 400  # shortened steps of one system, which bounds the time spent where there is no root
_REFINEMENTS = 3  # in mpmath; each gains the 16 digits of the Jacobian
# The fractions of Newton's step to try when the whole fails.
_CAUTIOUS = 0.5 ** np.arange(1, 13)
_BOLD = 0.5 ** np.r_[1:12, 12:200:4]
# Of a residual beside its terms: some hundred roundings, and what a model that cancels inside may get down to.
_SOLVED = 1e-13
_NOISE_FLOOR = 1e-9
_SETTLED_JACOBIAN = 1e-2  # its change in the last step; near a multiple root it halves in each
_MOST_GROWTH = 4.0  # of the Jacobian in one step, for each unknown


class _Iterate(NamedTuple):
    """One row for each system."""

    residual: Array
    error: Array  # the size of the residuals beside their terms
    jacobian: Array


class Newton:
    """`variables` are the unknowns, and then what is given."""

    def __init__(
        self, graph: Graph, variables: list[int], residuals: list[int], jacobian: list[list[int]], guess: list[float]
    ) -> None:
        magnitudes = [_magnitude(graph, residual) for residual in residuals]
        results = [*residuals, *magnitudes, *(entry for row in jacobian for entry in row)]
        self._tape = Tape(graph, variables, results)
        self._read = self._tape.reader(results)
        self._guess = np.array(guess)

    def on_floats(self, *given: op.Numeric) -> op.Bundle:
        return op.Bundle([float(root) for root in self.on_arrays(*map(float, given)).parts])

    def in_mpmath(self, *given: op.Numeric) -> op.Bundle:
        """The root in floats, refined with exact residuals."""
        size = len(self._guess)
        roots = [op.multiprecision().mpf(root) for root in self.on_floats(*given).parts]
        for _ in range(_REFINEMENTS):
            results = np.array(self._read(self._tape.precisely([*roots, *given])), float)
            jacobian = results[2 * size :].reshape(1, size, size)
            step = _applied(inverted(jacobian), results[None, :size])[0]
            roots = [root - change for root, change in zip(roots, step.tolist())]
        return op.Bundle(roots)

    def on_arrays(self, *given: op.Numeric) -> op.Bundle:
        shape = np.broadcast_shapes(*map(np.shape, given))
        known = np.empty((int(np.prod(shape)), len(given)))
        for column, values in enumerate(given):
            known[:, column] = np.broadcast_to(values, shape).ravel()
        with np.errstate(all="ignore"):
            roots = self._search(known, cautious=True)
            lost = np.isnan(roots[:, 0])
            if lost.any():
                roots[lost] = self._search(known[lost], cautious=False)
        return op.Bundle([root.reshape(shape) for root in roots.T])

    def _at(self, y: Array, known: Array) -> _Iterate:
        size = len(self._guess)
        results = self._read(self._tape.arrays([*y.T, *known.T]))
        table = np.stack([np.broadcast_to(result, len(y)) for result in results], axis=1)
        residual, jacobian = table[:, :size], table[:, 2 * size :].reshape(-1, size, size)
        terms = table[:, size : 2 * size] + _applied(np.abs(jacobian), np.abs(y))
        error = np.where(residual == 0, 0, np.abs(residual) / terms).max(axis=1)
        return _Iterate(residual, error, jacobian)

    def _search(self, known: Array, *, cautious: bool) -> Array:
        """A `cautious` search stays on the branch that it starts on; the other goes wherever the residual falls."""
        roots = np.full((len(known), len(self._guess)), np.nan)
        rows, retries = np.arange(len(known)), np.zeros(len(known), int)
        y = np.tile(self._guess, (len(known), 1))
        now = self._at(y, known)
        for _ in range(_MOST_STEPS):
            inverse = inverted(now.jacobian)
            step = _applied(inverse, now.residual)
            moved = y - step
            then = self._at(moved, known)

            solved = now.error < _SOLVED
            stuck = np.asarray(~np.isfinite(step).all(axis=1))
            worse = ~(solved | stuck | _improves(inverse, then, step, 1.0 if cautious else 0.0))
            solved |= worse & (now.error < _NOISE_FLOOR)
            simple = np.abs(_growth(inverse[solved], then.jacobian[solved]) - 1) < _SETTLED_JACOBIAN
            roots[rows[solved]] = np.where(simple[:, None], moved[solved], np.nan)

            behind = np.flatnonzero(worse & ~solved)
            for fraction in _CAUTIOUS if cautious else _BOLD:
                if not len(behind):
                    break
                moved[behind] = y[behind] - fraction * step[behind]
                retries[rows[behind]] += 1
                tried = self._at(moved[behind], known[behind])
                for whole, retried in zip(then, tried):
                    whole[behind] = retried
                behind = behind[~_improves(inverse[behind], tried, step[behind], fraction if cautious else 0.0)]
            stuck[behind] = True

            going = ~(solved | stuck) & (retries[rows] < _MOST_RETRIES)
            if not going.any():
                break
            rows, y, known = rows[going], moved[going], known[going]
            now = _Iterate(*(field[going] for field in then))
        return roots


def _magnitude(graph: Graph, residual: int) -> int:
    """The sum of the sizes of a residual's terms, which sets the rounding noise in it."""
    total, waiting, seen = graph.zero, [residual], set()
    while waiting:
        node = waiting.pop()
        if node in seen:
            continue
        seen.add(node)
        if graph.heads[node] in (op.ADD, op.SUBTRACT, op.NEGATE):
            waiting += graph.operands[node]
        else:
            total = graph.add(op.ADD, total, graph.add(op.ABS, node))
    return total


def _applied(matrices: Array, vectors: Array) -> Array:
    return np.asarray((matrices * vectors[:, None, :]).sum(axis=2))


def _improves(inverse: Array, then: _Iterate, step: Array, fraction: float) -> Mask:
    """Deuflhard's test, which does not depend on the scale of the equations: the next step is shorter.

    Given the `fraction` of the step that was taken, it must be shorter by half of that, and the Jacobian must keep its
    sign and not grow much. A leap to the next branch of a periodic function fails one or the other.
    """
    next_length = np.abs(_applied(inverse, then.residual)).max(axis=1)
    shorter = next_length < (1 - fraction / 2) * np.abs(step).max(axis=1)
    if not fraction:
        return np.asarray(shorter)
    growth = _growth(inverse, then.jacobian)
    return np.asarray(shorter & (growth > 0) & (growth < _MOST_GROWTH ** step.shape[1]))


def _growth(inverse: Array, jacobian: Array) -> Array:
    """The determinant of each new Jacobian over that of the old."""
    if inverse.shape[1] == 1:
        return np.asarray((inverse * jacobian)[:, 0, 0])
    return np.asarray(np.linalg.det(np.nan_to_num(inverse @ jacobian)))
