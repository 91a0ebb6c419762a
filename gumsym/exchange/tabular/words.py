"""What the words in a table are: names, statistics, or stand-ins for a reading."""

import re

from gumsym.exchange.tabular.cells import TableRow
from gumsym.exchange.tabular.numerals import LONGEST_NUMERAL, is_number
from gumsym.exchange.tabular.stores import Cell

_FAILED = re.compile(
    r"n/?a|n\.a\.|[-+]?(nan|inf|infinity)|null|none|err|(ov(er)?|under) ?(load|ld|flow|range)?|ol"
    r"|missing|lost|fail(ed)?|invalid|timeout|unstable|no (signal|data|reading)|#\S+[!?A]|[-–—?*]+|=.*",
    re.IGNORECASE,
)
_DAMAGED = re.compile(r"^[-+−<>~≈(]? ?\d|^\S{0,8} ?[-+−]?\d+[.,]\d+$")
_STATISTIC = re.compile(
    r"(mean|average|avg|total|sum|r?sd|cv|count|st(d|andard)?\.? ?(dev\w*)?|min(imum)?|max(imum)?|median|range"
    r"|x̄|mittelwert|summe|stabw|standardabweichung|moyenne|écart.type|promedio|średnia"
    r"|среднее|итого|сумма|ско|середнє|разом|сума|скв)([ ,(\[]\D*)?\.? ?[:=]?",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_:+| ]{2,}")
_LONGEST_STATISTIC = 50  # characters of its name; a longer text is a remark


def is_failed_reading(cell: Cell) -> bool:
    """Such as `n/a`, `OVLD` or `#DIV/0!`."""
    return isinstance(cell, str) and bool(_FAILED.fullmatch(cell))


def is_name(cell: Cell) -> bool:
    """Text that is no number, not even a failed or a damaged one such as `<0.5`."""
    if not isinstance(cell, str) or is_number(cell) or is_failed_reading(cell):
        return False
    return not _DAMAGED.search(cell[:LONGEST_NUMERAL])


def is_statistic(cell: Cell) -> bool:
    return bool(_STATISTIC.fullmatch(str(cell)[:_LONGEST_STATISTIC]))


def is_rule(cell: Cell) -> bool:
    """A line drawn with dashes or the like."""
    return isinstance(cell, str) and bool(_RULE.fullmatch(cell))


def is_labelled(row: TableRow) -> bool:
    return is_name(row.filled[0])


def is_key(row: TableRow) -> bool:
    """Such as `Serial:` before its value."""
    first, *rest = map(str, row.filled)
    return first.endswith(":") and any(not cell.endswith(":") for cell in rest)
