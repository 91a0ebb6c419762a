"""Drift and autocorrelation, which make s/√n too small (GUM 4.2.7)."""

import math

import numpy as np
from scipy import special

from gumsym.notices import Notice
from gumsym.series.sample import Sample

FEWEST = 6
_LEVEL = 0.005  # of each of the two tests


def dependence_notices(sample: Sample) -> list[Notice]:
    """A t test of the slope against the order of the readings, then von Neumann's ratio of successive differences."""
    n, z = len(sample), sample.scores
    order = np.arange(n) - (n - 1) / 2
    slope = float(np.sum(order * z) / np.sum(order**2))
    explained = min(slope**2 * float(np.sum(order**2)) / (n - 1), 1.0)
    r = 1 - float(np.sum(np.diff(z) ** 2)) / (2 * (n - 1))
    notices = []
    if special.betainc((n - 2) / 2, 0.5, 1 - explained) < _LEVEL:
        message = (
            f"The readings drift by {slope * (n - 1) * sample.data.sd:.2g} from first to last (or were sorted), "
            "so s/√n is too small for their mean. Find the cause, or fit the drift with line_fit."
        )
        notices.append(Notice("drift", message))
    correlated = r > max(0.05, -special.ndtri(_LEVEL) * math.sqrt((n - 2) / (n * n - 1)))
    if correlated and (not notices or r > 1.5 * explained + 0.1):
        message = (
            f"Successive readings are correlated (r = {r:.2f}), so s/√n is too small by a factor of about "
            f"{math.sqrt((1 + r) / (1 - r)):.2g}. Take readings further apart, or use the means of blocks."
        )
        notices.append(Notice("autocorrelation", message))
    return notices
