"""The notices of verdicts, risks and targets."""

from gumsym.notices.budgets import ZERO_UNCERTAINTY
from gumsym.notices.notice import Code

NO_ACCEPTANCE = Code(
    "no-acceptance",
    when="The guard bands leave no value that passes",
    remedy="Reduce u, or agree on another rule",
)
NOTHING_PASSES = NO_ACCEPTANCE.template(
    "The uncertainty is so large that the guard bands leave no value that passes. Reduce it, or agree on another rule."
)

LIMIT_READING = Code(
    "limit-reading",
    when="A limit in K may be a temperature or a difference, or a tolerance about zero lies far from the result",
    remedy="State the limit in the result's unit, or give `nominal`",
)
LIMIT_AS_DIFFERENCE = LIMIT_READING.template(
    "The limit {given} was read as a difference, {taken}; as a temperature it would be {other}. To settle it, state "
    "the limit in the unit of the result."
)
FAR_FROM_ZERO = LIMIT_READING.template(
    "The tolerance was laid about zero, as for an error, but the result is {ratio:.3g} times as large. If the result "
    "is the value of the item itself, give its nominal value with nominal=."
)

STATED_COVERAGE = Code(
    "stated-coverage",
    when="E_n from the stated U of each side gives the other verdict than E_n from the u of their difference",
    remedy="Choose with `stated=True`, or with `k` or `p`",
)
OTHER_VERDICT = STATED_COVERAGE.template(
    "E_n is {own:.2f} at k = 2, but {stated:.2f} from the U that each side states (ISO 13528), which is the other "
    "verdict. Choose with stated=True or k=2."
)
CORRELATION_IGNORED = STATED_COVERAGE.template(
    "E_n is {stated:.2f} from the U that each side states, which takes them for independent. With their correlation, "
    "r = {r:.2f}, it is {own:.2f}, which is the other verdict. Leave out stated=True to allow for it."
)

NO_LIMIT_AT_FIRST_ORDER = ZERO_UNCERTAINTY.template(
    "The slope of '{output}' in '{name}' is zero at the estimates, so first order sets it no limit. "
    "Try values with order=2."
)

ROLES_ASSUMED = Code(
    "roles-assumed",
    when="The names in the model of a calibration do not tell an error from a correction, so its columns may be "
    "swapped",
    remedy="Give `indication` or `reference`",
)
ROLES_UNSETTLED = ROLES_ASSUMED.template(
    "In '{output}', '{indication}' was taken for the indication and '{reference}' for the reference value, but it may "
    "be the other way round. Settle it with reference=."
)
