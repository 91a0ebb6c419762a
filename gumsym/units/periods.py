"""Whether a period suits the unit of its angle."""

import math

from gumsym.units.parsing import full_turn

# A turn and half a turn in degrees, gon and radians: the periods that people type.
_USUAL_PERIODS = (360.0, 180.0, 400.0, 200.0, math.tau, math.pi)
_TYPED_TO = 1e-3  # 6.283 and 3.14 stand for 2π and π
_OFF_A_WHOLE_NUMBER = 0.01  # allows a period typed to a few digits, such as 51.43° for a seventh of a turn


def period_fits(period: float, unit: str | None) -> bool:
    """Whether the period is a whole part or multiple of a turn. Any period fits a unit that is no angle.

    360″ is a whole part of a turn too, but only by accident: it is a turn in another unit, and so does not fit.
    """
    turn = full_turn(unit) if unit else None
    if turn is None:
        return True
    if any(math.isclose(period, usual, rel_tol=_TYPED_TO) for usual in _USUAL_PERIODS):
        return any(math.isclose(period, own, rel_tol=_TYPED_TO) for own in (turn, turn / 2))
    times = max(period / turn, turn / period)
    return abs(times - round(times, 0)) < _OFF_A_WHOLE_NUMBER
