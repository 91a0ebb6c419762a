"""Derivatives of a function that can only be called: central differences, extrapolated to a step of zero."""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

from gumsym.numerics import ROUNDOFF

Sampled = Callable[[tuple[float, ...]], float]  # NaN where it has no value

# Halvings of the step. They end at u/32, since what a function does on a finer scale does not reach u,
# and there a solver's tolerance begins to show. Higher derivatives serve only corrections and checks.
_LEVELS, _HIGHER_LEVELS = 6, 3
_MOST_RETREATS = 20  # further halvings, while the steps reach outside the function's domain
_SETTLED = 1e-10  # relative; no more digits are needed
_ROUNDINGS = 8  # that the value of an ordinary function may hold
_LEAST_SPACINGS = 2**20  # of floats in a step, so that a slope keeps some six digits however small u is
_BLIND_STEP = 2**-7  # relative, where no uncertainty gives the scale
_MOST_FINER_SCALES = 5  # below that, which end some thousand spacings of floats from the argument
_SETTLED_BLINDLY = 1e-6  # relative; steps that straddle the function's structure do not agree so well by chance

TOLERATED_ERROR = 0.01  # of what the function contributes to u; a second digit of u is no better known
_TOLERATED_CHANGE = 0.5  # between the slope over ±u and at the estimate. A staircase has no slope on its treads


class Slope(NamedTuple):
    value: float
    error: float
    coarse: float  # over the first step, which is about u


def step_for(x: float, u: float) -> float:
    """A power of 2 near u, so that x ± step is exact."""
    wanted = max(u, _LEAST_SPACINGS * math.ulp(x)) if u else _BLIND_STEP * (abs(x) or 1)
    return math.ldexp(0.5, math.frexp(wanted)[1])


def derivative(function: Sampled, x: Sequence[float], orders: Sequence[int], steps: Sequence[float]) -> Slope:
    """Of the given order in each argument, by Ridders' method: Richardson's table, and its most settled entry."""
    shrink = 1.0
    coarse, noise = _difference(function, x, orders, steps, shrink)
    for _ in range(_MOST_RETREATS):
        if math.isfinite(coarse):
            break
        shrink /= 2
        coarse, noise = _difference(function, x, orders, steps, shrink)

    is_slope = sum(orders) == 1
    best, error, above = coarse, math.inf, [coarse]
    for _ in range(1, _LEVELS if is_slope else _HIGHER_LEVELS):
        shrink /= 2
        finer, noise = _difference(function, x, orders, steps, shrink)
        row = [finer]
        for column, previous in enumerate(above, 1):  # the error of a central difference is even in the step
            row.append(row[-1] + (row[-1] - previous) / (4**column - 1))
            change = max(abs(row[-1] - row[-2]), abs(row[-1] - previous))
            if change < error:
                best, error = row[-1], change
        if error <= max(_SETTLED * abs(best), noise):
            break
        above = row
    is_noise = not is_slope and abs(best) <= max(error, noise)
    return Slope(0.0 if is_noise else best, error, coarse)


def derivative_at_any_scale(
    function: Sampled, x: Sequence[float], orders: Sequence[int], steps: Sequence[float]
) -> Slope:
    """Where no uncertainty gives the scale, as for an unknown, the steps shrink until the derivative settles."""
    best = derivative(function, x, orders, steps)
    for _ in range(_MOST_FINER_SCALES):
        if best.error <= _SETTLED_BLINDLY * abs(best.value) or not (best.value or best.coarse):
            break
        steps = [step / 2**_LEVELS for step in steps]
        finer = derivative(function, x, orders, steps)
        if not finer.value:  # these steps are lost in rounding, or in a solver's tolerance
            break
        if not best.error * abs(finer.value) < finer.error * abs(best.value):
            best = finer
    return best


def _difference(
    function: Sampled, x: Sequence[float], orders: Sequence[int], steps: Sequence[float], shrink: float
) -> tuple[float, float]:
    """A central difference that reaches one step to either side, and the rounding in it."""
    stencils = [_stencil(at, order, step * shrink) for at, order, step in zip(x, orders, steps)]
    total = size = 0.0
    for corner in product(*stencils):
        term = function(tuple(at for at, _ in corner)) * math.prod(weight for _, weight in corner)
        total += term
        size += abs(term)
    return total, _ROUNDINGS * ROUNDOFF * size


def _stencil(x: float, order: int, step: float) -> list[tuple[float, float]]:
    """The places and weights of the binomial difference."""
    if not order:
        return [(x, 1.0)]
    spacing = 2 * step / order
    return [(x + step - j * spacing, (-1) ** j * math.comb(order, j) / spacing**order) for j in range(order + 1)]


def is_unsettled(function: Sampled, x: Sequence[float], spreads: Sequence[float]) -> bool:
    """Whether the slopes in the uncertain arguments cannot be trusted. All is weighed by what it adds to u."""
    steps = [*map(step_for, x, spreads)]
    effects, errors = [], []
    for position, u in enumerate(spreads):
        if not u:
            continue
        slope = derivative(function, x, [int(at == position) for at in range(len(x))], steps)
        step = steps[position]
        finest = step / 2 ** (_LEVELS - 1)
        # Half the gap between the slopes on the two sides vanishes with the step, except on a kink.
        kink = 2 * _bend(function, x, position, finest) - _bend(function, x, position, 2 * finest)
        change = abs(slope.coarse - slope.value)
        is_staircase = change > _TOLERATED_CHANGE * max(abs(slope.coarse), abs(slope.value))
        errors += [slope.error * u, kink * u, change * u * is_staircase]
        effects += [slope.value * u, _bend(function, x, position, step) * u]
    return _size(errors) > TOLERATED_ERROR * _size(effects)


def _bend(function: Sampled, x: Sequence[float], position: int, step: float) -> float:
    def moved(by: float) -> float:
        return function((*x[:position], x[position] + by, *x[position + 1 :]))

    return (moved(step) - 2 * moved(0.0) + moved(-step)) / (2 * step)


def _size(terms: list[float]) -> float:
    """Terms from outside the function's domain say nothing."""
    return math.hypot(*[term for term in terms if term == term])
