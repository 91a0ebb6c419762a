"""The notices of models and their functions."""

from gumsym.notices.budgets import WRAP_AROUND
from gumsym.notices.notice import Code

ASSUMPTION = Code(
    "assumption",
    when="An estimate, or over 1 % of its distribution, contradicts its SymPy symbol, such as `positive=True`",
    remedy="Build the expression from symbols without that assumption",
)
ESTIMATE_CONTRADICTS = ASSUMPTION.template(
    "The symbol '{name}' was made with {assumption}, but its estimate is {value:.6g}. SymPy may have simplified the "
    "model on that ground. Build the expression from a symbol without the assumption."
)
DRAWS_CONTRADICT = ASSUMPTION.template(
    "The symbol '{name}' was made with {assumption}, but {percent:.0f} % of its distribution is not so. SymPy may "
    "have simplified the model on that ground. Build the expression from a symbol without the assumption."
)

NUMERICAL_SLOPE = Code(
    "numerical-slope",
    when="The finite differences of a Python function do not settle to 1 %",
    remedy="`monte_carlo`, or tighten the function's own tolerance",
    in_simulations=False,
)
UNSETTLED = NUMERICAL_SLOPE.template(
    "The slopes of the function {function} are finite differences, and they do not settle: on the scale of u it is "
    "noisy, or has a kink or a step. Use monte_carlo, or tighten the function's own tolerance."
)

QUADRATURE = Code(
    "quadrature",
    when="An integral does not converge to seven digits",
    remedy="Split its range at any kink, jump or narrow peak",
)
UNCONVERGED = QUADRATURE.template(
    "An integral in the model does not converge to seven digits. Check that it exists, and split its range at any "
    "kink, jump or narrow peak of the integrand."
)

FUNCTION_UNITS = Code(
    "function-units",
    when="A Python function that cannot be traced was given inputs with units, or a table a number in another unit",
    remedy="State its units with `empirical=` and `units=`",
)
UNTRACED_UNITS = FUNCTION_UNITS.template(
    "The function {function} cannot be traced, so no unit was checked or converted: it got {names} as numbers in "
    "their own units. State the units that it expects with empirical=, and that of its result with units=."
)
ARGUMENT_CONVERTED = FUNCTION_UNITS.template(
    "The function {function} cannot be traced, and got an argument in {unit} as a pure number: an angle in radians, "
    "a percentage as a fraction. State the unit that it expects with empirical=."
)

PERIOD_IN_ANOTHER_UNIT = WRAP_AROUND.template(
    "'{output}' is in {unit}, where a turn is {turn:.6g}, but its period is {period:.6g}. "
    "Give the output the unit that its period is in."
)
