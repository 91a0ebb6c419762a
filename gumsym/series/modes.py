"""Whether readings have a valley between two peaks."""

import math

import numpy as np

from gumsym.numerics import Array
from gumsym.series.sample import Sample

# Depths in standard deviations of the counts. A search over many windows finds 2.5 by chance now and then, so that
# counts only where no law fits. Against a law that its tests accept, it takes 4.5.
LIKELY_VALLEY, CERTAIN_VALLEY = 2.5, 4.5

_BULK = (0.005, 0.995)  # the quantiles between which the windows are sized, so that one far reading does not widen them
_WINDOWS_IN_BULK = (3, 5, 8, 14)  # from two broad peaks to two narrow ones
_MOST_WINDOWS = 2000  # of one width; they overlap, so more show nothing new
_SHALLOWEST = 0.7  # of the lower peak: in a large sample a mere ripple would be significant


def valley_depth(sample: Sample) -> float:
    """The depth of the deepest valley between two peaks, in standard deviations of the counts in sliding windows."""
    z, step = sample.z, sample.step
    if not step and np.isin(z, z[[0, -1]]).all():  # two values that are no neighbours, and nothing between
        return math.sqrt(min(np.sum(z == z[0]), np.sum(z == z[-1])))
    starts = np.unique(z[:: max(len(z) // _MOST_WINDOWS, 1)])
    widths = np.ptp(np.quantile(z, _BULK)) / np.array(_WINDOWS_IN_BULK)
    if step:  # each window holds whole marks
        starts = np.sort(np.concatenate([starts, starts + step]) - step / 2)
        widths = step * np.ceil(widths / step)
    return max(_depth(z, starts, width) for width in widths.tolist())


def _depth(z: Array, starts: Array, width: float) -> float:
    """A window's count against the lower of the highest counts on its two sides, as two Poisson counts."""
    held = np.searchsorted(z, starts + width) - np.searchsorted(z, starts, "right")
    peaks = np.minimum(np.maximum.accumulate(held), np.maximum.accumulate(held[::-1])[::-1])
    clear = held < _SHALLOWEST * peaks
    return float(((peaks - held)[clear] / np.sqrt(peaks + held)[clear]).max(initial=0))
