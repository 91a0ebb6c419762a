"""The notices of fits and the analysis of variance."""

from gumsym.notices.budgets import NONLINEAR
from gumsym.notices.inputs import IDENTICAL_READINGS
from gumsym.notices.notice import Code
from gumsym.notices.readings import POOR_FIT

NEGATIVE_VARIANCE = Code(
    "negative-variance",
    when="Groups differ less than their readings do",
    remedy="Nothing: the component is taken as zero",
)

EXTRAPOLATION = Code(
    "extrapolation",
    when="A line is used outside its range",
    remedy="Check that it stays straight",
)
BEYOND_THE_LINE = EXTRAPOLATION.template(
    "x = {x:.6g} is outside the calibrated range, {low:.6g} to {high:.6g}. The uncertainty holds only if the relation "
    "stays straight there."
)

VAGUE_SLOPE = NONLINEAR.template(
    "The slope is known only to {percent:.0f} %, so x is far from normal. Use monte_carlo on it."
)
POINTS_ON_THE_LINE = IDENTICAL_READINGS.template(
    "The points lie exactly on the line, which does not mean u = 0. Give u_y, at least for the resolution."
)
SCATTER_BEYOND_U = POOR_FIT.template(
    "The points scatter more than u_y allows (χ² = {chi_squared:.3g} at {dof} dof), so the line's uncertainty is too "
    "small. Check u_y, and whether the relation is straight."
)
BENDING_POINTS = POOR_FIT.template(
    "The points bend: a quadratic term explains {percent:.0f} % of the residuals, so the line is off by more than its "
    "uncertainty in places. Narrow the range, or model the curve."
)
