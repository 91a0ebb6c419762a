"""The notices of series of readings and angles."""

from gumsym.notices.notice import Code

REJECTED_READINGS = Code(
    "rejected-readings",
    when="`analyse` left readings out",
    remedy='Check them; `rule="none"` keeps them',
)

SUSPECT_READINGS = Code(
    "suspect-readings",
    when="`analyse` kept readings that are too far out for the normal law that it found",
    remedy='Check them; `rule="grubbs"` rejects them',
)

DRIFT = Code(
    "drift",
    when="The readings trend with their order (at 0.5 %)",
    remedy="Find the cause, or fit it",
)

AUTOCORRELATION = Code(
    "autocorrelation",
    when="Successive readings are correlated (at 0.5 %)",
    remedy="Read further apart, or use block means",
)

BIMODAL = Code(
    "bimodal",
    when="The readings have two modes",
    remedy="Separate the two conditions",
)

POOR_FIT = Code(
    "poor-fit",
    when="A law or a Johnson curve does not fit; a line's points bend (at 0.5 %) or scatter beyond `u_y`",
    remedy="Look at the plot",
)

FEW_READINGS = Code(
    "few-readings",
    when="There are too few readings for the method",
    remedy="Use the one that the message names",
)

DIFFUSE = Code(
    "diffuse",
    when="Angles have R < 0.45, or t·u of a radian or more",
    remedy='More readings, or `method="fieller"`',
)

UNDER_COVERAGE = Code(
    "under-coverage",
    when="The method is known to cover less than it states",
    remedy="Use the default",
)
