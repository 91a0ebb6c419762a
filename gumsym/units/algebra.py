"""What a unit is: a product of powers of named units."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from gumsym.errors import UnitError

Dimension = tuple[tuple[str, Fraction], ...]
_BASES = {
    "m": "length",
    "kg": "mass",
    "s": "time",
    "A": "current",
    "K": "temperature",
    "mol": "substance",
    "cd": "luminosity",
}
_ROUNDING_OF_A_FEW_STEPS = 2e-15  # what a product of some decimal prefixes collects


def collected(powers: Iterable[tuple[str, Fraction]]) -> Dimension:
    total: dict[str, Fraction] = defaultdict(Fraction)
    for base, power in powers:
        total[base] += power
    return tuple(sorted((base, power) for base, power in total.items() if power))


def dimension_of(bases: str) -> Dimension:
    """From base units with their powers, such as `kg m^2 s^-3`. Any other word is a dimension of its own."""
    factors = (factor.partition("^") for factor in bases.split())
    return collected((f"[{_BASES.get(base, base)}]", Fraction(power or 1)) for base, _, power in factors)


TEMPERATURE = dimension_of("K")
TIME = dimension_of("s")
RATE = dimension_of("s^-1")
LENGTH = dimension_of("m")
PRESSURE = dimension_of("kg m^-1 s^-2")
DECIBELS = dimension_of("decibel")
_FRACTION_KINDS = {"by mass": "kg", "by volume": "m^3", "by amount": "mol"}
_LOGARITHMS = {dimension_of(name) for name in ("decibel", "neper", "octave", "decade")}


@dataclass(frozen=True, eq=False)
class Atom:
    """A named unit, known by its `name`. Its `scale` is in coherent SI units, and includes its `prefix`."""

    name: str
    symbol: str
    scale: float = 1.0
    dimension: Dimension = ()
    prefix: float = 1.0
    angles: int = 0  # the power of the plane angle in it, which is no dimension
    solid_angles: int = 0
    zero: float | None = None  # where an offset scale starts, in kelvins or in dB above the coherent unit
    step: "Atom | None" = None  # the unit of differences on that scale
    reference: "Unit | None" = None  # of a level: what 0 dB is
    qualifier: str = ""  # "gauge" for psig, "by mass" for wt%
    unqualified: "Atom | None" = None
    steps_on: Callable[[], "Atom"] | None = field(default=None, repr=False)  # °C for Δ°C

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Atom) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def is_fraction(self) -> bool:
        """Such as % or ppm."""
        return not (self.dimension or self.angles or self.solid_angles)

    @property
    def is_hertz(self) -> bool:
        """With any prefix."""
        return self.name.endswith("hertz")

    @property
    def unit(self) -> "Unit":
        return Unit(((self, Fraction(1)),))


@dataclass(frozen=True)
class Unit:
    powers: tuple[tuple[Atom, Fraction], ...] = ()

    @classmethod
    def of(cls, powers: Iterable[tuple[Atom, Fraction]]) -> "Unit":
        total: dict[Atom, Fraction] = defaultdict(Fraction)
        for atom, power in powers:
            total[atom] += power
        kept = [(atom, power) for atom, power in total.items() if power]
        return cls(tuple(sorted(kept, key=lambda item: item[0].name)))

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit.of(self.powers + other.powers) if other.powers else self

    def __pow__(self, exponent: Fraction | int) -> "Unit":
        return Unit.of((atom, power * exponent) for atom, power in self.powers)

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __str__(self) -> str:
        """A text that `parse` reads as this unit."""
        above = sorted(_raised(atom, power) for atom, power in self.powers if power > 0)
        below = [_raised(atom, -power) for atom, power in self.powers if power < 0]
        text = "·".join(above) or "1"
        if len(below) > 1:
            return f"{text}/({'·'.join(below)})"
        return as_printed(f"{text}/{below[0]}") if below else text

    def only(self, keep: Callable[[Atom], object]) -> "Unit":
        return Unit(tuple((atom, power) for atom, power in self.powers if keep(atom)))

    @property
    def atom(self) -> Atom | None:
        """The named unit that this is, if it is no product or power."""
        if len(self.powers) == 1 and self.powers[0][1] == 1:
            return self.powers[0][0]
        return None

    @cached_property
    def dimension(self) -> Dimension:
        return collected((base, n * power) for atom, power in self.powers for base, n in atom.dimension)

    @cached_property
    def scale(self) -> float:
        try:
            scale: float = math.prod(atom.scale ** float(power) for atom, power in self.powers)
        except OverflowError:
            scale = math.inf
        if not 0 < scale < math.inf:
            raise UnitError(f"the size of the unit {self} is beyond the range of floats")
        return tidy(scale)

    @property
    def zero(self) -> float | None:
        """Where the scale starts, for a unit such as °C or dBm; else None."""
        return self.atom.zero if self.atom else None

    @property
    def step(self) -> "Unit":
        """The unit of a difference of two such values."""
        return self.atom.step.unit if self.atom and self.atom.step else self

    @property
    def absolute(self) -> "Unit":
        """°C for Δ°C, and any other unit as it is."""
        return self.atom.steps_on().unit if self.atom and self.atom.steps_on else self

    @property
    def reference(self) -> "Unit | None":
        """What 0 dB is, for a level such as dBm; else None."""
        return self.atom.reference if self.atom else None

    @property
    def qualifier(self) -> str:
        return self.atom.qualifier if self.atom else ""

    @property
    def unqualified(self) -> "Unit":
        """psi for psig, and % for wt%."""
        if not any(atom.qualifier for atom, _ in self.powers):
            return self
        return Unit.of((atom.unqualified or atom, power) for atom, power in self.powers)

    @property
    def is_level(self) -> bool:
        return self.reference is not None

    @property
    def is_logarithmic(self) -> bool:
        """A ratio in dB, Np, octaves or decades."""
        return self.atom is not None and self.dimension in _LOGARITHMS and not self.is_level

    @property
    def is_difference(self) -> bool:
        return self.atom is not None and self.atom.steps_on is not None

    @property
    def is_temperature(self) -> bool:
        return self.dimension == TEMPERATURE

    @property
    def is_pressure(self) -> bool:
        return self.dimension == PRESSURE

    @property
    def fraction_kind(self) -> str:
        """`by mass` for mg/kg and for wt%; nothing for a unit that does not say, as ppm."""
        if self.dimension or len(self.powers) < 2:
            return self.qualifier if self.qualifier in _FRACTION_KINDS else ""
        above = Unit(tuple((atom, power) for atom, power in self.powers if power > 0))
        return next((kind for kind, base in _FRACTION_KINDS.items() if above.dimension == dimension_of(base)), "")

    @cached_property
    def angles(self) -> Fraction:
        return sum((atom.angles * power for atom, power in self.powers), Fraction())

    @property
    def solid_angles(self) -> Fraction:
        return sum((atom.solid_angles * power for atom, power in self.powers), Fraction())

    @property
    def turns(self) -> Fraction:
        """The power of the turn in it: 1 for rpm."""
        return sum((power for atom, power in self.powers if atom.name == "turn"), Fraction())

    @property
    def is_angle(self) -> bool:
        return not self.dimension and self.angles == 1 and not self.solid_angles

    @property
    def is_ratio(self) -> bool:
        """A fraction other than 1, such as % or mg/kg."""
        return not (self.dimension or self.angles or self.solid_angles) and self.scale != 1

    @property
    def is_of_time(self) -> bool:
        """Whether it has no dimension but time, as a rate, a period and a count do."""
        return all(base == "[time]" for base, _ in self.dimension)

    @property
    def without_fractions(self) -> "Unit":
        """mg/kg for %·mg/kg."""
        return self.only(lambda atom: not atom.is_fraction)

    @property
    def has_hertz(self) -> bool:
        return any(atom.is_hertz for atom, _ in self.powers)


ONE = Unit()


def as_printed(quotient: str) -> str:
    """A quotient as people write it, or in full where the short form has a second meaning."""
    if quotient.endswith("W/mK"):  # which many write for W/(m·K)
        return quotient.removesuffix("mK") + "millikelvin"
    return "rpm" if quotient == "turn/min" else quotient


def _raised(atom: Atom, power: Fraction) -> str:
    if power == 1:
        return "10^1" if atom.symbol == "10" else atom.symbol  # a bare 10 would be a value
    base = f"({atom.symbol})" if atom.symbol[-1] in "³)" else atom.symbol
    if power.denominator != 1:
        return f"{base}^({power})"
    return base + {2: "²", 3: "³"}.get(power.numerator, f"^{power}")


def tidy(number: float) -> float:
    """Undo the float noise in what is a round number, such as nanometres per millimetre."""
    round_number = float(f"{number:.11e}")
    return round_number if math.isclose(number, round_number, rel_tol=_ROUNDING_OF_A_FEW_STEPS) else number
