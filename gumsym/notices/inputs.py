"""The notices of the factories of inputs."""

from gumsym.notices.notice import Code
from gumsym.notices.quantities import FLOAT_SPACING

IDENTICAL_READINGS = Code(
    "identical-readings",
    when="The readings do not scatter, or are tied around their median",
    remedy="Add the resolution as an effect",
)

MISSING_VALUE = Code(
    "missing-value",
    when="Readings such as 999, −9999 or 9.9E+37 stand apart from the rest, as codes for no reading do",
    remedy="Leave them out, with `missing=` for a table",
)
CODE_AMONG_READINGS = MISSING_VALUE.template(
    "The readings hold {codes} ({count} of {total}), which instruments write for a missing or overloaded reading, "
    "and which went into the result. If these are no readings, leave them out: a table takes them as missing=."
)

ABBREVIATED = Code(
    "abbreviated-readings",
    when="Readings seem to leave out the whole part of the first, as in 10.012, .013, .011",
    remedy="Write each in full",
)
ABBREVIATED_READINGS = ABBREVIATED.template(
    "The first reading is {first:.12g} and the second {second:.12g}, as if its whole part were left out. "
    "They were taken as they stand. If they are abbreviated, write each in full."
)

NARROW_FLOATS = FLOAT_SPACING.template(
    "The numbers came as {kind}, which moves in steps of {step:.2g} at {value:.6g}. That is too coarse for their "
    "uncertainty, so the estimate may be off by more than u. Keep them as float64 from the instrument on."
)
