"""What sets the cells of a text apart."""

import re
from itertools import pairwise, takewhile

from gumsym.errors import FormatError
from gumsym.exchange.tabular.blanks import BLANKS, signs_joined, words_of
from gumsym.exchange.tabular.cells import MOST_TITLES
from gumsym.exchange.tabular.headings import heading
from gumsym.exchange.tabular.labels import unit_of_label
from gumsym.exchange.tabular.notations import is_triple, names_an_angle
from gumsym.exchange.tabular.numerals import NumeralForm, form, has_digit, is_number, rough_value

ONE_COLUMN = ""
RUNS_OF_BLANKS = " "
_LEAST_DATA_LINES = 4  # so that a short file is judged on all its lines
_LEAST_RUN = 3  # lines that must count up, or have the same commas, before that is more than chance
_LONGEST_JUDGED = 1000  # characters of a line; its start shows whether it holds numbers
_WIDEST_SCATTER = 10  # degrees, of a block whose first column is steady; minutes and seconds range more widely
_LEADING_WHOLE = re.compile(r"\d{1,17}(?=[ ,]|$)")
_QUOTED = re.compile(r'"[^"]*"')


def find_delimiter(sample: list[str], decimal: str | None) -> str:
    """From the first and the last lines of a file. The plainest evidence is weighed first.

    Commas and blanks are the hard cases, since both also stand inside numbers: 29,77 and 1 234.5.
    """
    lines = [_tidy(line) for line in sample if line.strip(" \t,;")]
    data = _data_lines(lines)
    if not data:
        return ONE_COLUMN

    # No number holds one of these signs. Tabs that only trail the lines part nothing.
    for sign in "\t;|":
        if _half_or_more([sign in line for line in data]) and any(sign in line.rstrip("\t") for line in lines):
            return sign

    # Commas that plainly part cells: under a header that has as many, or in words that are no numbers.
    if decimal != "," and _under_named_commas(lines):
        return ","
    with_commas = [word for line in data for word in BLANKS.split(line) if "," in word]
    is_quoted = any('"' in line for line in data)
    if with_commas and (is_quoted or _half_or_more([not is_number(word) for word in with_commas])):
        return ","

    # Blanks that plainly part cells: in lines that are no one number, and no angle.
    header = _line_above_numbers(lines)
    if header and _is_one_column_of_angles(data, header):
        return ONE_COLUMN
    if _half_or_more([" " in line and not is_number(line) for line in data]):
        return RUNS_OF_BLANKS

    # Now each line could be one number. The header may say otherwise, or the doubt is put to the user.
    if with_commas and decimal != "," and _commas_separate(data, header):
        return ","
    if _half_or_more([" " not in line for line in data]):
        return "\t" if header and "\t" in header.rstrip("\t") else ONE_COLUMN
    return RUNS_OF_BLANKS if _blanks_separate(data, header) else ONE_COLUMN


def _half_or_more(findings: list[bool]) -> bool:
    return 2 * sum(findings) >= len(findings)


def _tidy(line: str) -> str:
    """With each sign next to its number, as it is not where a balance prints `+  10.1`."""
    return signs_joined(re.sub(r"(?<=,)([-+−]) +", r"\1", line.strip(" ")))


def _data_lines(lines: list[str]) -> list[str]:
    """The last lines with digits, which are data and not titles."""
    count = max(min(len(lines) // 2, MOST_TITLES), _LEAST_DATA_LINES)
    with_digits = [line for line in lines[-count:] if has_digit(line)]
    unlabelled = [line for line in with_digits if not line.lstrip('"')[:1].isalpha()]
    if len(unlabelled) == 1 and len(with_digits) > 2 and unlabelled[0] != with_digits[-1]:  # one odd label among others
        return with_digits
    return unlabelled or with_digits or lines[-1:]


def _line_above_numbers(lines: list[str]) -> str | None:
    """The likely header. A line with a decimal number in it is none."""
    first = next((index for index, line in enumerate(lines) if _is_numbers(line)), 0)
    if first == 0 or re.search(r"\d[.,]\d", lines[first - 1]):
        return None
    return lines[first - 1]


def _is_numbers(line: str) -> bool:
    return all(map(is_number, BLANKS.split(line[:_LONGEST_JUDGED]))) or bool(re.fullmatch(r"[-+\d.,]+", line))


def _is_one_column_of_angles(data: list[str], header: str) -> bool:
    """Whether lines such as 154 22 08 stand under the one name of an angle, and are no block of whole degrees."""
    if len(words_of(header)) > 1 or not names_an_angle(heading(header)):
        return False
    if not all(is_triple(line) and "-" not in line[1:] for line in data):
        return False
    parts = [rough_value(part) for line in data for part in line.split()]
    degrees = parts[::3]
    is_one_direction = max(degrees) - min(degrees) <= 1 and max(parts) - min(parts) > _WIDEST_SCATTER
    is_above_minutes = max(degrees) > 60 + _WIDEST_SCATTER  # so the first part is not like the other two
    return is_one_direction or is_above_minutes


def _under_named_commas(lines: list[str]) -> bool:
    """Whether the last lines all have the commas of a header such as `No,"Length, mm"`, with no blank after them."""

    def commas(line: str) -> int:
        return _QUOTED.sub("", line).count(",")

    last = commas(lines[-1])
    run = list(takewhile(lambda line: commas(line) == last, reversed(lines)))
    if len(run) < _LEAST_RUN:
        return False
    names = _QUOTED.sub("name", run[-1])
    return bool(re.search(r"[^\d\s],[^\W\d]", names)) and ", " not in names and "  " not in names


def _commas_separate(data: list[str], header: str | None) -> bool:
    """For lines such as 29,77, which may be one number or two."""
    counts = {line.count(",") for line in data}
    if header is not None:
        may_hold_a_unit = counts == {1} and header.count(",") == 1 and ", " in header  # as `Mass, g` does
        if not may_hold_a_unit:
            return counts == {header.count(",")}
        label = header.partition(",")[2].strip('" ')
        if not label.isascii() or unit_of_label(label):
            return False
    if min(counts) > 1:
        return True
    # One comma a line is a decimal comma, unless a header, a running number or a decimal point speaks against it.
    firsts = _leading_wholes(data)
    rising = len(firsts) >= _LEAST_RUN and all(a < b for a, b in pairwise(firsts))
    with_points = any(re.search(r",\d+\.|\.\d+,", line) for line in data)
    if counts == {1} and (header or rising or with_points):
        raise _ambiguous(data[-1], "two", ",")
    return False


def _blanks_separate(data: list[str], header: str | None) -> bool:
    """For lines such as 1 234.5, which may be one number or several."""
    if header and len(words_of(header)) == len(data[-1].split(" ")):
        return True
    firsts = _leading_wholes(data)
    counting = len(firsts) >= _LEAST_RUN and all(b == a + 1 for a, b in pairwise(firsts))
    all_whole = all(form(line) is NumeralForm.WHOLE for line in data)
    if header and not (counting or all_whole):
        return False
    if all(re.match(r"[-+−]?\d+[.,]", line) for line in data if " " in line):  # the blanks group decimals
        return False
    raise _ambiguous(data[-1], "several", " ")


def _leading_wholes(lines: list[str]) -> list[int]:
    return [int(match[0]) for match in map(_LEADING_WHOLE.match, lines) if match]


def _ambiguous(line: str, many: str, delimiter: str) -> FormatError:
    return FormatError(
        f"{line[:40]!r} may be one number or {many}; give delimiter='{delimiter}', or delimiter='' for one column"
    )
