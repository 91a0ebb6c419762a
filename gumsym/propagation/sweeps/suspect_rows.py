"""Which rows of a batch need a budget of their own to be right."""

import numpy as np
from numpy.typing import NDArray

from gumsym.graph.tape import LARGEST, SMALLEST
from gumsym.numerics import ROUNDOFF, Mask
from gumsym.propagation.batch import Batch
from gumsym.propagation.checks.rounding import LAST_PLACES
from gumsym.propagation.checks.smoothness import WITHOUT_DERIVATIVE
from gumsym.propagation.checks.thresholds import NEGLIGIBLE

# A kind of failure is the number of the step in the low bits, and above them a bit for each input that is exact.
_BITS_OF_STEP = 32
_BITS_OF_INPUTS = 30


def beyond_floats(batch: Batch) -> Mask:
    """The rows in which a step may have overflowed or underflowed."""
    if not batch.overflowed:
        return np.zeros(batch.count, bool)
    found = (batch.u == 0) | ~batch.sound  # a step such as exp(-800) goes from ordinary numbers straight to zero
    for size in map(np.abs, batch.steps):
        found |= (size > LARGEST) | ((size > 0) & (size < SMALLEST))
    return np.asarray(found)


def kinds_of_failure(batch: Batch) -> NDArray[np.int64]:
    """A number that rows share if they first fail in the same step, with the same inputs exact; 0 for sound rows."""
    kinds = np.zeros(batch.count, np.int64)
    failed = ~batch.sound
    if not failed.any():
        return kinds
    kinds[failed] = len(batch.steps) + 1  # unless a step fails, it is the law of propagation that does
    for number, step in reversed(list(enumerate(batch.steps, 1))):
        kinds[failed & ~np.isfinite(step)] = number
    for place, spread in enumerate(batch.spreads):
        kinds[failed & (spread == 0)] ^= 1 << (_BITS_OF_STEP + place % _BITS_OF_INPUTS)
    return kinds


def on_a_break(batch: Batch) -> Mask:
    """The rows exactly on a kink or a jump, which may have no derivative."""
    found = np.zeros(batch.count, bool)
    for hazard, margin in zip(batch.linear.hazards, batch.margins):
        if hazard.kind in WITHOUT_DERIVATIVE:
            found |= margin == 0
    return found


def cancelling(batch: Batch) -> Mask:
    """The rows where higher precision would change the figures, and not merely the last places of the value."""
    noise, _ = batch.rounding
    in_last_places = noise * batch.u <= LAST_PLACES * ROUNDOFF * np.abs(batch.value)
    return (noise > NEGLIGIBLE) & ~in_last_places
