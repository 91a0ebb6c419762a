"""The notices of consensus values, counts and characteristic limits."""

from gumsym.notices.notice import Code

INCONSISTENT_RESULTS = Code(
    "inconsistent-results",
    when="The results of a comparison differ by more than their uncertainties allow, and the method takes no account",
    remedy="Use the default method, or `exclude` results for a known cause",
)
BEYOND_THEIR_U = INCONSISTENT_RESULTS.template(
    "The results differ by more than their uncertainties allow (χ² = {chi_squared:.3g} at {dof} dof), so the u of "
    "their weighted mean is too small. Use the Paule–Mandel method, or exclude results for a known cause."
)
ALL_ROUND = INCONSISTENT_RESULTS.template(
    "The results lie over more than half a turn, so they have no one direction. Check them, and their period."
)

NEGATIVE_WEIGHT = Code(
    "negative-weight",
    when="Correlation puts a consensus value outside all the results",
    remedy="Check the correlations",
)
OUTSIDE_THE_RESULTS = NEGATIVE_WEIGHT.template(
    "The consensus value lies outside all the results, since their correlation gives {labels} a negative weight. "
    "Check it: a relative uncertainty that they share must refer to one value, and not to each result's own."
)

BIASED_WEIGHTS = Code(
    "biased-weights",
    when="The u of each result in a comparison follows its own value, which pulls the consensus value towards zero",
    remedy="State each u at the common value, or add up the counts and their times",
)
WEIGHTS_FOLLOW_VALUES = BIASED_WEIGHTS.template(
    "The u of the results follow their own values, so small ones weigh too much: the consensus value is off by "
    "{bias:.2g} times its u. State each u at the common value, or add up the counts and their times."
)

SUBSET_SEARCH = Code(
    "subset-search",
    when="There are too many results, or too many consistent subsets, to find them all",
    remedy="Take those listed as examples",
)
SEARCH_CUT_SHORT = SUBSET_SEARCH.template(
    "The search for the largest consistent subsets was cut short after finding {count}; there may be others."
)

FEW_COUNTS = Code(
    "few-counts",
    when="A count is 0, or the counts are too few for the stated rate of false detections",
    remedy="Count for longer, above all the background",
)
NOTHING_COUNTED = FEW_COUNTS.template(
    "A count of 0 is taken as 1, with u = 1 (ISO 11929), which overstates it. Count for longer if that matters."
)
TOO_FEW_COUNTS = FEW_COUNTS.template(
    "The counts are too few for the normal law: a blank would be called detected in roughly {real:.2g} % of "
    "measurements, and not {stated:.2g} %. Count for longer, above all the background, or lower alpha."
)

FALSE_DETECTIONS = Code(
    "false-detections",
    when="The u behind a decision threshold has few degrees of freedom",
    remedy="Take more readings of the blank, or lower `alpha`",
)
TOO_FEW_DOF = FALSE_DETECTIONS.template(
    "The uncertainty of a blank has only {dof:.3g} dof, which ISO 11929 leaves out: a blank would be called detected "
    "in about {real:.2g} % of measurements, and not {stated:.2g} %. Take more readings, or lower alpha."
)

GROSS_UNCERTAINTY = Code(
    "gross-uncertainty",
    when="The u of a gross input may not follow its value as it should",
    remedy="Declare it with `counts`, or give `u` as a formula",
)
COUNT_WITH_FIXED_U = GROSS_UNCERTAINTY.template(
    "'{name}' seems to come from a count, but its u was kept the same at every value. Declare it as counts, or give "
    "its u as a formula."
)
FORMULA_DISAGREES = GROSS_UNCERTAINTY.template(
    "At the measured value, the formula gives '{name}' u = {formula:.3g}, but it was declared with {declared:.3g}. "
    "The limits rest on the formula, and the result on the declaration. Check both, and their units."
)

NO_DETECTION_LIMIT = Code(
    "no-detection-limit",
    when="No true value is detected with the probability 1 − β",
    remedy="Reduce the uncertainty of the calibration",
)
RELATIVE_U_TOO_LARGE = NO_DETECTION_LIMIT.template(
    "There is no detection limit: however large '{output}' is, its relative uncertainty stays at {relative:.3g} %, "
    "and it would have to fall below {most:.3g} %. Reduce the uncertainty of {names}."
)
OUT_OF_REACH = NO_DETECTION_LIMIT.template(
    "There is no detection limit: as '{name}' moves, '{output}' rises no further than {highest}, and stays too "
    "uncertain to be detected with the probability {power:.4g} %."
)
