"""The notices of Monte Carlo and sweeps."""

from dataclasses import replace

from gumsym.notices import budgets, quantities, readings, tables
from gumsym.notices.notice import Code

OUTSIDE_DOMAIN = Code(
    "outside-domain",
    when="Some trials have no value, and the figures describe the rest",
    remedy="Give the inputs bounded distributions",
)
TRIALS_LOST = OUTSIDE_DOMAIN.template(
    "{lost:,} of {trials:,} trials ({percent:.2g} %) fall outside the domain of '{output}', and its figures describe "
    "the others alone. Give the inputs distributions that respect their limits."
)
REPEATS_LOST = OUTSIDE_DOMAIN.template(
    "In {lost:,} of {trials:,} repeats the budget of '{output}' cannot be evaluated; they count as misses."
)

UNSETTLED = Code(
    "unsettled",
    when="u hangs on extreme trials, or an adaptive run gave up",
    remedy="State the interval; ask for fewer digits",
)
NO_VARIANCE = UNSETTLED.template(
    "The u of '{output}' has not settled in {trials:,} trials. "
    "With 2 degrees of freedom or fewer, the t law of {names} has no variance. State the interval."
)
U_HANGS_ON_EXTREMES = UNSETTLED.template(
    "The u of '{output}' has not settled in {trials:,} trials. "
    "It hangs on a few extreme trials, and may not exist. State the interval."
)
U_UNSETTLED = UNSETTLED.template(
    "The u of '{output}' has not settled in {trials:,} trials. Ask for fewer digits, or give the number of trials."
)
INTERVAL_UNSETTLED = UNSETTLED.template(
    "The interval of '{output}' has not settled in {trials:,} trials. "
    "Ask for fewer digits, or give the number of trials."
)

FEW_TRIALS = Code(
    "few-trials",
    when="There are fewer than 100/(1 − p) trials",
    remedy="Leave `trials` out",
)
TOO_FEW_TRIALS = FEW_TRIALS.template(
    "{trials:,} trials are too few for the interval of '{output}'. Use at least {least:,}, or leave trials out."
)

FAILED_ROWS = Code(
    "failed-rows",
    when="Some rows of a sweep have no result",
    remedy="Read `reasons`",
)
ROWS_FAILED = FAILED_ROWS.template(
    "{failed:,} of {count:,} rows of '{output}' could not be evaluated, first the one with {row}: {reason}. "
    "Each has its reason."
)

BORROWED_SCATTER = Code(
    "borrowed-scatter",
    when="The rows of a sweep take their u from readings or a result at another value",
    remedy="Give each row its `u`, or declare the repeatability as known",
)
ROWS_BORROW_SCATTER = BORROWED_SCATTER.template(
    "Every row takes the u and the dof of '{name}' from its {count} readings at {value}, though the rows run from "
    "{least:.6g} to {most:.6g}. Give each row its own u, or if that scatter holds for all, declare it as a pooled sd."
)
ROWS_SHARE_SCATTER = replace(ROWS_BORROW_SCATTER, remark=True)
ROWS_BORROW_A_RESULT = BORROWED_SCATTER.template(
    "Every row takes the u that the earlier result '{name}' has at {value}, though the rows run from {least:.6g} to "
    "{most:.6g}. Give each row its own u, or write the formula of that result into the model, and sweep its inputs."
)

STALE_RESULT = Code(
    "stale-result",
    when="A sweep, `required_uncertainty` or `detection_limits` varies an input from which another was computed",
    remedy="Write the formula or the table of that result into the model",
)
RESULT_STAYS = STALE_RESULT.template(
    "The earlier result '{result}' was computed from '{name}', but stays as it was while that is varied. Write its "
    "formula into the model, or give its table in functions=."
)

# Doubts of other subjects, as trials and rows raise them.
SAMPLED_AS_LINEAR = budgets.NONLINEAR.template(
    "The trials of '{output}' do not go through the models behind a fit or a consensus, and one of those is not "
    "linear. Its doubt holds for this result too; give that budget order=2."
)
FLOATS_FAIL_TRIALS = budgets.CANCELLATION.template(
    "The trials of '{output}' are computed in floats, which this formula overflows or cancels. "
    "Rearrange it, or use budget, which turns to higher precision."
)
TRIALS_ROUND_THE_CIRCLE = readings.DIFFUSE.template(
    "'{output}' is spread round the circle (R = {resultant:.2f}), so its mean direction, u and intervals say little. "
    "Look at the samples."
)
DRAWS_MISS_CORRELATIONS = quantities.CORRELATION_NOT_ATTAINED.template(
    "The correlations of {names} can be attained in pairs but not all together, so the draws miss them by up to "
    "{missed:.1g}. If they should cancel exactly, model their common effect."
)
MIX_CHANGES = quantities.CORRELATION_NOT_ATTAINED.template(
    "The effects of {names} change their proportions from row to row, so the r declared for the whole holds only at "
    "the declared value. Declare it for the effect that is correlated."
)
COLUMNS_CARRIED_ALONG = quantities.UNUSED_INPUT.template(
    "The columns {columns} name no input, and are only carried along."
)
COLUMN_UNIT_UNKNOWN = tables.UNIT_LABEL.template(
    "The unit '{unit}' of the column for '{name}' is not known, so nothing is converted."
)
