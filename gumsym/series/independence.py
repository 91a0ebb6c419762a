"""Drift and autocorrelation, which make s/√n too small (GUM 4.2.7)."""

import math

import numpy as np
from scipy import special

from gumsym.notices import Notice
from gumsym.notices.readings import CORRELATED, DRIFTING
from gumsym.numerics import Array
from gumsym.series.sample import Sample

FEWEST = 6  # readings; with fewer, only a perfect line would pass the level
_LEVEL = 0.005  # of each of the two tests, which leaves most of a sample's 5 % to the test for gross errors
_LEAST_R = 0.05  # at which u is 5 % too small; a long series shows a smaller r that does no harm

# A drift alone makes r equal to the share of the variance that it explains. Correlation is named beside a drift
# only where r is clearly more than that.
_R_OVER_DRIFT, _R_MARGIN = 1.5, 0.1


def dependence_notices(sample: Sample) -> list[Notice]:
    """A t test of the slope against the order of the readings, then von Neumann's ratio of successive differences."""
    n = len(sample)
    change, explained = _trend(sample.scores)
    drifts = special.betainc((n - 2) / 2, 0.5, 1 - explained) < _LEVEL
    r = 1 - float(np.sum(np.diff(sample.scores) ** 2)) / (2 * (n - 1))
    scatter_of_r = math.sqrt((n - 2) / (n * n - 1))
    correlated = r > max(_LEAST_R, -special.ndtri(_LEVEL) * scatter_of_r)
    notices = []
    if drifts:
        notices.append(DRIFTING.notice(change=sample.notation.size(change * sample.data.sd, 2)))
    if correlated and (not drifts or r > _R_OVER_DRIFT * explained + _R_MARGIN):
        notices.append(CORRELATED.notice(r=r, factor=math.sqrt((1 + r) / (1 - r))))
    return notices


def _trend(scores: Array) -> tuple[float, float]:
    """The change along a straight line from the first score to the last, and the share of the variance in it."""
    n = len(scores)
    order = np.arange(n) - (n - 1) / 2
    spread = float(np.sum(order**2))
    slope = float(np.sum(order * scores)) / spread
    return slope * (n - 1), min(slope**2 * spread / (n - 1), 1.0)
