"""Levels: decibels above a reference, such as dBm, dBµV/m and dBm/Hz (IEC 60027-3)."""

import math

from gumsym.units.algebra import DECIBELS, LENGTH, ONE, Atom, Unit
from gumsym.units.words import known

DECIBEL = known("dB")
_POWER = known("W").dimension
# The quantities whose square is a power.
_ROOT_POWERS = {known(symbol).dimension for symbol in ("V", "A", "Pa", "T", "Ω", "S")}
_SHORT_SYMBOLS = {"mW": "dBm", "W": "dBW", "V": "dBV", "mV": "dBmV", "µV": "dBµV", "µA": "dBµA", "µV/m": "dBµV/m"}
_SHORT_SYMBOLS |= {"mW/Hz": "dBm/Hz", "1/Hz": "dBc/Hz", "20·µPa": "dB SPL", "A": "dB(ampere)"}
_DIGITS_OF_A_LEVEL = 12  # so that 1 mW lies exactly 30 dB below 1 W


def level_above(reference: Unit) -> Unit:
    """Above a plain number, that is a ratio in dB."""
    if reference == ONE:
        return DECIBEL.unit
    name = f"dB({reference})"
    zero = round(per_decade(reference) * math.log10(reference.scale), _DIGITS_OF_A_LEVEL)
    symbol = _SHORT_SYMBOLS.get(str(reference), name)
    return Atom(name, symbol, dimension=DECIBELS, zero=zero, step=DECIBEL, reference=reference).unit


def per_decade(reference: Unit) -> float:
    """The decibels in a factor of ten: 10 for a power, and 20 for a voltage, a field or an antenna factor."""
    dimensions = {atom.dimension for atom, _ in reference.powers}
    if _POWER in dimensions:
        return 10.0
    is_antenna_factor = (reference**-1).dimension == LENGTH
    return 20.0 if is_antenna_factor or dimensions & _ROOT_POWERS else 10.0


def density(level: Unit, per: Unit) -> Unit | None:
    """dBm/Hz is a level above 1 mW/Hz. But dBm/K and dBm/km are slopes, and give None."""
    reference = level.reference
    if reference is None or not per.powers:
        return None
    for atom, power in per.powers:
        spreads = atom.name.endswith("hertz") or atom.dimension == LENGTH or atom.solid_angles or atom.name.isdigit()
        if power > 0 or not spreads:
            return None
    along_a_line = (per**-1).dimension == LENGTH and per != known("nm").unit ** -1  # per nm is a spectrum
    if along_a_line and reference.dimension == _POWER:
        return None
    return level_above(reference * per)
