"""Units as text: as people write them, and as Pint reads them."""

import re

from gumsym.errors import UnitError, brief

_LONGEST = 200
_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "-0123456789")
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
    r"\b([kdcmun]?m|s|in|ft)([234])\b": r"\1^\2",
    r"\b(RPM|r(ev)?/min)\b": "rpm",
    r"\b([kM]?)var\b": r"(\1V*A)",
    r"\b(m?)Torr\b": r"\1torr",
}
_AMBIGUOUS = {
    r"\bmils?\b": "a mil may be a length or an angle; write thou or mrad, or give the period",
    r"\bppt\b": "ppt may be per thousand or per trillion; write ‰ or ng/kg",
    r"\bpH\b": "a pH is a plain number, with no unit; for an inductance write picohenry",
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
_FACTORS = re.compile(r"(?:[^\W\d]\w*+|1(?![\w.])(?= */|$)|[ */()])*+")


def for_pint(text: str) -> str | None:
    """The text in Pint's spelling, or None if it can be no unit."""
    if len(spelled := text.strip()) > _LONGEST:
        return None
    for written, meant in _SPELLINGS.items():
        spelled = spelled.replace(written, meant)
    spelled = re.sub(f"[{_RAISED}]+", lambda power: "^" + power[0].translate(_LOWERED), spelled)
    for written, meant in _HABITS.items():
        spelled = re.sub(written, meant, spelled)
    for pattern, problem in _AMBIGUOUS.items():
        if re.search(pattern, _EXPONENT.sub("", spelled)):
            raise UnitError(f"the unit {brief(text)} is ambiguous: {problem}")
    return spelled if _FACTORS.fullmatch(_EXPONENT.sub(" ", spelled)) else None


def from_cyrillic(text: str) -> str | None:
    """The international symbol for a Russian or Ukrainian one, such as mV for мВ."""
    symbols = {
        own + base: prefix + name for own, prefix in _CYRILLIC_PREFIXES.items() for base, name in _CYRILLIC.items()
    }
    return symbols.get(text.rstrip("."))


def unit_text(unit: object) -> str | None:
    """A unit given as text, or as a unit of any Pint registry, as text."""
    if unit is None or isinstance(unit, str):
        return (unit or "").strip() or None
    if hasattr(unit, "dimensionality") and not hasattr(unit, "magnitude"):
        return format(unit, "~C") or None
    raise UnitError(f"a unit must be text or a Pint unit, got {brief(unit)}")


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
