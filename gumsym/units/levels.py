"""Levels: decibels above a reference, such as dBm, dBµV/m and dBm/Hz (IEC 60027-3)."""

import math

from gumsym.units.algebra import DECIBELS, LENGTH, ONE, TEMPERATURE, Atom, Unit, dimension_of
from gumsym.units.words import known

DECIBEL = known("dB")
_POWER = known("W").dimension
_VOLTAGE, _PRESSURE = known("V").dimension, known("Pa").dimension
# The quantities whose square is a power. Nobody takes the level of a mass: the g of dB(g) is an acceleration.
_ROOT_POWERS = {known(symbol).dimension for symbol in ("V", "A", "Pa", "T", "Ω", "S", "N", "C", "g")}
# And those with no named unit: the motions of a vibration (ISO 1683), and an antenna factor.
_COMPOUND_ROOT_POWERS = {dimension_of(bases) for bases in ("m", "m s^-1", "m s^-2", "m s^-3", "m^-1")}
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
    """The decibels in a factor of ten: 20 for a root-power quantity, and 10 for its square and for anything else."""
    if reference.dimension == _POWER or any(atom.dimension == _POWER for atom, _ in reference.powers):
        return 10.0
    if any(atom.is_hertz and power.denominator == 2 for atom, power in reference.powers):
        return 20.0  # only an amplitude is stated per √Hz
    quantity = reference.only(lambda atom: not atom.is_hertz)
    has_a_root_power = any(atom.dimension in _ROOT_POWERS and power % 2 for atom, power in quantity.powers)
    is_squared = any(atom.dimension in _ROOT_POWERS and power == 2 for atom, power in quantity.powers)
    is_root_power = has_a_root_power or quantity.dimension in _COMPOUND_ROOT_POWERS
    return 20.0 if is_root_power and not is_squared else 10.0


def density(level: Unit, per: Unit) -> Unit | None:
    """dBm/Hz is a level above 1 mW/Hz. But dBm/K and dBm/km are slopes, and give None."""
    reference = level.reference
    if reference is None or not per.powers:
        return None
    if reference.dimension == _VOLTAGE and (per**-1).dimension == _PRESSURE:  # the sensitivity of a microphone
        return level_above(reference * per)
    for atom, power in per.powers:
        spreads = atom.is_hertz or atom.dimension == LENGTH or atom.solid_angles or atom.name.isdigit()
        is_of_noise = atom.dimension == TEMPERATURE and per.has_hertz  # as Boltzmann's constant in dBW/(K·Hz)
        if power > 0 or not (spreads or is_of_noise):
            return None
    along_a_line = (per**-1).dimension == LENGTH and per != known("nm").unit ** -1  # per nm is a spectrum
    if along_a_line and reference.dimension == _POWER:
        return None
    return level_above(reference * per)
