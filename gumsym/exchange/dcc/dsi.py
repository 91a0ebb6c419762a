r"""Units as the D-SI writes them, such as `\milli\volt` and `\metre\second\tothe{-1}`, to and from our own."""

import math
import re
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from gumsym.errors import UnitError, brief
from gumsym.units import Unit, convert, is_known, parse

PREFIXES = {
    "quecto": "q", "ronto": "r", "yocto": "y", "zepto": "z", "atto": "a", "femto": "f", "pico": "p", "nano": "n",
    "micro": "µ", "milli": "m", "centi": "c", "deci": "d", "deca": "da", "hecto": "h", "kilo": "k", "mega": "M",
    "giga": "G", "tera": "T", "peta": "P", "exa": "E", "zetta": "Z", "yotta": "Y", "ronna": "R", "quetta": "Q",
}  # fmt: skip
_POWERS = dict(zip(PREFIXES, [*range(-30, -2, 3), -2, -1, 1, 2, *range(3, 31, 3)], strict=True))
_BASE = {
    "kilogram": "kg", "metre": "m", "second": "s", "ampere": "A", "kelvin": "K", "mole": "mol", "candela": "cd",
    "radian": "rad", "steradian": "sr",
}  # fmt: skip
_DERIVED = {
    "newton": "N", "pascal": "Pa", "joule": "J", "watt": "W", "coulomb": "C", "volt": "V", "farad": "F", "ohm": "Ω",
    "siemens": "S", "weber": "Wb", "tesla": "T", "henry": "H",
}  # fmt: skip
_OTHERS_WITH_PREFIXES = {
    "gram": "g", "hertz": "Hz", "lumen": "lm", "lux": "lx", "becquerel": "Bq", "sievert": "Sv", "gray": "Gy",
    "katal": "kat", "litre": "L", "electronvolt": "eV", "dalton": "Da", "bar": "bar",
}  # fmt: skip
_WITHOUT_PREFIXES = {
    "one": "1", "percent": "%", "ppm": "ppm", "degreecelsius": "°C", "degree": "deg", "arcminute": "arcmin",
    "arcsecond": "arcsec", "minute": "min", "hour": "h", "day": "d", "tonne": "t", "hectare": "ha", "decibel": "dB",
    "neper": "Np", "angstrom": "Å", "mmHg": "mmHg", "knot": "knot", "astronomicalunit": "au",
}  # fmt: skip
SYMBOLS = _BASE | _DERIVED | _OTHERS_WITH_PREFIXES | _WITHOUT_PREFIXES

_LONGEST = 200  # characters
_WORD = re.compile(r"\\(?:tothe\{([-+]?\d{1,2}(?:\.\d{1,6})?|[-+]?\d{1,2}_[1-9]\d?)\}|([A-Za-z]+))")
_FINEST_ROOT = 12  # so that an exponent of 0.333333 is a third


class Spelled(NamedTuple):
    """A unit of the D-SI, and our text for the same unit."""

    dsi: str
    unit: str


def from_dsi(text: str) -> str:
    """Our text for a unit of the D-SI. One that starts with `|` is outside the SI, and stands as it is."""
    if text.startswith("|"):
        return text[1:]
    words = list(_WORD.finditer(text[:_LONGEST]))
    if not words or "".join(word[0] for word in words) != text:
        raise UnitError(f"{brief(text)} is no unit of the D-SI")
    factors: list[tuple[str, Fraction]] = []
    prefix, sign = "", 1
    for exponent, name in (word.groups() for word in words):
        if name in SYMBOLS:
            factors.append((_symbol(prefix, name), Fraction(sign)))
            prefix = ""
        elif name in PREFIXES and not prefix:
            prefix = name
        elif name == "per" and sign > 0 and not prefix:
            sign = -1
        elif exponent and factors and not prefix:
            symbol, power = factors.pop()
            factors.append((symbol, power * Fraction(exponent.replace("_", "/")).limit_denominator(_FINEST_ROOT)))
        else:
            raise UnitError(f"{brief(text)} is no unit of the D-SI, at {brief(name or exponent)}")
    if prefix or not factors:
        raise UnitError(f"{brief(text)} ends before its unit")
    return _named(_product(factors))


def _symbol(prefix: str, name: str) -> str:
    """Joined symbols may spell something else, as pH does for the picohenry. The names are then written out."""
    if not prefix:
        return SYMBOLS[name]
    for text in (PREFIXES[prefix] + SYMBOLS[name], prefix + name):
        if _is_multiple(text, prefix, name):
            return text
    raise UnitError(rf"the unit \{prefix}\{name} is not known")


def _is_multiple(text: str, prefix: str, name: str) -> bool:
    """Whether we read a text as that unit with that prefix."""
    try:
        size = convert(1.0, text, SYMBOLS[name], difference=True)
    except UnitError:
        return False
    return math.isclose(size, 10.0 ** _POWERS[prefix])


def _product(factors: list[tuple[str, Fraction]]) -> str:
    above = [_raised(symbol, power) for symbol, power in factors if power > 0 and symbol != "1"]
    below = [_raised(symbol, -power) for symbol, power in factors if power < 0 and symbol != "1"]
    divisor = f"/({'·'.join(below)})" if len(below) > 1 else "".join(f"/{symbol}" for symbol in below)
    return ("·".join(above) or "1") + divisor


def _raised(symbol: str, power: Fraction) -> str:
    if power.denominator > 1:
        return f"{symbol}^({power})"
    return symbol + {1: "", 2: "²", 3: "³"}.get(int(power), f"^{power}")


def _named(unit: str) -> str:
    """Ω for kg·m²/(A²·s³), since the strictest class of the D-SI has base units alone. N·m stays a torque."""
    if "kg" not in unit or not is_known(unit):
        return unit
    for symbol in _DERIVED.values():
        if parse(symbol).dimension == parse(unit).dimension and math.isclose(parse(unit).scale, parse(symbol).scale):
            return symbol
    return unit


def to_dsi(unit: str | None) -> Spelled:
    """The same unit if the D-SI has it, and otherwise the SI unit that its figures are to be converted to."""
    parsed = parse(unit)
    words = [_word_for(atom.unit, power) for atom, power in parsed.powers]
    if all(words):
        rising_first = sorted(map(str, words), key=lambda word: "{-" in word)
        return Spelled("".join(rising_first) or r"\one", unit or "1")
    for dsi in _candidates(parsed):
        try:
            convert(1.0, unit, from_dsi(dsi))
        except UnitError:
            continue
        return Spelled(dsi, from_dsi(dsi))
    raise UnitError(f"the D-SI has no unit for {brief(unit)}; state the result in an SI unit")


def _word_for(unit: Unit, power: Fraction) -> str | None:
    word = _word(str(unit))
    return word and word + _exponent(power)


def _exponent(power: Fraction) -> str:
    return "" if power == 1 else rf"\tothe{{{float(power):g}}}"


@cache
def _word(symbol: str) -> str | None:
    """For one named unit, as our results write it. A difference of two temperatures in °C is in kelvin."""
    if parse(symbol) == parse("°C").step:
        return r"\kelvin"
    for name, plain in SYMBOLS.items():
        if parse(symbol) == parse(plain):
            return rf"\{name}"
    for name, plain in (_BASE | _DERIVED | _OTHERS_WITH_PREFIXES).items():
        for prefix, letter in PREFIXES.items():
            if symbol in (letter + plain, prefix + name) and _is_multiple(symbol, prefix, name):
                return rf"\{prefix}\{name}"
    return None


def _candidates(unit: Unit) -> list[str]:
    """SI units of this dimension, the most familiar first. A level such as dBm is no multiple of any."""
    if unit.zero is not None:
        return [r"\degreecelsius"] if unit.is_temperature else []
    if unit == parse("rpm"):  # a count of turns, which rad/s would make 2π times as large
        return [r"\minute\tothe{-1}"]
    named = [rf"\{name}" for name, symbol in _DERIVED.items() if parse(symbol).dimension == unit.dimension]
    powers = dict(unit.dimension)
    base = [
        rf"\{name}{_exponent(powers[dimension])}"
        for name, symbol in _BASE.items()
        for dimension, _ in parse(symbol).dimension
        if dimension in powers
    ]
    angles = (("radian", unit.angles), ("steradian", unit.solid_angles))
    base += [rf"\{name}{_exponent(power)}" for name, power in angles if power]
    return [*named, "".join(base) or r"\one"]
