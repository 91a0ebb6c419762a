"""Arithmetic on the circle. Without a turn or a period, it is that of the line."""

import math
from typing import Any

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array

Turn = tuple[float, float]  # the range [low, high) of a periodic quantity
DIFFUSE = 0.45  # the mean resultant length below which a direction is poorly defined


def period_of(turn: Turn | None) -> float | None:
    return turn and turn[1] - turn[0]


def wrap(x: Any, turn: Turn | None) -> Any:
    """Into the range. A value already inside keeps its digits; one a rounding short of the end is the start."""
    if turn is None:
        return x
    low, high = turn
    moved = x - (high - low) * np.floor((x - low) / (high - low))
    inside = np.where((moved < low) | (moved >= high - 4 * math.ulp(high - low)), low, moved)
    return inside if np.ndim(x) else float(inside)


def shortest(x: Any, period: float | None) -> Any:
    """A difference of angles, the short way round."""
    return x - period * np.round(x / period) if period else x


def mean_direction(offsets: Array, period: float, weights: Array | None = None) -> tuple[float, Array]:
    """The mean direction of angles, and their deviations from it in radians.

    Offsets from one of the readings give full precision however small the spread.
    """
    phase = shortest(offsets, period) * (math.tau / period)
    sine, cosine = np.average(np.sin(phase), weights=weights), np.average(np.cos(phase), weights=weights)
    if math.hypot(sine, cosine) < 1e-12:
        raise InputError(
            "the angles have no mean direction: they balance out round the circle. "
            "If a direction and its opposite are the same, pass axial=True"
        )
    mean = math.atan2(sine, cosine)
    return mean * period / math.tau, shortest(phase - mean, math.tau)


def straddles(values: Array, period: float) -> bool:
    """Whether angles lie close together on the circle but far apart as numbers, like 359° and 1°."""
    gaps = np.diff(np.sort(values))
    return bool(gaps.sum() <= period and gaps.max(initial=0) > period / 2)


def arc(low: float, high: float, turn: Turn | None) -> tuple[float, float]:
    """An interval wrapped into the range, where it may have low > high; or the whole range."""
    if turn is None:
        return low, high
    return turn if high - low >= turn[1] - turn[0] else (wrap(low, turn), wrap(high, turn))
