"""What the unit check knows of each part of a formula."""

import math
from dataclasses import dataclass
from enum import Flag, auto
from fractions import Fraction
from typing import NamedTuple

from gumsym.modelling.dimensions.hand_factors import HandFactors
from gumsym.modelling.dimensions.weights import Weights
from gumsym.units import ONE, Reading, Unit, natural, parse


class Measure(NamedTuple):
    """What the check needs to know of an input, and what it finds out about an output."""

    unit: str | None = None
    reading: Reading = "plain"


class Trait(Flag):
    """Where a term came from, as far as its unit does not show it."""

    NONE = 0
    BARE = auto()  # a literal, or an input with no unit
    UNITLESS_INPUT = auto()  # an input with no unit, or a sum or multiple of such
    ALL_BARE = auto()  # computed from nothing but literals and inputs with no unit
    LOGARITHM = auto()
    BASE_TEN = auto()  # divided by ln 10
    OF_RADIANS = auto()  # a multiple of an angle's number of radians, as np.degrees gives
    OF_DEGREES = auto()  # a multiple of its number in another unit, as an empirical formula takes it
    KELVIN = auto()  # declared in K, so perhaps a thermodynamic temperature
    WARM = auto()  # one of those that is too large for a correction
    KELVINS_APART = auto()  # one of those less another
    WITH_KELVINS = auto()  # a sum in °C that took some kelvins for a difference
    WITH_CELSIUS = auto()  # a sum in K that took some °C for a correction
    DIFFERENCE = auto()  # of two temperatures or two levels, beyond doubt
    SUBTRACTED = auto()  # such a difference that was computed, and not declared
    OF_TIME = auto()  # made from a time or a rate
    NOT_OF_TIME = auto()  # made from some other dimension than time, as v/r is and N/t is not
    COEFFICIENT = auto()  # has a factor that is per degree, such as µV/K
    RELATIVE_COEFFICIENT = auto()  # has one in 1/K or ppm/K
    GAS_CONSTANT = auto()  # has one in J/K or J/(mol·K)
    SPECIFIC_HEAT = auto()  # has one in J/(kg·K), which may be a specific gas constant too
    FRACTION = auto()  # declared in a unit that says what it is a fraction of, or a sum of such
    GAUGE = auto()  # has a gauge pressure as a factor, perhaps with other pressures added to it
    OF_A_GAS = auto()  # has an absolute pressure as a factor, or is divided by a temperature


# What a product or a power keeps of its factors.
OF_FACTORS = (
    Trait.NOT_OF_TIME | Trait.COEFFICIENT | Trait.RELATIVE_COEFFICIENT | Trait.GAS_CONSTANT | Trait.SPECIFIC_HEAT
)
OF_FACTORS |= Trait.OF_TIME | Trait.GAUGE | Trait.OF_A_GAS


class CelsiusFactor(NamedTuple):
    """A value on an offset scale that has entered a product."""

    source: int
    number: int  # the node of its number on that scale
    absolute: int  # the node of the same value, counted from absolute zero
    unit: Unit
    power: Fraction
    likely_difference: bool  # as t - d, which is one unless d is a correction
    is_small: bool  # of the size of a correction
    literal: float | None  # its number, if that is written in the formula


class OpenProduct(NamedTuple):
    """Which reading such factors need shows only in the whole product, so until then both are carried along."""

    absolute: int  # the node of the product, with each of them counted from absolute zero
    factors: tuple[CelsiusFactor, ...]


@dataclass(frozen=True)
class Term:
    node: int  # with our conversions in place
    unit: Unit = ONE
    source: int = 0  # the node as the user wrote it
    number: float | None = None  # the value of a constant without a unit
    literal: float | None = None  # and that of one with a unit
    weights: Weights | None = None  # of a sum on an offset scale
    traits: Trait = Trait.NONE
    factors: HandFactors = HandFactors()  # noqa: RUF009 (it is immutable)
    open: OpenProduct | None = None
    over: "Term | None" = None  # the written quantity that it is a ratio to; of a logarithm, that or the % in it

    @property
    def written(self) -> float | None:
        """The value of a constant, with a unit or without."""
        return self.literal if self.number is None else self.number

    @property
    def fits_any_unit(self) -> bool:
        return self.number is not None and (self.number == 0 or math.isnan(self.number))

    @property
    def is_of_its_kind(self) -> bool:
        """Only a fraction as it was declared is known to be: a factor may be the ratio of molar masses."""
        return Trait.FRACTION in self.traits and not self.factors.numbers

    @property
    def is_in_kelvins(self) -> bool:
        """A temperature or a difference: its unit does not say which."""
        return self.unit.is_temperature and not natural(self.unit).is_difference

    @property
    def may_be_thermodynamic(self) -> bool:
        """Declared in kelvins, and not taken from other kelvins since."""
        return Trait.KELVIN in self.traits and Trait.KELVINS_APART not in self.traits

    @property
    def is_of_times_alone(self) -> bool:
        """As t/T and f·t are, and v/r is not."""
        return Trait.OF_TIME in self.traits and Trait.NOT_OF_TIME not in self.traits

    @property
    def had_dimensions(self) -> bool:
        """Even if they have cancelled, as in e/p."""
        return bool(self.traits & (Trait.OF_TIME | Trait.NOT_OF_TIME))

    def is_level_formula(self, unit: Unit) -> bool:
        """Such as 20*log10(ratio), whose number is already in decibels, or ln(ratio) in nepers."""
        if Trait.LOGARITHM not in self.traits or self.weights:
            return False
        expected = parse("dB" if Trait.BASE_TEN in self.traits else "Np")
        has_a_gain_added = unit.is_level and self.unit == expected
        return (self.unit == ONE or has_a_gain_added) and natural(unit.step) == expected


def trait_if(trait: Trait, condition: object) -> Trait:
    return trait if condition else Trait.NONE
