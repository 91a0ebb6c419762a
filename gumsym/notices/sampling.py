"""The notices of Monte Carlo and sweeps."""

from gumsym.notices.notice import Code

OUTSIDE_DOMAIN = Code(
    "outside-domain",
    when="Some trials have no value, and the figures describe the rest",
    remedy="Give the inputs bounded distributions",
)

UNSETTLED = Code(
    "unsettled",
    when="u hangs on extreme trials, or an adaptive run gave up",
    remedy="State the interval; ask for fewer digits",
)

FEW_TRIALS = Code(
    "few-trials",
    when="There are fewer than 100/(1 − p) trials",
    remedy="Leave `trials` out",
)

FAILED_ROWS = Code(
    "failed-rows",
    when="Some rows of a sweep have no result",
    remedy="Read `reasons`",
)
