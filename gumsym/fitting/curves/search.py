"""The parameters that minimise a weighted sum of squares, by SciPy's solvers on the exact Jacobian.

No solver's word is taken for its success. A minimum is where the residuals are at right angles to the slopes.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gumsym.errors import EvaluationError, InputError
from gumsym.fitting.curves.equation import FitEquation
from gumsym.fitting.curves.least_squares import Decomposition, Whitening, finite_or_zero
from gumsym.numerics import ROUNDOFF, Array, norm
from gumsym.phrases import listing

_TOLERANCE = 1e-14  # for the solvers, which so run until floats can do no better
_MOST_EVALUATIONS = 3000  # of one solver; NIST's slowest run takes about a third of this
_POLISHING_STEPS = 6
_POLISHED = 1e-8  # in units of u: a step that is not worth taking
_NEAR_ENOUGH = 1e-2  # in units of u: how far from the minimum the next step may say that we are
_ROUNDINGS = 16  # that evaluating the curve may collect
_OUT_OF_BOUNDS = 1e100  # the misfit where the curve has no value, which turns MINPACK back

# Beyond this condition number floats leave a linear fit fewer than ten digits, and mpmath refines it. The digits that
# are at stake lie far below u, so a large fit is spared the time.
_ILL_CONDITIONED = 1e3
_MOST_REFINED = 5000  # points times parameters
_REFINEMENTS = 3  # each gains at least four digits


@dataclass(frozen=True)
class Misfit:
    """The whitened misfit of the points, as a function of the parameters."""

    equation: FitEquation
    columns: Sequence[Array]
    whitening: Whitening
    offset: Array | float = 0.0  # what the adjustment of the points adds

    @cached_property
    def size(self) -> float:
        """The length of the weighted left side."""
        return norm(self.equation.left(self.columns) / self.whitening.sds)

    def at(self, values: Array) -> Array:
        return self.whitening(self.equation.misfit(self.columns, values) + self.offset)

    def with_slopes(self, values: Array) -> tuple[Array, Array]:
        table = self.equation.with_slopes(self.columns, values)
        table[:, 0] += self.offset
        table = self.whitening(table)
        return table[:, 0], table[:, 1:]


@dataclass(frozen=True)
class Minimum:
    values: Array
    misfit: Array  # whitened
    decomposition: Decomposition
    noise: float  # the length that rounding alone gives the misfit

    @cached_property
    def length(self) -> float:
        return norm(self.misfit)

    @property
    def dof(self) -> int:
        return len(self.misfit) - len(self.values)

    @property
    def sd(self) -> float:
        return self.length / math.sqrt(self.dof) if self.dof else 0.0

    @cached_property
    def distance(self) -> float:
        """The length of the next step of Gauss-Newton, as a change of the misfit."""
        return math.hypot(*(self.misfit @ self.decomposition.q))

    @property
    def is_reached(self) -> bool:
        return self.distance <= _NEAR_ENOUGH * self.sd + self.noise


Solver = Callable[[Misfit, Array], Array]


def minimum_of(misfit: Misfit, start: Array) -> Minimum:
    """`start` is NaN for the parameters that have none, each of which enters linearly."""
    failures: list[Minimum] = []
    with np.errstate(all="ignore"):
        for values in _attempts(misfit, start):
            found = _polished(misfit, values)
            if found is None:
                continue
            if not found.decomposition.confounded and (found.is_reached or misfit.equation.is_linear):
                return _refined(misfit, found)
            failures.append(found)
        raise _failure(misfit, start, failures)


def _attempts(misfit: Misfit, start: Array) -> Iterator[Array]:
    """Where each solver ends, the quickest first."""
    equation = misfit.equation
    if equation.is_linear:
        yield np.nan_to_num(start)
        return
    missing = np.flatnonzero(np.isnan(start)).tolist()
    solved = equation.linear_among(missing)
    solvers: list[Solver] = [_levenberg_marquardt, _trust_region, _projected]
    # In R0*(1 + A*t) only R0 or A can be solved for. The other starts from 0 or, where that leads nowhere, from 1.
    guesses = (0.0,) if solved == missing else (0.0, 1.0)
    for guess in guesses:
        first = _with_linear_solved(misfit, np.nan_to_num(start, nan=guess), solved)
        if _is_finite(*misfit.with_slopes(first)):
            yield from (solver(misfit, first) for solver in solvers)


def _is_finite(*arrays: Array) -> bool:
    return all(np.isfinite(array).all() for array in arrays)


def _with_linear_solved(misfit: Misfit, values: Array, linear: list[int]) -> Array:
    values = values.copy()
    values[linear] = 0.0
    residuals, slopes = misfit.with_slopes(values)
    if linear and _is_finite(residuals, slopes[:, linear]):
        values[linear] = Decomposition(slopes[:, linear]).solve(-residuals)
    return values


def _minpack(residuals: Callable[[Array], Array], slopes: Callable[[Array], Array], start: Array) -> Array:
    from scipy import optimize  # which linear fits do without

    def bounded(values: Array) -> Array:
        found = residuals(values)
        return found if _is_finite(found) else np.full(len(found), _OUT_OF_BOUNDS)

    limits = {"ftol": _TOLERANCE, "xtol": _TOLERANCE, "maxfev": _MOST_EVALUATIONS}
    return np.asarray(optimize.leastsq(bounded, start, Dfun=slopes, full_output=True, **limits)[0])


def _levenberg_marquardt(misfit: Misfit, start: Array) -> Array:
    return _minpack(misfit.at, lambda values: misfit.with_slopes(values)[1], start)


def _trust_region(misfit: Misfit, start: Array) -> Array:
    """Slower, but its short first steps keep it off the plateaus where an exponential has died away."""
    from scipy import optimize

    def slopes(values: Array) -> Array:
        return finite_or_zero(misfit.with_slopes(values)[1])

    limits = {"ftol": _TOLERANCE, "xtol": _TOLERANCE, "gtol": None, "max_nfev": _MOST_EVALUATIONS}
    try:
        return np.asarray(optimize.least_squares(misfit.at, start, slopes, **limits).x)
    except (ValueError, np.linalg.LinAlgError):  # its own arithmetic overflowed
        return start


def _projected(misfit: Misfit, start: Array) -> Array:
    """Variable projection: the linear parameters are solved for at every step (Kaufman, BIT 15, 49)."""
    places = range(len(start))
    linear = misfit.equation.linear_among(places)
    others = [place for place in places if place not in linear]
    if not linear:
        return start

    def completed(searched: Array) -> Array:
        values = start.copy()
        values[others] = searched
        return _with_linear_solved(misfit, values, linear)

    def slopes(searched: Array) -> Array:
        whole = finite_or_zero(misfit.with_slopes(completed(searched))[1])
        return Decomposition(whole[:, linear]).remainder(whole[:, others])

    return completed(_minpack(lambda searched: misfit.at(completed(searched)), slopes, start[others]))


def _examined(misfit: Misfit, values: Array, earlier: Minimum | None = None) -> Minimum | None:
    """The misfit and its slopes at these values; None where they are not finite. A linear fit keeps its slopes."""
    residuals, slopes = misfit.with_slopes(values)
    if not _is_finite(residuals, slopes):
        return None
    decomposition = earlier.decomposition if earlier and misfit.equation.is_linear else Decomposition(slopes)
    terms = misfit.size + float(decomposition.sizes @ np.abs(values))
    return Minimum(values, residuals, decomposition, _ROUNDINGS * ROUNDOFF * terms)


def _polished(misfit: Misfit, values: Array) -> Minimum | None:
    """After steps of Gauss-Newton, for as long as they get shorter. The first one solves a linear fit."""
    found = _examined(misfit, values)
    for _ in range(_POLISHING_STEPS):
        if found is None or found.distance <= _POLISHED * found.sd:
            break
        moved = _examined(misfit, found.values - found.decomposition.solve(found.misfit), found)
        if moved is None or moved.distance >= found.distance or moved.length > found.length + found.noise:
            break
        found = moved
    return found


def _refined(misfit: Misfit, found: Minimum) -> Minimum:
    """By the corrected semi-normal equations, with the gradient in mpmath (Björck, Linear Algebra Appl. 88, 31)."""
    decomposition, whitening = found.decomposition, misfit.whitening
    is_due = misfit.equation.is_linear and decomposition.condition > _ILL_CONDITIONED
    if not is_due or decomposition.q.size > _MOST_REFINED or whitening.directions is not None:
        return found
    table = misfit.equation.precisely(misfit.columns, found.values)
    residuals, slopes = whitening(table[:, 0] + misfit.offset), whitening(table[:, 1:])
    change = np.zeros(len(found.values))
    for _ in range(_REFINEMENTS):
        step = -decomposition.root @ (decomposition.root.T @ (residuals @ slopes).astype(float))
        residuals = residuals + slopes @ step
        change += step
    if not _is_finite(change):
        return found
    return replace(found, values=found.values + change, misfit=residuals.astype(float))


def _failure(misfit: Misfit, start: Array, failures: Sequence[Minimum]) -> Exception:
    names = misfit.equation.parameters
    if not failures:
        return _no_value(misfit, start)
    best = min(failures, key=lambda found: found.length)
    where = ", ".join(f"{name} = {value:.6g}" for name, value in zip(names, best.values))
    confounded = [names[place] for place in best.decomposition.confounded]
    if not confounded:
        return EvaluationError(f"the fit did not converge; it stopped at {where}. Give a start nearer to the answer")
    at_the_start = _examined(misfit, np.nan_to_num(start, nan=1.0))
    if at_the_start and not at_the_start.decomposition.confounded:
        return EvaluationError(
            f"the fit did not converge; it ran to {where}, where the data do not fix {listing(confounded)}. "
            "Give another start, or an equation with fewer parameters"
        )
    if len(confounded) == 1:
        problem = f"the curve does not depend on {listing(confounded)} at these points"
    else:
        problem = f"the data cannot tell {listing(confounded)} apart: a change in one is made up by the others"
    if misfit.equation.is_linear:
        return InputError(f"{problem}. Leave one out, add points, or count the predictor from the middle of its range")
    return InputError(f"{problem}. Leave one out, add points, or give another start")


def _no_value(misfit: Misfit, start: Array) -> EvaluationError:
    equation = misfit.equation
    table = equation.with_slopes(misfit.columns, np.nan_to_num(start, nan=1.0))
    point = int(np.isfinite(table).all(axis=1).argmin())
    where = ", ".join(f"{name} = {column[point]:.6g}" for name, column in zip(equation.units, misfit.columns))
    advice = "check that point" if equation.is_linear else "check that point, and the start"
    return EvaluationError(f"the equation or its slope has no finite value at point {point + 1} ({where}); {advice}")
