"""Kolmogorov's and the ω² distance of readings from a fitted law, and their distributions under that law.

The tabulated distributions hold only for a law fixed in advance and readings without ties. Here both distances
are taken at the boundaries between the marks of the scale, and are compared with those of simulated samples that
are quantised and fitted in the same way. The simulation has a fixed seed, so a test always gives the same answer.
"""

import math
from functools import lru_cache

import numpy as np

from gumsym.numerics import Array
from gumsym.series.laws import FAMILIES, Moments, fit_moments, fit_sample
from gumsym.series.sample import FINE, Sample

SIMULATED = 1999  # samples, so that p-values are multiples of 0.0005
_LARGEST = 500  # readings in a simulated sample; the distributions hardly change beyond
_REACH = 9  # standard deviations over which marks are simulated; the end marks take the tails beyond
_NEGLIGIBLE = 1e-6  # readings expected at a mark, below which no simulated sample would have one there


def _distances(name: str, fit: Moments, x: Array, weights: Array, n: int, step: float) -> Array:
    """λ = √n·D and n·ω², for distinct values in rising order along the last axis."""
    upper = fit.cdf(name, x + step / 2)
    lower = fit.cdf(name, x - step / 2) if step else upper
    after = np.cumsum(weights, axis=-1)
    largest = np.maximum(after - upper, lower - (after - weights)).max(axis=-1)
    squares = np.sum(weights * ((upper + lower) / 2 - (after - weights / 2)) ** 2, axis=-1)
    return np.array([math.sqrt(n) * largest, n * squares + 1 / (12 * n)])


def _simulated(name: str, x: Array, weights: Array, n: int, step: float) -> Array:
    return np.sort(_distances(name, fit_moments(name, x, weights, n, step), x, weights, n, step))


@lru_cache(maxsize=64)
def _continuous(name: str, n: int, shape: float) -> Array:
    x = np.sort(FAMILIES[name].draw(np.random.default_rng(0), (SIMULATED, n), shape))
    return _simulated(name, x, np.full(n, 1 / n), n, 0.0)


def _quantised(name: str, fit: Moments, sample: Sample) -> Array:
    """Counts at the marks are multinomial, so these samples have the full size at no more cost."""
    n, step = len(sample), sample.step
    reach = math.ceil(_REACH / step)
    marks = sample.z[n // 2] + step * np.arange(-reach, reach + 1)
    chances = np.maximum(np.diff(fit.cdf(name, marks[1:] - step / 2), prepend=0, append=1), 0)
    used = chances > _NEGLIGIBLE / n
    counts = np.random.default_rng(0).multinomial(n, chances[used] / chances[used].sum(), SIMULATED)
    return _simulated(name, np.broadcast_to(marks[used], counts.shape), counts / n, n, step)


def compare(sample: Sample, name: str) -> tuple[Moments, Array, Array]:
    """The fit, its two distances, and their simulated values in rising order."""
    fit, n = fit_sample(sample, name), len(sample)
    values, counts = np.unique(sample.z, return_counts=True)
    observed = _distances(name, fit, values, counts / n, n, sample.step)
    if sample.step > FINE:
        return fit, observed, _quantised(name, fit, sample)
    shape = float(f"{float(fit.shape):.2g}")  # rounded, so that like samples share one simulation
    return fit, observed, _continuous(name, min(n, _LARGEST), shape)
