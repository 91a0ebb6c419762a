"""The name and the unit in the header of a column."""

import re
from typing import NamedTuple

from gumsym.exchange.tabular.numerals import form
from gumsym.exchange.tabular.splitting import Row
from gumsym.units import is_known, parse

_WITH_UNIT = re.compile(r"(.+?) ?\[([^\[\]]+)\]|(.+?) ?\(((?:[^()]|\([^()]*\))+)\)|(.+), ?([^,]+)|(.+) / (\S+)")
_UNIT_INSIDE = re.compile(r"([^(\[]+?) ?[(\[]([^()\[\]]+)[)\]].+|(.+) in (\S{2,})")
_BRACKETED = re.compile(r"\[.*\]|\((?:[^()]|\([^()]*\))*\)")
# Symbols that are units too, with a unit of what they usually stand for: m/mg is a mass in mg, and m/s a speed.
_SYMBOLS = {"m": "g", "t": "s K", "T": "K", "V": "V L", "U": "V", "u": "V", "F": "N"} | dict.fromkeys("hlLd", "m")
NAMES_UNITS = re.compile(r"units?|uom|einheit|unité|ед\.? ?(изм\.?)?", re.IGNORECASE)
NO_UNIT = ("", "-", "–", "#", "No.", "Nr.", "№")


class Heading(NamedTuple):
    text: str
    name: str
    unit: str | None = None
    alias: str = ""  # the cell in a row of units, in case that row held the names after all


def heading(text: str) -> Heading:
    """`Mass, g`, `V [mV]`, `t (°C)`, `l / mm`, `U/mV`, `Mass [mg] (net)` or `Voltage in mV`."""
    text = " ".join(text.replace("（", "(").replace("）", ")").split())
    matches = [pattern.fullmatch(text) for pattern in (_WITH_UNIT, _UNIT_INSIDE)] if len(text) < 200 else []
    for match in sorted(filter(None, matches), key=lambda match: not is_known(match[match.lastindex or 0])):
        name, unit = (part.strip() for part in match.groups() if part is not None)
        if unit and not form(unit) and (match.re is _WITH_UNIT or is_known(unit)):
            return Heading(text, name.rstrip(", "), _meant(name, unit))
    name, _, unit = text.partition("/")
    return Heading(text, name, unit.strip("()")) if name and unit and is_known(unit) else Heading(text, text)


def _meant(name: str, unit: str) -> str:
    """Beside a temperature, C is no coulomb."""
    return f"°{unit}" if unit in ("C", "F") and re.fullmatch(r"t\d*|.*temp.*", name, re.IGNORECASE) else unit


def headings(row: Row, units: Row | None = None) -> dict[int, Heading]:
    named = {column: heading(str(cell)) for column, cell in enumerate(row.cells) if cell != ""}
    for column, cell in enumerate(map(str, units.cells) if units else ()):
        if column in named and cell not in NO_UNIT:
            named[column] = named[column]._replace(unit=cell[1:-1] if _BRACKETED.fullmatch(cell) else cell, alias=cell)
    return named


def is_bare_unit(text: str) -> bool:
    """A unit, and no name with its unit, as `m (mg)` and `m/mg` are although Pint reads them."""
    if not is_known(text):
        return False
    _, name, unit, _ = heading(text)
    if not unit or not is_known(unit) or "/(" in text:
        return True
    usual = [parse(example).dimension for example in _SYMBOLS.get(name, "").split()]
    return text == f"{name}/{unit}" and parse(unit).dimension not in usual


def known_unit(text: str) -> str | None:
    unit = heading(text).unit
    return unit if unit and is_known(unit) else None
