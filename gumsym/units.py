"""The only door to Pint: what a unit is, and how a number converts to another.

Pint says what each named unit means. The algebra is done here, because a budget treats temperatures
and decibels more strictly than Pint does. Pint is imported on the first unit that has to be understood.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from gumsym.errors import Notice, UnitError, brief

Powers = tuple[tuple[str, Fraction], ...]
# What a number on an offset scale such as °C stands for, where its unit alone would mislead.
# The last two are results in K, whose reading matters only once they go to such a scale.
Reading = Literal[
    "plain", "difference", "assumed difference", "assumed temperature", "kelvin difference", "kelvin product"
]

_LEVELS = {"decibelwatt": 30.0, "decibelmilliwatt": 0.0, "decibelmicrowatt": -30.0}  # in dB above 1 mW
_TURNS = {None: None, "deg": 360.0, "°": 360.0, "rad": math.tau, "gon": 400.0}
_LOGARITHMS = {"decibel", "neper", "octave", "decade"}
_SPELLINGS = {
    "℃": "degC", "℉": "degF", "º": "°", "Δ°": "delta_deg", "°": "deg", "''": "arcsec", "′": "arcmin",
    "'": "arcmin", "″": "arcsec", '"': "arcsec", "\u2126": "ohm", "Ω": "ohm", "Ohm": "ohm", "μ": "u",
    "µ": "u", "%": " percent ", "‰": " permille ", "⋅": "*", "·": "*", "−": "-",
}  # fmt: skip
# What laboratories write, where Pint would read a gigaradian, a ronnahenry, a yarn count or nothing.
_HABITS = {
    r"\bGrad\b": "deg",
    r"deg ([CF])\b": r"deg\1",
    r"percent +(RH|rh|r\.?F\.?)": "percent",
    r"\b([mkM]?N)(c?m)\b": r"(\1*\2)",
    r"\b(m?Pa)s\b": r"(\1*s)",
    r"\bdB(c\b|A\b| ?\([AC]\))": "dB",
    r"\b([numk]?[VA]) ?(DC|AC|dc|ac|RMS|rms)\b": r"\1",
    r"\b(m?)Torr\b": r"\1torr",
}
_AMBIGUOUS = {
    r"\bmils?\b": "a mil may be a length or an angle; write thou or mrad, or give the period",
    r"\bppt\b": "ppt may be per thousand or per trillion; write ‰ or ng/kg",
    r"\bdBu\b": "dBu may refer to 0.775 V or to 1 µW; write dB or dBm",
    r"/ *\w+ *[* ] *[\w(]": "a product after / needs brackets, as in J/(mol*K)",
}
_CYRILLIC_PREFIXES = {"н": "n", "мк": "µ", "м": "m", "с": "c", "к": "k", "М": "M", "Г": "G", "": ""}
_CYRILLIC = {
    "В": "V", "А": "A", "Ом": "Ω", "г": "g", "м": "m", "с": "s", "Гц": "Hz", "Па": "Pa", "Вт": "W", "Н": "N", "К": "K",
    "л": "L", "Ф": "F", "Гн": "H", "рад": "rad", "град": "deg", "°С": "°C",
}  # fmt: skip
# Pint works out the powers in a unit's text, so towers such as 9**9**9 must not reach it.
_EXPONENT = re.compile(r"(\*\*|\^) *(-?\d{1,2}(\.\d+)?|\(-?\d{1,2}(/\d{1,2})?\))(?![\d.]| *(\*\*|\^))")
_FACTORS = re.compile(r"(?:[^\W\d]\w*+|1(?![\w.])(?= */|$)|[ */()⁻])*+")
_NAMED = ("ohm", "watt", "volt", "ampere", "farad", "henry", "coulomb", "siemens", "newton", "pascal",
          "joule", "tesla", "weber", "second", "meter", "kilogram")  # fmt: skip


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for name, size in (("ppb", "1e-9"), ("permille", "1e-3")):
        if name not in registry:
            registry.define(f"{name} = {size}")
    return registry


class _Atom(NamedTuple):
    symbol: str
    scale: float
    dimension: Powers
    angular: bool = False
    zero: float | None = None  # where an offset scale starts, in kelvin or in dB above 1 mW


@lru_cache(maxsize=1024)
def _atom(name: str) -> _Atom:
    registry = _registry()
    symbol = registry.get_symbol(name)
    if name in _LEVELS:
        return _atom("decibel")._replace(symbol=symbol, zero=_LEVELS[name])
    if name in _LOGARITHMS:
        return _Atom(symbol, 1.0, ((f"[{name}]", Fraction(1)),))
    if f"delta_{name}" in registry:
        return _atom(f"delta_{name}")._replace(symbol=symbol, zero=registry.convert(0.0, name, "kelvin"))
    scale, root = registry.get_root_units(name)
    return _Atom(symbol, float(scale), _collect(root.dimensionality.items()), "radian" in str(root))


def _collect(powers: Iterable[tuple[str, Any]]) -> Powers:
    total: dict[str, Fraction] = defaultdict(Fraction)
    for name, power in powers:
        total[name] += Fraction(power).limit_denominator(1000)
    return tuple(sorted((name, power) for name, power in total.items() if power))


@dataclass(frozen=True)
class Unit:
    """A product of powers of Pint's named units."""

    powers: Powers = ()

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit(_collect(self.powers + other.powers)) if other.powers else self

    def __pow__(self, exponent: Fraction | int) -> "Unit":
        return Unit(_collect((name, power * exponent) for name, power in self.powers))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __str__(self) -> str:
        above = sorted(_raised(name, power) for name, power in self.powers if power > 0)
        below = [_raised(name, -power) for name, power in self.powers if power < 0]
        divisor = f"/({'·'.join(below)})" if len(below) > 1 else "".join(f"/{unit}" for unit in below)
        return ("·".join(above) or "1") + divisor

    @cached_property
    def dimension(self) -> Powers:
        return _collect((base, n * power) for name, power in self.powers for base, n in _atom(name).dimension)

    @cached_property
    def scale(self) -> float:
        try:
            scale: float = math.prod(_atom(name).scale ** float(power) for name, power in self.powers)
        except OverflowError:
            scale = math.inf
        if not 0 < scale < math.inf:
            raise UnitError(f"the size of the unit {self} is beyond the range of floats")
        return scale

    @cached_property
    def zero(self) -> float | None:
        """Where the scale starts, for a unit such as °C or dBm; else None."""
        return _atom(self.powers[0][0]).zero if len(self.powers) == 1 else None

    @property
    def step(self) -> "Unit":
        """The unit of a difference of two such values."""
        return self if self.zero is None else Unit(((_step(self.powers[0][0]), Fraction(1)),))

    @property
    def absolute(self) -> "Unit":
        """°C for Δ°C, and any other unit as it is."""
        return Unit(((self.powers[0][0].removeprefix("delta_"), Fraction(1)),)) if self.is_difference else self

    @property
    def is_level(self) -> bool:
        """A power in decibels above a reference, such as dBm."""
        return self.zero is not None and self.powers[0][0] in _LEVELS

    @property
    def is_logarithmic(self) -> bool:
        return len(self.powers) == 1 and self.powers[0][0] in _LOGARITHMS and self.powers[0][1] == 1

    @property
    def is_difference(self) -> bool:
        return len(self.powers) == 1 and self.powers[0][0].startswith("delta_") and self.powers[0][1] == 1

    @property
    def is_temperature(self) -> bool:
        return self.dimension == KELVIN.dimension

    @property
    def angles(self) -> Fraction:
        """The power of the angle in it, which is no dimension."""
        return sum((power for name, power in self.powers if _atom(name).angular), Fraction())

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
        return Unit(tuple(item for item in self.powers if _atom(item[0]).dimension or _atom(item[0]).angular))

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
            kept = Unit(tuple(item for item in self.powers if not _atom(item[0]).dimension))
            kept = Unit(tuple(item for item in kept.powers if _atom(item[0]).angular)) if self.is_angle else kept
            return kept if len(kept.powers) == 1 and kept.powers[0][1] == 1 else ONE
        largest: dict[Powers, str] = {}
        for name, _ in sorted(self.powers, key=lambda item: _atom(item[0]).scale):
            largest[_atom(name).dimension] = name
        merged = _collect((largest[_atom(n).dimension], p) for n, p in self.powers if _atom(n).dimension)
        if len(merged) > 1 and self.dimension == _atom("hertz").dimension and not self.angles:
            return parse("1/s")
        if all(power < 0 for _, power in merged):  # a rate such as ppm/K or deg/s
            return Unit(merged) * Unit(tuple(item for item in self.powers if not _atom(item[0]).dimension))
        torque = any(_atom(name).dimension == _atom("newton").dimension for name, _ in merged)
        for name in _NAMED if len(merged) > 1 else ():
            if _atom(name).dimension == self.dimension and not (name == "joule" and torque):
                return Unit(((name, Fraction(1)),))
        return Unit(merged)


ONE, KELVIN = Unit(), Unit((("kelvin", Fraction(1)),))


def _step(name: str) -> str:
    return "decibel" if name in _LEVELS else name if _atom(name).zero is None else f"delta_{name}"


def _raised(name: str, power: Fraction) -> str:
    exponent = f"^{power}" if power.denominator == 1 else f"^({power})"
    return _atom(name).symbol + {"^1": "", "^2": "²", "^3": "³"}.get(exponent, exponent)


@lru_cache(maxsize=1024)
def parse(text: str | None) -> Unit:
    """The unit that a text names. Inside a product or quotient, °C is a difference."""
    if not text:
        return ONE
    spelled = text.strip()[:201]
    for written, meant in _SPELLINGS.items():
        spelled = spelled.replace(written, meant)
    for written, meant in _HABITS.items():
        spelled = re.sub(written, meant, spelled)
    for pattern, problem in _AMBIGUOUS.items():
        if re.search(pattern, _EXPONENT.sub("", spelled)):
            raise UnitError(f"the unit {brief(text)} is ambiguous: {problem}")
    try:
        if len(text.strip()) > 200 or not _FACTORS.fullmatch(_EXPONENT.sub(" ", spelled)):
            raise ValueError(text)
        unit = _registry().parse_units(spelled, as_delta=False)
        powers = _collect(_registry().Quantity(1, unit).unit_items())
        if len(powers) > 1 or any(power != 1 for _, power in powers):
            powers = _collect((_step(name), power) for name, power in powers)
        for name, _ in powers:
            _atom(name)
    except Exception:  # Pint's parser raises errors of many kinds
        raise UnitError(
            f"unknown unit {brief(text)}; check its spelling, or pass check_units=False to the model "
            "to make all units mere labels"
        ) from None
    return Unit(powers)


def is_known(text: str) -> bool:
    try:
        parse(text)
    except UnitError:
        return False
    return True


def from_cyrillic(text: str) -> str | None:
    """The international symbol for a Russian or Ukrainian one, such as mV for мВ."""
    symbols = {
        own + base: prefix + name for own, prefix in _CYRILLIC_PREFIXES.items() for base, name in _CYRILLIC.items()
    }
    return symbols.get(text.rstrip("."))


def difference_unit(text: str | None) -> str | None:
    """Δ°C for °C and dB for dBm; any other unit or label as it is."""
    return str(parse(text).step) if text and is_known(text) and parse(text).zero is not None else text


def full_turn(text: str | None) -> float | None:
    """One turn in a unit of angle; None for any other unit."""
    if text in _TURNS:
        return _TURNS[text]
    return _tidy(math.tau / parse(text).scale) if text and is_known(text) and parse(text).is_angle else None


def unit_text(unit: object) -> str | None:
    """A unit given as text, or as a unit of any Pint registry, as text."""
    if unit is None or isinstance(unit, str):
        return (unit or "").strip() or None
    if hasattr(unit, "dimensionality") and not hasattr(unit, "magnitude"):
        return format(unit, "~C") or None
    raise UnitError(f"a unit must be text or a Pint unit, got {brief(unit)}")


def split_unit(value: Any) -> tuple[Any, str | None]:
    """The magnitude and unit of a Pint quantity; anything else has no unit."""
    if hasattr(value, "magnitude") and hasattr(value, "dimensionality"):
        return value.magnitude, unit_text(value.units)
    return value, None


@dataclass(frozen=True)
class Conversion:
    """`factor·x + offset`, which for a power level is taken to or from decibels."""

    factor: float = 1.0
    offset: float = 0.0
    decibels: Literal["", "from", "to"] = ""

    def __call__(self, x: Any) -> Any:
        if not self.decibels:
            return self.factor * x + self.offset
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
    return Conversion(_ratio(source, target), _tidy(((source.zero or 0) - (target.zero or 0)) / target.scale))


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
    return _tidy(source.scale / target.scale)


def _tidy(number: float) -> float:
    """Undo the float noise in what is a round number, such as nanometres per millimetre."""
    round_number = float(f"{number:.11e}")
    return round_number if math.isclose(number, round_number, rel_tol=2e-15) else number


def quotient(numerator: str | None, denominator: str | None) -> str | None:
    """The unit of a sensitivity, written from the two texts so that labels work as well."""
    if numerator == denominator:
        return None
    if denominator is None:
        return numerator
    numerator = f"({numerator})" if numerator and "/" in numerator else numerator
    if inverse := re.fullmatch(r"1 ?/ ?([^ */·]+)", denominator):
        return f"{numerator}·{inverse[1]}" if numerator else inverse[1]
    compound = re.search(r"[ */·]", denominator)
    return f"{numerator or 1}/({denominator})" if compound else f"{numerator or 1}/{denominator}"


def reading_notice(term: str, reading: str, inputs: tuple[str, ...] = ()) -> Notice:
    """State whether a sum of temperatures was taken for a temperature or for a difference."""
    taken = "temperature difference" if reading.endswith("difference") else "temperature"
    remedy = "declare corrections in K or delta_degC, or give a difference its own equation with the unit delta_degC"
    if reading.startswith("kelvin"):
        remedy = "state the result in K, or give each difference the unit delta_degC, be it a correction or the result"
    message = f"{term} was read as a {taken}, and the other reading would give another number. To settle it, {remedy}."
    return Notice("temperature-reading", message, inputs)


def turn_notice(term: str, inputs: tuple[str, ...] = ()) -> Notice:
    message = (
        f"In {term} a turn counts as 2π, which is right for torque times speed and wrong for litres a turn. "
        "To settle it, declare an angular speed in rad/s, and a count of turns in 1/min or with no unit."
    )
    return Notice("turn-reading", message, inputs)
