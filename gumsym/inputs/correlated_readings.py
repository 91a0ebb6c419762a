"""The uncertainty of the mean of readings that are correlated in time (GUM 4.2.7).

The variance of a mean is the spectrum of the readings at zero frequency, over n. Their slowest cosine components,

    Λⱼ = √(2/n)·Σᵢ xᵢ·cos(πj(i - ½)/n),

are nearly independent, normal, and independent of the mean. Each has the spectrum at its frequency for its variance.
So while the spectrum is still flat at j = ν, u² = Σ Λⱼ²/(νn) over j = 1 … ν gives a t interval with ν dof,
whatever the process. More components give more dof, but a u that is too small once the spectrum has begun to fall.
"""

import math
from typing import NamedTuple

import numpy as np

from gumsym.notices import Notice
from gumsym.notices.readings import FEW_INDEPENDENT
from gumsym.numerics import Array, norm

# The spectrum falls over about n_eff components, so it is flat over the first quarter of them.
_READINGS_PER_COMPONENT = 4
# Yet n_eff misses a weak, slow process beneath white noise, so the components are also held to 0.4·n^(2/3).
_MOST_COMPONENTS_FACTOR = 0.4
FEWEST_EFFECTIVE = 10  # independent readings, below which n_eff itself is too uncertain to choose ν


class MeanScatter(NamedTuple):
    """The standard uncertainty of a mean, its dof, and the number of independent readings that it is worth."""

    u: float
    dof: float
    effective: float
    notices: tuple[Notice, ...] = ()


def correlation_by_lag(deviations: Array) -> Array:
    """rₖ = Σ dᵢ·dᵢ₊ₖ / Σ dᵢ² for every lag from 0, through the Fourier transform."""
    from scipy import fft

    n = len(deviations)
    length = fft.next_fast_len(2 * n, real=True)  # padded, or the end of the series would meet its start
    spectrum = fft.rfft(deviations / norm(deviations), length)
    products: Array = fft.irfft(np.abs(spectrum) ** 2, length)[:n]
    return np.asarray(products / products[0])


def effective_size(r: Array) -> float:
    """n/(1 + 2Σ rₖ), summed while r is positive, since further on it is noise.

    The terms in the last lag c undo the bias that r has because the mean was taken from the same readings.
    """
    n = len(r)
    c = int(np.argmax(r <= 0)) - 1  # the r of deviations from a mean add up to a negative sum, so one is negative
    return float((n - 2 * c - 1 + c * (c + 1) / n) / (1 + 2 * r[1 : c + 1].sum()) + 1)


def _correlated_scatter(deviations: Array) -> MeanScatter:
    """From the deviations of readings from their mean, in the order in which they were taken at even intervals."""
    from scipy import fft

    n = len(deviations)
    if not deviations.any():
        return MeanScatter(0.0, n - 1, n)
    effective = effective_size(correlation_by_lag(deviations))
    most = _MOST_COMPONENTS_FACTOR * n ** (2 / 3)
    dof = max(math.floor(min(effective / _READINGS_PER_COMPONENT, most)), 1)
    components = fft.dct(deviations, norm="ortho")[1 : dof + 1]
    u = norm(components) / math.sqrt(dof * n)
    if u < math.sqrt(np.finfo(float).eps) * norm(deviations) / n:
        # Readings that flicker in a pattern have no slow components at all, which does not make their mean exact.
        u = norm(deviations) / math.sqrt(n * (n - 1))
    if effective >= FEWEST_EFFECTIVE:
        return MeanScatter(u, dof, effective)
    notice = FEW_INDEPENDENT.notice(n=n, effective=math.floor(effective), fewest=FEWEST_EFFECTIVE)
    return MeanScatter(u, dof, effective, (notice,))


def mean_scatter(deviations: Array, *, autocorrelated: bool) -> MeanScatter:
    """s/√n with n - 1 dof (GUM 4.2.3), or what takes its place for correlated readings."""
    if autocorrelated:
        return _correlated_scatter(deviations)
    n = len(deviations)
    return MeanScatter(norm(deviations) / math.sqrt(n - 1) / math.sqrt(n), n - 1, n)
