"""Units. Pint says what each named unit means, and the algebra is done here, because a budget treats temperatures
and decibels more strictly than Pint does.
"""

from gumsym.units.algebra import KELVIN, ONE, Unit, difference_unit, full_turn, is_known, parse
from gumsym.units.conversions import (
    Conversion,
    Reading,
    conversion,
    convert,
    drops_turns,
    reading_notice,
    restate,
    turn_notice,
)
from gumsym.units.foreign import split_unit
from gumsym.units.periods import period_fits
from gumsym.units.readings import reading_at
from gumsym.units.restating import restated
from gumsym.units.spelling import from_cyrillic, quotient, unit_text

__all__ = [
    "KELVIN",
    "ONE",
    "Conversion",
    "Reading",
    "Unit",
    "conversion",
    "convert",
    "difference_unit",
    "drops_turns",
    "from_cyrillic",
    "full_turn",
    "is_known",
    "parse",
    "period_fits",
    "quotient",
    "reading_at",
    "reading_notice",
    "restate",
    "restated",
    "split_unit",
    "turn_notice",
    "unit_text",
]
