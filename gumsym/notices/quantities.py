"""The notices of quantities and their binding to a model."""

from gumsym.notices.notice import Code

UNUSED_INPUT = Code(
    "unused-input",
    when="No equation uses an input, a column names none, or a sweep leaves limits aside",
    remedy="Look for a forgotten term",
    in_chains=False,
)

FLOAT_SPACING = Code(
    "float-spacing",
    when="u is under 100 spacings of floats at the value",
    remedy="Work with deviations from a nominal value",
)

CORRELATION_NOT_ATTAINED = Code(
    "correlation-not-attained",
    when="A declared r cannot be kept in the draws, or in every row",
    remedy="Model the common effect",
)
