"""Which rows of a batch need a budget of their own: to be right, or to show a doubt at its worst."""

from collections.abc import Hashable, Iterator
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gumsym.graph.tape import LARGEST, SMALLEST
from gumsym.numerics import ROUNDOFF, Array
from gumsym.propagation.first_order import pattern
from gumsym.propagation.sweeps.batch import Batch

Mask = NDArray[np.bool_]


def beyond_floats(batch: Batch) -> Mask:
    """The rows in which a step may have overflowed or underflowed."""
    found = np.zeros(batch.count, bool)
    for size in map(np.abs, batch.values if batch.overflowed else ()):
        found |= (size > LARGEST) | ((size > 0) & (size < SMALLEST))
    if batch.overflowed:  # a step such as exp(-800) goes from ordinary numbers straight to zero
        found |= (batch.u == 0) | ~batch.sound
    return found


def failures(batch: Batch) -> NDArray[np.int64]:
    """A number that rows share if they fail in the same step, with the same inputs exact; 0 for the others."""
    kinds = np.zeros(batch.count, np.int64)
    if not batch.sound.all():
        kinds[~batch.sound] = len(batch.values) + 1
        for slot, value in reversed(list(enumerate(batch.values, 1))):
            kinds[~batch.sound & ~np.isfinite(value)] = slot
        for place, sizes in enumerate(batch.sizes):
            kinds[~batch.sound & (sum(map(np.abs, sizes.values())) == 0)] ^= 1 << (32 + place % 30)
    return kinds


def on_a_break(batch: Batch) -> Mask:
    """The rows exactly on a kink or a jump, which may have no derivative."""
    found = np.zeros(batch.count, bool)
    for hazard, margin in zip(batch.linear.hazards, batch.adjoint.margins(batch.values)):
        found |= hazard.kind in ("kink", "jump") and margin == 0
    return found


def rounding(batch: Batch) -> tuple[Array, Array]:
    """How far rounding may have moved each value, in units of its u: that of the steps, and that of the inputs."""
    adjoint, largest = batch.adjoint, np.zeros((2, batch.count))
    with np.errstate(all="ignore"):
        for node, value, weight in zip(adjoint.weighted, adjoint.rounded(batch.values), adjoint.weights(batch.values)):
            row = largest[0 if adjoint.graph.operands[node] else 1]
            np.fmax(row, np.abs(value * weight), out=row)
        uncertain = sum(np.abs(size) for sizes in batch.sizes for size in sizes.values()) > 0
        of_steps, of_inputs = np.where(uncertain & (largest > 0), largest * ROUNDOFF / batch.u, 0)
    return of_steps, of_inputs


def cancelling(batch: Batch, noise: Array) -> Mask:
    """The rows where higher precision would change the figures, and not merely the last place of the value."""
    with np.errstate(all="ignore"):
        return (noise > 0.01) & ~(noise * batch.u <= 8 * ROUNDOFF * np.abs(batch.value))


def doubts(batch: Batch) -> Iterator[tuple[Hashable, Any]]:
    """For each kind of notice, a score that is highest in the row most likely to raise it."""
    linear = batch.linear
    spreads = [reduce(np.hypot, sizes.values()) if len(sizes) != 1 else abs(*sizes.values()) for sizes in batch.sizes]
    probes = []
    for index in (0, 1):
        x, offsets = list(batch.x), pattern(len(batch.x), index)
        for position, spread in zip(linear.uncertain, spreads):
            x[position] = x[position] + spread * offsets[position]
        probes.append(batch.adjoint.tape.arrays(x))
        pairs = zip(batch.adjoint.slopes(probes[-1]), batch.slopes, spreads)
        drift = sum(((moved - slope) * spread / batch.u) ** 2 for moved, slope, spread in pairs)
        yield ("nonlinear", index), np.where(batch.u > 0, np.where(np.isnan(drift), np.inf, drift), 0)
    yield "zero-uncertainty", (batch.u == 0) & (sum(spreads) > 0)
    yield "dof", 1 / batch.dof
    shares: dict[str, Any] = {}
    for source in batch.terms:
        if not source.is_normal:
            shares[source.distribution.name] = np.fmax(
                shares.get(source.distribution.name, 0.0), batch.projected[source] ** 2
            )
    yield from ((name, share / batch.variance) for name, share in shares.items())
    closeness: dict[str, Any] = {}
    for hazard, margin, *moved in zip(linear.hazards, *map(batch.adjoint.margins, (batch.values, *probes))):
        score = sum(np.abs(other - margin) for other in moved) / np.abs(margin)
        closeness[hazard.kind] = np.fmax(closeness.get(hazard.kind, 0.0), score)
    yield from closeness.items()
