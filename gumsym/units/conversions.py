"""How a number goes from one unit to another."""

import math
from dataclasses import dataclass
from typing import Any, Literal, Protocol, TypeVar

import numpy as np

from gumsym.errors import UnitError
from gumsym.units.algebra import RATE, Unit, tidy
from gumsym.units.levels import per_decade
from gumsym.units.parsing import parse

T = TypeVar("T")
_DIVISORS = {float(f"1e-{power}"): 10.0**power for power in range(1, 23)}  # 10²² is the last that is exact


class Steps(Protocol[T]):
    """The arithmetic of a conversion, which is done on numbers and on the nodes of a model alike."""

    def plus(self, x: T, number: float) -> T: ...
    def times(self, x: T, number: float) -> T: ...
    def over(self, x: T, number: float) -> T: ...
    def ten_to(self, x: T) -> T: ...
    def log10(self, x: T) -> T: ...


class _OnNumbers:
    """For a float or an array."""

    def plus(self, x: Any, number: float) -> Any:
        return x + number

    def times(self, x: Any, number: float) -> Any:
        return number * x

    def over(self, x: Any, number: float) -> Any:
        return x / number

    def ten_to(self, x: Any) -> Any:
        with np.errstate(all="ignore"):
            return np.power(10.0, x)

    def log10(self, x: Any) -> Any:
        with np.errstate(all="ignore"):
            return np.log10(x)


@dataclass(frozen=True)
class Conversion:
    """`factor·x + offset`, which for a level is taken to or from decibels."""

    factor: float = 1.0
    offset: float = 0.0
    decibels: Literal["", "from", "to"] = ""
    per_decade: float = 10.0  # decibels for a factor of ten: 10 for a power, 20 for a voltage or a field

    def __call__(self, x: Any) -> Any:
        return self.applied(x, _OnNumbers())

    def applied(self, x: T, steps: Steps[T]) -> T:
        if self.decibels == "from":
            decades = steps.over(steps.plus(x, self.offset), self.per_decade)
            return steps.times(steps.ten_to(decades), self.factor)
        # 700/1000 is the float 0.7, and 700·0.001 is not.
        divisor = _DIVISORS.get(self.factor)
        scaled = steps.over(x, divisor) if divisor else steps.times(x, self.factor)
        if self.decibels == "to":
            scaled = steps.times(steps.log10(scaled), self.per_decade)
        return steps.plus(scaled, self.offset)

    def slope(self, x: float) -> float:
        if self.decibels == "from":
            return float(self(x)) * math.log(10) / self.per_decade
        if self.decibels == "to":
            return self.per_decade / math.log(10) / x if x else math.inf
        return self.factor


def conversion(source: Unit, target: Unit, *, difference: bool = False) -> Conversion:
    """How a value, or a difference of two values, converts."""
    if source == target:
        return Conversion()
    if difference or source.is_difference or target.is_difference:
        source, target = source.step, target.step
    if source.reference and source.reference.dimension == target.dimension:
        return Conversion(ratio(source.reference, target), 0.0, "from", per_decade(source.reference))
    if target.reference and target.reference.dimension == source.dimension:
        return Conversion(ratio(source, target.reference), 0.0, "to", per_decade(target.reference))
    problem = _obstacle(source, target, difference)
    if problem:
        raise UnitError(problem)
    factor = ratio(source, target)
    if counts_turns(source, target):
        factor = tidy(factor / math.tau ** float(source.turns - target.turns))
    return Conversion(factor, tidy(((source.zero or 0) - (target.zero or 0)) / target.scale))


def convert(value: Any, source: str | None, target: str | None, *, difference: bool = False) -> Any:
    """Numbers in the target unit. Where either unit is absent they are taken as they are."""
    if source is None or target is None or source == target:
        return value
    return conversion(parse(source), parse(target), difference=difference)(value)


def ratio(source: Unit, target: Unit) -> float:
    """Of their sizes, with a turn as 2π."""
    factor = source.scale / target.scale
    if not 0 < factor < math.inf:
        raise UnitError(f"the factor from {source} to {target} is beyond the range of floats")
    return tidy(factor)


def loses_turns(source: Unit, target: Unit) -> bool:
    """Whether turns meet something that has no angle, so that a turn might be 1 or 2π."""
    return source.turns != target.turns and source.angles != target.angles


def counts_turns(source: Unit, target: Unit) -> bool:
    """Whether such a turn is 1: from rpm to 1/min or Hz, and wherever a plain count is to be stated in turns."""
    return loses_turns(source, target) and (source.is_of_time or not source.angles)


def _obstacle(source: Unit, target: Unit, difference: bool) -> str | None:
    """Why one unit does not convert to the other."""
    refusal = f"{_named(source)} does not convert to {_named(target)}"
    if source.dimension != target.dimension or source.is_level != target.is_level:
        if (source.is_logarithmic or target.is_logarithmic) and () in (source.dimension, target.dimension):
            return (
                f"{refusal}; write the logarithm out in the model, as 10*log10(...) or 20*log10(...), with dB in units="
            )
        return refusal
    if source.reference and target.reference and source.reference.dimension != target.reference.dimension:
        return f"{refusal}, since one is a level above {source.reference} and the other above {target.reference}"
    if _is_solid_against_plane(source, target) or _is_solid_against_plane(target, source):
        return f"{refusal}, since a solid angle is no plane angle"
    if not difference and source.qualifier and target.qualifier and source.qualifier != target.qualifier:
        return f"{refusal}, since one is {source.qualifier} and the other {target.qualifier}; relate them in the model"
    if _is_radians_against_hertz(source, target) or _is_radians_against_hertz(target, source):
        return f"{source} to {target} may or may not hide a factor 2π; write it out, as 2*pi*f or w/(2*pi)"
    return None


def _named(unit: Unit) -> str:
    return str(unit) if unit.powers else "a plain number"


def _is_solid_against_plane(solid: Unit, plane: Unit) -> bool:
    return bool(solid.solid_angles != plane.solid_angles and (plane.angles - solid.angles) % 2)


def _is_radians_against_hertz(speed: Unit, frequency: Unit) -> bool:
    is_angular_speed = speed.dimension == RATE and speed.angles == 1 and not speed.turns
    return is_angular_speed and frequency.has_hertz and not frequency.angles
