"""Numbers as they are reported (GUM 7.2)."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, ROUND_UP, Context, Decimal
from numbers import Integral

from gumsym.errors import InputError, brief, check_choice

_WIDE = Context(prec=700)  # spans the whole range of floats
_ROUNDINGS = {"half-up": ROUND_HALF_UP, "up": ROUND_UP}


@dataclass(frozen=True)
class Style:
    """How a value and its uncertainty are written."""

    digits: int = 2
    rounding: str = "half-up"
    form: str = "plus-minus"
    decimal: str = "."

    def __post_init__(self) -> None:
        if isinstance(self.digits, bool) or not isinstance(self.digits, Integral) or not 1 <= self.digits <= 10:
            raise InputError(f"digits must be a whole number from 1 to 10, got {brief(self.digits)}")
        check_choice("rounding", self.rounding, _ROUNDINGS)
        check_choice("form", self.form, ("plus-minus", "concise"))
        if not isinstance(self.decimal, str) or self.decimal not in (".", ","):
            raise InputError(f"decimal must be '.' or ',', got {brief(self.decimal)}")

    def state(
        self, value: float, uncertainty: float, unit: str | None = None, turn: tuple[float, float] | None = None
    ) -> str:
        """`(1.23 ± 0.10) V` or `1.23(10) V` (GUM 7.2.2, 7.2.4). An angle stays inside its `turn`."""
        if not 0 < uncertainty < math.inf:
            return self.marked(figure(value, 17)) + spaced(unit)
        bound = self._rounded(uncertainty)
        centre = _to_place_of(value, bound, turn)
        power = _power_of_ten(centre, bound)
        middle, tail = f"{centre.scaleb(-power, _WIDE):f}", f"e{power}" if power else ""
        if self.form == "concise":
            text = f"{middle}({''.join(map(str, bound.as_tuple().digits))}){tail}"
        else:
            text = f"{middle} ± {bound.scaleb(-power, _WIDE):f}"
            text = f"({text}){tail}" if tail or spaced(unit) else text
        return self.marked(text) + spaced(unit)

    def uncertainty(self, uncertainty: float) -> str:
        """An uncertainty alone, to the chosen digits (GUM 7.2.6)."""
        if not 0 < uncertainty < math.inf:
            return figure(uncertainty)
        return self.marked(_written(self._rounded(uncertainty)))

    def estimate(self, value: float, uncertainty: float, turn: tuple[float, float] | None = None) -> str:
        """A value alone, to the last place of its rounded uncertainty."""
        if not (0 < uncertainty < math.inf and math.isfinite(value)):
            return self.marked(figure(value, 17))
        return self.marked(_written(_to_place_of(value, self._rounded(uncertainty), turn)))

    def interval(self, limits: tuple[float, float], uncertainty: float, unit: str | None = None) -> str:
        return f"[{self.joined(*(self.estimate(limit, uncertainty) for limit in limits))}]{spaced(unit)}"

    def joined(self, *pieces: str) -> str:
        return ("; " if self.decimal == "," else ", ").join(pieces)

    def marked(self, text: str) -> str:
        return text.replace(".", self.decimal)

    def _rounded(self, uncertainty: float) -> Decimal:
        # Twelve digits first, or the noise in 0.1 + 0.2 would be rounded up to 0.31.
        rounded = Context(int(self.digits), _ROUNDINGS[self.rounding]).create_decimal(f"{uncertainty:.11e}")
        return rounded.quantize(Decimal(f"1e{rounded.adjusted() - self.digits + 1}"), context=_WIDE)


def _place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _to_place_of(value: float, bound: Decimal, turn: tuple[float, float] | None = None) -> Decimal:
    exact = Decimal(repr(float(value)))
    if exact.adjusted() - _place(bound) < 11:  # a tie that float arithmetic missed is still a tie
        exact = Decimal(f"{value:.13e}")
    rounded = exact.quantize(bound, ROUND_HALF_UP, _WIDE)
    if turn and rounded >= Decimal(repr(turn[1])):
        return _to_place_of(turn[0], bound)
    return rounded if rounded else rounded.copy_abs()


def _power_of_ten(*numbers: Decimal) -> int:
    """The exponent to write out: needed where trailing zeros would claim digits, or leading ones bury them."""
    leading = max(number.adjusted() for number in numbers)
    return leading if _place(numbers[0]) > 0 or leading < -4 else 0


def _written(number: Decimal) -> str:
    if -6 <= _place(number) <= 0 or (_place(number) > 0 and number.adjusted() < 5):
        return f"{number:f}"
    power = _power_of_ten(number) if number else 0
    if not number and _place(number) < -6:
        return "0"
    return f"{number.scaleb(-power, _WIDE):f}" + (f"e{power}" if power else "")


def figure(number: float, digits: int = 4) -> str:
    """A number to at most so many significant digits; 17 gives the shortest text that identifies it."""
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    text = repr(float(number) + 0.0).removesuffix(".0") if digits >= 17 else f"{number + 0.0:.{digits}g}"
    mantissa, _, exponent = text.partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else text


def percent(fraction: float) -> str:
    """A probability as `95 %`."""
    return f"{100 * fraction:.8g} %"


def spaced(unit: str | None) -> str:
    """A unit as it follows a number."""
    return f" {unit}" if unit and unit != "1" else ""
