"""What every evaluation of angles needs: their range, and the doubts about a mean direction."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gumsym.arguments import finite, positive
from gumsym.errors import InputError, brief
from gumsym.inputs.notation import notation_of
from gumsym.inputs.readings import HOURS, Data
from gumsym.notices import Notice
from gumsym.notices.readings import ANGLES_BEYOND
from gumsym.numerics import Array
from gumsym.quantities.coverage import USUAL_P, t_factor
from gumsym.turns import DIFFUSE, Turn, straddles
from gumsym.units import convert, full_turn, is_degrees, period_fits, split_unit

_TURNS = {"degrees": 360.0, "gon": 400.0, "radians": math.tau}
_LEAST_PERIOD = 1e-150  # below it, the number of turns in an angle may leave the range of floats
_TYPED_TO = 1e-3  # 6.283 stands for 2π, and a reading of 6.2832 is not beyond it
_WIDEST_SIDE = 1.0  # radians of t·u; the interval takes sin d for d, which is 16 % off there


def natural_turn(unit: str | None) -> float | None:
    """One turn in a unit of angle, or one day in hours."""
    return 24.0 if unit in HOURS else full_turn(unit)


def _is_range(period: object) -> bool:
    return isinstance(period, list | tuple) or np.ndim(split_unit(period)[0]) == 1


def period_unit(period: object) -> str | None:
    """The unit that a period, or the end of a range, came with."""
    last = period[-1] if isinstance(period, list | tuple) and period else period
    return split_unit(last)[1]


def read_turn(period: object, unit: str | None, field: str = "period") -> Turn:
    """The range from a period, such as 360, or from its two ends, such as (-180, 180)."""
    given, own = split_unit(period)[0], period_unit(period)
    if _is_range(period):
        ends = [_end(field, end, own, unit) for end in given]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError(f"{field} must be a length or a range (low, high), got {brief(period)}")
        turn = ends[0], ends[1]
    else:
        turn = 0.0, _end(field, positive(field, given), own, unit)
    if turn[1] - turn[0] < _LEAST_PERIOD:
        raise InputError(f"{field} must be at least {_LEAST_PERIOD:g}, got {brief(period)}")
    if own is None:
        _check_period(field, turn[1] - turn[0], unit)
    return turn


def _end(field: str, end: object, common_unit: str | None, unit: str | None) -> float:
    magnitude, own = split_unit(end)
    return float(convert(finite(field, magnitude), own or common_unit, unit, difference=True))


def _check_period(field: str, length: float, unit: str | None) -> None:
    """Refuse a bare number that is a turn or half a turn, but in another unit than that of the angles."""
    if period_fits(length, unit):
        return
    for name, turn in _TURNS.items():
        if any(math.isclose(length, part, rel_tol=_TYPED_TO) for part in (turn, turn / 2)):
            raise InputError(
                f"the angles are in {'degrees' if is_degrees(unit) else unit}, and {field}, {length:g}, seems to "
                f'be in {name}; leave it out, or give it with its unit, as "{length:g} {unit}"'
            )


def turn_if_straddled(groups: Sequence[Array], unit: str | None) -> Turn | None:
    """The range of readings in a unit of angle, if those of some group lie on both sides of the end of the scale."""
    period = full_turn(unit)
    if period and any(straddles(values, period) for values in groups):
        return usual_turn(np.concatenate(groups), period)
    return None


def usual_turn(values: Array, period: float) -> Turn:
    """The range that the readings were written in."""
    return (-period / 2, period / 2) if values.min() < 0 else (0.0, period)


def is_diffuse(resultant: float, u: float, dof: float) -> bool:
    """Whether a mean direction is too poorly defined for its t interval. `u` is in radians of phase."""
    return resultant < DIFFUSE or t_factor(USUAL_P, dof) * u >= _WIDEST_SIDE


def beyond_turn_notices(
    data: Data, turn: Turn, inputs: Sequence[str] = (), positions: NDArray[np.intp] | None = None
) -> list[Notice]:
    """For angles that no circle shows, such as a logger's 999, or gon that were taken for degrees.

    A circle may be numbered in either direction, and axes are read all round it. Readings that run on past its end
    from neighbours inside, like 359, 360 and 361, were written so on purpose. `positions` are those of the
    angles in the user's data, where some were left out or repeated.
    """
    whole = max(abs(turn[0]), abs(turn[1]), turn[1] - turn[0], natural_turn(data.unit) or 0.0)
    beyond = np.abs(data.values) > whole * (1 + _TYPED_TO)
    runs_on = not beyond.all() and np.ptp(data.offsets) <= whole / 2
    if runs_on or not beyond.any():
        return []
    notation = notation_of(data)
    as_given = np.flatnonzero(beyond) if positions is None else positions[beyond]
    readings = notation.listed(as_given.tolist(), data.values[beyond].tolist())
    return [ANGLES_BEYOND.notice(inputs, turn=notation._replace(dms=False).size(whole), readings=readings)]
