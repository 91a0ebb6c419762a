"""The notices of study files."""

from gumsym.notices.notice import Code
from gumsym.notices.quantities import UNUSED_INPUT
from gumsym.notices.tables import UNIT_LABEL

PLACEHOLDER = Code(
    "placeholder",
    when="An input of a study is still as `gumsym new` wrote it",
    remedy="Fill it in, with its note",
)
STILL_A_PLACEHOLDER = PLACEHOLDER.template(
    "'{name}' is still marked as a placeholder. Fill in its figures, and say in its note whose they are."
)

DECIMAL_COMMAS = Code(
    "decimal-commas",
    when="The readings in a study alternate as whole parts and decimals do",
    remedy="Write decimals with a point",
)
READINGS_ALTERNATE = DECIMAL_COMMAS.template(
    "The readings of '{name}' alternate, as if {whole},{decimals} were one number. Write decimals with a point."
)

INPUT_UNIT_UNKNOWN = UNIT_LABEL.template(
    "The unit of '{name}' in {file}, '{unit}', is not known, so it is a mere label and nothing is converted. "
    "State its unit."
)
CELL_UNIT_UNKNOWN = UNIT_LABEL.template(
    "The unit '{unit}' of the column '{column}' is not known, so nothing is converted."
)

LIMITS_NOT_SWEPT = UNUSED_INPUT.template(
    "A sweep gives no verdicts, so the limits of '{output}' were not applied. For verdicts, give the study [points]."
)
