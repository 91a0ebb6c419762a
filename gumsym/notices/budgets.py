"""The notices of the checks of a budget."""

from gumsym.notices import readings
from gumsym.notices.notice import Code

NONLINEAR = Code(
    "nonlinear",
    when="Neglected terms change u by more than 5 %",
    remedy="`order=2` or `monte_carlo`",
    in_simulations=False,
)
TERMS_CHANGE_U = NONLINEAR.template(
    "'{output}' is not linear over the uncertainty of {names}: the neglected terms change u by about {percent:+d} %. "
    "{remedy}"
)
TERMS_OUTWEIGH_U = NONLINEAR.template(
    "'{output}' is not linear over the uncertainty of {names}: the neglected terms may outweigh u. {remedy}"
)
BEYOND_SECOND_ORDER = NONLINEAR.template(
    "Terms beyond the second order still matter in '{output}', through {names}. Use monte_carlo."
)
EARLIER_CURVATURE = NONLINEAR.template(
    "The curvature in the earlier result {names} shows in '{output}', and makes u about {factor:.2g} times as large. "
    "Use monte_carlo, or join the models in one."
)
EARLIER_FIRST_ORDER = NONLINEAR.template(
    "The second-order terms of '{output}' lack those within {names}, which enters as a result of the first order. "
    "Use monte_carlo, or write its steps into the model."
)

ZERO_UNCERTAINTY = Code(
    "zero-uncertainty",
    when="u is 0 although inputs are uncertain",
    remedy="`order=2` or `monte_carlo`, unless they are meant to cancel",
    in_simulations=False,
)
NO_SLOPE = ZERO_UNCERTAINTY.template(
    "u of '{output}' comes out as 0 despite the uncertainty of {names}. The slope is zero at the estimates. {remedy}"
)
NO_EFFECT = ZERO_UNCERTAINTY.template(
    "u of '{output}' comes out as 0 despite the uncertainty of {names}. The contributions cancel, have no effect, "
    "or are too small for floats; check that this is meant."
)

NEAR_KINK = Code(
    "near-kink",
    when="An estimate is within 3 u of a kink, as of `Abs`, `Max` or a table, where the slope changes by 5 %",
    remedy="`monte_carlo`",
    in_simulations=False,
)
ON_A_KINK = NEAR_KINK.template(
    "The estimate of {names} is on a kink of {term}, and u is that of one side alone. Use monte_carlo."
)
KINK_IN_REACH = NEAR_KINK.template(
    "The estimate of {names} is {distance:.2g} u from a kink of {term}. Use monte_carlo."
)

NEAR_JUMP = Code(
    "near-jump",
    when="An estimate is within 3 u of a jump, as of `Piecewise` or `floor`",
    remedy="`monte_carlo`",
    in_simulations=False,
)
JUMP_IN_REACH = NEAR_JUMP.template(
    "The estimate of {names} is {distance:.2g} u from a jump of {term}. Use monte_carlo."
)

NEAR_POLE = Code(
    "near-pole",
    when="An estimate is within 3 u of a pole",
    remedy="`monte_carlo`, and its interval rather than its u",
    in_simulations=False,
)
POLE_IN_REACH = NEAR_POLE.template(
    "The estimate of {names} is {distance:.2g} u from a pole of {term}. "
    "Use monte_carlo, and its interval rather than its u."
)

NEAR_EDGE = Code(
    "near-edge",
    when="An estimate is within 3 u of the edge of the domain",
    remedy="`monte_carlo`, which counts the trials outside",
    in_simulations=False,
)
EDGE_IN_REACH = NEAR_EDGE.template(
    "The estimate of {names} is {distance:.2g} u from the edge of the domain of {term}. "
    "Use monte_carlo, which counts the trials outside it."
)

WRAP_AROUND = Code(
    "wrap-around",
    when="The result depends on where the circle is cut, or its period is in another unit",
    remedy="Give the output a period and its unit; use `angles`",
)
CUT_IN_REACH = WRAP_AROUND.template(
    "The estimate of {names} is {distance:.2g} u from the cut of {term}. "
    "If the result is an angle, give the model its period; else use monte_carlo."
)
DEPENDS_ON_THE_CUT = WRAP_AROUND.template(
    "'{output}' would change if {names} were written one turn on, so it depends on where the circle is cut. "
    "If it is an angle, give the model its period, and average directions through atan2 of their sines and cosines. "
    "Declare an angle that never wraps with readings() or normal()."
)

DOMINANT_SOURCE = Code(
    "dominant-source",
    when="Non-normal sources move an end of the interval by 5 % (a remark if inwards), or a bias passes u/3",
    remedy='`coverage="convolution"` or `monte_carlo`',
    in_chains=False,
)
K_TOO_LARGE = DOMINANT_SOURCE.template(
    "{cause} So k = {k:.3g} errs on the safe side: it covers {covered:.1f} %, and k = {right:.2f} would give {level}.",
    remark=True,
)
K_TOO_SMALL = DOMINANT_SOURCE.template(
    "{cause} So k = {k:.3g} covers only {covered:.4g} %, and {level} takes k = {right:.2f}. {remedy}"
)
INTERVAL_LEANS = DOMINANT_SOURCE.template(
    "{cause} So k = {k:.3g} covers {covered:.1f} %, but misses mostly on one side: the {level} interval with equal "
    "tails runs from {low:+.2f} u to {high:+.2f} u. {remedy}"
)
LOPSIDED = DOMINANT_SOURCE.template(
    "u of '{output}' holds, but its second-order terms put it mostly on one side of the estimate (the bias is "
    "{bias:.2g} u), so ± U does not give the coverage that it seems to. Use monte_carlo for the interval."
)

FIXED_K = Code(
    "fixed-k",
    when="A fixed k covers 2.5 points less than under a normal law",
    remedy="Give `p`",
    in_chains=False,
)
K_COVERS_LESS = FIXED_K.template(
    "At {dof:.3g} degrees of freedom, k = {k:g} covers {attained:.1f} % for '{output}', not {assumed:.1f} %. "
    "Pass p instead of k; p = 0.95 takes k = {right:.2f}."
)

CORRELATED_DOF = Code(
    "correlated-dof",
    when="Correlated inputs have separately estimated dof",
    remedy="`simultaneous`, or `check_coverage`",
    in_simulations=False,
)
DOF_APPROXIMATE = CORRELATED_DOF.template(
    "{names} are correlated but their uncertainties were estimated separately, and the GUM defines no degrees of "
    "freedom for that; the {dof:.3g} for '{output}' are approximate. "
    "Use simultaneous() if they come from one set of readings, or try check_coverage."
)

NON_NORMAL_SECOND_ORDER = Code(
    "non-normal-second-order",
    when="The shape of an input changes the second-order u by 2 %",
    remedy="`monte_carlo`",
    in_simulations=False,
)
SHAPE_MATTERS = NON_NORMAL_SECOND_ORDER.template(
    "The second-order formula assumes normal inputs, and the distribution of {names} differs enough to change u of "
    "'{output}'. Use monte_carlo."
)

CANCELLATION = Code(
    "cancellation",
    when="Rounding in the formula is no longer small beside u",
    remedy="Work with deviations from a nominal value, or rearrange the formula",
)
TERMS_CANCEL = CANCELLATION.template(
    "Large terms cancel in '{output}', so the rounding of floats is no longer small beside u = {u:.2g}. "
    "Work with deviations from nominal values, or rearrange the formula."
)

WIDER_THAN_THE_CIRCLE = readings.DIFFUSE.template(
    "'{output}' has u = {u:.3g} in a period of {period:.6g}, so it may lie nearly anywhere on the circle, and its "
    "value and interval say little. Use monte_carlo, and look at the samples."
)
