"""The notices of the unit check and conversions."""

from gumsym.notices.notice import Code

FACTOR_TWICE = Code(
    "factor-twice",
    when="A factor such as 100, 180/π or 2π stands beside %, an angle or rpm",
    remedy="Take the factor out",
)

BARE_NUMBER = Code(
    "bare-number",
    when="A number above 2 stands beside % or ppm, or one above 2π beside an angle",
    remedy="Make it an input with a unit",
)

TURN_READING = Code(
    "turn-reading",
    when="A count of turns became something without an angle, at 2π a turn",
    remedy="See [units](units.md#rotation)",
)

TEMPERATURE_READING = Code(
    "temperature-reading",
    when="A result could be a temperature or a difference",
    remedy="See [units](units.md#temperatures)",
)
