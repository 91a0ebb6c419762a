"""National symbols of units, such as мВ for mV (ДСТУ 3651, ГОСТ 8.417)."""

import re
from collections.abc import Mapping

# The contexts of these entries in a catalogue, where "m" is both a unit and a prefix.
UNIT, PREFIX = "unit", "prefix"

PREFIXES = ("f", "p", "n", "µ", "m", "c", "d", "da", "h", "k", "M", "G", "T")
PREFIXED_UNITS = (
    "m", "g", "s", "A", "K", "mol", "cd", "rad", "sr", "Hz", "N", "Pa", "J", "W", "C", "V", "F", "Ω", "S", "Wb", "T",
    "H", "lm", "lx", "Bq", "Gy", "Sv", "L", "eV", "bar", "Wh", "VA", "var",
)  # fmt: skip
PLAIN_UNITS = (
    "min", "h", "d", "t", "ha", "dB", "dBm", "rpm", "mmHg", "atm", "kgf", "ppm", "ppb", "°C",
    "deg", "arcmin", "arcsec", "gon",
)  # fmt: skip
_SPELLINGS = {"u": "µ", "μ": "µ", "\u2126": "Ω", "ohm": "Ω", "Ohm": "Ω", "l": "L", "degC": "°C"}
_COMPOUND = re.compile("[·/]")
_SYMBOL = re.compile(r"°?[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]+")


def localised(unit: str, *, units: Mapping[str, str], prefixes: Mapping[str, str]) -> str:
    """The standards forbid national and international symbols in one unit, so it is translated whole or not at all."""
    national = {symbol: _national(symbol, units, prefixes) for symbol in _SYMBOL.findall(unit)}
    if not all(national.values()):
        return unit
    # The symbol for Wh is a product, which after a stroke or before a power would be read as another unit.
    if unit not in national:
        national = {symbol: f"({text})" if _COMPOUND.search(text) else text for symbol, text in national.items()}
    return _SYMBOL.sub(lambda found: national[found[0]], unit)


def _national(symbol: str, units: Mapping[str, str], prefixes: Mapping[str, str]) -> str:
    """Nothing for a symbol that the catalogue lacks."""
    whole = _SPELLINGS.get(symbol, symbol)
    if whole in units:
        return units[whole]
    for length in (1, 2):
        prefix, base = (_SPELLINGS.get(piece, piece) for piece in (symbol[:length], symbol[length:]))
        if prefix in prefixes and base in PREFIXED_UNITS and base in units:
            return prefixes[prefix] + units[base]
    return ""
