"""The third arithmetic, mpmath, which is used where floats overflow, underflow or cancel."""

import math
from functools import cache
from typing import Any

import numpy as np

from gumsym.graph.operations.operation import Arithmetic, Numeric

# A result that underflows is returned as this, so that the tape sees it and turns to mpmath.
TINY = 5e-324
# Between these sizes no product or quotient of two floats can overflow or underflow.
SMALLEST, LARGEST = 1e-150, 1e150

DIGITS = 340  # enough to cancel anything that floats can hold
LARGEST_EXPONENT = 1100  # of 2 in an argument: just past the floats. Reducing a larger one takes mpmath minutes

# The series of special functions take minutes at the full precision, or on arguments beyond this range.
_SERIES_DIGITS = 40
_SERIES_RANGE = 1e-30, 2000


@cache
def multiprecision() -> Any:
    """A private mpmath context, which the host's settings do not reach."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = DIGITS
    return context


def flag_underflow(values: Numeric, lost: float = TINY) -> Numeric:
    """Raise NumPy's flag if a value is `lost`. Sweeps look at the flag, and SciPy raises none."""
    if np.any(values == lost):
        np.multiply(TINY, 0.5)
    return values


def within_reach(*operands: Numeric) -> bool:
    return all(multiprecision().mag(x) < LARGEST_EXPONENT for x in operands)


def bounded(function: Arithmetic | str) -> Arithmetic:
    """A function, or mpmath's of this name, that gives NaN for arguments too large to reduce."""

    def in_mpmath(*operands: Numeric) -> Numeric:
        if not within_reach(*operands):
            return math.nan
        found = getattr(multiprecision(), function) if isinstance(function, str) else function
        return found(*operands)

    return in_mpmath


def deciding(function: Arithmetic) -> Arithmetic:
    """A function that decides as it does on floats: floor(10*0.3) is 3 in every arithmetic."""

    def in_mpmath(*operands: Numeric) -> Numeric:
        mp = multiprecision()
        return function(*[mp.mpf(float(x)) if SMALLEST < abs(x) < LARGEST else x for x in operands])

    return in_mpmath


def by_series(function: Arithmetic | str, on_floats: Arithmetic) -> Arithmetic:
    """A special function, which falls back on floats wherever its series would be slow."""
    exact = bounded(function)
    low, high = _SERIES_RANGE

    def in_mpmath(*operands: Numeric) -> Numeric:
        rough = on_floats(*map(float, operands))
        if math.isnan(rough) or not all(low < abs(x) < high for x in operands if x):
            return rough
        with multiprecision().workdps(_SERIES_DIGITS):
            return exact(*operands)

    return bounded(in_mpmath)
