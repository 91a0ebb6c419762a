"""The scale that angles are on: its unit and its range."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gumsym.arguments import elements_if_column, real
from gumsym.errors import InputError, brief, flag
from gumsym.inputs.directions import natural_turn, period_unit, read_turn
from gumsym.inputs.readings import read_data
from gumsym.numerics import Array
from gumsym.turns import Turn
from gumsym.units import convert, split_unit, unit_text


class DefaultUnit(str):
    """A unit that gives way to the data's own, or to a period that is not in degrees."""


DEGREES = DefaultUnit("deg")
_UNIT_BY_PERIOD = {360.0: "deg", 180.0: "deg", math.tau: "rad", math.pi: "rad"}


class AngleScale(NamedTuple):
    unit: str | None
    turn: Turn

    @property
    def period(self) -> float:
        return self.turn[1] - self.turn[0]

    @property
    def radian(self) -> float:
        """What one radian of phase is on this scale."""
        return self.period / math.tau

    def number(self, angle: object, *, difference: bool = False) -> object:
        """An angle that may be text or have a unit of its own, on this scale. The caller checks that it is a number."""
        if isinstance(angle, str):
            return read_data([angle], self.unit, field="the angle", angles=True, measured=False).mean
        magnitude, own = split_unit(angle)
        return convert(magnitude, own, self.unit, difference=difference)

    def numbers(self, angles: object) -> Array:
        angles = elements_if_column(angles)
        if isinstance(angles, list | tuple):
            return np.array([self.numbers(angle) for angle in angles])
        found = np.asarray(self.number(angles))
        if found.dtype.kind == "O":  # fractions, or the numbers of SymPy or mpmath
            with suppress(InputError):
                return np.reshape([real("an angle", angle) for angle in found.flat], found.shape)
        if found.dtype.kind not in "iuf":
            raise InputError(f"expected an angle or an array of angles, got {brief(angles)}")
        return found.astype(float)


def read_scale(unit: object, own: str | None, period: object, *, axial: bool, signed: bool) -> AngleScale:
    """From the options that all circular functions share. `own` is the unit that came with the data."""
    if isinstance(unit, DefaultUnit):
        chosen = own or period_unit(period) or _implied_unit(period)
    else:
        chosen = unit_text(unit) or own
    natural = natural_turn(chosen)
    if period is not None:
        low, high = read_turn(period, chosen)
    elif natural:
        low, high = 0.0, natural
    else:
        raise InputError(
            f"the unit {brief(chosen)} does not say how long a turn is; use deg, rad, gon or h, or give period"
        )
    if flag("axial", axial):
        length = high - low
        if 2 * length == natural or (chosen is None and length in (180, math.pi)):
            raise InputError(
                f"axial=True halves the period, and {length:g} is half a turn already; give one or the other"
            )
        low, high = low / 2, high / 2
    if not flag("signed", signed):
        return AngleScale(chosen, (low, high))
    if low not in (0, -high):
        raise InputError(f"signed=True puts 0 in the middle of the range, and the period is {brief(period)}")
    return AngleScale(chosen, (-(high - low) / 2, (high - low) / 2))


def _implied_unit(period: object) -> str | None:
    if period is None:
        return "deg"
    low, high = read_turn(period, None)
    return _UNIT_BY_PERIOD.get(high - low)
