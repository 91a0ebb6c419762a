"""Which input of an error is the indication, and which the reference value (VIM 2.16: the one less the other).

A tolerance in percent and the columns of a certificate need to know. Where the user has not said, `pairs` finds the two
inputs from the model's slopes, and `names` tells which is which.
"""

from gumsym.decisions.roles.finding import Roles, as_indicated, find_roles, is_an_error, reference_behind
from gumsym.decisions.roles.scaled_errors import (
    is_left_of_readings,
    is_scaled_otherwise,
    reading_of_fiducial_error,
    scale_of_relative_error,
)
from gumsym.decisions.roles.slopes import enters_as_it_is

__all__ = [
    "Roles",
    "as_indicated",
    "enters_as_it_is",
    "find_roles",
    "is_an_error",
    "is_left_of_readings",
    "is_scaled_otherwise",
    "reading_of_fiducial_error",
    "reference_behind",
    "scale_of_relative_error",
]
