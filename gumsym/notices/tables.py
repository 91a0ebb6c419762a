"""The notices of tables read from files."""

from gumsym.notices.notice import Code

UNIT_LABEL = Code(
    "unit-label",
    when="The unit in a header is unknown, so nothing is converted",
    remedy="State the unit",
)
LABEL_OVERRULED = UNIT_LABEL.template(
    "The header's unit, '{label}', is not known, so the readings were taken to be in {unit}. Check that."
)
