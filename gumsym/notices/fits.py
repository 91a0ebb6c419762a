"""The notices of fits and the analysis of variance."""

from gumsym.notices.budgets import NONLINEAR, WRAP_AROUND
from gumsym.notices.inputs import IDENTICAL_READINGS
from gumsym.notices.notice import Code
from gumsym.notices.quantities import UNUSED_INPUT
from gumsym.notices.readings import FEW_READINGS, POOR_FIT
from gumsym.notices.units import TEMPERATURE_READING

NEGATIVE_VARIANCE = Code(
    "negative-variance",
    when="Groups differ less than their readings do",
    remedy="Nothing: the component is taken as zero",
)

PARAMETER_LIKE_A_COLUMN = UNUSED_INPUT.template(
    "'{name}' was fitted as a parameter, and the column '{column}' was not used. If they are one, spell them alike."
)
UNCERTAINTIES_NOT_USED = UNUSED_INPUT.template(
    "The column '{column}' was not used, so '{name}' was fitted with no stated uncertainty. "
    "Name a column of standard uncertainties in u, or leave it out of the data."
)

GROUP_NUMBERS = Code(
    "group-numbers",
    when="One of two groups in an analysis of variance looks like the numbers of the groups",
    remedy="Group the readings first",
)
NUMBERS_AS_A_GROUP = GROUP_NUMBERS.template(
    "'{name}' was taken for a group of readings, but it may say which group each of the others is in. "
    "Give a sequence for each group, as a groupby does."
)

EXTRAPOLATION = Code(
    "extrapolation",
    when="A line, a curve or a table is used outside its range",
    remedy="Check that the relation holds there",
)
BEYOND_THE_LINE = EXTRAPOLATION.template(
    "x = {x:.6g} is outside the calibrated range, {low:.6g} to {high:.6g}. The uncertainty holds only if the relation "
    "stays straight there."
)
BEYOND_THE_CURVE = EXTRAPOLATION.template(
    "{name} = {x:.6g} is outside the calibrated range, {low:.6g} to {high:.6g}. The uncertainty holds only if the "
    "equation does there."
)
BESIDE_THE_POINTS = EXTRAPOLATION.template(
    "Each of {names} is within its calibrated range, but no point lies near this combination of them. The uncertainty "
    "holds only if the equation does there."
)

INFLUENTIAL_POINT = Code(
    "influential-point",
    when="One point lies off the curve of the others (at 0.2 %), or fixes a part of the curve alone",
    remedy="Check that point, or add others near it",
)
OUTLYING_POINT = INFLUENTIAL_POINT.template(
    "Point {point} ({where}) lies off the curve of the others, and gives {percent:.0f} % of the sum of squares. Check "
    "it, and see what the fit gives without it."
)
LEVER_POINT = INFLUENTIAL_POINT.template(
    "Point {point} ({where}) decides {percent} % of the curve at its place, so an error in it would not show in the "
    "residuals. Check it, or add points near it."
)

SKEWED_PARAMETER = Code(
    "skewed-parameter",
    when="The sum of squares is far from a parabola within a parameter's 95 % interval",
    remedy="Widen the range, add points, or write the equation in other parameters",
)
SKEWED_PARAMETERS = SKEWED_PARAMETER.template(
    "The fit is far from linear in {names} within the uncertainty, so estimate ± U is not the true interval. Widen the "
    "range, add points, or write the equation in other parameters."
)

AMBIGUOUS_INVERSE = Code(
    "several-inverses",
    when="A curve takes the value more than once within its range",
    remedy="Choose with `near=`",
)
SEVERAL_INVERSES = AMBIGUOUS_INVERSE.template(
    "The curve takes this value at {count} values of {name} ({values}), and the lowest was taken. Choose with near=."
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

POINTS_ON_THE_CURVE = IDENTICAL_READINGS.template(
    "The points lie exactly on the curve, which does not mean u = 0. Give u, at least for the resolution."
)
CHI_SQUARED_TOO_LARGE = POOR_FIT.template(
    "The points scatter more than their uncertainties allow (χ² = {chi_squared:.3g} at {dof} dof), so the uncertainty "
    "of the curve is too small. Check those uncertainties, and the equation."
)
PATTERN_IN_RESIDUALS = POOR_FIT.template(
    "The residuals bend with {name}: further powers of it explain {percent:.0f} % of them, so the curve is off by more "
    "than its uncertainty in places. Narrow the range, or change the equation."
)
RUNS_IN_RESIDUALS = POOR_FIT.template(
    "Neighbouring residuals along {name} are alike, so the equation misses something or the errors are correlated. "
    "Either way the uncertainty is too small. Look at the plot."
)
UNEVEN_SCATTER = POOR_FIT.template(
    "The scatter of the residuals changes with {name}, so the uncertainty is too small at one end and too large at the "
    "other. Give u for each point, or fit the logarithm of the response."
)
PULLED_BY_CORRELATION = POOR_FIT.template(
    "The correlations pull the curve {pull:.1f} u away from the points, which chance does not explain. That happens "
    "where a covariance is computed from the readings (Peelle's puzzle). Compute it from the curve, or give the points "
    "as quantities."
)
PULLED_BY_WEIGHTS = POOR_FIT.template(
    "Each u follows its own reading, so readings that are low by chance count too much, and pull the curve by about "
    "{pull:.1f} u. Compute u from the curve, or give it in %, or give the points as counts."
)
PULLED_BY_THE_BEND = POOR_FIT.template(
    "The curve bends within the uncertainties of the predictors, which biases it by about {pull:.1f} u. Average "
    "repeated points before the fit, or measure the predictors better."
)
VAGUE_PREDICTOR = POOR_FIT.template(
    "The uncertainty of {name} is large beside its range, so that of the curve is too small. Widen the range, or "
    "average repeated points before the fit."
)
DILUTED_SLOPE = POOR_FIT.template(
    "The errors of {name} flatten the curve by about {pull:.1f} u, since {response} has no uncertainty to weigh them "
    "against. Give it one."
)
SCATTER_ADDED = POOR_FIT.template(
    "The uncertainties of the predictors do not explain the residuals, and {name} has none. So its scatter is "
    "estimated from the residuals, and the uncertainties of the predictors are added to that in full.",
    remark=True,
)
WIDE_ON_THE_CIRCLE = POOR_FIT.template(
    "The residuals scatter by {percent:.0f} % of a turn, so the count of turns between the points may be wrong. Give a "
    "start for the slope, or add points between them."
)
ANGLES_OFF_THE_CIRCLE = WRAP_AROUND.template(
    "The residuals span more than half a turn, so the angles may have crossed the end of their scale. To fit them on "
    "the circle, give period={turn:.6g}."
)
NOISY_WEIGHTS = FEW_READINGS.template(
    "The weights come from uncertainties with about {dof:.0f} dof each, so some points count too much by chance and "
    "the uncertainty is too small. Pool the standard deviations, or fit the single readings."
)
DIVIDED_BY_CELSIUS = TEMPERATURE_READING.template(
    "The equation divides by {name} or takes its logarithm, and {name} enters as its number in {unit}. If the law is "
    "one of the thermodynamic temperature, give it the unit K in units=."
)
