"""Numbers that are no readings: an instrument's codes, and a notebook's abbreviations."""

import numpy as np

from gumsym.notices import Notice
from gumsym.notices.inputs import ABBREVIATED_READINGS, CODE_AMONG_READINGS
from gumsym.numerics import Array, Mask
from gumsym.phrases import Numeral, series_of

# Loggers fill the field with nines, or write the end of the range of their integers or of Campbell's FP2 format.
_NINES = [float("9" * whole + "." + "9" * decimals) for whole in range(2, 9) for decimals in range(4)]
_ENDS_OF_RANGES = [6999.0, 7999.0, 8888.0, 888.88, 32767.0, 32768.0, 65535.0, 2147483647.0, 2147483648.0, 1e20]
CODES = np.sort([sign * code for code in _NINES + _ENDS_OF_RANGES for sign in (1, -1)])

# SCPI writes 9.9E+37 for an overload and 9.91E+37 for no number, netCDF fills with 9.96921E+36, and a float in
# single precision ends at 3.4E+38. Nothing that is measured reads so, whatever the other readings are.
OVERLOADS = np.array([9.96921e36, 9.9e37, 9.91e37, 3.4028235e38])
_SINGLE_PRECISION = 1e-7  # a code that passed through a float32 is off by up to this fraction
# These are as near as that to 99999.99 and its like, but far more often the end of a series of frequencies or loads.
_DECADES = 10.0 ** np.arange(4, 9)

# A true reading may be 999 or 99.9, among neighbours that are close to it. A code is further from the other readings
# than they span. Readings that agree closely span next to nothing, so it must also be this fraction of its size away.
LEAST_GAP = 0.1

# Readings that leave out their whole part agree in the rest: closely, or about as well as the others do.
_CLOSE, _SCATTERED = 0.02, 0.2
# Deviations such as 1.4, 0.6, 0.5 scatter so by chance, so with a smaller whole part they must agree closely.
_LEAST_WHOLE = 3


def missing_value_notices(values: Array) -> list[Notice]:
    """A notice if some of the values, as they were written, are codes and no readings."""
    # A code stands apart from the readings, so it is the least or the greatest of them.
    ends = np.array([values.min(), values.max()])
    if not (_is_overload(ends) | _could_be_code(ends)).any():
        return []
    coded = _is_overload(values)
    candidates = _could_be_code(values)
    others = values[~(coded | candidates)]
    if len(others):
        gaps = np.maximum(others.min() - values, values - others.max())
        coded |= candidates & (gaps > np.ptp(others)) & (gaps > LEAST_GAP * np.abs(values))
    if not coded.any():
        return []
    codes = series_of(Numeral(f"{code:.7g}") for code in np.unique(values[coded]))
    return [CODE_AMONG_READINGS.notice(count=int(coded.sum()), total=len(values), codes=codes)]


def abbreviation_notices(values: Array) -> list[Notice]:
    """A notice for 10.012, .013, .011, where only the first reading is written in full."""
    if len(values) < 2 or not abs(values[0]) > 1 > values[1] > 0:
        return []
    decimals, wholes = np.modf(np.abs(values))
    # A decay may start above 1 too, but it falls all the way, and by more than readings scatter.
    decays = (np.diff(values) < 0).all() and decimals[1] > 2 * decimals[-1]
    span = round(float(np.ptp(decimals)), 12)
    may_scatter = wholes[0] >= _LEAST_WHOLE and np.ptp(decimals[1:]) > span / 4
    agree = 0 < span <= (_SCATTERED if may_scatter else _CLOSE)
    if decays or not (agree and decimals[0]) or not np.isin(wholes, (0, wholes[0])).all():
        return []
    return [ABBREVIATED_READINGS.notice(first=float(values[0]), second=float(values[1]))]


def _is_overload(values: Array) -> Mask:
    return _near_any(np.abs(values), OVERLOADS)


def _could_be_code(values: Array) -> Mask:
    return _near_any(values, CODES) & ~np.isin(np.abs(values), _DECADES)


def _near_any(values: Array, codes: Array) -> Mask:
    """`codes` are in rising order, so each value is compared with its two neighbours among them."""
    above = np.searchsorted(codes, values).clip(1, len(codes) - 1)
    neighbours = np.stack([codes[above - 1], codes[above]])
    return np.asarray((np.abs(values - neighbours) <= _SINGLE_PRECISION * np.abs(neighbours)).any(axis=0))
