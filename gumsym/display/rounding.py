"""Numbers as they are reported (GUM 7.2)."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, ROUND_UP, Context, Decimal, InvalidOperation
from numbers import Integral

from gumsym.display.sexagesimal import SECONDS_IN, as_dms, in_parts, largest_part
from gumsym.errors import InputError, brief, check_choice
from gumsym.phrases import Numeral, UnitSymbol, amount, joined, phrase, separated
from gumsym.turns import Turn

MOST_DIGITS = 10  # of an uncertainty; GUM 7.2.6 asks for two
FORMS = ("plus-minus", "concise", "dms")
ALL_DIGITS = 17  # which identify any float

_WIDE = Context(prec=700, traps=[InvalidOperation])  # spans the whole range of floats
_ROUNDINGS = {"half-up": ROUND_HALF_UP, "up": ROUND_UP}

# Arithmetic leaves noise in the last few of a float's 16 digits. Rounding to these many takes it out first, so that
# 0.1 + 0.2 is not rounded up to 0.31, and a tie that the arithmetic missed is still a tie.
_SOUND_DIGITS_OF_U = 12
_SOUND_DIGITS_OF_VALUE = 14
_SPARE_DIGITS = 2  # a value that is stated to within these of its sound digits is not cleaned

# Beyond these powers of ten a number is easier to read with an exponent than with its zeros.
_LEAST_PLAIN_POWER = -4  # of the leading digit, as in Python's own "g"
_LEAST_PLAIN_PLACE = -6  # of the last digit of a number that stands alone
_GREATEST_PLAIN_POWER = 4


@dataclass(frozen=True)
class Style:
    """How a value and its uncertainty are written.

    In the form "dms" all numbers are given in seconds of arc, and are rounded in the largest part that the uncertainty
    reaches: `63°26′05.7″ ± 2.4″`, `63°26.1′ ± 2.4′`, `135° ± 58°`.
    """

    digits: int = 2
    rounding: str = "half-up"
    form: str = "plus-minus"
    decimal: str = "."

    def __post_init__(self) -> None:
        whole = isinstance(self.digits, Integral) and not isinstance(self.digits, bool)
        if not whole or not 1 <= self.digits <= MOST_DIGITS:
            raise InputError(f"digits must be a whole number from 1 to {MOST_DIGITS}, got {brief(self.digits)}")
        check_choice("rounding", self.rounding, _ROUNDINGS)
        check_choice("form", self.form, FORMS)
        if not isinstance(self.decimal, str) or self.decimal not in (".", ","):
            raise InputError(f"decimal must be '.' or ',', got {brief(self.decimal)}")

    def state(self, value: float, uncertainty: float, unit: str | None = None, turn: Turn | None = None) -> str:
        """`(1.23 ± 0.10) V` or `1.23(10) V` (GUM 7.2.2, 7.2.4). An angle stays inside its `turn`."""
        if not 0 < uncertainty < math.inf:
            return amount(self.estimate(value, 0.0), unit)
        if self.form == "dms":
            return joined([self.estimate(value, uncertainty, turn), self.uncertainty(uncertainty)], " ± ")
        bound = self.rounded(uncertainty)
        centre = to_place_of(value, bound, turn)
        power = power_of_ten(centre, bound)
        text = pair(centre, bound, power, concise=self.form == "concise", enclosed=bool(spaced(unit)))
        return amount(self.marked(text), unit)

    def uncertainty(self, uncertainty: float) -> str:
        """An uncertainty alone, to the chosen digits (GUM 7.2.6)."""
        if not 0 < uncertainty < math.inf:
            return self.marked(figure(uncertainty))
        if self.form == "dms":
            part = largest_part(uncertainty)
            return self.marked(f"{self.rounded(uncertainty / SECONDS_IN[part]):f}{part}")
        return self.marked(_written(self.rounded(uncertainty)))

    def estimate(self, value: float, uncertainty: float, turn: Turn | None = None) -> str:
        """A value alone, to the last place of its rounded uncertainty."""
        dms = self.form == "dms" and math.isfinite(value)
        if not (0 < uncertainty < math.inf and math.isfinite(value)):
            return self.marked(as_dms(value / SECONDS_IN["°"]) if dms else figure(value, ALL_DIGITS))
        if not dms:
            return self.marked(_written(to_place_of(value, self.rounded(uncertainty), turn)))
        part = largest_part(uncertainty)
        size = SECONDS_IN[part]
        centre = to_place_of(value / size, self.rounded(uncertainty / size), turn and (turn[0] / size, turn[1] / size))
        return self.marked(in_parts(centre, part))

    def interval(self, limits: tuple[float, float], uncertainty: float, unit: str | None = None) -> str:
        ends = self.joined(*(self.estimate(limit, uncertainty) for limit in limits))
        return amount(phrase("[{ends}]", ends=ends), unit)

    def joined(self, *pieces: str) -> str:
        """Pieces that hold numbers. Beside decimal commas they are parted by semicolons."""
        return joined(pieces, "; ") if self.decimal == "," else separated(pieces)

    def marked(self, text: str) -> Numeral:
        """Text whose points are all decimal signs."""
        return Numeral(text.replace(".", self.decimal))

    def rounded(self, uncertainty: float) -> Decimal:
        """To the chosen digits, with trailing zeros kept."""
        context = Context(int(self.digits), _ROUNDINGS[self.rounding], traps=[InvalidOperation])
        rounded = context.create_decimal(f"{uncertainty:.{_SOUND_DIGITS_OF_U - 1}e}")
        return rounded.quantize(Decimal(f"1e{rounded.adjusted() - self.digits + 1}"), context=_WIDE)


def pair(centre: Decimal, bound: Decimal, power: int | None, *, concise: bool, enclosed: bool) -> str:
    """A value and its uncertainty, rounded to one place already, with a power of ten taken out of both."""
    middle = f"{centre.scaleb(-(power or 0), _WIDE):f}"
    tail = "" if power is None else f"e{power}"
    scaled = bound.scaleb(-(power or 0), _WIDE)
    if concise:
        in_last_digits = scaled.scaleb(-min(_place(scaled), 0), _WIDE)
        return f"{middle}({in_last_digits:f}){tail}"
    text = f"{middle} ± {scaled:f}"
    return f"({text}){tail}" if tail or enclosed else text


def _place(number: Decimal) -> int:
    """The power of ten of the last digit."""
    return int(number.as_tuple().exponent)


def to_place_of(value: float, bound: Decimal, turn: Turn | None = None) -> Decimal:
    """The value rounded to the last place of `bound`. An angle that rounds up to the end of its turn is the start."""
    exact = Decimal(repr(float(value)))
    stated_digits = exact.adjusted() - _place(bound) + 1
    if stated_digits < _SOUND_DIGITS_OF_VALUE - _SPARE_DIGITS:
        exact = Decimal(f"{value:.{_SOUND_DIGITS_OF_VALUE - 1}e}")
    rounded = exact.quantize(bound, ROUND_HALF_UP, _WIDE)
    if turn and rounded >= Decimal(repr(turn[1])):
        return to_place_of(turn[0], bound)
    return rounded if rounded else rounded.copy_abs()


def power_of_ten(*numbers: Decimal) -> int | None:
    """The exponent to write out, if any: where trailing zeros would claim digits, or leading ones bury them."""
    leading = max(number.adjusted() for number in numbers)
    return leading if _place(numbers[0]) > 0 or leading < _LEAST_PLAIN_POWER else None


def _written(number: Decimal) -> str:
    place = _place(number)
    if _LEAST_PLAIN_PLACE <= place <= 0 or (place > 0 and number.adjusted() <= _GREATEST_PLAIN_POWER):
        return f"{number:f}"
    if not number:
        return "0"
    power = power_of_ten(number)
    return f"{number:f}" if power is None else f"{number.scaleb(-power, _WIDE):f}e{power}"


def figure(number: float, digits: int = 4) -> Numeral:
    """A number to at most so many significant digits; 17 gives the shortest text that identifies it."""
    if math.isinf(number):
        return Numeral("∞" if number > 0 else "-∞")
    number = float(number) + 0.0  # which takes the sign off a zero
    text = repr(number).removesuffix(".0") if digits >= ALL_DIGITS else f"{number:.{digits}g}"
    mantissa, _, exponent = text.partition("e")
    return Numeral(f"{mantissa}e{int(exponent)}" if exponent else text)


def percent(fraction: float) -> Numeral:
    """A probability as `95 %`."""
    return Numeral(f"{100 * fraction:.8g} %")


def spaced(unit: str | None) -> str:
    """A unit as it follows a number."""
    return joined([" ", UnitSymbol(unit)], "") if unit and unit != "1" else ""
