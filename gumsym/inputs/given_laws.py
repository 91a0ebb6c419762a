"""Type B inputs whose whole distribution is given, as a law of SciPy or as draws (JCGM 101 6.1)."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from gumsym.errors import InputError, brief
from gumsym.inputs.declaration import Declaration
from gumsym.inputs.readings import read_data
from gumsym.notices import issue
from gumsym.numerics import Array, norm, normal_grid
from gumsym.phrases import phrase
from gumsym.quantities import distributions as shapes
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.scipy_laws import FromScipy, StandardForm, quantiles_of

# The quantile function is read at normal scores out to a probability of 1e-12, beyond which 1 - p has few digits.
_REACH, _POINTS = 7.0, 281
_TAIL_START = 6.0  # the score beyond which a law with a light tail has next to none of its variance
_NEGLIGIBLE_TAIL = 1e-3  # of the variance
# Moments agree if they differ by less than this part of the standard deviation, which no stated digit of u shows,
# or by less than a few times the change from halving the grid, which is large for laws with steps or gaps.
_AGREEMENT = 1e-4
_GRID_ERRORS = 10
_DISCRETE_AGREEMENT = 0.2  # the steps of a discrete law may fall so that halving the grid shows nothing


class LawMoments(NamedTuple):
    mean: float
    sd: float

    def distance(self, other: "LawMoments") -> float:
        return abs(self.mean - other.mean) + abs(self.sd - other.sd)


def from_distribution(
    scipy_distribution: object,
    *,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """Any distribution of `scipy.stats` with its parameters given: its mean, with its standard deviation as u."""
    with Declaration(unit, label, note, dof, reliability) as declared:
        try:
            with np.errstate(all="ignore"):
                mean, sd = _checked(_stated_moments(scipy_distribution), scipy_distribution)
        except (AttributeError, TypeError):
            got = brief(scipy_distribution)
            raise InputError(f"expected one distribution such as scipy.stats.gamma(4), got {got}") from None
        if not math.isfinite(mean + sd):
            raise InputError("the distribution has no finite mean and variance; for a t law use student_t()")
        shape = FromScipy(scipy_distribution, mean, sd)
        return declared.quantity(mean, sd, shapes.NORMAL if shape.name in ("norm", "Normal") else shape)


def _stated_moments(law: Any) -> LawMoments:
    """SciPy squares the scale, which loses 1e-170, so a named law is asked at a scale of 1."""
    mean = float(law.mean())
    if hasattr(law, "dist"):
        standard = StandardForm.of(law)
        return LawMoments(mean, float(standard.family.std(*standard.shapes) * standard.scale))
    return LawMoments(mean, float(law.std() if hasattr(law, "ppf") else law.standard_deviation()))


def _checked(stated: LawMoments, law: object) -> LawMoments:
    """SciPy's moments where the quantile function bears them out, and otherwise those of the quantile function.

    SciPy integrates over x, and can miss a narrow peak; and its closed forms cancel for a narrow law. An integral
    over probabilities does neither, but it cannot see a heavy tail to its end.
    """
    scores, weights = normal_grid(_REACH, _POINTS)
    quantiles = quantiles_of(law, special.ndtr(scores))
    sound = np.isfinite(quantiles)
    if not sound.any():
        raise InputError("the distribution's parameters are impossible")
    scores, weights, quantiles = scores[sound], weights[sound], quantiles[sound]
    found = _moments(quantiles, weights)
    grid_error = found.distance(_moments(quantiles[::2], weights[::2]))
    has_steps = len(np.unique(quantiles)) < len(quantiles) / 2
    discrete = has_steps or hasattr(getattr(law, "dist", None), "pmf")
    tolerance = max((_DISCRETE_AGREEMENT if discrete else _AGREEMENT) * found.sd, _GRID_ERRORS * grid_error)
    if found.distance(stated) <= tolerance or not found.sd:
        return stated
    in_tail = np.abs(scores) > _TAIL_START
    tail_variance = np.sum(weights[in_tail] * ((quantiles[in_tail] - found.mean) / found.sd) ** 2)
    if tail_variance > _NEGLIGIBLE_TAIL:
        # What the grid leaves out can only add to the variance, and no mean is further than sd from the median.
        middle = _moments(quantiles[~in_tail], weights[~in_tail])
        is_possible = stated.sd >= middle.sd - tolerance and stated.sd >= abs(stated.mean - middle.mean)
        if is_possible or not math.isfinite(stated.sd):
            return stated
    elif not discrete:
        return found
    raise InputError("SciPy's mean and variance of this distribution contradict its quantiles; use from_samples")


def _moments(quantiles: Array, weights: Array) -> LawMoments:
    shares = weights / weights.sum()
    median = quantiles[len(quantiles) // 2]
    shift = float(shares @ (quantiles - median))
    return LawMoments(float(median + shift), norm(np.sqrt(shares) * (quantiles - median - shift)))


def from_samples(
    draws: object,
    *,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """Draws from the distribution of the quantity itself: u is their standard deviation, not that of their mean."""
    with Declaration(unit, label, note, dof, reliability) as declared:
        data = read_data(draws, declared.unit, least=2, field="draws", measured=False)
        declared.unit = data.unit
        shape = shapes.Empirical(np.sort(data.deviations) / (data.sd or 1))
        issue(data.notices)
        basis = phrase("{count} draws", count=len(data))
        return declared.quantity(data.mean, data.sd, shape, basis=basis, notices=data.notices)
