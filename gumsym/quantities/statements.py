"""A value with its uncertainty as a certificate states them, where that needs their units (GUM 7.2)."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from gumsym import units
from gumsym.display.rounding import Style, pair, power_of_ten, to_place_of
from gumsym.errors import InputError, UnitError, brief
from gumsym.phrases import amount, joined, phrase
from gumsym.quantities.percentages import FRACTIONS, has_true_zero, may_be_absolute
from gumsym.turns import Turn

_FORMAT = re.compile(
    r"(?P<padding>(?:.?[<^>])?)(?P<sign>[-+ ]?)(?P<width>(?:[1-9]\d{0,3})?)"
    r"(?:\.(?P<precision>\d\d?))?(?P<of_u>u?)(?P<type>[efg]?)(?P<form>[SP]?)"
)


class Stated(NamedTuple):
    """A value with the uncertainty, standard or expanded, that sets its rounding."""

    value: float
    uncertainty: float
    unit: str | None
    turn: Turn | None = None


@dataclass(frozen=True)
class Writer:
    """Writes the figures of one result in a style, converting them where the style or `u_unit` asks for it."""

    style: Style
    stated: Stated
    u_unit: str | None = None

    def statement(self) -> str:
        """`(1.23 ± 0.10) V`, `1.23(10) V`, `63°26′05.7″ ± 2.4″`, or with a `u_unit`, `10000.025 g ± 59 mg`."""
        value, uncertainty, unit, _ = self.stated
        if self.u_unit and self.u_unit != unit and uncertainty:
            if self.style.form == "concise":
                raise InputError('the concise form has no room for a u_unit; give form="plus-minus"')
            return joined([self.estimate(value), self.uncertainty(uncertainty)], " ± ")
        return self.style.state(self._scale * value, self._scale * uncertainty, self._unit, self._turn)

    def estimate(self, value: float) -> str:
        """With its unit, to the last place of the uncertainty."""
        place = self.stated.uncertainty
        if self.u_unit in FRACTIONS and self.u_unit != self.stated.unit:  # "0 V ± 600 %" would state no uncertainty
            place = min(place, abs(self.stated.value) or place)
        rounded = self.style.estimate(self._scale * value, self._scale * place, self._turn)
        return amount(rounded, self._unit)

    def interval(self, limits: tuple[float, float]) -> str:
        low, high = limits
        scale = self._scale
        return self.style.interval((scale * low, scale * high), scale * self.stated.uncertainty, self._unit)

    def uncertainty(self, uncertainty: float) -> str:
        """With its unit, which is the `u_unit` if there is one."""
        unit = self.stated.unit
        if not self.u_unit or self.u_unit == unit:
            return amount(self.style.uncertainty(self._scale * uncertainty), self._unit)
        plain = Style(self.style.digits, self.style.rounding, decimal=self.style.decimal)
        text = amount(plain.uncertainty(in_u_unit(uncertainty, self.stated.value, unit, self.u_unit)), self.u_unit)
        if self.u_unit in FRACTIONS and may_be_absolute(self.u_unit, unit):
            return phrase("{uncertainty} of the value", uncertainty=text)
        return text

    @property
    def _scale(self) -> float:
        """What turns a figure into the seconds of arc that the form "dms" is written from."""
        if self.style.form != "dms":
            return 1.0
        if not units.full_turn(self.stated.unit):
            raise UnitError(f'form="dms" states angles, and the unit {brief(self.stated.unit)} is no angle')
        return float(units.convert(1.0, self.stated.unit, "arcsec"))

    @property
    def _unit(self) -> str | None:
        return None if self.style.form == "dms" else self.stated.unit

    @property
    def _turn(self) -> Turn | None:
        turn = self.stated.turn
        return turn and (self._scale * turn[0], self._scale * turn[1])


def in_u_unit(uncertainty: float, value: float, unit: str | None, u_unit: str) -> float:
    """An uncertainty in another unit; in %, ‰, ppm or ppb it is a part of the value."""
    if u_unit not in FRACTIONS:
        return float(units.convert(uncertainty, unit or "1", u_unit, difference=True))
    if unit and units.is_known(unit) and not has_true_zero(unit):
        raise UnitError(f"a value in {unit} has no true zero, so its uncertainty cannot be stated in {u_unit} of it")
    if not value:
        raise InputError(f"the value is 0, so its uncertainty cannot be stated in {u_unit} of it")
    return FRACTIONS[u_unit] * uncertainty / abs(value)


def formatted(stated: Stated, spec: str) -> str:
    """`format(quantity, spec)`, where the spec is `[[fill]align][sign][width][.precision[u]][e|f|g][S|P]`.

    As in `uncertainties`, `.1u` counts the digits of u, `.3f` the decimals, `.2e` those after the leading digit and
    `.4g` the digits of the value. `P` gives the form with ±, and `S` the concise form, which is the default.
    """
    match = _FORMAT.fullmatch(spec)
    if not match:
        raise InputError(f"a quantity is formatted as in '>12', '.1u', '.3f', 'e' or '.2uP', got {brief(spec)}")
    precision = int(match["precision"]) if match["precision"] else None
    value, uncertainty, unit, turn = stated
    if uncertainty:
        bound = _bound(stated, precision, match["type"], of_u=bool(match["of_u"]))
        centre = to_place_of(value, bound, turn)
        powers = {"f": None, "e": (centre or bound).adjusted()}
        power = powers.get(match["type"], power_of_ten(centre, bound))
        number = pair(centre, bound, power, concise=match["form"] != "P", enclosed=bool(unit))
    elif precision is None or match["of_u"]:
        number = Style().estimate(value, 0.0)
    else:
        number = format(value, f".{precision}{match['type']}")
    if match["sign"] in ("+", " ") and not number.lstrip("(").startswith("-"):
        number = re.sub(r"(?=\d)", match["sign"], number, count=1)
    return format(amount(number, unit), match["padding"] + match["width"])


def _bound(stated: Stated, precision: int | None, kind: str, *, of_u: bool) -> Decimal:
    """The uncertainty, rounded to the place that a format asks for."""
    if precision is None or of_u:
        return Style(2 if precision is None else precision).rounded(stated.uncertainty)
    leading = Decimal(repr(stated.value or stated.uncertainty)).adjusted()
    places = {"f": -precision, "e": leading - precision}
    place = places.get(kind, leading - max(precision, 1) + 1)
    return to_place_of(stated.uncertainty, Decimal(f"1e{place}"))
