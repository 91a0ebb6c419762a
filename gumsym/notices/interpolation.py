"""The notices of tables that are read between their points."""

from gumsym.notices.budgets import WRAP_AROUND
from gumsym.notices.fits import EXTRAPOLATION
from gumsym.notices.models import FUNCTION_UNITS

OUTSIDE_THE_TABLE = EXTRAPOLATION.template(
    "The argument of {table} is outside its points, which run from {low} to {high}. The table is continued along a "
    "straight line, and the uncertainty does not cover that."
)
ACROSS_A_JUMP = WRAP_AROUND.template(
    "The angles of {table} jump by a turn, and are read the long way round across the jump. Unwrap them first, as "
    "np.unwrap does."
)
ARGUMENT_NOT_CONVERTED = FUNCTION_UNITS.template(
    "The points of {table} are in {wanted}, but in this equation '{name}' is a number in {unit}, and is not "
    "converted. Give both the same unit."
)
