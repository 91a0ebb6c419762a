"""The notices of the checks of a budget."""

from gumsym.notices.notice import Code

NONLINEAR = Code(
    "nonlinear",
    when="Neglected terms change u by more than 5 %",
    remedy="`order=2` or `monte_carlo`",
    in_simulations=False,
)

ZERO_UNCERTAINTY = Code(
    "zero-uncertainty",
    when="u is 0 although inputs are uncertain",
    remedy="`order=2` or `monte_carlo`, unless they are meant to cancel",
    in_simulations=False,
)

NEAR_KINK = Code(
    "near-kink",
    when="An estimate is within 3 u of a kink, as of `Abs` or `Max`",
    remedy="`monte_carlo`",
    in_simulations=False,
)

NEAR_JUMP = Code(
    "near-jump",
    when="An estimate is within 3 u of a jump, as of `Piecewise` or `floor`",
    remedy="`monte_carlo`",
    in_simulations=False,
)

NEAR_POLE = Code(
    "near-pole",
    when="An estimate is within 3 u of a pole",
    remedy="`monte_carlo`, and its interval rather than its u",
    in_simulations=False,
)

NEAR_EDGE = Code(
    "near-edge",
    when="An estimate is within 3 u of the edge of the domain",
    remedy="`monte_carlo`, which counts the trials outside",
    in_simulations=False,
)

WRAP_AROUND = Code(
    "wrap-around",
    when="The result depends on where the circle is cut, or its period is in another unit",
    remedy="Give the output a period and its unit; use `angles`",
)

DOMINANT_SOURCE = Code(
    "dominant-source",
    when="Non-normal sources move an end of the interval by 5 %, or a second-order bias passes u/3",
    remedy='`coverage="convolution"` or `monte_carlo`',
    in_chains=False,
)

FIXED_K = Code(
    "fixed-k",
    when="A fixed k covers 2.5 points less than under a normal law",
    remedy="Give `p`",
    in_chains=False,
)

CORRELATED_DOF = Code(
    "correlated-dof",
    when="Correlated inputs have separately estimated dof",
    remedy="`simultaneous`, or `check_coverage`",
    in_simulations=False,
)

NON_NORMAL_SECOND_ORDER = Code(
    "non-normal-second-order",
    when="The shape of an input changes the second-order u by 2 %",
    remedy="`monte_carlo`",
    in_simulations=False,
)

CANCELLATION = Code(
    "cancellation",
    when="Rounding in the formula is no longer small beside u",
    remedy="Work with deviations from a nominal value, or rearrange the formula",
)
