"""The notices of tables read from files."""

from gumsym.notices.notice import Code

UNIT_LABEL = Code(
    "unit-label",
    when="The unit in a header is unknown, or is only the end of a name, so nothing is converted",
    remedy="State the unit",
)
LABEL_OVERRULED = UNIT_LABEL.template(
    "The header's unit, '{label}', is not known, so the readings were taken to be in {unit}. Check that."
)
NAME_OVERRULED = UNIT_LABEL.template(
    "The name of the column '{name}' seems to end in the unit {own}, but the readings were taken to be in {unit}. "
    "If they are in {own}, state that unit, and convert the result."
)
BARE_BESIDE_CONVERTED = UNIT_LABEL.template(
    "The uncertainties under '{heading}' have no unit and were taken to be in {unit}, though their values are in {own}."
)

TABLE_READING = Code(
    "table-reading",
    when="A file may mean something else: numbers as headings, packed angles, the tags of a balance, or another k",
    remedy="Look at the file, and settle it by an option or a heading",
)
NUMERIC_HEADER = TABLE_READING.template(
    "The round numbers in row {row} were taken for the headings of the columns. "
    "Give header={row} if they are, or header=0 if they are readings."
)
PACKED_ANGLES = TABLE_READING.template(
    "The angles in the column '{column}' were read as decimal degrees, but they jump as if 87.5956 meant 87°59′56″. "
    "If it does, add (DDD.MMSS) to the heading."
)
OTHER_FACTOR = TABLE_READING.template(
    "The uncertainties under '{heading}' were taken to have k = {k:g}, but that heading says otherwise."
)
UNSTABLE_WEIGHTS = TABLE_READING.template(
    "The balance marked weights as unstable: {count} in all, the first in row {row}. They were used all the same."
)
MIXED_WEIGHTS = TABLE_READING.template(
    "The weights have the tags {tags}, so gross, tare and net weights may have been taken for one series."
)
