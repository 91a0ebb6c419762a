"""The name and the unit in the header of a column."""

import re
from typing import NamedTuple

from gumsym.exchange.tabular.cells import TableRow
from gumsym.exchange.tabular.labels import unit_in_column, unit_of_label
from gumsym.exchange.tabular.numerals import is_number
from gumsym.inputs.table_columns import COVERAGE_FACTOR
from gumsym.units import is_known, parse

_LONGEST_HEADING = 200  # characters; a longer text is a name and no more
_IN_ROUND_BRACKETS = r"\(((?:[^()]|\([^()]*\))+)\)"
# Each has two groups, the name and the unit. At the end of a heading even an unknown label is its unit.
_UNIT_AT_END = [
    re.compile(pattern)
    for pattern in (r"(.+?) ?\[([^\[\]]+)\]", rf"(.+?) ?{_IN_ROUND_BRACKETS}", r"(.+), ?([^,]+)", r"(.+) / (\S+)")
]
_UNIT_INSIDE = [
    re.compile(pattern)
    for pattern in (r"([^(\[]+?) ?[(\[]([^()\[\]]+)[)\]].+", r"(.+) in (\S{2,})", r"([^(]+), ?([^,(]+) \(.*\)")
]
_WITH_FACTOR = re.compile(r"([^(\[]+?) ?[(\[]([^()\[\]]+)[)\]],? ?([x×·*] ?10.*)")
_DETAILS = re.compile(r" ?\([^()]*: [^()]*\)$")  # such as a logger's serial number
_BRACKETED = re.compile(rf"\[.*\]|{_IN_ROUND_BRACKETS}|\(\)")
# Symbols that are units too, with a unit of what they usually stand for: m/mg is a mass in mg, and m/s a speed.
_SYMBOLS = {"m": "g", "t": "s K", "T": "K", "V": "V L", "U": "V", "u": "V", "F": "N"} | dict.fromkeys("hlLd", "m")
_SYMBOLS |= {"W": "J N", "g": "m/s^2"}
# What stands above the line in usual units. They are listed, since Tg, dT and Rm are units too, but mostly symbols.
_ABOVE_THE_LINE = re.compile(
    r"[kmµμun]?(g|L|l|V|W|N|J|K|mol|Sv|Gy|Bq|bar|rad|Wh)|[kcmµμun]?m[23²³]?|[mµμu][SA]|[hkM]Pa|°[CF]?|deg|dB|ppm|IU|%|1"
)
_QUOTIENT_AT_END = re.compile(r"(?:(.+?)[ _])?(([^ _/]+)/([^ _]+))")
NAMES_UNITS = re.compile(r"units?|uom|einheit|unité|ед\.? ?(изм\.?)?", re.IGNORECASE)
# What a row of units has below a running number or a time stamp.
NO_UNIT = ("", "-", "–", "#", "No.", "Nr.", "№", "TS", "RN", "Sequence")


class Heading(NamedTuple):
    text: str
    name: str
    unit: str | None = None
    alias: str = ""  # the cell in a row of units, in case that row held the names after all


def heading(text: str) -> Heading:
    """`Mass, g`, `V [mV]`, `t (°C)`, `l / mm`, `U/mV`, `Mass [mg] (net)`, `Temp, °F (S/N: 2)` or `Voltage in mV`."""
    text = " ".join(text.replace("（", "(").replace("）", ")").split())
    if len(text) >= _LONGEST_HEADING:
        return Heading(text, text)
    titled = _DETAILS.sub("", text) or text
    if scaled := _WITH_FACTOR.fullmatch(titled):  # a mere label, since the factor may have been applied or be due
        return Heading(text, scaled[1], f"{scaled[3]} {scaled[2]}")
    # A known unit anywhere goes before a mere label at the end.
    at_end = _parts(titled, _UNIT_AT_END)[:1]
    known = [(name, label) for name, label in at_end + _parts(titled, _UNIT_INSIDE) if unit_of_label(label)]
    for name, label in known + at_end:
        if not is_number(label):
            unit = COVERAGE_FACTOR.sub("", label).strip(" ,;")  # as in `U (mV, k = 2)`
            return Heading(text, name, unit_in_column(unit, name) if unit else None)
    # With no brackets or comma, a slash stands either inside a unit, as in `Flow L/min`, or before one, as in `U/mV`.
    quotient = _QUOTIENT_AT_END.fullmatch(text)
    if quotient and _is_a_quotient(quotient[3], quotient[4]):
        return Heading(text, quotient[1] or text, quotient[2])
    name, _, label = text.partition("/")
    if name and label and unit_of_label(label):
        return Heading(text, name, unit_in_column(_unbracketed(label), name))
    return Heading(text, titled)


def _is_a_quotient(above: str, below: str) -> bool:
    """Whether `Flow L/min` ends in one unit, and not in a symbol and its unit as `Length L/mm` does."""
    if not (_ABOVE_THE_LINE.fullmatch(above) and is_known(below) and is_known(f"{above}/{below}")):
        return False
    return not _is_usual_unit_of(above, below)


def _is_usual_unit_of(symbol: str, unit: str) -> bool:
    return parse(unit).dimension in [parse(example).dimension for example in _SYMBOLS.get(symbol, "").split()]


def _parts(text: str, patterns: list[re.Pattern[str]]) -> list[tuple[str, str]]:
    matches = filter(None, (pattern.fullmatch(text) for pattern in patterns))
    return [(match[1].strip().rstrip(", "), match[2].strip()) for match in matches if match[2].strip()]


def _unbracketed(label: str) -> str:
    return label[1:-1].strip() if _BRACKETED.fullmatch(label) else label


def headings(names: TableRow, units: TableRow | None = None) -> dict[int, Heading]:
    """By the place of the column."""
    named = {place: heading(str(cell)) for place, cell in enumerate(names.cells) if cell != ""}
    for place, own in named.items():
        written = str(units.at(place)) if units else ""
        label = _unbracketed(written)
        if label not in NO_UNIT:
            named[place] = own._replace(unit=unit_in_column(label, own.name), alias=written)
    return named


def is_bare_unit(text: str) -> bool:
    """Whether a cell is a unit and no more. `m (mg)` and `m/mg` could be units, but are a name with its unit."""
    if not unit_of_label(text):
        return False
    name, unit = heading(text).name, known_unit(text)
    if not unit or unit == text or "/(" in text:
        return True
    return text.startswith(f"{name}/") and not _is_usual_unit_of(name, unit)


def known_unit(text: str) -> str | None:
    """The unit in a heading, unless it is a mere label."""
    label = heading(text).unit
    return unit_of_label(label) if label else None
