"""A periodic response, such as a phase: each reading is moved by the whole turns that bring it nearest the curve."""

from collections.abc import Iterator, Sequence

import numpy as np

from gumsym.errors import GumsymError
from gumsym.fitting.curves.adjustment import Adjustment, adjusted
from gumsym.fitting.curves.equation import FitEquation
from gumsym.fitting.curves.point_errors import PointErrors
from gumsym.inputs.directions import usual_turn
from gumsym.numerics import Array, norm
from gumsym.turns import Turn, is_balanced, mean_direction, shortest
from gumsym.units import full_turn

_MOST_ROUNDS = 20  # of moving the readings and fitting again; each lowers the sum of squares
_ABSORBED = 1e-6  # of a shift of all the readings: if the parameters leave less of it, the curve has a free offset
_SMOOTH_STEP = 0.25  # of a turn, between neighbours
_CLEARLY_BETTER = 1.001  # the ratio of two residual standard deviations that rounding cannot give


def turn_if_wrapped(columns: Sequence[Array], unit: str | None) -> Turn | None:
    """The range of angles that run smoothly on the circle, but jump as numbers."""
    period = full_turn(unit)
    if not period or np.ptp(columns[0]) > period:
        return None
    for predictor in columns[1:]:
        steps = np.diff(columns[0][np.argsort(predictor, kind="stable")])
        jumps = np.abs(steps).max(initial=0) > period / 2
        if jumps and np.abs(shortest(steps, period)).max() < _SMOOTH_STEP * period:
            return usual_turn(columns[0], period)
    return None


def on_the_circle(
    equation: FitEquation, columns: Sequence[Array], errors: PointErrors | None, start: Array, period: float
) -> tuple[Adjustment, Array]:
    """The best fit from each way of unwrapping the readings, and the readings as it has them."""

    def fitted(readings: Array, first: Array) -> Adjustment:
        return adjusted(equation, [readings, *columns[1:]], errors, first)

    def settled(readings: Array) -> tuple[Adjustment, Array]:
        found = fitted(readings, start)
        moved = readings + _common_turns(found, period) * period
        for _ in range(_MOST_ROUNDS):
            if (moved != readings).any():
                readings, found = moved, fitted(moved, start if equation.is_linear else found.minimum.values)
            moved = _nearest(columns[0], equation.right(columns, found.minimum.values), period)
            if np.abs(moved - readings).max() < period / 2:
                break
        return found, readings

    results, failures = [], []
    for readings in _unwrappings(equation, columns, start, period):
        try:
            results.append(settled(readings))
        except GumsymError as failure:
            failures.append(failure)
    if not results:
        raise failures[0]
    sizes = [norm(equation.misfit([readings, *columns[1:]], found.minimum.values)) for found, readings in results]
    # Evenly spaced points fit a curve and its aliases equally well, so a later way must be clearly better.
    as_good = _CLEARLY_BETTER * min(sizes) + _ABSORBED * period
    return next(result for result, size in zip(results, sizes) if size <= as_good)


def _nearest(readings: Array, curve: Array, period: float) -> Array:
    return np.asarray(readings + period * np.round((curve - readings) / period))


def _unwrappings(equation: FitEquation, columns: Sequence[Array], start: Array, period: float) -> Iterator[Array]:
    """The readings unwrapped about the curve of the start, along each predictor, and about their mean direction."""
    readings = columns[0]
    if not np.isnan(start).all():
        curve = equation.right(columns, np.nan_to_num(start))
        if np.isfinite(curve).all():
            yield _about(readings, curve, period)
    for predictor in columns[1:]:
        order = np.argsort(predictor, kind="stable")
        unwrapped = np.empty_like(readings)
        unwrapped[order] = np.unwrap(readings[order], period=period)
        yield _nearest(readings, unwrapped, period)
    yield _about(readings, np.zeros(len(readings)), period)


def _about(readings: Array, curve: Array, period: float) -> Array:
    """Nearest to a curve whose offset is not known."""
    apart = readings - curve
    offset = 0.0 if is_balanced(apart, period) else mean_direction(apart, period)[0]
    return _nearest(readings, curve + offset, period)


def _common_turns(found: Adjustment, period: float) -> int:
    """The turns by which all the readings are off, which show where the curve has no free offset."""
    shift = found.misfit.whitening(np.full(len(found.minimum.misfit), period))
    left = found.minimum.decomposition.remainder(shift)
    if norm(left) < _ABSORBED * norm(shift):
        return 0
    return round(float(left @ found.minimum.misfit / (left @ left)))
