"""The inverse and the determinant of a matrix, each as one step whatever its size. Entries go row by row."""

from functools import cache, partial
from typing import Any, NoReturn

import numpy as np

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.joint import Joint, Part, part
from gumsym.graph.nodes import Graph
from gumsym.numerics import Array

LARGEST_WRITTEN = 4  # rows of a matrix whose formulas are written out; they grow as the factorial
_WORST_CONDITION = 1e13  # beyond it, an inverse in floats has under three digits


def inverse_of(graph: Graph, entries: list[int], size: int) -> list[int]:
    if size == 1:
        return [graph.add(op.DIVIDE, graph.one, entries[0])]
    whole = graph.add(inversion(size), *entries)
    return [graph.add(inverse_entry(size, index), whole, *entries) for index in range(size * size)]


def inverted(matrices: Array) -> Array:
    """The inverse of each matrix, or NaN where it is singular whatever the scale of its rows and columns."""
    with np.errstate(all="ignore"):
        if matrices.shape[-1] == 1:
            return np.where(matrices == 0, np.nan, 1 / matrices)
        rows = np.abs(matrices).max(axis=2, keepdims=True)
        columns = np.abs(matrices / rows).max(axis=1, keepdims=True)
        balanced = matrices / rows / columns
        usable = (np.abs(np.linalg.det(np.nan_to_num(balanced))) > 0)[:, None, None]
        inverse = np.linalg.inv(np.where(usable, balanced, np.eye(matrices.shape[-1])))
        usable &= np.abs(inverse).max(axis=(1, 2), keepdims=True) < _WORST_CONDITION
        return np.where(usable, inverse / rows.swapaxes(1, 2) / columns.swapaxes(1, 2), np.nan)


def _stacked(entries: tuple[op.Numeric, ...]) -> Array:
    return np.stack(np.broadcast_arrays(*entries), axis=-1)


def _no_formula(*_: object) -> NoReturn:
    raise ModelError(
        f"formulas are written out for matrices and systems of up to {LARGEST_WRITTEN} rows; "
        "the numbers are not affected"
    )


def _general(sp: Any, size: int, entries: tuple[Any, ...]) -> tuple[Any, dict[Any, Any]]:
    """A matrix of new symbols, which SymPy inverts without simplifying, and what each stands for."""
    if size > LARGEST_WRITTEN:
        _no_formula()
    general = sp.Matrix(size, size, lambda *_: sp.Dummy())
    return general, dict(zip(general, entries))


@cache
def inversion(size: int) -> Joint:
    def on_arrays(*entries: op.Numeric) -> op.Bundle:
        stacked = _stacked(entries)
        inverse = inverted(stacked.reshape(-1, size, size)).reshape(stacked.shape)
        return op.Bundle(list(np.moveaxis(inverse, -1, 0)))

    def on_floats(*entries: op.Numeric) -> op.Bundle:
        return op.Bundle([float(entry) for entry in on_arrays(*map(float, entries)).parts])

    def in_sympy(sp: Any, *entries: Any) -> Any:
        general, given = _general(sp, size, entries)
        return general.adjugate().xreplace(given) / general.det().xreplace(given)

    return Joint(
        name="inverse",
        arity=size * size,
        on_floats=on_floats,
        on_arrays=on_arrays,
        in_mpmath=on_floats,
        slopes=(0,) * size**2,
        in_sympy=in_sympy,
        recipe=(inversion, (size,)),
    )


@cache
def inverse_entry(size: int, index: int) -> Part:
    """With B the inverse of A, ∂B_ij/∂A_ab = -B_ia·B_bj."""
    i, j = divmod(index, size)

    def slope(a: int, b: int, *operands: op.Operand) -> op.Operand:
        return -(inverse_entry(size, i * size + a)(*operands) * inverse_entry(size, b * size + j)(*operands))

    return part(
        "inverse entry",
        index,
        [partial(slope, a, b) for a in range(size) for b in range(size)],
        singularities=lambda _, *entries: [op.Singularity("pole", determinant(size)(*entries))],
        in_sympy=lambda sp, whole, *_: whole[index],
        recipe=(inverse_entry, (size, index)),
    )


@cache
def determinant(size: int) -> op.Operation:
    """By Jacobi's formula, ∂det A/∂A_ab = det A·B_ba."""

    def on_arrays(*entries: op.Numeric) -> op.Numeric:
        stacked = _stacked(entries)
        with np.errstate(all="ignore"):
            return np.linalg.det(stacked.reshape(*stacked.shape[:-1], size, size))

    def in_mpmath(*entries: op.Numeric) -> op.Numeric:
        mp = op.multiprecision()
        return mp.det(mp.matrix([entries[start : start + size] for start in range(0, size * size, size)]))

    def slope(a: int, b: int, *entries: op.Operand) -> op.Operand:
        return determinant(size)(*entries) * inverse_entry(size, b * size + a)(inversion(size)(*entries), *entries)

    return op.Operation(
        name="determinant",
        arity=size * size,
        on_floats=lambda *entries: float(on_arrays(*entries)),
        on_arrays=on_arrays,
        in_mpmath=in_mpmath,
        slopes=[partial(slope, a, b) for a in range(size) for b in range(size)],
        in_sympy=_no_formula,  # a smaller one is written by its minors
        recipe=(determinant, (size,)),
    )
