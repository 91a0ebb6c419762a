"""What is wrong with a fit. benchmarks/fit_rates.py measures how often these notices come when nothing is."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from gumsym.fitting.curves.adjustment import Adjustment
from gumsym.fitting.curves.residuals import (
    PATTERN_LEVEL,
    SCATTER_LEVEL,
    Departure,
    runs_p_value,
    smooth_departure,
    spread_along,
    worst_point,
)
from gumsym.notices import Notice
from gumsym.notices.fits import (
    ANGLES_OFF_THE_CIRCLE,
    CHI_SQUARED_TOO_LARGE,
    LEVER_POINT,
    OUTLYING_POINT,
    PATTERN_IN_RESIDUALS,
    POINTS_ON_THE_CURVE,
    RUNS_IN_RESIDUALS,
    UNEVEN_SCATTER,
    WIDE_ON_THE_CIRCLE,
)
from gumsym.numerics import Array
from gumsym.phrases import Numeral, phrase, separated
from gumsym.turns import Turn, period_of
from gumsym.units import full_turn

_ADDED_TERMS = 2  # an even and an odd one, since a curve through the middle leaves one or the other
_OUTLIER_LEVEL = _SPREAD_LEVEL = 0.002  # so each test raises a false alarm in one sound fit of 500

# Of a turn. Residuals that are spread evenly have 0.29, and a wrong count of turns can fit them down to about this.
_WIDEST_SCATTER = 0.125

# A point that has this part in the curve is checked by no other. It must also have twice the mean part, since in a
# fit with few points to spare all have much.
_MOST_LEVERAGE = 0.95
_MOST_BESIDE_THE_MEAN = 2.0


def scatter_p_value(found: Adjustment) -> float:
    """The probability of so large a χ² by chance; 1 for a fit that has none.

    Where the weights are themselves estimates, χ² scatters more, and the test is Welch's F (Johansen, Biometrika 67,
    85).
    """
    chi_squared, dof, weights = found.chi_squared, found.minimum.dof, found.weight_dof
    if chi_squared is None or weights is None or not dof:
        return 1.0
    spread = float(np.sum((1 - found.minimum.decomposition.leverages) ** 2 / weights.of_points))
    if not spread:
        return float(special.chdtrc(dof, chi_squared))
    if weights.is_pooled:
        return float(special.fdtrc(dof, weights.of_points.min(), chi_squared / dof))
    statistic = chi_squared / (dof + 2 * (dof - 1) * spread / (dof + 2))
    return float(special.fdtrc(dof, dof * (dof + 2) / (3 * spread), statistic))


def diagnosed(found: Adjustment, columns: Sequence[Array]) -> list[Notice]:
    """`columns` are as they were observed."""
    minimum = found.minimum
    is_exact = minimum.length <= minimum.noise
    notices = [POINTS_ON_THE_CURVE.notice()] if is_exact and not found.is_weighted else []
    if scatter_p_value(found) < SCATTER_LEVEL:
        notices.append(CHI_SQUARED_TOO_LARGE.notice(chi_squared=found.chi_squared, dof=minimum.dof))
    if not is_exact:
        notices += _pattern_notices(found) or _spread_notices(found)
        notices += _outlier_notices(found, columns)
    return notices + _lever_notices(found, columns)


def angle_notices(residuals: Array, sd: float, unit: str | None, turn: Turn | None) -> list[Notice]:
    period = period_of(turn)
    if period:
        return [WIDE_ON_THE_CIRCLE.notice(percent=100 * sd / period)] if sd > _WIDEST_SCATTER * period else []
    natural = full_turn(unit)
    return [ANGLES_OFF_THE_CIRCLE.notice(turn=natural)] if natural and np.ptp(residuals) > natural / 2 else []


def _is_significant(found: Adjustment, departure: Departure, level: float) -> bool:
    """A departure that lies within the known uncertainties does no harm, however clear it is."""
    if found.chi_squared is not None and special.chdtrc(departure.terms, departure.share * found.chi_squared) > level:
        return False
    return departure.p_value < level


def _pattern_notices(found: Adjustment) -> list[Notice]:
    """Along the adjusted predictors, since the errors of the observed ones are a part of the residuals."""
    minimum, predictors = found.minimum, found.misfit.equation.predictors
    level = PATTERN_LEVEL / max(2 * len(predictors), 1)  # shared among two tests for each predictor
    # A ripple that lies well within the known uncertainties does no harm.
    fills_its_u = found.chi_squared is None or found.chi_squared > minimum.dof
    for name, x in zip(predictors, found.misfit.columns[1:]):
        departure = smooth_departure(minimum.misfit, minimum.decomposition, found.misfit.whitening, x, _ADDED_TERMS)
        if _is_significant(found, departure, level):
            return [PATTERN_IN_RESIDUALS.notice([name], name=name, percent=100 * departure.share)]
        if fills_its_u and runs_p_value(minimum.misfit, minimum.dof, x) < level:
            return [RUNS_IN_RESIDUALS.notice([name], name=name)]
    return []


def _spread_notices(found: Adjustment) -> list[Notice]:
    """Equal weights take the scatter to be the same everywhere."""
    if found.is_weighted:
        return []
    minimum, predictors = found.minimum, found.misfit.equation.predictors
    for name, x in zip(predictors, found.misfit.columns[1:]):
        trend = spread_along(minimum.misfit, minimum.decomposition, x)
        if trend.p_value < _SPREAD_LEVEL / len(predictors):
            return [UNEVEN_SCATTER.notice([name], name=name)]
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


def _where(found: Adjustment, columns: Sequence[Array], point: int) -> str:
    values = zip(found.misfit.equation.units, columns)
    return separated(phrase("{name} = {value}", name=name, value=Numeral(f"{x[point]:.6g}")) for name, x in values)
