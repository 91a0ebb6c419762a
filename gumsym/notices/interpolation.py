"""The notices of tables that are read between their points."""

from gumsym.notices.fits import EXTRAPOLATION

OUTSIDE_THE_TABLE = EXTRAPOLATION.template(
    "The argument of {table} is outside its points, which run from {low} to {high}. The table is continued along a "
    "straight line, and the uncertainty does not cover that."
)
