"""Numbers that were held in single or half precision, and lost digits before they came to us."""

from typing import Any

import numpy as np

from gumsym.notices import Notice
from gumsym.notices.inputs import NARROW_FLOATS

# Rounding moves a single value by up to half a step, which matters once it passes a tenth of u.
STEPS_IN_U = 5


def narrow_type(numbers: object) -> np.dtype[Any] | None:
    """The type of a number or an array, if it is a float with fewer digits than Python's."""
    kind = getattr(numbers, "dtype", None)
    narrow = isinstance(kind, np.dtype) and kind.kind == "f" and kind.itemsize < np.dtype(float).itemsize
    return kind if narrow else None


def narrow_value_notices(kind: np.dtype[Any] | None, value: float, u: float) -> list[Notice]:
    """For one value with its standard uncertainty."""
    return _notices(kind, value, u / STEPS_IN_U)


def narrow_reading_notices(kind: np.dtype[Any] | None, value: float, sd: float) -> list[Notice]:
    """For readings. Scatter of a step or more spreads their rounding errors evenly, so these cancel in the mean."""
    return _notices(kind, value, sd)


def _notices(kind: np.dtype[Any] | None, value: float, widest_step: float) -> list[Notice]:
    if kind is None:
        return []
    step = abs(float(np.spacing(kind.type(value))))
    if not 0 < widest_step < step:
        return []
    return [NARROW_FLOATS.notice(kind=kind.name, step=step, value=value)]
