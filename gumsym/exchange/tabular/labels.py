"""Units as instruments label their columns, which is more loosely than a user may type them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from gumsym.units import is_known, parse

_LONGEST_LABEL = 60  # characters, well above `millivolts AC+DC rms`
# Each symbol, with its spellings in any case. They are listed, since `Point` or `Grade` in lower case is a unit too.
_TAKING_PREFIXES = {
    "V": "v volt volts",
    "A": "a amp amps ampere amperes",
    "Ω": "ohm ohms",
    "W": "w watt watts",
    "Hz": "hz hertz",
    "N": "newton newtons",
    "Pa": "pa pascal pascals",
    "bar": "bar bars",
    "F": "farad farads",
    "H": "henry henries",
    "J": "joule joules",
    "s": "sec secs second seconds",
    "g": "gram grams gramm",
    "m": "meter meters metre metres",
    "L": "liter liters litre litres",
    "rad": "rad rads radian radians радиан радианы радіан",
    "gon": "gon gons grads gradian gradians гон",
}
_WITHOUT_PREFIXES = {
    "°C": "degc degreec degreesc degcelsius degreecelsius degreescelsius celsius cel gradc oc °c *c",
    "°F": "degf degreef degreesf degfahrenheit degreefahrenheit degreesfahrenheit fahrenheit °f *f",
    "K": "degk degreesk °k kelvin kelvins",
    "deg": "deg degs degree degrees degt degtrue degreestrue °t degmag decdeg decimaldegrees градус градуси",
    "arcmin": "arcmin arcmins arcminute arcminutes",
    "arcsec": "arcsec arcsecs arcsecond arcseconds",
    "min": "mins minute minutes",
    "h": "hrs hour hours",
    "inch": "inch inches",
    "µm": "um micron microns",
    "%": "percent pct %rh rh%",
    "m/s": "m/s meters/second metres/second",
    "dBm": "dbm",
    "dB": "db",
    "hPa": "hpa",
    "lx": "lux",
} | {symbol: symbol for symbol in "cm km kg lb lbf psi ppm ppb rpm torr".split()}
_PREFIXES = {"k": "k", "K": "k", "M": "M", "G": "G", "m": "m", "u": "µ", "U": "µ", "µ": "µ", "μ": "µ", "n": "n"}
_SPELLED_PREFIXES = {"kilo": "k", "mega": "M", "centi": "c", "milli": "m", "micro": "µ", "nano": "n"}
# In capitals M is milli or mega. For these units only one of the two is ever used.
_CAPITALS = {
    "MM": "mm", "MRAD": "mrad", "MGON": "mgon", "MSEC": "ms", "MBAR": "mbar", "MHZ": "MHz", "MPA": "MPa", "PA": "Pa",
}  # fmt: skip
_COUPLING = r"(?:ac ?\+ ?dc|dc|ac|rms|peak|pk-pk|pk|p-p|pp|[24]w)"
_COUPLED = re.compile(rf"(?:[da]c[ _]?)?(.+?)(?:[ _-]?\(?{_COUPLING}\)?){{0,2}}", re.IGNORECASE)

_TEMPERATURE = re.compile(r"t\d*|.*(temp|therm).*", re.IGNORECASE)
_ELECTRICAL = re.compile(r"[QqC][xsp_]?\d*|.*([Cc]harge|[Cc]ap|CAP|[Kk]apaz|[Ll]adung).*")
_BEARING = re.compile(r"bearing|heading|direction|course|azimuth", re.IGNORECASE)
_MASS = re.compile(r"m\d*|.*(mass|weight|gewicht).*", re.IGNORECASE)
_TIME = re.compile(r"t|.*(time|zeit).*", re.IGNORECASE)
_LEAST_DEGREES = 0.1  # meters of charge and capacitance read far below this, and thermometers above it


def _by_spelling(symbols: dict[str, str]) -> dict[str, str]:
    return {spelling: symbol for symbol, spellings in symbols.items() for spelling in spellings.split()}


_BASES = _by_spelling(_TAKING_PREFIXES)
_SYMBOLS = _BASES | _by_spelling(_WITHOUT_PREFIXES)


@lru_cache(maxsize=1024)
def unit_of_label(label: str) -> str | None:
    """The unit that a label means, such as V for `Volt DC`, or None. A unit that is known keeps its spelling."""
    if label in _CAPITALS:
        return _CAPITALS[label]
    if " " in label and label.replace(" ", "").casefold() in _SYMBOLS and label[-1] in "CF":
        return _symbol(label)  # `Grad C` is no product of two units
    if is_known(label):
        return label
    coupled = _COUPLED.fullmatch(label) if len(label) <= _LONGEST_LABEL else None
    if coupled is None:
        return None
    return _symbol(label) or _symbol(coupled[1])


def are_one_unit(labels: Iterable[str | None]) -> bool:
    """`ohm` and `Ω` are. Labels that are no known unit must be the same text."""
    return len({parse(label) if label and is_known(label) else label for label in labels}) <= 1


def _symbol(label: str) -> str | None:
    joined = re.sub(r"[ _]|(?<=[Dd]eg)\.", "", label)
    folded = joined.casefold()
    if joined in _CAPITALS or folded in _SYMBOLS:
        return _CAPITALS.get(joined) or _SYMBOLS[folded]
    for spelled, prefix in _SPELLED_PREFIXES.items():
        if folded.startswith(spelled) and folded.removeprefix(spelled) in _BASES:
            return prefix + _BASES[folded.removeprefix(spelled)]
    may_be_milli = joined.startswith("M") and joined.isupper()
    if joined[:1] in _PREFIXES and folded[1:] in _BASES and not may_be_milli:
        return _PREFIXES[joined[0]] + _BASES[folded[1:]]
    return None


def unit_in_column(label: str, name: str, values: Sequence[float] = ()) -> str:
    """The unit of the column with this name and these first values. A label that cannot be read stays as it is."""
    if label in ("C", "F") and _holds_temperatures(name, values):
        return f"°{label}"
    # A heading in capitals makes a gauss of a gram, and a siemens of a second.
    if label == "G" and _MASS.fullmatch(name):
        return "g"
    if label == "S" and _TIME.fullmatch(name):
        return "s"
    if label.casefold() in ("true", "magnetic", "grid") and _BEARING.search(name):  # which north it counts from
        return "deg"
    return unit_of_label(label) or label


def _holds_temperatures(name: str, values: Sequence[float]) -> bool:
    """Loggers write C and F for degrees, also on a channel that has only a number for its name."""
    if _TEMPERATURE.fullmatch(name):
        return True
    large = sum(abs(value) >= _LEAST_DEGREES for value in values)
    return not _ELECTRICAL.fullmatch(name) and 2 * large > len(values)
