"""The unit that a text names."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from gumsym.errors import UnitError, brief
from gumsym.units import catalogue, levels, words
from gumsym.units.algebra import ONE, Atom, Unit, tidy
from gumsym.units.spelling import regular

_LONGEST = 200  # characters, which also bounds the depth of brackets
_TURNS = {None: None, "deg": 360.0, "°": 360.0, "rad": math.tau, "gon": 400.0}
_OWN = r"\{[^{}]+\}"
_WORD = re.compile(_OWN + r"|[%‰′″]|H[VK]\d+\.\d+|(?:[^\W\d]|°)(?:\w|°)*")
# 1, a power of ten, or the count of what follows it, as in mg/(100*g). No unit is divided by a bare 2.
_NUMBER = re.compile(r"1(?![\d.])|10(?=\^)|[1-9]\d{1,8}(?=[* ])|[2-9](?=[* ])")
_EXPONENT = re.compile(r" *\^ *(?:([-+]?\d{1,3}(?:\.\d{1,6})?)|\(([-+]?\d{1,3}(?:/[1-9]\d?|\.\d{1,6})?)\))(?![\d.])")
_BARE_EXPONENT = re.compile(r"(-[1-9])(?![\d.])")
# Products that are written without a sign, such as Nm, µPas and mAs.
_JOINED = re.compile(
    r"(\w{0,2}N)([cm]?m|s)|(\w?(?:Pa|V|A|W|J|Nm))(s)|(\w?(?:Ω|[oO]hm))([cm]?m)|(\w?(?:VA|var))(h)|(kgf)(c?m)"
)
_QUALIFIED = {
    "gauge": ("gauge", "{}(g)"),
    "absolute": ("absolute", "{}(a)"),
    "mass": ("by mass", "{}(w/w)"),
    "volume": ("by volume", "{}(v/v)"),
    "amount": ("by amount", "mol{}"),
}
_QUALIFIED_SYMBOLS = {"ppm(v/v)": "ppmv", "ppb(v/v)": "ppbv", "ppm(w/w)": "ppmw", "ppb(w/w)": "ppbw"}


class _Unknown(Exception):
    """The text is no unit. A `UnitError` from inside the parser says instead why it has two meanings."""


@lru_cache(maxsize=1024)
def parse(text: str | None) -> Unit:
    if not text:
        return ONE
    try:
        if len(text) > _LONGEST:
            raise _Unknown
        return _Parser(regular(text).strip()).whole()
    except _Unknown:
        own = f"{{{text}}}" if text.isalpha() and len(text) <= _LONGEST // 10 else "{drop}"
        raise UnitError(
            f"unknown unit {brief(text)}; check its spelling, or write a unit of your own in braces, as {own}"
        ) from None
    except UnitError as error:
        raise UnitError(f"the unit {brief(text)} is ambiguous: {error}") from None


@lru_cache(maxsize=1024)
def is_known(text: str) -> bool:
    try:
        parse(text)
    except UnitError:
        return False
    return True


def difference_unit(text: str | None) -> str | None:
    """Δ°C for °C and dB for dBm; any other unit or label as it is."""
    if text and is_known(text) and parse(text).zero is not None:
        return str(parse(text).step)
    return text


def full_turn(text: str | None) -> float | None:
    """One turn in a unit of angle; None for any other unit."""
    if text in _TURNS:
        return _TURNS[text]
    if text and is_known(text) and parse(text).is_angle:
        return tidy(math.tau / parse(text).scale)
    return None


def is_degrees(text: str | None) -> bool:
    """In any spelling. Of the units of angle, only these are divided into minutes and seconds."""
    return full_turn(text) == _TURNS["deg"]


class _Parser:
    """Reads factors between `*`, `/` and blanks, from a text that is already regular."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    def whole(self) -> Unit:
        is_a_value = re.match(r"[( ]*(?!1 *(/|\)|$)|10\^)\d", self.text)  # such as 10 g, which a unit must not swallow
        if is_a_value or not self.text:
            raise _Unknown
        unit = self.product()
        if self.at < len(self.text):
            raise _Unknown
        return unit

    def match(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        found = re.compile(pattern).match(self.text, self.at)
        if found:
            self.at = found.end()
        return found

    def product(self) -> Unit:
        factors = [ONE if self.text.startswith("/", self.at) else self.factor()]
        after_solidus = False
        while self.text[self.at :].strip()[:1] not in ("", ")"):
            sign = self.match(r" *([*/]) *| *")
            divides = sign is not None and sign[1] == "/"
            if sign is not None and not sign[1]:
                self.check_not_a_remark()
            bracketed = self.text.startswith("(", self.at)
            factor = self.factor()
            if after_solidus and not divides:
                raise UnitError("a product after / needs brackets, as in J/(mol*K)")
            factors.append(factor**-1 if divides else factor)
            after_solidus = divides and not bracketed
        return _product_of(factors)

    def check_not_a_remark(self) -> None:
        """With no sign before it, `(g)` is a remark and `2` a label, more likely than either is a factor.

        Nor is mg% a hundredth of a milligram.
        """
        rest = self.text[self.at :]
        is_a_kind_of_percent = rest[0] in "%‰" and self.text[self.at - 1].isalpha()
        if is_a_kind_of_percent or re.match(r"\(\w+\)(?! *\^)|\d", rest):
            raise _Unknown

    def factor(self) -> Unit:
        self.match(" *")
        if self.match(r"dB ?\("):
            return levels.level_above(self.bracketed())
        if self.match(r"\("):
            return _raised(self.bracketed(), self.exponent())
        number = self.match(_NUMBER)
        if number:
            size = ONE if number[0] == "1" else Atom(number[0], number[0], float(number[0])).unit
            return _raised(size, self.exponent())
        word = self.match(_WORD)
        if not word:
            raise _Unknown
        bare = self.match(_BARE_EXPONENT)
        exponent = Fraction(bare[1]) if bare else self.exponent()
        unit = _word(word[0], exponent, alone=word[0] == self.text)
        of_what = self.match(_OWN)  # the creatinine of mg/g{creat} belongs to the gram
        return unit.step * _word(of_what[0], exponent) if of_what else unit

    def bracketed(self) -> Unit:
        unit = self.product()
        if not self.match(r" *\)"):
            raise _Unknown
        return unit

    def exponent(self) -> Fraction:
        found = self.match(_EXPONENT)
        return Fraction(found[1] or found[2]).limit_denominator(1000) if found else Fraction(1)


def _raised(unit: Unit, exponent: Fraction) -> Unit:
    return unit if exponent == 1 else unit.step**exponent


def _product_of(factors: list[Unit]) -> Unit:
    """In a product or a quotient, °C and dBm are steps on their scales, unless the whole is a level again."""
    first, *others = factors
    rest = Unit.of((atom.step or atom, power) for factor in others for atom, power in factor.powers)
    if not others:
        return first
    return levels.density(first, rest) or first.step * rest


def _word(word: str, exponent: Fraction, *, alone: bool = False) -> Unit:
    """A word with its exponent, which in Nm⁻¹ and kgm⁻³ belongs to the last symbol alone."""
    if word in catalogue.AMBIGUOUS:
        raise UnitError(catalogue.AMBIGUOUS[word])
    for singular in (word, word.removesuffix("s") if len(word) > len("Nms") else word):
        if singular in catalogue.ABBREVIATIONS:
            return _raised(parse(catalogue.ABBREVIATIONS[singular]), exponent)
    if "_as_" in word and not word.startswith("{"):
        return _raised(_qualified(*word.rsplit("_as_", 1)), exponent)
    atom = words.catalogued(word)
    if atom:
        return _raised(atom.unit, exponent)
    joined = _JOINED.fullmatch(word)
    if joined:
        first, last = filter(None, joined.groups())
        return _word(first, Fraction(1)) * _word(last, exponent)
    if exponent == 1 and _ends_in_a_power(word, alone):
        return _word(word[:-1], Fraction(word[-1]))
    atom = words.named(word)
    if atom:
        return _raised(atom.unit, exponent)
    if exponent < 0:
        return _run_together(word, exponent)
    raise _Unknown


def _ends_in_a_power(word: str, alone: bool) -> bool:
    """m2 is a square metre. A2 is a square ampere among other factors, but alone it is more likely a name."""
    if word[-1] not in "23456":
        return False
    if alone:
        return word[-1] in "234" and bool(re.fullmatch(r"[kdcmuµn]?m|s|in|ft|Nm{1,2}", word[:-1]))
    return words.catalogued(word[:-1]) is not None


def _run_together(word: str, exponent: Fraction) -> Unit:
    halves = [(words.catalogued(word[:at]), words.catalogued(word[at:])) for at in range(1, len(word))]
    readings = [first.unit.step * _raised(last.unit, exponent) for first, last in halves if first and last]
    if len(readings) > 1:
        raise UnitError(f"it may be {readings[0]} or {readings[1]}")
    if not readings:
        raise _Unknown
    return readings[0]


def _qualified(word: str, kind: str) -> Unit:
    base = words.catalogued(word)
    if base is None or kind not in _QUALIFIED:
        raise _Unknown
    qualifier, pattern = _QUALIFIED[kind]
    symbol = pattern.format(base.symbol)
    symbol = _QUALIFIED_SYMBOLS.get(symbol, symbol)
    return replace(base, name=f"{base.name} {qualifier}", symbol=symbol, qualifier=qualifier, unqualified=base).unit
