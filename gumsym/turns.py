"""Arithmetic on the circle. Without a turn or a period, it is that of the line."""

import math
from typing import overload

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array

Turn = tuple[float, float]  # the range [low, high) of a periodic quantity

# The mean resultant length below which a direction is poorly defined: its t interval then covers 0.91 to 0.94.
DIFFUSE = 0.45
_BALANCED = 1e-12  # a mean resultant length that is no more than the rounding of the sines and cosines
_ROUNDINGS = 4  # spacings of floats that taking off whole turns may leave


def period_of(turn: Turn | None) -> float | None:
    return None if turn is None else turn[1] - turn[0]


@overload
def wrap(x: float, turn: Turn | None) -> float: ...
@overload
def wrap(x: Array, turn: Turn | None) -> Array: ...
def wrap(x: float | Array, turn: Turn | None) -> float | Array:
    """Into the range. A value already inside keeps its digits; one a rounding short of the end is the start."""
    if turn is None:
        return x
    low, high = turn
    period = high - low
    moved = x - period * np.floor((x - low) / period)
    at_the_cut = (moved < low) | (moved >= high - _ROUNDINGS * math.ulp(period))
    inside = np.where(at_the_cut, low, moved)
    return inside if np.ndim(x) else float(inside)


@overload
def shortest(x: float, period: float | None) -> float: ...
@overload
def shortest(x: Array, period: float | None) -> Array: ...
def shortest(x: float | Array, period: float | None) -> float | Array:
    """A difference of angles, the short way round."""
    return x - period * np.round(x / period) if period else x


def resultant_length(angles: Array, period: float) -> float:
    """The mean resultant length: 1 for equal angles, and 0 for those that cancel."""
    return abs(_resultant(angles, period, None))


def is_balanced(angles: Array, period: float) -> bool:
    """Whether angles cancel round the circle, so that they have no mean direction."""
    return resultant_length(angles, period) < _BALANCED


def mean_direction(offsets: Array, period: float, weights: Array | None = None) -> tuple[float, Array]:
    """The mean direction of angles, and their deviations from it in radians.

    Offsets from one of the readings give full precision however small the spread.
    """
    resultant = _resultant(offsets, period, weights)
    if abs(resultant) < _BALANCED:
        raise InputError(
            "the angles have no mean direction: they balance out round the circle. "
            "If a direction and its opposite are the same, pass axial=True. "
            "Rounds with the circle advanced between them go to simultaneous() as they are"
        )
    mean = math.atan2(resultant.imag, resultant.real)
    return mean * period / math.tau, shortest(_phases(offsets, period) - mean, math.tau)


def _phases(angles: Array, period: float) -> Array:
    return shortest(angles, period) * (math.tau / period)


def _resultant(angles: Array, period: float, weights: Array | None) -> complex:
    phases = _phases(angles, period)
    return complex(np.average(np.cos(phases), weights=weights), np.average(np.sin(phases), weights=weights))


def straddles(values: Array, period: float) -> bool:
    """Whether angles lie close together on the circle but far apart as numbers, like 359° and 1°."""
    gaps = np.diff(np.sort(values))
    return bool(gaps.sum() <= period and gaps.max(initial=0) > period / 2)


def arc(low: float, high: float, turn: Turn | None) -> tuple[float, float]:
    """An interval wrapped into the range, where it may have low > high; or the whole range."""
    if turn is None:
        return low, high
    if high - low >= turn[1] - turn[0]:
        return turn
    return wrap(low, turn), wrap(high, turn)
