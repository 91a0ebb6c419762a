"""Units as people write them, brought to the one spelling that the parser reads."""

import re

from gumsym.errors import UnitError, brief
from gumsym.units.algebra import as_printed
from gumsym.units.cyrillic import transliterated

_RAISED = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "-+0123456789")
_SIGNS = {
    "℃": "°C", "℉": "°F", "º": "°", "˚": "°", "''": "″", "'": "′", '"': "″", "\u2126": "Ω", "\u212a": "K",
    "\u212b": "Å", "μ": "µ", "∆": "Δ", "⋅": "*", "·": "*", "∙": "*", "×": "*", "−": "-", "–": "-", "**": "^",
    "₂": "2", "\u00a0": " ", "\u2009": " ", "\u202f": " ",
}  # fmt: skip
_HUMIDITY = r"RH|rh|r\.?F\.?|r\.H\."
_BY_MASS = r"wt\.?|w/w|m/m|mass"
_BY_VOLUME = r"[vV]ol\.?|v/v|V/V"
_BY_AMOUNT = r"mol|mole|at\.?"
_PRESSURES = r"\b([mhkM]?(?:Pa|bar|psi|PSI))"

# What laboratories write, in the order of its rewriting. `_as_gauge` and its kin qualify the unit before them.
_HABITS = {
    r"(?:°|\bdeg(?:rees?)?\.?) +(C|F|K|Celsius|Fahrenheit|celsius|fahrenheit)\b": r"\1_scale",
    r"\b([CFK])_scale": r"°\1",
    r"_scale\b": "",
    rf"% *(\(({_HUMIDITY})\)|{_HUMIDITY})": "%",
    r"% *(\([wm]/[vV]\)|[wm]/[vV])": "(g/(100*mL))",
    rf"\b({_BY_MASS})[ -]?%|% ?\(({_BY_MASS})\)|% ?({_BY_MASS})(?!\w)": "percent_as_mass",
    rf"\b({_BY_VOLUME})[ -]?%|% ?\(({_BY_VOLUME})\)|% ?({_BY_VOLUME})(?!\w)": "percent_as_volume",
    rf"\b({_BY_AMOUNT})[ -]?%|% ?\(({_BY_AMOUNT})\)|% ?({_BY_AMOUNT})(?![\w^-])": "percent_as_amount",
    r"\b(pp[mb])(v\b|\(v\))": r"\1_as_volume",
    r"\b(pp[mb])(w\b|\(w\))": r"\1_as_mass",
    rf"{_PRESSURES}( ?\((g|G|gauge)\)|[gG]\b| gauge\b| g$)": r"\1_as_gauge",
    rf"{_PRESSURES}( ?\((a|A|abs)\)|[aA]\b| abs\b| a$)": r"\1_as_absolute",
    r"\b([numkµ]?[VA]) ?(DC|AC|dc|ac|RMS|rms)\b": r"\1",
    r"\b([numkµ]?[VA]) ?\((DC|AC|dc|ac|RMS|rms)\)": r"\1",
    r"^dB \(?re\.? ([^()]+)\)?$": r"dB(\1)",
    r"\bdB ?(\(SPL\)|SPL\b)": "dBSPL",
    r"\bdB ?\([ABCDZ]\)": "dB",
    r"\bdBc/([kM]?Hz)\b": r"dB(1/\1)",
    r"\bdB ?((?:[fpnuµmk]?[VW]|[pnuµm]A|[pnuµ]T|[uµ]?Pa|Hz|Ω|[oO]hm|K|S))\b": r"dB(\1)",
    r"\bNm\^?3\b": "normal_cubic_meter",
    r"\bSm\^?3\b": "standard_cubic_meter",
    r"\b(H[VK]|Shore) (?=[\dAD])": r"\1",
    r"\b(HB[WS]?) ?[\d.]+/[\d.]+": r"\1",
    r"\br/(min|s)\b": r"turn/\1",
    r"\b([µumc]?m|in) (Hg|H2O)\b": r"\1\2",
    r"\[(Hg|H2O|IU|iU|CFU|degF|psi|ppm|ppb|pH)\]": r"\1",  # as UCUM writes them
    r"^([mµun]?g) ([NPCSK])/": r"\1{\2}/",  # of an element, as in mg N/L
    r"\bCel\b": "°C",
    r" per ": "/",
    r"\b(?:square|sq) +(\w+)": r"\1^2",
    r"\bcubic +(\w+)": r"\1^3",
    r" squared\b": "^2",
    r" cubed\b": "^3",
    r"\^(-?[13])/2\b": r"^(\1/2)",
    r"√(\w+)": r"\1^(1/2)",
    r"(?:\bsqrt|√)\((\w+)\)": r"\1^(1/2)",
    r"\b10\*(?=-?\d)": "10^",
    r"\b1[eE]([-+]?\d+)\b": r"10^\1",
    r"/ ?(\d+)[ .]?([^\W\d]\w*(?: *\^ *(?:[-+]?\d+(?:\.\d+)?|\([^()]*\)))?)": r"/(\1*\2)",
    r"(?<=[^\W\d])[.-](?=[^\W\d]|°)|(?<=\d)\.(?=[^\W\d])": "*",
}
_AMBIGUOUS = {
    r"W/\(?mK\b": "W/mK may be per metre and kelvin, or per millikelvin; write W/(m*K) or W/millikelvin",
    r"(?<![\w*])ms\^?\(?-\d": "ms may be a metre and a second, or a millisecond; write m/s or 1/ms",
}


def regular(text: str) -> str:
    """The text with one sign for each operation and one word for each habit. A user's own `{unit}` stays as it is."""
    pieces = re.split(r"(\{[^{}]*\})", text)
    pieces[::2] = map(_regular_piece, pieces[::2])
    return "".join(pieces)


def _regular_piece(text: str) -> str:
    for written, meant in _SIGNS.items():
        text = text.replace(written, meant)
    text = transliterated(text)
    text = re.sub(f"[{_RAISED}]+", lambda power: "^" + power[0].translate(_LOWERED), text)
    for pattern, problem in _AMBIGUOUS.items():
        if re.search(pattern, text):
            raise UnitError(problem)
    if text == "%" or (text.isalpha() and len(text) <= len("dB")):  # too short for a habit: none is compiled
        return text
    for written, meant in _HABITS.items():
        text = re.sub(written, meant, text)
    return text


def is_sound_level(text: str | None) -> bool:
    """dB(A) and its kin, which are read as dB, since the corrections of a level are typed in them too."""
    return text is not None and text[:2] in ("dB", "дБ") and text[2:].strip(" ()") in ("A", "C", "Z", "А")


def unit_text(unit: object) -> str | None:
    """A unit given as text, or as a unit of any Pint registry, as text."""
    if unit is None or isinstance(unit, str):
        return (unit or "").strip() or None
    if hasattr(unit, "dimensionality") and not hasattr(unit, "magnitude"):
        return _from_pint(unit) or None
    raise UnitError(f"a unit must be text or a Pint unit, got {brief(unit)}")


def _from_pint(unit: object) -> str:
    """In Pint's symbols, or in its names where a symbol means something else here."""
    symbols = format(unit, "~C")
    misread = re.search(r"\b(pH|Nm|cp|bbl|mb|dpi|dBu|PS|Gs|mK)\b", symbols) and symbols != "mK"
    return format(unit, "C") if misread else symbols


def quotient(numerator: str | None, denominator: str | None) -> str | None:
    """The unit of a sensitivity, written from the two texts so that labels work as well."""
    if numerator == denominator:
        return None
    if denominator is None or denominator == "1":
        return numerator
    if numerator and "/" in numerator:
        numerator = f"({numerator})"
    inverse = re.fullmatch(r"1 ?/ ?([^ */·]+)", denominator)
    if inverse:
        return f"{numerator}·{inverse[1]}" if numerator else inverse[1]
    if re.search(r"[ */·⋅.]|-[^\W\d]", denominator):
        denominator = f"({denominator})"
    return as_printed(f"{numerator or 1}/{denominator}")
