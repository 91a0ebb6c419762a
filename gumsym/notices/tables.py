"""The notices of tables read from files."""

from gumsym.notices.notice import Code

UNIT_LABEL = Code(
    "unit-label",
    when="The unit in a header is unknown, so nothing is converted",
    remedy="State the unit",
)
