"""The notices of quantities and their binding to a model."""

from gumsym.notices.budgets import NONLINEAR
from gumsym.notices.notice import Code

UNUSED_INPUT = Code(
    "unused-input",
    when="No equation uses an input, a column names none, or a sweep leaves limits aside",
    remedy="Look for a forgotten term",
    in_chains=False,
)
FORGOTTEN_TERM = UNUSED_INPUT.template(
    "No equation uses {names}: a term may have been forgotten. Add it to the model or leave it out of the inputs."
)
INPUT_NAMED_PI = UNUSED_INPUT.template(
    "No equation uses {names}: the model's pi is always the constant. Add it to the model or leave it out of the "
    "inputs."
)

FLOAT_SPACING = Code(
    "float-spacing",
    when="u is under 100 spacings of floats at the value",
    remedy="Work with deviations from a nominal value",
)
NEAR_SPACING = FLOAT_SPACING.template(
    "u = {u:.2g} is near the spacing of floats at the value of {what}, {spacing:.2g}, so the last digits of that value "
    "are lost. Work with the deviation from a nominal value."
)

CORRELATION_NOT_ATTAINED = Code(
    "correlation-not-attained",
    when="A declared r cannot be kept in the draws, or in every row",
    remedy="Model the common effect",
)
R_OF_CURVED_RESULT = CORRELATION_NOT_ATTAINED.template(
    "r is declared for the linear part of '{name}', which is not linear, so its draws miss that r."
)

REPEATED_VALUE = Code(
    "repeated-value",
    when="An effect in `plus` has about the value of its input, which is thereby doubled",
    remedy="Give the effect the value 0",
)
EFFECT_REPEATS_VALUE = REPEATED_VALUE.template(
    "An effect of value {effect:.6g} is added to a value of {host:.6g}, which about doubles it. An effect is a "
    "correction, so give it the value 0: a relative width still refers to the reading. For a true sum, use a model."
)

RELATIVE_TO_ZERO = Code(
    "relative-to-zero",
    when="An input of value 0 has a relative width, which would count if it were taken of another input",
    remedy="Add it to the reading with `plus`, or give an absolute width",
)
WIDTH_OF_ZERO = RELATIVE_TO_ZERO.template(
    "The relative width of '{name}' is taken of its own value, 0, so it adds nothing to the budget. If it is a part "
    "of '{other}', make it an effect of that input; else give it as an absolute width."
)

WIDE_LEVEL = NONLINEAR.template("u is {u:.2g} dB, too large for a linear conversion; use monte_carlo on the result.")
