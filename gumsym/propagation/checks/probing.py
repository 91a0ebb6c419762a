"""The curvature of a model, as its gradients about u away from the estimates show it.

A gradient costs about as much as the model, so this serves models of any size. It also sees terms of any order,
which no finite number of derivatives at the estimates does.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from operator import mul

import numpy as np

from gumsym.numerics import Array, Figures
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.probes import pattern, probe_offsets
from gumsym.quantities.combination import combine
from gumsym.quantities.sources import by_block

PROBES = (0, 1)  # the points that every screen tries, as `FirstOrder.probe` numbers them
OFFSETS = 6  # pairs of further points, which fix the neglected variance to about a quarter of itself


@dataclass(slots=True)
class Correction:
    """The factor by which neglected terms change u, and how much each uncertain input has to do with them."""

    factor: float
    weights: list[float] | None = None


NO_CORRECTION = Correction(1.0)


def drift(slopes: Iterable[Figures], moved: Iterable[Figures], spreads: Iterable[Figures], u: Figures) -> Figures:
    """How much the contributions change from the `slopes` at the estimates to those at a probe, as a part of u².

    A quadratic term turns the gradient, and the variance that it adds is about the square of that turn. A cubic
    term lengthens or shortens the gradient, and changes the variance about as it changes the square of the length.
    """
    turned = grown = 0.0 * u
    for before, after, spread in zip(slopes, moved, spreads):
        change = (after - before) * spread / u
        turned = turned + change * change
        grown = grown + change * ((after + before) * spread / u)
    return turned + abs(grown)


def drifts_by(first: FirstOrder, limit: float) -> bool:
    """Whether the drift reaches a limit, or cannot be found, at either probe."""
    if not first.u:
        return True
    for index in PROBES:
        moved, _ = first.probe(index)
        if not drift(first.slopes, moved, first.spreads, first.u) < limit:
            return True
    return False


def turns_by(first: FirstOrder, limit: float) -> bool:
    """Whether the contributions move by this part of u, or cannot be found, at either probe."""
    for index in PROBES:
        moved, _ = first.probe(index)
        if not math.dist(first.contributions, list(map(mul, moved, first.spreads))) < limit * first.u:
            return True
    return False


def screened_correction(first: FirstOrder, limit: float) -> Correction:
    """The correction is estimated only where the drift reaches the limit, since that takes six times as long."""
    return _estimated_correction(first) if drifts_by(first, limit) else NO_CORRECTION


def _estimated_correction(first: FirstOrder) -> Correction:
    """From the gradients at ±δ.

    Half their difference is H·δ, whose mean square is twice the variance of the quadratic terms. Their mean is
    the slope averaged over the inputs' spread, which takes in the cubic terms.
    """
    at_estimates = np.array(first.contributions)
    odd, even = [], []
    with np.errstate(all="ignore"):
        for index in range(OFFSETS):
            ahead, behind = contributions_around(first, offsets_of(first, index))
            odd.append((ahead - behind) / 2)
            even.append((ahead + behind) / 2 - at_estimates)
        weights = np.abs(odd).max(axis=0) + np.abs(even).max(axis=0)
    undefined = ~np.isfinite(weights)
    if undefined.any():
        return Correction(math.inf, undefined.astype(float).tolist())
    quadratic = math.hypot(*(_u_of(first, row) for row in odd)) / math.sqrt(2 * OFFSETS)
    u = math.hypot(_u_of(first, at_estimates + np.mean(even, axis=0)), quadratic)
    if u == first.u:
        return Correction(1.0, weights.tolist())
    return Correction(u / first.u if first.u else math.inf, weights.tolist())


def _u_of(first: FirstOrder, contributions: Array) -> float:
    return combine(contributions.tolist(), first.parts).u


def offsets_of(first: FirstOrder, index: int) -> Array:
    """An offset of each uncertain input, made of offsets of the sources so that it keeps their correlation."""
    sources = list(dict.fromkeys(source for part in first.parts for source in part))
    offsets = probe_offsets if index in PROBES else pattern
    shifts = dict(zip(sources, offsets(len(sources), index)))
    for number, (block, members) in enumerate(by_block(sources), 1):
        mixed = block.factor @ pattern(len(block.members), index + OFFSETS * number)
        shifts.update((member, mixed[member.place]) for member in members)
    in_units_of_u = [sum(loading * shifts[source] for source, loading in part.items()) for part in first.parts]
    return np.asarray(np.multiply(in_units_of_u, first.spreads))


def contributions_around(first: FirstOrder, offsets: Array) -> tuple[Array, Array]:
    """The contributions with the estimates moved by the offsets, and moved the opposite way."""
    return _contributions_at(first, offsets), _contributions_at(first, -offsets)


def _contributions_at(first: FirstOrder, offsets: Array) -> Array:
    slopes, _ = first.linear.near(first.moved(offsets.tolist()), first.point.precise)
    return np.array([slope * spread for slope, spread in zip(slopes, first.spreads)], float)
