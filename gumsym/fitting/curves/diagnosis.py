"""What is wrong with a fit. benchmarks/fit_rates.py measures how often these notices come when nothing is."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from gumsym.fitting.curves.adjustment import Adjustment
from gumsym.fitting.curves.point_errors import WeightDof
from gumsym.fitting.curves.residuals import (
    PATTERN_LEVEL,
    SCATTER_LEVEL,
    Departure,
    runs_p_value,
    smooth_departure,
    worst_point,
)
from gumsym.notices import Notice
from gumsym.notices.fits import (
    CHI_SQUARED_TOO_LARGE,
    LEVER_POINT,
    NOISY_WEIGHTS,
    OUTLYING_POINT,
    PATTERN_IN_RESIDUALS,
    POINTS_ON_THE_CURVE,
    RUNS_IN_RESIDUALS,
)
from gumsym.numerics import Array, norm
from gumsym.phrases import Numeral, phrase, separated

_ADDED_TERMS = 2  # an even and an odd one, since a curve through the middle leaves one or the other
_OUTLIER_LEVEL = 0.002

# A point that has this part in the curve is checked by no other. It must also have twice the mean part, since in a
# fit with few points to spare all have much.
_MOST_LEVERAGE = 0.95
_MOST_BESIDE_THE_MEAN = 2.0

# With fewer dof in each weight, a 95 % interval covers less than about 92 %.
_FEWEST_WEIGHT_DOF = 12


def scatter_p_value(found: Adjustment, weights: WeightDof) -> float:
    """Of χ². Where the weights are themselves estimates, it is Welch's F (Johansen, Biometrika 67, 85)."""
    chi_squared, dof = found.chi_squared, found.minimum.dof
    if chi_squared is None or not dof:
        return 1.0
    spread = float(np.sum((1 - found.minimum.decomposition.leverages) ** 2 / weights.of_points))
    if not spread:
        return float(special.chdtrc(dof, chi_squared))
    if weights.is_pooled:
        return float(special.fdtrc(dof, weights.of_points.min(), chi_squared / dof))
    statistic = chi_squared / (dof + 2 * (dof - 1) * spread / (dof + 2))
    return float(special.fdtrc(dof, dof * (dof + 2) / (3 * spread), statistic))


def diagnosed(found: Adjustment, columns: Sequence[Array], weights: WeightDof | None) -> list[Notice]:
    """`columns` are as they were observed."""
    minimum = found.minimum
    is_exact = norm(minimum.misfit) <= minimum.noise
    notices = [POINTS_ON_THE_CURVE.notice()] if is_exact and not found.is_weighted else []
    if weights and scatter_p_value(found, weights) < SCATTER_LEVEL:
        notices.append(CHI_SQUARED_TOO_LARGE.notice(chi_squared=found.chi_squared, dof=minimum.dof))
    if weights and not weights.is_pooled and minimum.dof:
        notices += _weight_notices(found, weights)
    if not is_exact:
        notices += _pattern_notices(found, columns) + _outlier_notices(found, columns)
    return notices + _lever_notices(found, columns)


def _is_significant(found: Adjustment, departure: Departure, level: float) -> bool:
    """A departure that lies within the known uncertainties does no harm, however clear it is."""
    if found.chi_squared is not None and special.chdtrc(departure.terms, departure.share * found.chi_squared) > level:
        return False
    return departure.p_value < level


def _pattern_notices(found: Adjustment, columns: Sequence[Array]) -> list[Notice]:
    minimum, predictors = found.minimum, found.misfit.equation.predictors
    level = PATTERN_LEVEL / max(2 * len(predictors), 1)  # shared among two tests for each predictor
    fills_its_u = found.chi_squared is None or found.chi_squared > minimum.dof
    for name, x in zip(predictors, columns[1:]):
        departure = smooth_departure(minimum.misfit, minimum.decomposition, found.misfit.whitening, x, _ADDED_TERMS)
        if _is_significant(found, departure, level):
            return [PATTERN_IN_RESIDUALS.notice([name], name=name, percent=100 * departure.share)]
        if fills_its_u and runs_p_value(minimum.misfit, minimum.dof, x) < level:
            return [RUNS_IN_RESIDUALS.notice([name], name=name)]
    return []


def _outlier_notices(found: Adjustment, columns: Sequence[Array]) -> list[Notice]:
    point, departure = worst_point(found.minimum.misfit, found.minimum.decomposition)
    if not _is_significant(found, departure, _OUTLIER_LEVEL):
        return []
    return [OUTLYING_POINT.notice(point=point + 1, where=_where(found, columns, point), percent=100 * departure.share)]


def _lever_notices(found: Adjustment, columns: Sequence[Array]) -> list[Notice]:
    leverages = found.minimum.decomposition.leverages
    point = int(leverages.argmax())
    if leverages[point] < max(_MOST_LEVERAGE, _MOST_BESIDE_THE_MEAN * leverages.mean()):
        return []
    percent = math.floor(100 * leverages[point])
    return [LEVER_POINT.notice(point=point + 1, where=_where(found, columns, point), percent=percent)]


def _weight_notices(found: Adjustment, weights: WeightDof) -> list[Notice]:
    """A point that happened to scatter little gets too much weight, which the dof of the result do not allow for."""
    leverages = found.minimum.decomposition.leverages
    inverse_dof = float(np.average(1 / weights.of_points, weights=leverages))
    return [NOISY_WEIGHTS.notice(dof=1 / inverse_dof)] if inverse_dof * _FEWEST_WEIGHT_DOF > 1 else []


def _where(found: Adjustment, columns: Sequence[Array], point: int) -> str:
    values = zip(found.misfit.equation.units, columns)
    return separated(phrase("{name} = {value}", name=name, value=Numeral(f"{x[point]:.6g}")) for name, x in values)
