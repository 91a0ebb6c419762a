"""What a number on a scale such as °C stands for: a temperature, or a difference of two."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from gumsym.units.algebra import Unit
from gumsym.units.conversions import Conversion, conversion
from gumsym.units.parsing import is_known, parse

Reading = Literal[
    "plain",  # what the unit says
    "difference",
    "assumed difference",  # as t - d, where d may be a correction
    "assumed temperature",
    "kelvin difference",  # these two are results in K, whose reading matters only once they go to °C
    "kelvin product",
    "zero",  # these two are inputs in °C whose size is that of a correction
    "small",
    "warm",  # an input in K that is too large for a correction
    "ratio",  # a computed one, which is a fraction even with no unit, and of no known kind even in µmol/mol
]
# An input's reading before those of the other inputs are known.
InputReading = Reading | Literal["moderate", "hot"]

# Corrections of thermometers and furnaces stay below this many degrees, and most temperatures lie above it.
LARGEST_CORRECTION = 5.0
# But in a furnace that is this hot, a thermocouple may be off by more.
_HOT = 500.0
_LARGEST_HOT_CORRECTION = 15.0
# In kelvins. An input above this is no correction.
WARMEST_CORRECTION = 60.0
# In kelvins. A value up to this size may be a rise of temperature.
LARGEST_RISE = 200.0
_BOILING_HELIUM = 4.0  # in kelvins; what is colder is not stated in °C
# In kelvins. Differences are stated in mK and µK; temperatures on the Celsius scale never are.
_FINEST_SCALE = 0.1
_NO_SIZE = -1.0  # which every number is beyond, even 0


def reading_at(unit: str | None, reading: Reading, value: float) -> Reading:
    """The reading with which an input enters a model, where no other input is known."""
    found = input_reading(unit, reading, value)
    return "plain" if found == "moderate" or found == "hot" else found


def input_reading(unit: str | None, reading: Reading, value: float) -> InputReading:
    """The same, or a size that `settled` turns into a reading."""
    if reading != "plain":
        return reading
    if not is_offset_temperature(unit):
        return "warm" if unit == "K" and value > WARMEST_CORRECTION else reading
    size = abs(value)
    if size <= LARGEST_CORRECTION:
        return "small" if size else "zero"
    if size <= _LARGEST_HOT_CORRECTION:
        return "moderate"
    return "hot" if size >= _HOT else "plain"


def settled(readings: Sequence[InputReading]) -> list[Reading]:
    """The readings of all inputs of one output."""
    moderate: Reading = "small" if "hot" in readings else "plain"
    return [moderate if reading == "moderate" else "plain" if reading == "hot" else reading for reading in readings]


@lru_cache(maxsize=256)
def is_offset_temperature(text: str | None) -> bool:
    # The search spares a mere label the look-up in Pint.
    if not text or not re.search("[°º˚℃℉]|deg|град|elsius|ahrenheit|aumur", text) or not is_known(text):
        return False
    return parse(text).is_temperature and parse(text).zero is not None


class Restatement(NamedTuple):
    """A conversion under a reading. Where that was assumed, `other` converts under the other reading."""

    change: Conversion
    reading: Reading  # afterwards
    as_difference: bool = False
    other: Conversion | None = None
    size: float = _NO_SIZE  # the doubt holds for a number beyond this,
    is_of_small_values: bool = False  # or else for one up to it


def restatement(source: Unit, reading: Reading, target: Unit) -> Restatement:
    is_fine = target.is_temperature and target.zero is None and target.scale < _FINEST_SCALE
    is_assumed, is_in_kelvins = reading.startswith("assumed"), reading.startswith("kelvin")
    in_steps = source.is_difference or target.is_difference
    difference = reading.endswith("difference") or in_steps or (is_assumed and is_fine)
    change = conversion(source, target, difference=difference)
    if target.is_difference:
        return Restatement(change, "plain")

    # Where both readings give one number, the matter stays open.
    if (is_in_kelvins and target.zero is None) or (is_assumed and target == source.absolute):
        return Restatement(change, reading)

    stays_a_difference = difference and (target.is_temperature or target.zero is not None)
    after: Reading = "difference" if stays_a_difference else "plain"
    if is_assumed or is_in_kelvins:
        other = conversion(source.absolute, target, difference=not difference)
        return Restatement(change, after, difference, other, size=LARGEST_CORRECTION if is_fine else _NO_SIZE)

    # What was declared as a temperature is one, unless it is as small as a correction.
    size = 0.0 if difference else _size_of_corrections(source, target, is_fine)
    if not size:
        return Restatement(change, after)
    as_correction = conversion(source, target, difference=True)
    return Restatement(change, after, other=as_correction, size=size, is_of_small_values=True)


def _size_of_corrections(source: Unit, target: Unit, is_fine: bool) -> float:
    """Up to which a temperature is more likely a correction: 0.1 °C on its way to mK, or 0.1 K on its way to °C."""
    if source.zero is not None:
        return LARGEST_CORRECTION if is_fine else 0.0
    return _BOILING_HELIUM / source.scale if source.is_temperature and target.zero is not None else 0.0
