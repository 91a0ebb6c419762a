"""Numbers as they are printed with their units: `45 mg`, `0.05 % + 2 mV`, `63°26′18″`."""

import re
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from typing import NamedTuple

# More digits than any instrument gives, in a context of our own, since the host program may have changed Python's.
EXACT = Context(prec=60, traps=[InvalidOperation])
LONGEST = 200  # characters; nothing longer is one number with its unit

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,4})?"
# A unit starts with neither a digit nor the signs that would carry the number on, unless it is like `1/min`.
# Nor does it start as the rest of a mistyped angle does, such as 12°-5′.
# The number gives nothing back, or 50e-6 would be 50 of a unit e-6.
_WITH_UNIT = re.compile(rf"((?>{NUMBER}))(?!\s*[°º˚]\s*[-+\d])(?:\s*([^\s\d.,:;(+\-±*^'\"′″].*)|\s+(1 ?/.+))")
_PLUS_BETWEEN_TERMS = re.compile(r"(?<![\d.][eE])\s*\+\s*")

# Groups of three, counted from the decimal point (SI Brochure 5.4.4). The 1 of `0.125 1/K` belongs to the unit.
_WHOLE_GROUPS = re.compile(r"(?<![\d.])\d{1,3}(?:\s\d{3})+(?!\d)")
_DECIMAL_GROUPS = re.compile(r"\.\d{3}(?:\s\d{3}(?!\d))*(?:\s\d{1,4}(?![\d^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|-\d|\s?/))?")
_PYTHON_GROUPS = re.compile(r"(?<!\w)\d++(?:_\d++)+")  # as `float` takes them: 1_000
# Without ^ or a raised exponent, only a sign tells the power in 2 × 10-3 from the product 2 × 100.
_TIMES_TEN = re.compile(r"(?<=[\d)])\s?[×x·*]\s?10(?:(?:\^|(?=[-+(]))\(?([-+]?\d{1,3})\)?|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3}))")
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")

_PART = r"(\d+(?:[.,]\d+)?)"
_MINUTE = r"['′’´]"
_SECOND = r"(?:[\"″”]|''|′′|’’)"
# The sign of the last part is often left off, and a bearing may end in its hemisphere.
_IN_SIGNS = re.compile(
    rf"{_PART}\s*[°º˚]\s*(?:{_PART}\s*(?:{_MINUTE}\s*(?:{_PART}\s*{_SECOND}?)?)?)?\s*(?P<side>[NSEW])?"
)
_BELOW_A_DEGREE = re.compile(rf"(?=\d)()(?:{_PART}\s*{_MINUTE}\s*)?(?:{_PART}\s*{_SECOND})?")
_IN_LETTERS = re.compile(rf"{_PART}\s*(?P<letter>[dh])\s*(?:{_PART}\s*['′’m]\s*(?:{_PART}\s*(?:{_SECOND}|s)?)?)?")
_WITH_COLONS = re.compile(rf"{_PART}:{_PART}(?::{_PART})?")
# Two digits tell minutes and seconds from the groups of three in 1 234 567.
_WITH_BLANKS = re.compile(r"(\d{1,3}) +(\d\d?) +(\d\d?(?:[.,]\d+)?)")


class TypedNumber(NamedTuple):
    """`unit` is None for a form such as `12:30`, which may be degrees or hours."""

    number: Decimal
    unit: str | None
    in_sixtieths: bool = False


def keyboard_numbers(text: str) -> str:
    """Text whose numbers are as `float` reads them: `−1.000 010 4 × 10³ V` becomes `-1.0000104e3 V`."""
    text = _PYTHON_GROUPS.sub(lambda digits: digits[0].replace("_", ""), text.replace("−", "-"))
    for groups in (_DECIMAL_GROUPS, _WHOLE_GROUPS):
        text = groups.sub(lambda digits: "".join(digits[0].split()), text)
    return _TIMES_TEN.sub(lambda power: "e" + (power[1] or power[2].translate(_LOWERED)), text)


def typed_number(text: str) -> TypedNumber | None:
    """A number that names its unit, or None for any other text. The signs °, ′ and ″ give degrees."""
    text = _tidy(text)
    angle = sexagesimal(text)
    # One letter alone is a unit: `3 d` is days, and only `3d 20m` is an angle.
    if angle and angle.unit and not text.endswith("d"):
        return angle
    match = _WITH_UNIT.fullmatch(text)
    if not match or looks_sexagesimal(text):
        return None
    return TypedNumber(EXACT.create_decimal(match[1]), match[2] or match[3])


def bare_number(text: str) -> str:
    """A number with no unit as `float` reads it. Any other text stays as it is, for the message that refuses it."""
    return tidy if re.fullmatch(NUMBER, tidy := _tidy(text)) else text


def typed_terms(text: str) -> list[TypedNumber] | None:
    """The terms of a width such as `±(0.05 % + 2 mV)`, each with its unit; None for any other text."""
    text = _tidy(text).removeprefix("±").removeprefix("+/-").strip()
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    terms = [typed_number(term) for term in _PLUS_BETWEEN_TERMS.split(text.removeprefix("+"))]
    read = [term for term in terms if term]
    return read if len(read) == len(terms) else None


def sexagesimal(text: str) -> TypedNumber | None:
    """`12°30′15″`, `12°30'15"`, `15″`, `12h30m`, `12:30:15` or `12 30 15`; None for any other text."""
    found = _sexagesimal_form(text)
    if found is None:
        return None
    match, unit, sign = found
    written = [part for part in match.groups() if part is None or not part.isalpha()][:3]
    parts = [Fraction((part or "0").replace(",", ".")) for part in written]
    stated = [place for place, part in enumerate(written) if part]
    # The first part stated may be of any size, as in 216″, and only the last may have decimals.
    if any(parts[place] >= 60 for place in stated[1:]) or any(parts[place].denominator > 1 for place in stated[:-1]):
        return None
    total = sign * sum(part / 60**place for place, part in enumerate(parts))
    return TypedNumber(EXACT.divide(total.numerator, total.denominator), unit, in_sixtieths=True)


def looks_sexagesimal(text: str) -> bool:
    """Whether text has several parts in sixtieths, be they in range or not."""
    found = _sexagesimal_form(text)
    return found is not None and len(re.findall(_PART, text)) > 1


def _sexagesimal_form(text: str) -> tuple[re.Match[str], str | None, int] | None:
    """The match of the form that the text has, with its unit and its sign."""
    text = _tidy(text)
    sign = -1 if text.startswith("-") else 1
    digits = text[1:].lstrip() if text.startswith(("-", "+")) else text
    if match := _IN_SIGNS.fullmatch(digits):
        if match["side"] and sign < 0:
            return None
        return match, "deg", -1 if match["side"] in ("S", "W") else sign
    if match := _BELOW_A_DEGREE.fullmatch(digits):
        return match, "deg", sign
    if match := _IN_LETTERS.fullmatch(digits):
        return match, "h" if match["letter"] == "h" else "deg", sign
    if match := _WITH_COLONS.fullmatch(digits) or _WITH_BLANKS.fullmatch(digits):
        return match, None, sign
    return None


def _tidy(text: str) -> str:
    """Without its margins and with the keyboard's numbers. Text that is too long becomes none."""
    return keyboard_numbers(text.strip()) if len(text) <= LONGEST else ""
