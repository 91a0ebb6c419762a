"""The notices of series of readings and angles."""

from gumsym.notices.notice import Code

REJECTED_READINGS = Code(
    "rejected-readings",
    when="`analyse` left readings out",
    remedy='Check them; `rule="none"` keeps them',
)
LEFT_OUT = REJECTED_READINGS.template(
    "{count:,} of {total:,} readings were left out as gross errors by the rule '{rule}': {readings}. "
    'Check that they are errors; rule="none" keeps them.'
)

SUSPECT_READINGS = Code(
    "suspect-readings",
    when="Readings that were kept lie too far out: for the normal law that `analyse` found, or among angles (at 1 %)",
    remedy='Check them; in `analyse`, `rule="grubbs"` rejects them',
)
KEPT_AS_TAILS = SUSPECT_READINGS.template(
    "Kept, since the readings may have long tails, but too far out for a normal law: {readings}. "
    'Check them; rule="grubbs" rejects them.'
)
FAR_ANGLES = SUSPECT_READINGS.template(
    "These angles lie too far from the others, and may be gross errors: {readings}. They were kept. "
    "Check them, and leave out any that is wrong."
)
OPPOSITE_ANGLES = SUSPECT_READINGS.template(
    "These angles lie half a turn from the others: {readings}. They were kept. If they were read on the other face "
    "or backwards, add half a turn to them; if a direction and its opposite are the same, pass axial=True."
)

BEYOND_A_TURN = Code(
    "beyond-a-turn",
    when="Angles lie outside one turn, and do not just run on from the others",
    remedy="Look for a logger's code or another unit",
)
ANGLES_BEYOND = BEYOND_A_TURN.template(
    "These angles lie beyond one turn of {turn}: {readings}. Whole turns were taken off them. Check that they are "
    "no codes for a missing reading, and that the unit is right."
)

DRIFT = Code(
    "drift",
    when="The readings trend with their order (at 0.5 %)",
    remedy="Find the cause, or fit it",
)
DRIFTING = DRIFT.template(
    "The readings drift by {change} from first to last (or were sorted), so s/√n is too small for their mean. "
    "Find the cause, or fit the drift with line_fit."
)

AUTOCORRELATION = Code(
    "autocorrelation",
    when="Successive readings are correlated (at 0.5 %)",
    remedy="`autocorrelated=True`, or read further apart",
)
CORRELATED = AUTOCORRELATION.template(
    "Successive readings are correlated (r = {r:.2f}), so s/√n is too small by a factor of about {factor:.2g}. "
    "Pass autocorrelated=True, which allows for that, or take readings further apart."
)

BIMODAL = Code(
    "bimodal",
    when="The readings have two modes",
    remedy="Separate the two conditions",
)
TWO_MODES = BIMODAL.template(
    "The readings have two modes, so their mean may describe neither. Find two conditions, and part them."
)

POOR_FIT = Code(
    "poor-fit",
    when="A law or a Johnson curve does not fit; the residuals of a [fit](fits.md) have a pattern, or exceed u",
    remedy="Look at the plot",
)
NO_LAW = POOR_FIT.template(
    "No law fits the readings. Look at the histogram; with few readings, the t interval may then be inexact."
)
NEAREST_LAW_REJECTED = POOR_FIT.template(
    "The {law} law is the nearest, but its tests reject it. Look at the histogram; with few readings, the t interval "
    "may then be inexact."
)
CURVE_AT_EDGE = POOR_FIT.template(
    "The Johnson curve fits poorly: its shape is at the edge of those allowed. Look for two modes, coarse rounding "
    "or an outlier."
)
CURVE_REJECTED = POOR_FIT.template(
    "The Johnson curve fits poorly: χ² gives p = {p:.1g}. Look for two modes, coarse rounding or an outlier."
)
FAMILY_AT_BORDER = POOR_FIT.template(
    "The curve is held to the family {family}, and lies at its border: the angles suit another family better."
)

FEW_READINGS = Code(
    "few-readings",
    when="There are too few readings for the method, or too few that are independent or carry weight",
    remedy="Take more, or use the method that the message names",
)
FEW_FOR_PEARSON = FEW_READINGS.template(
    "Pearson's test is approximate below {fewest} readings, and there are {n}. Use omega_squared."
)
FEW_MARKS = FEW_READINGS.template(
    "The readings take too few different values to show their law, so this verdict says little. Read them more finely."
)
FEW_FOR_CURVE = FEW_READINGS.template(
    "A Johnson curve is meant for {fewest} readings or more, and there are {n}. Prefer the mean or the median."
)
FLAT_RESAMPLES = FEW_READINGS.template(
    '{share:.0f} % of the resamples have no spread, so this arc is far too wide. Use method="t".'
)
FEW_INDEPENDENT = FEW_READINGS.template(
    "These {n:,} readings are worth only about {effective:.0f} independent ones, and below {fewest} no estimate of u "
    "is reliable. Record for longer; if the readings drift, fit the drift."
)
FEW_WEIGHTY = FEW_READINGS.template(
    "A few angles carry nearly all the weight: these {n:,} are worth about {effective:.1f} of equal weight, "
    "so u may be too small. Take more readings."
)

CLASSES_CHANGED = Code(
    "classes-changed",
    when="The number of classes that was asked for could not be kept",
    remedy="Nothing; `edges=` sets the classes of a histogram by hand",
)
CLASSES_ARE_MARKS = CLASSES_CHANGED.template(
    "Classes: {made} and not {asked}, since the readings span no more marks of their scale, and a class between two "
    "marks would stay empty.",
    remark=True,
)
CLASSES_MERGED = CLASSES_CHANGED.template(
    "Classes: {made} and not {asked}, since Pearson's test needs five expected readings in each.", remark=True
)

DIFFUSE = Code(
    "diffuse",
    when="Angles have R < 0.45, or t·u of a radian or more",
    remedy='More readings, or `method="fieller"`',
)
DIFFUSE_ANGLES = DIFFUSE.template(
    "The angles are diffuse for their number (R = {R:.2f}, n = {n}), so their direction is poorly defined and its "
    'interval may cover too little. Take more readings, or try method="fieller".'
)
DIFFUSE_WITH_NO_METHOD = DIFFUSE.template(
    "The angles are diffuse for their number (R = {R:.2f}, n = {n}), so their direction is poorly defined and its "
    "interval may cover too little. Take more readings."
)
WHOLE_CIRCLE = DIFFUSE.template(
    "The arc is the whole circle: the angles do not fix a direction, and u says nothing. Take more readings."
)
SPREAD_ROUND = DIFFUSE.template(
    "The angle is spread round the circle (R = {R:.2f}), and u says little about it. Use monte_carlo."
)
GROUPS_ALL_ROUND = DIFFUSE.template(
    "The groups point all round the circle, so their grand mean is no direction. Only their pooled scatter is of use."
)
ADVANCED_ROUNDS = DIFFUSE.template(
    "The columns {names} move round the circle together, as when it is advanced between rounds. Their differences "
    "are exact, but one of them alone is no direction.",
    remark=True,
)

UNDER_COVERAGE = Code(
    "under-coverage",
    when="The method is known to cover less than it states, as is a total bound Δ below the random bound ε",
    remedy="Use the default method, or the GUM's U",
)
PERCENTILES_TOO_NARROW = UNDER_COVERAGE.template(
    "The percentile bootstrap covers too little in small samples: about 0.83, 0.90, 0.92 and 0.93 for a stated "
    '0.95 at n = 5, 10, 20 and 40, and here n = {n}. Use method="t" or "bootstrap-t".'
)
CURVE_TOO_NARROW = UNDER_COVERAGE.template(
    "The Johnson interval gives the mean, median and mode one width. For the {location} it covers as little as "
    "{least:.2f} of a stated 0.95, and less on very skewed data. Use the default method."
)
TOTAL_BELOW_RANDOM = UNDER_COVERAGE.template(
    "The standard's total bound Δ = {total} is less than its random bound ε = {random}, as happens with few readings, "
    "so it may cover less than P. State ε at least, or take more readings."
)
