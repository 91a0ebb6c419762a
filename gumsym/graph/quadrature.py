"""Definite integrals by the double-exponential rules of Takahasi and Mori (1974), for many integrands at once.

A change of variable makes the integrand die away double-exponentially at both ends, where the trapezoidal rule
converges faster than any power of its step. So singularities at an end and infinite ranges need no special care.
"""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from gumsym.numerics import Array, Mask

Span = Literal["0 to 1", "0 to infinity", "whole line"]
# Of parameters as columns, and abscissas as a row.
Integrand = Callable[[list[Array], Array], Array]
# Of one row of parameters, abscissas, and a factor for each part: the integrand, and a row for each of its parts.
Inside = Callable[[list[Array], Array, Mask | float], tuple[Array, Array]]

_COARSEST, _FINEST = 3, 9  # the step is 2 to minus this: from 72 to 4,608 points
_REACH = 4.5  # of the new variable, where the old one is within 1e-30 of a finite end, or beyond 1e30
_OFFSET = 0.3  # of a step, so that no point falls on the middle, where sin(t)/t has no value
_MOST_CELLS = 2**16  # in one array, which then stays in the cache

# All relative to the integral of the integrand's size.
_CONVERGED = 1e-10  # between one step and its half
TOLERATED_CHANGE = 1e-7  # at the finest step. Floats allow no better at an end where the integrand is as 1/√t
_TOLERATED_TAIL = 1e-6  # of the outermost term
_DIED_AWAY = 1e-13  # of a term, past which others may have overflowed

_SMOOTH_TOP = 2.0  # times the spread of four values, within which of their mean a smooth top between them lies
_AT_THE_END = 1e-9  # of the range: nearer than this, an abscissa may round onto a singular end


class Integrals(NamedTuple):
    """One figure for each row of parameters."""

    value: Array
    size: Array  # the integral of the absolute value
    tail: Array  # the larger of the two outermost terms


@cache
def _rule(span: Span, level: int) -> tuple[Array, Array, Mask]:
    """Abscissas, weights per unit step, and which lie at a finite end."""
    count = int(_REACH * 2**level)
    t = (np.arange(-count, count) + _OFFSET) / 2**level
    inner, slope = np.pi / 2 * np.sinh(t), np.pi / 2 * np.cosh(t)
    if span == "0 to 1":
        x = 1 / (1 + np.exp(-2 * inner))
        return x, slope / (2 * np.cosh(inner) ** 2), np.minimum(x, 1 - x) < _AT_THE_END
    if span == "0 to infinity":
        return np.exp(inner), slope * np.exp(inner), np.exp(inner) < _AT_THE_END
    return np.sinh(inner), slope * np.cosh(inner), np.zeros(len(t), bool)


def _at_level(integrand: Integrand, span: Span, parameters: Array, level: int) -> Integrals:
    x, weights, at_end = _rule(span, level)
    rows = max(1, _MOST_CELLS // len(x))
    sums = []
    for start in range(0, len(parameters), rows):
        chunk = parameters[start : start + rows]
        values = integrand([column[:, None] for column in chunk.T], x)
        sums.append(_summed(np.broadcast_to(values, (len(chunk), len(x))) * weights, at_end, 2.0**-level))
    return Integrals(*map(np.concatenate, zip(*sums)))


def _summed(terms: Array, at_end: Mask, step: float) -> Integrals:
    """Terms with no value are passed over only at a finite end, or where the integrand has died away."""
    finite = np.isfinite(terms)
    terms = np.where(finite, terms, 0.0)
    size = np.abs(terms).sum(axis=1) * step
    rows, places = np.arange(len(terms)), np.arange(terms.shape[1])
    first, last = finite.argmax(axis=1), places[-1] - finite[:, ::-1].argmax(axis=1)
    low, high = np.abs(terms[rows, first]), np.abs(terms[rows, last])
    accounted = finite | at_end
    accounted |= (places < first[:, None]) & (low <= _DIED_AWAY * size)[:, None]
    accounted |= (places > last[:, None]) & (high <= _DIED_AWAY * size)[:, None]
    value = np.where(accounted.all(axis=1), terms.sum(axis=1) * step, np.nan)
    return Integrals(value, size, np.maximum(low, high))


def integrate(integrand: Integrand, span: Span, parameters: Array) -> Array:
    """The integral for each row of parameters.

    Coarse steps can agree by all missing a narrow peak. So the first row is taken at the finest step, and the others
    start from the coarsest step that gets that row right.
    """
    finest = _at_level(integrand, span, parameters[:1], _FINEST)
    if len(parameters) == 1:
        return finest.value
    level = _COARSEST
    while level < _FINEST and _differ(_at_level(integrand, span, parameters[:1], level), finest, TOLERATED_CHANGE)[0]:
        level += 1
    values = _at_level(integrand, span, parameters, level).value
    rows = np.arange(len(parameters))
    while level < _FINEST and len(rows):
        level += 1
        finer = _at_level(integrand, span, parameters[rows], level)
        going = _differ(finer._replace(value=values[rows]), finer, _CONVERGED)
        values[rows] = finer.value
        rows = rows[going]
    return values


def is_unconverged(integrand: Integrand, span: Span, parameters: Array) -> Mask:
    """Two halvings are compared, since at a jump of the integrand one may agree by chance."""
    underflows: list[str] = []
    with np.errstate(under="call", call=lambda kind, _: underflows.append(kind)):
        coarser, coarse, finest = [_at_level(integrand, span, parameters, _FINEST - back) for back in (2, 1, 0)]
    unsteady = _differ(coarse, finest, TOLERATED_CHANGE) | _differ(coarser, finest, TOLERATED_CHANGE**0.5)
    goes_on = finest.tail > _TOLERATED_TAIL * finest.size
    # An integrand that underflows at every point may have a peak between them.
    is_missed = (finest.size == 0) & bool(underflows)
    return np.asarray(unsteady | goes_on | is_missed)


def misses_a_peak(inside: Inside, span: Span, parameters: Array) -> Mask:
    """A peak may lie between two points even of the finest step, on a background that converges.

    At its top a part of the integrand passes through zero, as t - a does. So wherever parts change their sign, the
    integrand is taken with those parts at zero, and set beside its values at the four points around.
    """
    x, weights, _ = _rule(span, _FINEST)
    missed = np.zeros(len(parameters), bool)
    for row, numbers in enumerate(parameters):
        values, parts = inside(list(numbers), x, 1.0)
        changes = (parts[:, 1:-2] > 0) != (parts[:, 2:-1] > 0)
        (cells,) = np.nonzero(changes.any(axis=0))
        if not len(cells):
            continue
        changing = changes[:, cells]
        before, after = (parts[changing.argmax(axis=0), cells + side] for side in (1, 2))
        zeros = x[cells + 1] + (x[cells + 2] - x[cells + 1]) * before / (before - after)
        tops, _ = inside(list(numbers), zeros, ~changing)
        around = values[cells + np.arange(4)[:, None]]
        beyond = np.abs(tops - around.mean(axis=0)) - _SMOOTH_TOP * np.ptp(around, axis=0)
        matters = beyond * weights[cells + 1] > TOLERATED_CHANGE * np.nansum(np.abs(values * weights))
        missed[row] = (matters & np.isfinite(tops)).any()
    return missed


def _differ(coarse: Integrals, fine: Integrals, tolerance: float) -> Mask:
    both_undefined = np.isnan(coarse.value) & np.isnan(fine.value)
    return np.asarray(~(np.abs(coarse.value - fine.value) <= tolerance * fine.size) & ~both_undefined)
