"""The units that laboratories use, and the prefixes that each takes.

The sizes are those of the SI Brochure and NIST SP 811, and a test holds each to Pint's. They stand here because
Pint needs half a second to start, and because it puts any prefix on any word. Rarer units are looked up in Pint.
"""

import math
from typing import NamedTuple

# Each symbol with its name and size.
PREFIXES = {
    "q": ("quecto", 1e-30), "r": ("ronto", 1e-27), "y": ("yocto", 1e-24), "z": ("zepto", 1e-21),
    "a": ("atto", 1e-18), "f": ("femto", 1e-15), "p": ("pico", 1e-12), "n": ("nano", 1e-9), "µ": ("micro", 1e-6),
    "m": ("milli", 1e-3), "c": ("centi", 1e-2), "d": ("deci", 1e-1), "da": ("deca", 1e1), "h": ("hecto", 1e2),
    "k": ("kilo", 1e3), "M": ("mega", 1e6), "G": ("giga", 1e9), "T": ("tera", 1e12), "P": ("peta", 1e15),
    "E": ("exa", 1e18), "Z": ("zetta", 1e21), "Y": ("yotta", 1e24), "R": ("ronna", 1e27), "Q": ("quetta", 1e30),
    "Ki": ("kibi", 2.0**10), "Mi": ("mebi", 2.0**20), "Gi": ("gibi", 2.0**30), "Ti": ("tebi", 2.0**40),
    "Pi": ("pebi", 2.0**50),
}  # fmt: skip
METRIC = "y z a f p n µ m c d da h k M G T P E Z Y"
_EVERY = f"q r {METRIC} R Q"  # not for all, or RH would be a ronnahenry
_SMALL = "a f p n µ m"
_BINARY = "k M G T P Ki Mi Gi Ti Pi"

_FORCE = "kg m s^-2"
_PRESSURE = "kg m^-1 s^-2"
_ENERGY = "kg m^2 s^-2"
_POWER = "kg m^2 s^-3"
_FLUX = "kg m^2 s^-2 A^-1"
_INDUCTION = "kg s^-2 A^-1"
_DOSE = "m^2 s^-2"
_GRAVITY = 9.80665
_INCH = 0.0254
_POUND = 0.45359237
_MERCURY = 13595.1 * _GRAVITY  # the conventional pressure of one metre of it


class Entry(NamedTuple):
    """`names` are spelt out and take spelt-out prefixes; the first is Pint's. `symbols` take `prefixes`."""

    symbols: str
    names: str
    scale: float = 1.0
    bases: str = ""
    prefixes: str = ""
    angles: int = 0
    solid_angles: int = 0


ENTRIES = (
    Entry("m", "meter metre", 1, "m", _EVERY),
    Entry("g", "gram gramme", 1e-3, "kg", _EVERY),
    Entry("s sec", "second", 1, "s", METRIC),
    Entry("A amp", "ampere", 1, "A", METRIC),
    Entry("K °K degK", "kelvin", 1, "K", METRIC),
    Entry("mol", "mole", 1, "mol", METRIC),
    Entry("cd", "candela", 1, "cd", METRIC),
    Entry("Hz", "hertz", 1, "s^-1", METRIC),
    Entry("N", "newton", 1, _FORCE, METRIC),
    Entry("Pa", "pascal", 1, _PRESSURE, METRIC),
    Entry("J", "joule", 1, _ENERGY, _EVERY),
    Entry("W", "watt", 1, _POWER, _EVERY),
    Entry("C", "coulomb", 1, "A s", METRIC),
    Entry("V", "volt", 1, "kg m^2 s^-3 A^-1", METRIC),
    Entry("F", "farad", 1, "kg^-1 m^-2 s^4 A^2", METRIC),
    Entry("Ω ohm Ohm", "ohm", 1, "kg m^2 s^-3 A^-2", METRIC),
    Entry("S mho", "siemens", 1, "kg^-1 m^-2 s^3 A^2", METRIC),
    Entry("Wb", "weber", 1, _FLUX, METRIC),
    Entry("T", "tesla", 1, _INDUCTION, METRIC),
    Entry("H", "henry", 1, "kg m^2 s^-2 A^-2", METRIC),
    Entry("lm", "lumen", 1, "cd", METRIC, solid_angles=1),
    Entry("lx lux", "lux", 1, "cd m^-2", METRIC, solid_angles=1),
    Entry("Bq", "becquerel", 1, "s^-1", METRIC),
    Entry("Gy", "gray", 1, _DOSE, METRIC),
    Entry("Sv", "sievert", 1, _DOSE, METRIC),
    Entry("kat", "katal", 1, "mol s^-1", METRIC),
    # Angles
    Entry("rad", "radian", 1, "", f"{_SMALL} c k", angles=1),
    Entry("deg ° Grad", "degree", math.pi / 180, "", _SMALL, angles=1),
    Entry("arcmin ′", "arcminute", math.pi / 10800, "", _SMALL, angles=1),
    Entry("arcsec ″", "arcsecond", math.pi / 648000, "", _SMALL, angles=1),
    Entry("gon grad", "grade gradian", math.pi / 200, "", "µ m c", angles=1),
    Entry("turn rev", "turn revolution", math.tau, angles=1),
    Entry("sr", "steradian", 1, "", _SMALL, solid_angles=1),
    # Fractions and plain numbers
    Entry("%", "percent", 1e-2),
    Entry("‰", "permille", 1e-3),
    Entry("ppm", "ppm", 1e-6),
    Entry("ppb", "ppb", 1e-9),
    Entry("ε ϵ", "strain", 1, "", "p n µ m"),
    Entry("count", "count"),
    Entry("pH", "pH_unit"),
    # In use beside the SI
    Entry("min", "minute", 60, "s"),
    Entry("h hr", "hour", 3600, "s"),
    Entry("d", "day", 86400, "s"),
    Entry("wk", "week", 7 * 86400, "s"),
    Entry("a yr", "year", 365.25 * 86400, "s", "k M G"),
    Entry("L l ℓ", "liter litre", 1e-3, "m^3", METRIC),
    Entry("t", "metric_ton tonne", 1e3, "kg", "M G"),
    Entry("bar", "bar", 1e5, _PRESSURE, f"{_SMALL} c d k M G"),
    Entry("atm", "standard_atmosphere atmosphere", 101325, _PRESSURE, "n µ m k"),
    Entry("torr Torr", "torr", 101325 / 760, _PRESSURE, f"{_SMALL} k"),
    Entry("mHg", "meter_Hg", _MERCURY, _PRESSURE, "µ m c"),
    Entry("mH2O", "meter_H2O", 1000 * _GRAVITY, _PRESSURE, "m c"),
    Entry("eV", "electron_volt electronvolt", 1.602176634e-19, _ENERGY, METRIC),
    Entry("Wh", "watt_hour watthour", 3600, _ENERGY, METRIC),
    Entry("Ah", "ampere_hour", 3600, "A s", METRIC),
    Entry("VA", "volt_ampere", 1, _POWER, METRIC),
    Entry("var VAr VAR", "volt_ampere_reactive", 1, _POWER, "µ m k M G"),
    Entry("cal", "calorie", 4.184, _ENERGY, "n µ m k M G T"),
    Entry("gf", "force_gram", 1e-3 * _GRAVITY, _FORCE, "m k"),
    Entry("M", "molar", 1e3, "mol m^-3", f"z {_SMALL}"),
    Entry("P", "poise", 0.1, "kg m^-1 s^-1", "µ m c d k"),
    Entry("St", "stokes", 1e-4, "m^2 s^-1", "m c k"),
    Entry("Ci", "curie", 3.7e10, "s^-1", f"{_SMALL} k M"),
    Entry("°R degR", "degree_Rankine rankine", 5 / 9, "K"),
    # The Gaussian units, as the SI units that laboratories take them for
    Entry("G", "gauss", 1e-4, _INDUCTION, "n µ m k M"),
    Entry("Oe", "oersted", 1000 / (4 * math.pi), "A m^-1", "µ m k M"),
    Entry("Mx", "maxwell", 1e-8, _FLUX, "m k M"),
    # Inch and pound
    Entry("in", "inch inches", _INCH, "m", "n µ m"),
    Entry("ft", "foot feet", 12 * _INCH, "m", "k"),
    Entry("lb", "pound", _POUND, "kg", "m k"),
    Entry("lbf", "force_pound", _POUND * _GRAVITY, _FORCE, "m k"),
    Entry("psi PSI", "pound_force_per_square_inch", _POUND * _GRAVITY / _INCH**2, _PRESSURE, "µ m k M"),
    # Gas at standard conditions, as a throughput; the normal cubic metre is a dimension of its own
    Entry("scc", "standard_cubic_centimeter", 101325e-6, _ENERGY),
    Entry("sL", "standard_liter", 101325e-3, _ENERGY),
    Entry("Nm³", "normal_cubic_meter", 1, "normal_volume"),
    Entry("NL Nl", "normal_liter", 1e-3, "normal_volume"),
    Entry("NmL Nml", "normal_milliliter", 1e-6, "normal_volume"),
    Entry("Sm³", "standard_cubic_meter", 1, "standard_volume"),
    # Logarithms of a ratio
    Entry("dB", "decibel", 1, "decibel"),
    Entry("Np", "neper", 1, "neper"),
    Entry("oct", "octave", 1, "octave"),
    Entry("decade", "decade", 1, "decade"),
    # Defined by a procedure, so each is a dimension of its own
    Entry("IU iU", "international_unit", 1, "IU", "n µ m k M"),
    Entry("eq Eq", "equivalent", 1, "equivalent", "n µ m c k"),
    Entry("Osm osm", "osmole", 1, "osmole", "µ m"),
    Entry("CFU cfu", "colony_forming_unit", 1, "CFU"),
    Entry("°Brix °Bx Brix", "degree_Brix", 1, "Brix"),
)

# Each with the kelvins in its degree, and those at its zero.
OFFSET_SCALES = {
    "C": ("Celsius", 1.0, 273.15),
    "F": ("Fahrenheit", 5 / 9, 233.15 + 200 / 9),
    "Re": ("Reaumur", 5 / 4, 273.15),
}

# Scales that a procedure defines, which convert to nothing else: turbidity, hardness, counts of organisms, and so on.
PROCEDURE_SCALES = (
    r"[NF]TU|FNU|FAU|EBC|PSU|PFU|MPN|RLU|RFU|°dH|°fH|°Z|°P|°Bé|°API"
    r"|HR[A-HK]W?|HR(15|30|45)[NT]W?|H[VK][\d.]*|HB[WS]?|HL[DG]|HS[AD]|Shore[AD]|IRHD"
)

# Words for a whole quotient or product.
ABBREVIATIONS = {
    "rpm": "turn/min", "RPM": "turn/min", "krpm": "10^3*turn/min", "revolutions_per_minute": "turn/min",
    "rps": "turn/s", "revolutions_per_second": "turn/s",
    "cpm": "count/min", "dpm": "count/min", "bpm": "1/min",
    "sccm": "scc/min", "slm": "sL/min", "slpm": "sL/min", "lpm": "L/min", "LPM": "L/min",
    "cfm": "ft^3/min", "CFM": "ft^3/min", "gpm": "gallon/min",
    "micron": "µm", "microns": "µm", "µ": "µm", "kilohm": "kΩ", "megohm": "MΩ",
    "mcg": "µg", "mcL": "µL", "mcl": "µL", "mcmol": "µmol",
    "dimensionless": "1", "m°C": "mK",
    "dBi": "dB", "dBic": "dB", "dBc": "dB", "dBA": "dB", "dBC": "dB", "dBFS": "dB", "dBr": "dB",
    "decibelwatt": "dBW", "decibelmilliwatt": "dBm", "decibelmicrowatt": "dBµW",
    "dBm": "dB(mW)", "dBsm": "dB(m^2)", "dBSPL": "dB(20*µPa)",
}  # fmt: skip

# Short symbols of Pint's that take prefixes. Its words of four letters or more all do.
PREFIXED_IN_PINT = {
    "b": "a f p n µ k M", "pc": "k M G", "ly": "k M G", "Da": "m k M", "u": "m k", "Gal": "n µ m",
    "AU": "µ m", "RIU": "n µ m", "U": "n µ m k M", "tex": "m d k", "rem": "n µ m k",
    "dyn": "µ m k M", "erg": "k M", "Btu": "k M", "BTU": "k M", "toe": "k M G", "Ry": "µ m", "Eh": "µ m", "D": "m k",
    "bit": _BINARY, "B": _BINARY, "bps": _BINARY, "Bd": "k M G", "cps": "k M", "At": "m k", "nit": "m k",
    "gal": "m k M",
    "tf": "k", "px": "k M", "Td": "k", "oz": "m k", "Å": "m k",
}  # fmt: skip
PLURAL_SYMBOLS = (
    "sec min hr yr wk lb kg deg ohm Ohm mho amp mol bar gon cal gal yd oz bit rev erg rem nit kt tex atm kip cup Btu "
    "BTU psi ksi rod are dot cc pt qt tsp lbf kgf dB dyn amu cwt Wh Ah"
)

# Words that have two meanings, or one in Pint and another in a laboratory.
AMBIGUOUS = {
    "mil": "a mil may be a length or an angle; write thou or mrad, or give the period",
    "ppt": "ppt may be per thousand or per trillion; write ‰ or ng/kg",
    "dBu": "dBu may refer to 0.775 V or to 1 µV or 1 µW; write dBV, dBµV or dBµW",
    "dBd": "dBd is a gain over a dipole, and dB one over any reference; add 2.15 and write dBi",
    "ton": "a ton may be 1000 kg, 2000 lb or 2240 lb; write t, short_ton or long_ton",
    "bbl": "a barrel may be 42 or 31.5 gallons; write oil_barrel or barrel",
    "cp": "cp may be a centipoise or a cup; write cP or cup",
    "mb": "mb may be a millibar or a millibarn; write mbar or millibarn",
    "PS": "PS may be a horsepower or a petasiemens; write metric_horsepower or petasiemens",
    "dpi": "dpi may be dots per inch or a dry pint; write DPI or dry_pint",
    "mR": "mR may be a milliroentgen or a milliohm; write milliroentgen or mΩ",
    "Gs": "Gs may be a gauss or a gigasecond; write G or gigasecond",
    "rads": "rads may be radians or the unit of dose; write rad or cGy",
    "год": "год is a year in Russian and an hour in Ukrainian; write a or h",
}
AMBIGUOUS |= {"mils": AMBIGUOUS["mil"], "tons": AMBIGUOUS["ton"]}
