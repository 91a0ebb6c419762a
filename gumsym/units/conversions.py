"""How a number goes from one unit to another, and the notices where that rests on a reading."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from gumsym.errors import UnitError
from gumsym.notices import Notice
from gumsym.units.algebra import Unit, parse, tidy

# What a number on an offset scale such as °C stands for, where its unit alone would mislead.
# The last two are results in K, whose reading matters only once they go to such a scale.
Reading = Literal[
    "plain",
    "difference",
    "assumed difference",
    "assumed temperature",
    "kelvin difference",
    "kelvin product",
    "zero",
    "small",
]
_DIVISORS = {float(f"1e-{power}"): 10.0**power for power in range(1, 23)}


@dataclass(frozen=True)
class Conversion:
    """`factor·x + offset`, which for a power level is taken to or from decibels."""

    factor: float = 1.0
    offset: float = 0.0
    decibels: Literal["", "from", "to"] = ""
    per_decade: float = 10.0  # decibels for a factor of ten: 10 for a power, 20 for a voltage or a field

    @property
    def divisor(self) -> float | None:
        """1000 for a factor of 0.001: 700/1000 is the float 0.7, and 700·0.001 is not."""
        return _DIVISORS.get(self.factor)

    def __call__(self, x: Any) -> Any:
        if not self.decibels:
            return (x / self.divisor if self.divisor else self.factor * x) + self.offset
        with np.errstate(all="ignore"):
            if self.decibels == "from":
                return self.factor * np.power(10.0, (x + self.offset) / 10)
            return 10 * np.log10(self.factor * x) + self.offset

    def slope(self, x: float) -> float:
        if not self.decibels:
            return self.factor
        return (
            float(self(x)) * math.log(10) / 10 if self.decibels == "from" else 10 / math.log(10) / x if x else math.inf
        )


def conversion(source: Unit, target: Unit, *, difference: bool = False, has_pi: bool = False) -> Conversion:
    """How a value, or a difference of two values, converts. `has_pi` tells that a formula holds its own 2π."""
    if source == target:
        return Conversion()
    if difference or source.is_difference or target.is_difference:
        source, target = source.step, target.step
    if source.is_level != target.is_level:
        milliwatt = parse("mW")
        if source.is_level and target.dimension == milliwatt.dimension:
            return Conversion(_ratio(milliwatt, target), source.zero or 0.0, "from")
        if target.is_level and source.dimension == milliwatt.dimension:
            return Conversion(_ratio(source, milliwatt), -(target.zero or 0.0), "to")
    if source.dimension != target.dimension or source.is_level != target.is_level:
        hint = ""
        if (source.is_logarithmic or target.is_logarithmic) and () in (source.dimension, target.dimension):
            hint = "; write the logarithm out in the model, as 10*log10(...) or 20*log10(...), with dB in units="
        raise UnitError(f"{_named(source)} does not convert to {_named(target)}{hint}")
    if not has_pi and (_confuses_turns(source, target) or _confuses_turns(target, source)):
        raise UnitError(
            f"{source} to {target} may or may not hide a factor 2π; declare a count of turns in Hz or "
            "1/min, and an angular speed in rad/s"
        )
    return Conversion(_ratio(source, target), tidy(((source.zero or 0) - (target.zero or 0)) / target.scale))


def restate(source: Unit, reading: Reading, target: Unit, *, has_pi: bool = False) -> tuple[Conversion, Reading, bool]:
    """The conversion under a reading, the reading afterwards, and whether an assumption set the number."""
    difference = reading.endswith("difference") or source.is_difference
    change = conversion(source, target, difference=difference, has_pi=has_pi)
    if reading.startswith("kelvin") and target.zero is None:
        return change, "plain" if target.is_difference else reading, False
    assumed = reading.startswith(("assumed", "kelvin")) and not target.is_difference
    if assumed and target == source.absolute:
        return change, reading, False
    return change, "difference" if difference and target.zero is not None else "plain", assumed


def convert(value: Any, source: str | None, target: str | None, *, difference: bool = False) -> Any:
    """Numbers in the target unit. Where either unit is absent they are taken as they are."""
    if source is None or target is None or source == target:
        return value
    return conversion(parse(source), parse(target), difference=difference)(value)


def _named(unit: Unit) -> str:
    return str(unit) if unit.powers else "a plain number"


def _confuses_turns(rate: Unit, frequency: Unit) -> bool:
    """Pint takes a turn for 2π, so it would make 60 rpm 6.28 Hz."""
    if not (rate * parse("s")).is_angle or (frequency * parse("s")).is_angle:
        return False
    return rate.counts_turns or frequency.has_hertz


def drops_turns(source: Unit, target: Unit) -> bool:
    """Whether a count of turns becomes something without an angle, by a factor 2π that may not be meant."""
    return source.counts_turns and source.angles != target.angles


def _ratio(source: Unit, target: Unit) -> float:
    if not 0 < (ratio := source.scale / target.scale) < math.inf:
        raise UnitError(f"the factor from {source} to {target} is beyond the range of floats")
    return tidy(ratio)


def reading_notice(term: str, reading: str, inputs: tuple[str, ...] = ()) -> Notice:
    """State whether a sum of temperatures was taken for a temperature or for a difference."""
    taken = "temperature difference" if reading.endswith("difference") else "temperature"
    remedy = (
        "Declare a correction in K or delta_degC; or give a difference of two temperatures an equation of its own, "
        "with the unit delta_degC."
    )
    if reading.startswith("kelvin"):
        remedy = "State the result in K, or give each difference the unit delta_degC, be it a correction or the result."
    message = f"{term} was read as a {taken}, and the other reading would give another number. {remedy}"
    return Notice("temperature-reading", message, inputs)


def turn_notice(term: str, inputs: tuple[str, ...] = ()) -> Notice:
    message = (
        f"In {term} a turn counts as 2π, which is right for torque times speed and wrong for litres a turn. "
        "To settle it, declare an angular speed in rad/s, and a count of turns in 1/min or with no unit."
    )
    return Notice("turn-reading", message, inputs)
