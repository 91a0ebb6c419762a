"""What a mean of readings says under the codes of other subjects."""

from gumsym.notices.budgets import WRAP_AROUND
from gumsym.notices.fits import NEGATIVE_VARIANCE
from gumsym.notices.inputs import IDENTICAL_READINGS

IDENTICAL = IDENTICAL_READINGS.template(
    "The readings are identical, which does not mean u = 0: the scatter is hidden by the resolution. "
    "Add that as an effect, with .plus(resolution(0, step))."
)
IDENTICAL_IN_INPUT = IDENTICAL_READINGS.template(
    "The readings of '{name}' are identical, which does not mean u = 0: the scatter is hidden by the resolution. "
    "Add that as an effect, with .plus(resolution(0, step))."
)
IDENTICAL_IN_GROUPS = IDENTICAL_READINGS.template(
    "The readings within each group are identical: the resolution hides their scatter. Add it as an effect."
)
TIED_MEDIAN = IDENTICAL_READINGS.template(
    "The readings around the median are tied, so its interval may be too narrow. Give their resolution=."
)

PLAIN_ANGLES = WRAP_AROUND.template(
    "The readings span more than half a turn and were taken as plain numbers. If they are directions, use angles() "
    "or periods= in simultaneous(), or write them on one turn, as -1 and 1."
)
PLAIN_ANGLES_IN_INPUT = WRAP_AROUND.template(
    "The readings of '{name}' span more than half a turn and were taken as plain numbers. If they are directions, "
    "use angles() or periods= in simultaneous(), or write them on one turn, as -1 and 1."
)

NO_GROUP_EFFECT = NEGATIVE_VARIANCE.template(
    "The groups differ less than their readings do (F = {F:.2g}), so the estimate of the variance between them is "
    "negative and is taken as zero. The mean is that of all readings as one sample (GUM H.5.2.5)."
)
