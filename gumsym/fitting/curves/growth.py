"""Shared errors that grow with the value, as that of a common gain does.

Taken at the readings, such an error holds their noise, and least squares lowers χ² by shrinking the whole curve:
Peelle's puzzle (D'Agostini, Nucl. Instrum. Methods A 346, 306). Taken at the adjusted values, it does no harm.
"""

import numpy as np
from scipy import sparse

from gumsym.numerics import Array

_ROUNDING = 1e-9  # of an effect: what a straight line through its sizes may leave, and the least change that counts


def growth_of(loadings: sparse.csr_array, values: Array) -> sparse.csr_array:
    """The slope of each shared effect in the value, where it is a straight line in it. Elsewhere 0."""
    entries = sparse.coo_array(loadings)
    effect, width = entries.col, loadings.shape[1]

    def total(terms: Array) -> Array:
        """For each entry, the sum of the terms of all the entries of its effect."""
        return np.asarray(np.bincount(effect, terms, width)[effect], float)

    count = total(np.ones(len(effect)))
    size_scale, value_scale = total(np.abs(entries.data)), np.abs(values).max() or 1.0
    with np.errstate(all="ignore"):
        sizes, x = entries.data / size_scale, values[entries.row] / value_scale
        # A line is fitted to each effect, about the means. Any two sizes lie on a line, so theirs must pass through 0.
        sizes, x = (item - np.where(count > 2, total(item) / count, 0) for item in (sizes, x))
        slopes = total(sizes * x) / total(x * x)
        is_straight = total(np.abs(sizes - slopes * x)) < _ROUNDING
    grows = (count > 1) & is_straight & (total(np.abs(sizes)) > _ROUNDING)
    places = entries.row[grows], effect[grows]
    return sparse.csr_array(((slopes * size_scale / value_scale)[grows], places), shape=loadings.shape)
