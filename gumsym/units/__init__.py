"""Units: their spellings, their algebra and their conversions.

The algebra is done here and not by Pint, because a budget treats temperatures, decibels and turns more strictly.
"""

from gumsym.units.algebra import ONE, Unit
from gumsym.units.conversions import Conversion, conversion, convert, counts_turns, loses_turns
from gumsym.units.cyrillic import from_cyrillic
from gumsym.units.foreign import split_unit
from gumsym.units.levels import level_above, per_decade
from gumsym.units.natural_units import natural
from gumsym.units.parsing import difference_unit, full_turn, is_degrees, is_known, parse
from gumsym.units.periods import period_fits
from gumsym.units.readings import (
    LARGEST_CORRECTION,
    LARGEST_RISE,
    WARMEST_CORRECTION,
    InputReading,
    Reading,
    input_reading,
    is_offset_temperature,
    reading_at,
    restatement,
    settled,
)
from gumsym.units.restating import declared_notices, fraction_notices, restated, template_of
from gumsym.units.spelling import is_sound_level, quotient, unit_text
from gumsym.units.words import catalogued

__all__ = [
    "LARGEST_CORRECTION",
    "LARGEST_RISE",
    "ONE",
    "WARMEST_CORRECTION",
    "Conversion",
    "InputReading",
    "Reading",
    "Unit",
    "catalogued",
    "conversion",
    "convert",
    "counts_turns",
    "declared_notices",
    "difference_unit",
    "fraction_notices",
    "from_cyrillic",
    "full_turn",
    "input_reading",
    "is_degrees",
    "is_known",
    "is_offset_temperature",
    "is_sound_level",
    "level_above",
    "loses_turns",
    "natural",
    "parse",
    "per_decade",
    "period_fits",
    "quotient",
    "reading_at",
    "restated",
    "restatement",
    "settled",
    "split_unit",
    "template_of",
    "unit_text",
]
