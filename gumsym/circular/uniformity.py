"""Kuiper's and Watson's tests against the uniform law (Fisher, Statistical Analysis of Circular Data, 4.3)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gumsym.inputs.scale_marks import find_marks
from gumsym.numerics import Array

_SAMPLES = 1999
_MOST_MARKS = 4000


class Test(NamedTuple):
    statistic: float
    modified: float  # by Stephens, so that its distribution does not depend on n
    p: float


def kuiper_and_watson(phases: Array) -> tuple[Test, Test]:
    """Grouping alone makes both statistics large, so grouped readings are compared with samples grouped alike."""
    n = len(phases)
    gaps = np.sort(phases) / math.tau - np.arange(n) / n
    v, u2 = float(np.ptp(gaps)) + 1 / n, n * float(np.var(gaps)) + 1 / (12 * n)
    v_modified = v * (math.sqrt(n) + 0.155 + 0.24 / math.sqrt(n))
    u2_modified = (u2 - 0.1 / n + 0.1 / n**2) * (1 + 0.8 / n)
    if sectors := _sectors(phases):
        simulated = _grouped(np.random.default_rng(0).multinomial(n, np.full(sectors, 1 / sectors), _SAMPLES), n)
        p = [(1 + np.sum(others >= own * (1 - 1e-9))) / (1 + _SAMPLES) for own, others in zip((v, u2), simulated)]
    else:
        squares = (np.arange(1, 50) * v_modified) ** 2
        p = [
            np.clip(2 * np.sum((4 * squares - 1) * np.exp(-2 * squares)), 0, 1),
            special.kolmogorov(math.pi * math.sqrt(max(u2_modified, 0))),
        ]
    return Test(v, v_modified, float(p[0])), Test(u2, u2_modified, float(p[1]))


def _sectors(phases: Array) -> int:
    """How many marks go round the circle; 0 if there are none, or too many to matter."""
    marks = find_marks(np.round(phases, 9))
    count = round(math.tau / marks.step) if marks else 0
    return count if 2 < count <= min(50 * math.sqrt(len(phases)), _MOST_MARKS) else 0


def _grouped(counts: NDArray[np.int64], n: int) -> tuple[Array, Array]:
    """V and U² of each row of counts in equal sectors."""
    shares = counts / n
    after = np.arange(counts.shape[1]) / counts.shape[1] - np.cumsum(shares, axis=1)
    middle = after + shares / 2
    spread = (middle - np.sum(shares * middle, axis=1, keepdims=True)) ** 2 + shares**2 / 12
    return (after + shares).max(axis=1) - after.min(axis=1), n * np.sum(shares * spread, axis=1)
