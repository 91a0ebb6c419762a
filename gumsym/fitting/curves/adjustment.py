"""Least squares with errors in any of the columns (ISO/TS 28037 clauses 6 to 10, ISO/TS 28038 clause 9).

The misfit is linearised in the columns at their adjusted values, which gives its covariance V, and rᵀV⁻¹r is
minimised. That adjusts the columns anew. Where this settles, the generalised distance of the points is least.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gumsym.errors import EvaluationError
from gumsym.fitting.curves.equation import FitEquation
from gumsym.fitting.curves.least_squares import Whitening, finite_or_zero, scale_of
from gumsym.fitting.curves.point_errors import PointErrors, WeightDof
from gumsym.fitting.curves.search import Minimum, Misfit, minimum_of
from gumsym.numerics import Array, norm

_MOST_ROUNDS = 200
_UNDAMPED_ROUNDS = 15  # after which only half of each adjustment is made, in case they swing to and fro
_SETTLED = 1e-9  # in units of u: the change that one more round makes


@dataclass(frozen=True)
class Adjustment:
    """A fit that has been solved."""

    misfit: Misfit
    minimum: Minimum
    is_weighted: bool  # by known uncertainties; if not, the scatter is that of the residuals
    errors: PointErrors | None = None  # at the adjusted points

    @cached_property
    def column_slopes(self) -> Array:
        return self.misfit.equation.column_slopes(self.misfit.columns, self.minimum.values)

    def carried_slopes(self, values: Array) -> Array:
        """The slopes that carry the errors of the columns into the misfit, at any values of the parameters."""
        return finite_or_zero(self.misfit.equation.column_slopes(self.misfit.columns, values))

    @property
    def has_uncertain_predictors(self) -> bool:
        """Whether their errors are in the weights, which then depend on the slope of the curve."""
        return self.is_weighted and self.errors is not None and self.errors.in_predictors

    @cached_property
    def weight_dof(self) -> WeightDof | None:
        return self.errors.weight_dof(self.column_slopes) if self.errors and self.is_weighted else None

    @property
    def chi_squared(self) -> float | None:
        length = self.minimum.length
        return length * length if self.is_weighted else None

    @property
    def sd(self) -> float:
        """The standard deviation of a whitened error."""
        return 1.0 if self.is_weighted else self.minimum.sd


def adjusted(equation: FitEquation, columns: Sequence[Array], errors: PointErrors | None, start: Array) -> Adjustment:
    if errors is None:
        return _unweighted(equation, columns, start)
    if errors.in_predictors:  # the weights need the slope of the curve
        start = _unweighted(equation, columns, start).minimum.values
    slopes = _slopes(equation, columns, start, errors)
    whitening = errors.whitening(slopes)
    if whitening is None:
        return replace(_unweighted(equation, columns, start), errors=errors)
    misfit = Misfit(equation, columns, whitening)
    found = Adjustment(misfit, minimum_of(misfit, start), is_weighted=True, errors=errors)
    weights_move = errors.in_predictors or errors.follow_the_values or equation.is_transformed
    return _settled(found, slopes, errors) if weights_move else found


def _unweighted(equation: FitEquation, columns: Sequence[Array], start: Array) -> Adjustment:
    """The equal weights are on the scale of the data, so that no solver's squares overflow."""
    left = equation.left(columns)
    misfit = Misfit(equation, columns, Whitening(np.full(len(left), scale_of(left))))
    return Adjustment(misfit, minimum_of(misfit, start), is_weighted=False)


def _slopes(equation: FitEquation, columns: Sequence[Array], values: Array, errors: PointErrors) -> Array:
    """Of the misfit in the columns that have errors, and 0 in the others."""
    slopes = np.zeros((len(columns[0]), len(columns)))
    slopes[:, errors.uncertain] = equation.column_slopes(columns, values)[:, errors.uncertain]
    for point, at in np.argwhere(~np.isfinite(slopes)):
        name = list(equation.units)[at]
        raise EvaluationError(
            f"the equation has no slope in '{name}' at point {point + 1} ({name} = {columns[at][point]:.6g}), so the "
            "uncertainty of that point cannot be carried over"
        )
    return slopes


def _settled(found: Adjustment, slopes: Array, errors: PointErrors) -> Adjustment:
    """Move the points towards the curve, weigh them there, and fit again, until nothing changes."""
    equation, observed = found.misfit.equation, np.column_stack(found.misfit.columns)
    shifts, moved = np.zeros_like(observed), errors
    for count in range(_MOST_ROUNDS):
        before = found.minimum
        likeliest = moved.likeliest(slopes, found.misfit.whitening.transposed(before.misfit))
        shifts = likeliest if count < _UNDAMPED_ROUNDS else (shifts + likeliest) / 2
        columns = list((observed - shifts).T)
        slopes = _slopes(equation, columns, before.values, errors)
        moved = errors.moved(shifts)
        whitening = moved.whitening(slopes)
        if whitening is None:
            break
        misfit = Misfit(equation, columns, whitening, np.sum(slopes * shifts, axis=1))
        found = replace(found, misfit=misfit, minimum=minimum_of(misfit, before.values), errors=moved)
        change = norm(found.minimum.misfit - before.misfit)
        if change <= _SETTLED * max(before.length, 1.0) + found.minimum.noise:
            return found
    raise EvaluationError(
        "the fit did not converge: the curve bends too much within the points' uncertainties, or they fix no slope"
    )
