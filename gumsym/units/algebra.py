"""What a unit is, and products of units."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from gumsym.errors import UnitError, brief
from gumsym.units.registry import LEVELS, LOGARITHMS, Powers, atom, collect, powers_of, step_of
from gumsym.units.spelling import for_pint

_TURNS = {None: None, "deg": 360.0, "°": 360.0, "rad": math.tau, "gon": 400.0}
_NAMED = ("ohm", "watt", "volt", "ampere", "farad", "henry", "coulomb", "siemens", "newton", "pascal",
          "joule", "tesla", "weber", "second", "meter", "kilogram")  # fmt: skip


@dataclass(frozen=True)
class Unit:
    """A product of powers of Pint's named units."""

    powers: Powers = ()

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit(collect(self.powers + other.powers)) if other.powers else self

    def __pow__(self, exponent: Fraction | int) -> "Unit":
        return Unit(collect((name, power * exponent) for name, power in self.powers))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __str__(self) -> str:
        above = sorted(_raised(name, power) for name, power in self.powers if power > 0)
        below = [_raised(name, -power) for name, power in self.powers if power < 0]
        divisor = f"/({'·'.join(below)})" if len(below) > 1 else "".join(f"/{unit}" for unit in below)
        return ("·".join(above) or "1") + divisor

    @cached_property
    def dimension(self) -> Powers:
        return collect((base, n * power) for name, power in self.powers for base, n in atom(name).dimension)

    @cached_property
    def scale(self) -> float:
        try:
            scale: float = math.prod(atom(name).scale ** float(power) for name, power in self.powers)
        except OverflowError:
            scale = math.inf
        if not 0 < scale < math.inf:
            raise UnitError(f"the size of the unit {self} is beyond the range of floats")
        return scale

    @cached_property
    def zero(self) -> float | None:
        """Where the scale starts, for a unit such as °C or dBm; else None."""
        return atom(self.powers[0][0]).zero if len(self.powers) == 1 else None

    @property
    def step(self) -> "Unit":
        """The unit of a difference of two such values."""
        return self if self.zero is None else Unit(((step_of(self.powers[0][0]), Fraction(1)),))

    @property
    def absolute(self) -> "Unit":
        """°C for Δ°C, and any other unit as it is."""
        return Unit(((self.powers[0][0].removeprefix("delta_"), Fraction(1)),)) if self.is_difference else self

    @property
    def is_level(self) -> bool:
        """A power in decibels above a reference, such as dBm."""
        return self.zero is not None and self.powers[0][0] in LEVELS

    @property
    def is_logarithmic(self) -> bool:
        return len(self.powers) == 1 and self.powers[0][0] in LOGARITHMS and self.powers[0][1] == 1

    @property
    def is_difference(self) -> bool:
        return len(self.powers) == 1 and self.powers[0][0].startswith("delta_") and self.powers[0][1] == 1

    @property
    def is_temperature(self) -> bool:
        return self.dimension == KELVIN.dimension

    @property
    def angles(self) -> Fraction:
        """The power of the angle in it, which is no dimension."""
        return sum((power for name, power in self.powers if atom(name).angular), Fraction())

    @property
    def is_angle(self) -> bool:
        return not self.dimension and self.angles == 1

    @property
    def is_ratio(self) -> bool:
        """A fraction other than 1, such as % or mg/kg."""
        return not self.dimension and not self.angles and self.scale != 1

    @property
    def without_fractions(self) -> "Unit":
        """mg/kg for %·mg/kg."""
        return Unit(tuple(item for item in self.powers if atom(item[0]).dimension or atom(item[0]).angular))

    @property
    def counts_turns(self) -> bool:
        return any(name == "turn" or name.startswith("revolution") for name, _ in self.powers)

    @property
    def has_hertz(self) -> bool:
        return any(name.endswith("hertz") for name, _ in self.powers)

    def natural(self) -> "Unit":
        """The unit that a person would write for a product: mm for mm·K/K·ppm, Ω for V/mA."""
        if len(self.powers) < 2:
            return ONE if self.is_ratio and self.powers[0][1] != 1 else self
        if not self.dimension:
            kept = Unit(tuple(item for item in self.powers if not atom(item[0]).dimension))
            kept = Unit(tuple(item for item in kept.powers if atom(item[0]).angular)) if self.is_angle else kept
            return kept if len(kept.powers) == 1 and kept.powers[0][1] == 1 else ONE
        largest: dict[Powers, str] = {}
        for name, _ in sorted(self.powers, key=lambda item: atom(item[0]).scale):
            largest[atom(name).dimension] = name
        merged = collect((largest[atom(n).dimension], p) for n, p in self.powers if atom(n).dimension)
        if self._keeps_its_angle(merged):
            return Unit(merged) * Unit(
                tuple(item for item in self.without_fractions.powers if not atom(item[0]).dimension)
            )
        if len(merged) > 1 and self.dimension == atom("hertz").dimension and not self.angles:
            return parse("1/s")
        torque = any(atom(name).dimension == atom("newton").dimension for name, _ in merged)
        for name in _NAMED if len(merged) > 1 else ():
            if atom(name).dimension == self.dimension and not (name == "joule" and torque):
                return Unit(((name, Fraction(1)),))
        if all(power < 0 for _, power in merged):  # a rate such as ppm/K or rad/s
            return Unit(merged) * Unit(tuple(item for item in self.powers if not atom(item[0]).dimension))
        return Unit(merged)

    def _keeps_its_angle(self, rest: Powers) -> bool:
        """A radius times an angle is a length. But in mV/deg or deg·mL/g, nothing would show a change to radians."""
        angles = [(name, power) for name, power in self.powers if atom(name).angular and not atom(name).dimension]
        divided = any(power < 0 for _, power in rest)
        return bool(self.angles) and any(power < 0 or (divided and name != "radian") for name, power in angles)


ONE, KELVIN = Unit(), Unit((("kelvin", Fraction(1)),))


def _raised(name: str, power: Fraction) -> str:
    exponent = f"^{power}" if power.denominator == 1 else f"^({power})"
    return atom(name).symbol + {"^1": "", "^2": "²", "^3": "³"}.get(exponent, exponent)


@lru_cache(maxsize=1024)
def parse(text: str | None) -> Unit:
    """The unit that a text names."""
    if not text:
        return ONE
    if (spelled := for_pint(text)) is None or (powers := powers_of(spelled)) is None:
        raise UnitError(
            f"unknown unit {brief(text)}; check its spelling, or pass check_units=False to the model "
            "to make all units mere labels"
        )
    return Unit(powers)


def is_known(text: str) -> bool:
    try:
        parse(text)
    except UnitError:
        return False
    return True


def difference_unit(text: str | None) -> str | None:
    """Δ°C for °C and dB for dBm; any other unit or label as it is."""
    return str(parse(text).step) if text and is_known(text) and parse(text).zero is not None else text


def full_turn(text: str | None) -> float | None:
    """One turn in a unit of angle; None for any other unit."""
    if text in _TURNS:
        return _TURNS[text]
    return tidy(math.tau / parse(text).scale) if text and is_known(text) and parse(text).is_angle else None


def tidy(number: float) -> float:
    """Undo the float noise in what is a round number, such as nanometres per millimetre."""
    round_number = float(f"{number:.11e}")
    return round_number if math.isclose(number, round_number, rel_tol=2e-15) else number
