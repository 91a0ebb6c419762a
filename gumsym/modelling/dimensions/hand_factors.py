"""Factors that people write into a formula, to do by hand what a unit does by itself.

Each term carries the constants that multiply it. When it is converted, they are held against that conversion.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations, product
from typing import NamedTuple

from gumsym.units import ONE, Unit, parse
from gumsym.units.algebra import TIME

_MOST_CONSTANTS = 6  # in one product; every choice among them is tried
_TYPED_TO = 1e-3  # 57.3, 9550 and 3.14 are typed for 180/π, 30000/π and π
_ROUGHLY = 1e-2  # 0.115 and 0.23 are typed for the nepers in a decibel; and so near 1, a factor converts nothing
_EXACTLY = 1e-9  # a power of ten is never rounded, and 999.97 is the density of water
_LEAST_PART = 10  # a smaller number is far more often a true constant than a part of a conversion
_LEAST_MERGED = 60  # a formula's own 2 or 4 is merged into such a factor, as in 120·f/p and 4000·F/(π·d²)
_OF_PREFIXES = (1e3, 1e6, 1e9)
_OF_TIME = (60.0, 3600.0, 3.6)  # the last from m/s to km/h
_OF_FAHRENHEIT = 1.8
_NEAREST_ZERO, _FURTHEST_ZERO = 230.0, 275.0  # in kelvins below the ice point, where formulas have their zero
_WARMEST_ROOM = 300.0  # in kelvins; a reference temperature is no higher
# The units between which people convert by hand.
_CUSTOMARY = "µm mm cm m in ft g kg lb N kN lbf kgf Pa hPa kPa MPa bar psi mmHg mmH2O J kJ cal kcal"
_GRAVITY = 9.80665
_ANGLES_OF_A_RADIAN = ("deg", "arcmin", "arcsec", "gon")


class HandFactors(NamedTuple):
    numbers: tuple[float, ...] = ()
    pi: float = 0.0  # the power of π among them

    @classmethod
    def of(cls, number: float) -> "HandFactors":
        size = abs(number)
        if size == 1 or not 0 < size < math.inf:
            return cls()
        for power in (1, -1, 2, -2):
            if any(math.isclose(size, of_a_turn**power, rel_tol=_TYPED_TO) for of_a_turn in (math.pi, math.tau)):
                return cls((size,), power)
        return cls((size,))

    def times(self, other: "HandFactors") -> "HandFactors":
        return HandFactors((self.numbers + other.numbers)[-_MOST_CONSTANTS:], self.pi + other.pi)

    def raised(self, power: float) -> "HandFactors":
        try:
            numbers = tuple(number**power for number in self.numbers)
        except OverflowError:
            return HandFactors()
        return HandFactors(tuple(filter(None, numbers)), self.pi * power)

    def products(self) -> list[float]:
        """Of every choice of the constants, since 3600/1000 is 3.6 and the 4 of π·(d/1000)²/4 is geometry."""
        products = [1.0]
        for number in self.numbers:
            products += [each * number for each in products]
        return products[1:]


def of_sum(terms: Sequence[HandFactors], unit: Unit) -> HandFactors:
    """Between volts, a 100 on one side alone is a gain and no conversion. In 100·a/b - 100 it is one."""
    numbers = dict.fromkeys(number for term in terms for number in term.numbers)
    kept = [number for number in numbers if not unit.dimension or all(number in term.numbers for term in terms)]
    powers_of_pi = {term.pi for term in terms}
    return HandFactors(tuple(kept[-_MOST_CONSTANTS:]), powers_of_pi.pop() if len(powers_of_pi) == 1 else 0.0)


class Repeat(NamedTuple):
    """A factor by which gumsym goes from one unit to another."""

    factor: float
    source: Unit
    target: Unit

    @property
    def is_a_turn(self) -> bool:
        """As the 360 of 360·f·t, which must not simply go."""
        return parse("turn") in (self.source, self.target) and ONE not in (self.source, self.target)


def repeated(written: HandFactors, source: Unit, target: Unit, factor: float, *, stated: bool) -> Repeat | None:
    """The written factor that repeats this conversion or a part of it. `stated` is for a unit that was typed."""
    if not written.numbers:
        return None
    candidates = [*_whole(source, target, factor, written.pi), *_of_fractions_and_angles(source, target)]
    if stated and target.is_ratio:
        candidates.append(Repeat(1 / target.scale, ONE, target))
    # A formula's own 2 is merged into the 100, as in 200·(a - b)/(a + b) % and the mismatch 200·|Γ₁|·|Γ₂| %.
    candidates += [each._replace(factor=200.0) for each in candidates if _makes_percent(each)]
    for candidate in candidates:
        tolerance = _EXACTLY if _is_decimal(candidate.factor) else _TYPED_TO
        for each in written.products():
            if math.isclose(each, candidate.factor, rel_tol=tolerance) and not _is_one(each):
                return candidate._replace(factor=each)
    return None


def converting(written: HandFactors, unit: Unit, *, is_derived: bool) -> float | None:
    """The written factor that would take a result from this unit to another usual one, as 3.6 does from m/s.

    In a unit that an input has, a power of ten is as likely a gain or a dilution.
    """
    usual = [*_OF_PREFIXES] if is_derived and unit.dimension else []
    if any(atom.dimension == TIME or atom.is_hertz for atom, _ in unit.powers):
        usual += _OF_TIME
    if unit.is_temperature:
        usual.append(_OF_FAHRENHEIT)
    sizes = (size**power for size in usual for power in (1, -1))
    found = (size for size in sizes if any(math.isclose(size, each) for each in written.products()))
    return next(found, None) or _to_customary(written, unit) or _cancels_degrees(written, unit)


def is_a_zero(number: float) -> bool:
    """Whether so many degrees lead from 0 °C to the zero of a formula: 234.5 for copper, 243.12 for Magnus, 273.15."""
    return _NEAREST_ZERO < number < _FURTHEST_ZERO


def _cancels_degrees(written: HandFactors, unit: Unit) -> float | None:
    """The 293.15 of V·T/293.15, without whose unit the kelvins stay in the result."""
    powers = [power for atom, power in unit.powers if atom.unit.is_temperature and len(unit.powers) > 1]
    pairs = product(written.numbers, powers)
    return next((each for each, power in pairs if _NEAREST_ZERO < _power(each, -1 / power) < _WARMEST_ROOM), None)


def _to_customary(written: HandFactors, unit: Unit) -> float | None:
    """Such as 25.4 on inches, or 9.81 on a mass. With two digits, a number is as likely a true one: 0.75 of a load."""
    exact = [number for number in written.numbers if _has_three_digits(number) and _has_three_digits(1 / number)]
    for atom, power in unit.powers if exact else ():
        alike = [other for other in map(parse, _CUSTOMARY.split()) if other.dimension == atom.dimension]
        sizes = [_power(atom.scale / other.scale, power) for other in alike]
        sizes += [_power(_GRAVITY, power)] if parse("kg") in alike else []
        for number, size in product(exact, sizes):
            if not _is_decimal(size) and math.isclose(number, size, rel_tol=_TYPED_TO):
                return number
    return None


def _has_three_digits(number: float) -> bool:
    return not math.isclose(number, float(f"{number:.2g}"))


def gives_nepers(written: HandFactors) -> bool:
    """Whether the constants take decibels to the natural logarithm of a field or of a power, as 0.115 and 0.23 do."""
    sizes = (math.log(10) / 20, math.log(10) / 10)
    return any(math.isclose(each, size, rel_tol=_ROUGHLY) for each in written.products() for size in sizes)


def may_give_radians(written: HandFactors) -> bool:
    """Whether the constants hold a π, or a factor as small as 1/57.3, and not only the 2 of sin(2φ)."""
    return bool(written.pi) or min(written.products(), default=1) < 1 / _LEAST_PART


def _makes_percent(repeat: Repeat) -> bool:
    return repeat.target == parse("%") and math.isclose(repeat.factor, 100)


def _whole(source: Unit, target: Unit, factor: float, pi: float) -> Iterator[Repeat]:
    """The factor of a conversion, and the forms in which a formula may hold it."""
    if _is_one(factor):
        return
    yield Repeat(factor, source, target)
    if _size(factor) >= _LEAST_MERGED:
        if not _is_decimal(factor):  # 500 and 2000 are dilutions too
            yield from (Repeat(factor * multiple, source, target) for multiple in (2, 1 / 2))
        if pi:
            yield from (Repeat(factor * multiple, source, target) for multiple in (4, 1 / 4))
    if source.turns or target.turns:  # as the other reading of a turn would convert
        yield from (Repeat(factor * math.tau**power, source, target) for power in (1, -1) if _size(factor) > math.tau)
    for part in _parts(source / target):
        # A power of ten against the direction of the conversion is a dilution or a gain. 60 and 3600 hardly are.
        same_direction = (part > 1) == (factor > 1)
        if _size(part) >= _LEAST_PART and (same_direction or not _is_decimal(part)):
            yield Repeat(part, source, target)


def _parts(quotient: Unit) -> Iterator[float]:
    """What single units give to a conversion: 3600 and 1/1000 from L/s to m³/h."""
    for (first, power), (second, other_power) in permutations(quotient.powers, 2):
        if first.dimension == second.dimension and power > 0 > other_power:
            yield _power(first.scale / second.scale, power)
    for atom, power in quotient.powers:
        if atom.dimension:
            yield from (_power(size, power) for size in (atom.scale, atom.prefix, atom.scale / atom.prefix))


def _of_fractions_and_angles(source: Unit, target: Unit) -> Iterator[Repeat]:
    """%, degrees and rpm convert wherever they must, so their factors are never needed, whatever the target."""
    for atom, power in source.powers:
        others = [] if atom.dimension else [ONE]
        if atom.unit.is_angle and atom.name != "turn":
            others += map(parse, _ANGLES_OF_A_RADIAN if atom.name == "radian" else ("deg", "turn"))
        for other in others:
            yield Repeat(_power(atom.scale / other.scale, power), atom.unit, other)
        if atom.name == "minute" and source.angles == -power:
            yield from (Repeat(_power(size, power), atom.unit, parse("s")) for size in (60, 60 / math.tau))
    if target.is_angle and target.scale < 1 and not source.angles:
        yield Repeat(1 / target.scale, parse("rad"), target)
        yield Repeat(math.tau / target.scale, parse("turn"), target)


def _power(size: float, power: Fraction) -> float:
    try:
        return float(size ** float(power)) or 1.0
    except OverflowError:
        return 1.0


def _size(factor: float) -> float:
    return max(factor, 1 / factor)


def _is_one(factor: float) -> bool:
    return math.isclose(factor, 1, rel_tol=_ROUGHLY)


def _is_decimal(factor: float) -> bool:
    return abs(math.remainder(math.log10(factor), 1)) < _EXACTLY if 0 < factor < math.inf else True
