"""Lines whose cells are set apart by blanks, which also stand inside names and dates."""

import re
from collections import Counter
from collections.abc import Callable

from gumsym.exchange.tabular.notations import is_triple
from gumsym.exchange.tabular.numerals import has_digit, has_number, is_number

BLANKS = re.compile(r"[ \t]+")
_WIDE_GAP = re.compile(r"\s{2,}")
_WIDE_GAP_OR_TAB = re.compile(r"\s{2,}|\t")
_SIGN_APART = re.compile(r"(?<!\S)([-+−]) +(?=[\d.,])")  # as balances print it
# A name with the unit that follows it in brackets or after a comma, or else any word.
_HEADING = re.compile(r'"[^"]*"|[^\s(\[,]+(?: ?(?:\([^()]*\)|\[[^\[\]]*\])|, ?\S+)?|\S+')
_QUOTED_NAME = re.compile(r'(?<!\S)"[^"]*"')
_LONGEST_HEADER = 100_000  # characters, which bounds the search for closing brackets


def signs_joined(line: str) -> str:
    return _SIGN_APART.sub(r"\1", line)


def line_splitter(lines: list[str]) -> Callable[[str], list[str]]:
    """How to split each line of a file, from its first and last lines."""
    with_digits = [line for line in lines if has_digit(line)]
    data = with_digits[len(with_digits) // 2 :]
    split = _fields_of if _is_aligned(data) or _has_aligned_angles(data, lines) else words_of
    widths = Counter(len(split(line)) for line in reversed(data))
    width = max(widths, key=widths.__getitem__, default=None)
    return lambda line: split(line, width)


def words_of(line: str, width: int | None = None) -> list[str]:
    """The cells of a line. `width` is the number of columns, if it is known."""
    line = line.strip()
    words = BLANKS.split(signs_joined(line))
    if all(map(is_number, words)):
        return words
    fields = _WIDE_GAP.split(line)
    is_aligned_header = len(fields) > 1 and not any(re.match(r"[-+−]?\d", field) for field in fields)
    unquoted = _QUOTED_NAME.sub("name", line)  # the 1 of `"Day 1"` is no reading
    if (
        has_number(BLANKS.split(signs_joined(unquoted))) and not is_aligned_header
    ):  # `Chan 1   Chan 2` holds numbers, but is a header
        return words
    return _names_of(line.removeprefix("#").lstrip(), width)


def _names_of(line: str, width: int | None) -> list[str]:
    """Split at wide gaps if there are any, unless only another way gives each column its name."""
    ways = [_HEADING.findall(line[:_LONGEST_HEADER])]
    if "  " in line:  # then a number belongs to the name before it, as in `Reading 1`
        ways = [_WIDE_GAP.split(line), *(names for names in ways if not has_number(names))]
    # A key in front of the names, as in `Data:  y  x`, heads no column.
    ways += [names[1:] for names in ways if names[1:] and names[0].endswith(":") and "  " in line]
    fitting = [names for names in ways if len(names) == width and len(names) > 1]
    return [name.strip('"') for name in (fitting or ways)[0]]


def _fields_of(line: str, width: int | None = None) -> list[str]:
    """What wide gaps set apart; a line without any is split as usual."""
    fields = _WIDE_GAP_OR_TAB.split(signs_joined(line.strip()))
    has_readings = has_number(fields) or any(map(is_triple, fields))
    return fields if len(fields) > 1 and has_readings else words_of(line, width)


def _has_aligned_angles(data: list[str], lines: list[str]) -> bool:
    """Whether 154 22 08 stands between wide gaps, under a header that has one name for it."""
    fields = _fields_of(data[-1]) if data else []
    headers = (line for line in lines if not has_digit(line))
    return any(map(is_triple, fields)) and any(len(words_of(line)) == len(fields) for line in headers)


def _is_aligned(data: list[str]) -> bool:
    """Whether wide gaps make the columns, so that `Sample 1` or a date with its time is one cell."""
    spaced = [field for line in data for field in _fields_of(line) if " " in field]
    return bool(spaced) and not any(all(map(is_number, field.split())) for field in spaced)
