"""Correlation coefficients as users give them: in pairs, as a matrix, or as a labelled DataFrame."""

from collections.abc import Mapping, Sequence
from numbers import Integral

import numpy as np

from gumsym.arguments import finite, key_name
from gumsym.errors import InputError, brief, nearest
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.units import split_unit

# By the positions (i, j) of two inputs, with i < j.
Pairs = dict[tuple[int, int], float]

# A computed matrix misses symmetry, a unit diagonal and definiteness by its rounding, and a mistyped one by far more.
_ROUNDING = 1e-9

_CULPRIT = 0.1  # an input is named if it has this part of the largest entry of the offending eigenvector


def read_coefficients(r: object, names: Sequence[str]) -> Pairs:
    if isinstance(r, Mapping):
        return _from_pairs(r, names)
    return _from_matrix(read_matrix("r", r, names), names)


def read_matrix(field: str, given: object, names: Sequence[str]) -> Array:
    """A finite square matrix in the order of the names."""
    if any(split_unit(part)[1] for part in (given if isinstance(given, list | tuple) else [given])):
        raise InputError(f"{field} must hold plain numbers; a covariance is in the product of its inputs' units")
    rows = _places(field, getattr(given, "index", None), names)
    columns = _places(field, getattr(given, "columns", None), names)
    try:
        matrix = np.array(given, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field} must be a matrix of numbers, got {brief(given)}") from None
    size = len(names)
    if matrix.shape != (size, size) or not np.isfinite(matrix).all():
        raise InputError(f"{field} must be a finite {size}×{size} matrix for {listing(names)}, got {brief(given)}")
    # Where only one axis is labelled, the other has the same order.
    return matrix[np.ix_(rows or columns or range(size), columns or rows or range(size))]


def check_possible(matrix: Array, names: Sequence[str]) -> None:
    """Refuse a correlation matrix that would give some sum a negative variance."""
    involved = np.flatnonzero(np.count_nonzero(matrix, axis=0) > 1)
    values, vectors = np.linalg.eigh(matrix[np.ix_(involved, involved)])
    if not len(values) or values[0] >= -_ROUNDING:
        return
    weights = np.abs(vectors[:, 0])
    culprits = dict.fromkeys(names[i] for i in involved[weights > _CULPRIT * weights.max()])
    raise InputError(
        f"the correlations between {listing(culprits)} are impossible together: their matrix has the "
        f"negative eigenvalue {values[0]:.3g}. Check their signs, and give rounded ones with more digits"
    )


def _places(field: str, labels: object, names: Sequence[str]) -> list[int]:
    """Where each input stands along one axis of a DataFrame; nothing if that is not labelled with names."""
    if not np.iterable(labels) or all(isinstance(label, Integral) for label in labels):
        return []
    given = [key_name(label) for label in labels]
    if sorted(given) != sorted(names):
        raise InputError(f"{field} is labelled {listing(given)}, but the inputs are {listing(names)}")
    return [given.index(name) for name in names]


def _from_pairs(r: Mapping[object, object], names: Sequence[str]) -> Pairs:
    position = {name: i for i, name in enumerate(names)}
    pairs: Pairs = {}
    for key, given in r.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError(f"each key of r must be a pair of inputs, got {brief(key)}")
        a, b = map(key_name, key)
        for name in (a, b):
            if name not in position:
                raise InputError(f"r names '{name}', which is not among the inputs{nearest(name, names)}")
        coefficient = _coefficient(a, b, finite(f"r({a}, {b})", given))
        i, j = sorted((position[a], position[b]))
        if i != j and pairs.setdefault((i, j), coefficient) != coefficient:
            raise InputError(f"r({a}, {b}) is given twice, as {pairs[i, j]:g} and {coefficient:g}")
    return pairs


def _from_matrix(matrix: Array, names: Sequence[str]) -> Pairs:
    pairs: Pairs = {}
    rows = matrix.tolist()
    for i, a in enumerate(names):
        _coefficient(a, a, rows[i][i])
        for j, b in enumerate(names[i + 1 :], i + 1):
            if abs(rows[i][j] - rows[j][i]) > _ROUNDING:
                raise InputError(f"the matrix is not symmetric between '{a}' and '{b}'")
            pairs[i, j] = _coefficient(a, b, rows[i][j])
    return pairs


def _coefficient(a: str, b: str, r: float) -> float:
    if a == b and abs(r - 1) > _ROUNDING:
        raise InputError(f"r between '{a}' and '{b}' must be 1, got {r:g}")
    if not abs(r) <= 1 + _ROUNDING:
        raise InputError(f"r between '{a}' and '{b}' must be from -1 to 1, got {r:g}")
    return max(-1.0, min(1.0, r))
