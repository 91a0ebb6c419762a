"""The notices of complex quantities."""

from gumsym.notices.budgets import DOMINANT_SOURCE, FIXED_K, NONLINEAR, WRAP_AROUND
from gumsym.notices.notice import Code
from gumsym.notices.sampling import BORROWED_SCATTER

NEAR_ORIGIN = Code(
    "near-origin",
    when="A complex number whose magnitude, phase, root or logarithm is taken is within 3 u of 0",
    remedy="`monte_carlo`, or work with its real and imaginary parts",
    in_simulations=False,
)
ORIGIN_IN_REACH = NEAR_ORIGIN.template(
    "Through {names}, a magnitude in the model is only {distance:.2g} u from 0. A magnitude is biased upwards there, "
    "and a phase is poorly defined. Use monte_carlo, or state the real and imaginary parts."
)
BRANCH_CUT_IN_REACH = WRAP_AROUND.template(
    "The estimate of {names} is {distance:.2g} u from a branch cut, where a phase, a logarithm or a root jumps. "
    "If the result is an angle, give the model its period; else use monte_carlo."
)
PHASES_ACROSS_THE_CUT = WRAP_AROUND.template(
    "'{output}' combines a phase with an angle that is more than half a turn from it, as numbers. "
    "The short way round it is {other:.6g}. Take the phase of a quotient or a product, as in arg(a/b), "
    "or give the model its period."
)
ELLIPSE_BENT = NONLINEAR.template(
    "'{output}' is not linear over the uncertainty of {names}: its values lie along an arc, which leaves the thin "
    "ellipse. Use order=2 or monte_carlo, or state its magnitude and phase."
)
ELLIPSE_TOO_LARGE = DOMINANT_SOURCE.template(
    "Much of the variance of '{output}' comes from the bounded distribution of {names}, so the ellipse errs on the "
    "safe side. monte_carlo gives a smaller one.",
    remark=True,
)
ELLIPSE_COVERS_LESS = FIXED_K.template(
    "The ellipse of '{output}' with k = {k:g} covers {attained:.1f} %, not the {assumed:.1f} % of an interval. "
    "Pass p instead of k; p = 0.95 takes k = {right:.2f}."
)
ELLIPSE_NOT_TURNED = BORROWED_SCATTER.template(
    "Every row takes the covariance that '{name}' has at its own estimate, so its ellipse does not turn with the "
    "phase of the row. Write m*exp(1j*phi) into the model, and sweep those."
)

UNBOUNDED_ELLIPSE = Code(
    "unbounded-ellipse",
    when="A complex result has no more than 1 degree of freedom",
    remedy="Take at least three readings",
    in_chains=False,
)
NO_ELLIPSE = UNBOUNDED_ELLIPSE.template(
    "'{output}' has {dof:.3g} degrees of freedom, and no ellipse has a stated coverage with 1 or fewer. Its parts "
    "still have their intervals. Take at least three readings."
)

PARTS_APART = Code(
    "parts-apart",
    when="A certificate states a complex result as two real ones, which are correlated",
    remedy="Hand over an archive as well",
)
STATED_BY_PART = PARTS_APART.template(
    "The real and the imaginary part of '{output}' are stated one at a time. Their correlation coefficient is {r:.3f}.",
    remark=True,
)

COMPLEX_ARGUMENT = Code(
    "complex-argument",
    when="A function in `functions=` is given a complex number, and its trace holds only for real ones",
    remedy="Take the parts of each element, and write `np.abs(v)**2` for a norm",
)
TAKEN_FOR_REAL = COMPLEX_ARGUMENT.template(
    "The result is wrong: the function {function} was traced as if its complex arguments were real. Write it without "
    "np.linalg and without the .real and .imag of whole arrays."
)
