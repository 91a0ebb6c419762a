"""Degrees, minutes and seconds without their signs: 154 22 08, 154-22-08, and 154.2208 packed into one number."""

import re
from collections.abc import Sequence
from decimal import Decimal

from gumsym.exchange.tabular.decimal_marks import UnreadableCell
from gumsym.exchange.tabular.headings import Heading
from gumsym.exchange.tabular.stores import Cell
from gumsym.units import full_turn, is_degrees
from gumsym.units.typed import sexagesimal

_TRIPLE = re.compile(r"([-+−]?)(\d{1,3})(?: {1,3}|-)(\d{1,2})(?: {1,3}|-)(\d{1,2}(?:[.,]\d+)?)")
# Such as DDD.MMSS, dddmmss.s or DDMM.mmmm, as a word of its own. DMS alone may also name a strain gauge.
_PICTURE = re.compile(
    r"(?<![a-z])(?:d{1,3}[.,°]? ?mm[.,'′]? ?ss(?:[.,]?s+)?|d{2,3}mm[.,]m+|d\.ms|(?<=[(\[_])dms)(?![a-z])", re.IGNORECASE
)
_NAMES_AN_ANGLE = re.compile(
    r"angle|direction|bearing|azimuth|zenith|heading|winkel|richtung|угол|кут|направлен|напрям|азимут|\b(ha|va|hz|az|dir)\b",
    re.IGNORECASE,
)
_LAST_DAY = 31  # a first part above this is no day, month or hour
_MOST_DEGREES = 999  # a packed number that gives more was packed in some other way
_PACKED_DECIMALS = 4
_LEAST_PACKED = 4  # readings, below which their digits may fit by chance
_CARRY_RATIO = 10  # by which unpacking must narrow the readings; without a carry it widens them


def is_triple(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TRIPLE.fullmatch(cell))


def holds_triples(cells: Sequence[Cell], heading: Heading) -> bool:
    """Whether a column has angles in three parts, and not dates or times, which are written in the same way."""
    degrees = [int(match[2]) for match in (_TRIPLE.fullmatch(str(cell)) for cell in cells) if match]
    if not degrees or re.search("date|datum|дата|time|zeit", heading.name, re.IGNORECASE):
        return False
    if heading.unit and not picture_of(heading) and full_turn(heading.unit) not in (None, 360):
        return False  # a gon has a hundred minutes
    return max(degrees) > _LAST_DAY or names_an_angle(heading)


def names_an_angle(heading: Heading) -> bool:
    in_degrees = heading.unit is not None and (is_degrees(heading.unit) or heading.unit.startswith("° "))
    return in_degrees or bool(picture_of(heading) or _NAMES_AN_ANGLE.search(heading.name))


def with_signs(cell: Cell) -> Cell:
    """154°22′08″ for 154 22 08. Any other cell stays as it is."""
    match = _TRIPLE.fullmatch(str(cell))
    return "{}{}°{}′{}″".format(*match.groups()) if match else cell


def picture_of(heading: Heading) -> str | None:
    """The picture of a packed angle in a heading, such as DDD.MMSS."""
    match = _PICTURE.search(f"{heading.text} ({heading.unit or ''})")
    return match[0] if match else None


def is_picture(label: str) -> bool:
    return bool(_PICTURE.fullmatch(label))


def unpacked(numerals: Sequence[str], picture: str) -> list[str]:
    """Packed numbers with the signs of their parts. Angles that have their signs stay as they are."""
    angles = []
    for position, numeral in enumerate(numerals):
        angle = numeral if sexagesimal(numeral) is not None else unpack(numeral, picture)
        if angle is None:
            raise UnreadableCell(position, f"is no angle in the form {picture}, whose minutes and seconds are below 60")
        angles.append(angle)
    return angles


def unpack(numeral: str, picture: str) -> str | None:
    """87°59′56″ for 87.5956 as DDD.MMSS, or None if it is no such angle."""
    if not abs(float(numeral)) < 10**_PACKED_DECIMALS * (_MOST_DEGREES + 1):
        return None
    sign = "-" if numeral.startswith("-") else ""
    whole, _, fraction = f"{Decimal(numeral).copy_abs():f}".partition(".")
    moved = _digits_after_degrees(picture)
    whole = whole.zfill(moved + 1)
    degrees = whole[: len(whole) - moved]
    rest = (whole[len(degrees) :] + fraction).ljust(_PACKED_DECIMALS, "0")
    if "s" in picture.casefold():
        seconds = f"{rest[2:4]}.{rest[4:]}".removesuffix(".")
        angle = f"{sign}{degrees}°{rest[:2]}′{seconds}″"
    else:
        angle = f"{sign}{degrees}°{rest[:2]}.{rest[2:]}′"
    return angle if int(degrees) <= _MOST_DEGREES and sexagesimal(angle) is not None else None


def _digits_after_degrees(picture: str) -> int:
    """Of those before the point: none in DDD.MMSS, two in DDMM.mmmm, and four in DDDMMSS. A mere DMS is the first."""
    before_point = re.split("[.,]", picture.casefold())[0]
    return 0 if before_point == "dms" else sum(2 for part in "ms" if part in before_point)


def seem_packed(numerals: Sequence[str]) -> bool:
    """Whether decimal degrees jump as packed ones do at a whole degree: from 87.5958 to 88.0001."""
    if len(numerals) < _LEAST_PACKED or not all(re.fullmatch(r"[-+]?\d{1,3}(\.\d*)?", text) for text in numerals):
        return False
    angles = [sexagesimal(unpack(numeral, "DDD.MMSS") or "") for numeral in numerals]
    as_packed = [float(angle.number) for angle in angles if angle is not None]
    if len(as_packed) < len(numerals):
        return False
    as_decimal = [float(numeral) for numeral in numerals]
    return max(as_decimal) - min(as_decimal) > _CARRY_RATIO * (max(as_packed) - min(as_packed))
