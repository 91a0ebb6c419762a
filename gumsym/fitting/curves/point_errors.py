"""What is known of the errors of the points, as sparse matrices with a row for each point.

The errors of all the columns reach the misfit through its slopes. Those of one point alone give its weight, and those
that several points share are a few directions, so the cost is linear in the number of points.
"""

import copy
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from gumsym.errors import InputError
from gumsym.fitting.curves.growth import growth_of
from gumsym.fitting.curves.least_squares import Whitening
from gumsym.fitting.curves.points import FitColumn
from gumsym.numerics import Array
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.sources import Source, by_block

_SINGULAR = 1e-13  # the least eigenvalue of the points' correlation matrix, beside the greatest
_MOST_CELLS = 50_000_000  # of the dense matrix of shared errors, which is then 400 MB


class WeightDof(NamedTuple):
    """How well the weights are known."""

    of_points: Array  # the dof of each point's own variance
    is_pooled: bool  # whether they all come from one sample, so that their ratios are exact


class PointErrors:
    """For each column of the data that has errors, a matrix of what each source adds to each point.

    The first sources are the `sources` of quantities. After them come as many as there are points, for each column
    whose uncertainties were stated as numbers.
    """

    def __init__(self, columns: Sequence[FitColumn]) -> None:
        self._count = len(columns[0].values)
        items = (item for column in columns for item in column.quantities)
        self.sources = list(dict.fromkeys(source for item in items for source in loadings_of(item)))
        self._place = {source: place for place, source in enumerate(self.sources)}
        stated = [at for at, column in enumerate(columns) if column.stated is not None]
        self._width = len(self.sources) + self._count * len(stated)
        self._loadings = {at: self._of_quantities(column) for at, column in enumerate(columns) if column.quantities}
        # An error may follow the value: by its declared width, or else by the look of its sizes.
        self._with_widths = {at: column for at, column in enumerate(columns) if column.widths}
        growths = {at: growth_of(loadings, columns[at].values) for at, loadings in self._loadings.items()}
        self._growths = {at: growth for at, growth in growths.items() if growth.nnz and at not in self._with_widths}
        for order, at in enumerate(stated):
            self._loadings[at] = self._of_stated(columns[at].stated, len(self.sources) + order * self._count)
        self._mixing = self._independent_effects()

    @property
    def uncertain(self) -> list[int]:
        """The places of the columns that have errors."""
        return sorted(self._loadings)

    @property
    def in_predictors(self) -> bool:
        """Whether any column but the response, which is the first, has errors."""
        return self.uncertain != [0]

    @property
    def follow_the_values(self) -> bool:
        return bool(self._growths or self._with_widths)

    def moved(self, shifts: Array) -> "PointErrors":
        """The errors of the points once the shifts are taken off their values.

        A u that follows the value is so taken at the curve. For counts, that makes the fit one of Poisson likelihood.
        """
        moved = copy.copy(self)
        moved._loadings = self._loadings | {
            at: sparse.csr_array(self._loadings[at] - sparse.diags_array(shifts[:, at]) @ growth)
            for at, growth in self._growths.items()
        }
        for at, column in self._with_widths.items():
            moved._loadings[at] = sparse.csr_array(
                sparse.diags_array(column.widening(shifts[:, at])) @ self._loadings[at]
            )
        return moved

    def _of_quantities(self, column: FitColumn) -> sparse.csr_array:
        entries = [
            (item.u * loading, point, self._place[source])
            for point, item in enumerate(column.quantities)
            for source, loading in loadings_of(item).items()
        ]
        sizes, points, places = zip(*entries)
        return sparse.csr_array((sizes, (points, places)), shape=(self._count, self._width))

    def _of_stated(self, stated: Array | None, first: int) -> sparse.csr_array:
        assert stated is not None
        own = sparse.coo_array(sparse.diags_array(stated) if stated.ndim == 1 else stated)
        return sparse.csr_array((own.data, (own.row, own.col + first)), shape=(self._count, self._width))

    def _independent_effects(self) -> sparse.csr_array:
        """Each source as a sum of uncorrelated effects. An independent source is its own."""
        is_free = np.ones(self._width, bool)
        is_free[: len(self.sources)] = [source.block is None for source in self.sources]
        free = np.flatnonzero(is_free)
        rows, columns, sizes = [free], [free], [np.ones(len(free))]
        width = self._width
        for block, members in by_block(self.sources):
            factor = block.factor[[member.place for member in members]]
            member, effect = np.nonzero(factor)
            rows.append(np.array([self._place[source] for source in members])[member])
            columns.append(width + effect)
            sizes.append(factor[member, effect])
            width += len(block.members)
        places = np.concatenate(rows), np.concatenate(columns)
        return sparse.csr_array((np.concatenate(sizes), places), shape=(self._width, width))

    def in_misfit(self, slopes: Array) -> sparse.csr_array:
        """What each source adds to the misfit of each point, given the misfit's slopes in the columns."""
        parts = [sparse.diags_array(slopes[:, at]) @ loadings for at, loadings in self._loadings.items()]
        return sparse.csr_array(sum(parts[1:], parts[0]))

    def likeliest(self, slopes: Array, multipliers: Array) -> Array:
        """The errors of the columns that best explain a misfit r, given V⁻¹r (ISO/TS 28037 clause 10)."""
        sources = self._mixing @ (self._mixing.T @ (self.in_misfit(slopes).T @ multipliers))
        errors = np.zeros_like(slopes)
        for at, loadings in self._loadings.items():
            errors[:, at] = loadings @ sources
        return errors

    def own(self, slopes: Array) -> Array:
        """The part of the misfit's u that each point has to itself."""
        return self._own_and_shared(slopes)[0]

    def _own_and_shared(self, slopes: Array) -> tuple[Array, sparse.csc_array]:
        effects = sparse.csc_array(self.in_misfit(slopes) @ self._mixing)
        effects.eliminate_zeros()
        reach = np.diff(effects.indptr)  # the number of points that each effect moves
        return _row_lengths(effects[:, reach == 1]), effects[:, reach > 1]

    def whitening(self, slopes: Array) -> Whitening | None:
        """None where all the errors are shared ones, which say nothing of the scatter about the curve."""
        own, shared = self._own_and_shared(slopes)
        if own.all():
            return _with_shared(own, _dense(shared)) if shared.shape[1] else Whitening(own)
        # The covariance can be regular only if each point with no error of its own has a shared one to stand in.
        has_enough = np.count_nonzero(own == 0) <= shared.shape[1]
        found = _in_full(own, _dense(shared)) if has_enough else None
        if found is None and own.any():
            raise InputError(
                f"point {own.argmin() + 1} has no uncertainty of its own while others have, so its weight would be "
                "infinite; give it one, at least for its resolution"
            )
        return found

    def weight_dof(self, slopes: Array) -> WeightDof:
        """By Welch-Satterthwaite, over the sources that each point has to itself."""
        effects = sparse.csc_array(self.in_misfit(slopes))
        dofs = np.full(self._width, math.inf)
        dofs[: len(self.sources)] = [source.dof for source in self.sources]
        is_own = np.diff(effects.indptr) == 1
        own = effects[:, is_own]
        sds = _row_lengths(own)
        shares = (sparse.diags_array(1 / np.where(sds > 0, sds, 1.0)) @ own).power(2)
        with np.errstate(divide="ignore"):
            of_points = 1 / (shares.power(2) @ (1 / dofs[is_own]))
        estimated: list[Source] = [
            source for source, kept in zip(self.sources, is_own) if kept and source.dof < math.inf
        ]
        return WeightDof(of_points, len({source.sample or source.identity for source in estimated}) == 1)


def _row_lengths(matrix: sparse.csc_array) -> Array:
    lengths = np.zeros(matrix.shape[0])
    np.hypot.at(lengths, matrix.indices, matrix.data)
    return lengths


def _dense(shared: sparse.csc_array) -> Array:
    points, effects = shared.shape
    if points * effects > _MOST_CELLS:
        raise InputError(
            f"the {points:,} points share {effects:,} errors, and the limit for the product is {_MOST_CELLS:,}; "
            "average the points that share one"
        )
    return np.asarray(shared.toarray())


def _with_shared(own: Array, shared: Array) -> Whitening:
    """The covariance is diag(own²) + shared·sharedᵀ."""
    directions, sizes, _ = np.linalg.svd(shared / own[:, None], full_matrices=False)
    return Whitening(own, directions, 1 / np.hypot(1, sizes))


def _in_full(own: Array, shared: Array) -> Whitening | None:
    """As `_with_shared`, where some points have no error of their own. None if the covariance is singular."""
    sds = np.hypot(own, np.hypot.reduce(shared, axis=1))
    if not sds.all():
        return None
    scaled = shared / sds[:, None]
    values, directions = np.linalg.eigh(scaled @ scaled.T + np.diag((own / sds) ** 2))
    return Whitening(sds, directions, values**-0.5) if values[0] > _SINGULAR * values[-1] else None
