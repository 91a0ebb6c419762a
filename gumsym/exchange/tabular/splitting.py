"""Text into rows of cells."""

import csv
import io
import re
from itertools import pairwise, takewhile
from typing import NamedTuple

from gumsym.errors import FormatError
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.units import is_known

MOST_CELLS = 10_000_000
MOST_COLUMNS = 100_000
_SIGN_APART = re.compile(r"(?<!\S)([-+−]) +(?=[\d.,])")  # as balances print it
_BLANKS = re.compile(r"[ \t]+")
# A name with the unit that follows it in brackets or after a comma, or else any word.
_HEADING = re.compile(r'"[^"]*"|[^\s(\[,]+(?: ?(?:\([^()]*\)|\[[^\[\]]*\])|, ?\S+)?|\S+')


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]


def check_size(cells: int, columns: int) -> None:
    if cells > MOST_CELLS or columns > MOST_COLUMNS:
        raise FormatError(f"the table passes the limit of {MOST_CELLS:,} cells or {MOST_COLUMNS:,} columns")


def split(text: str, delimiter: str | None, decimal: str | None) -> tuple[list[Row], str]:
    """The rows that are not empty, and the delimiter: " " for runs of blanks, and "" for one column."""
    check_size(max(map(text.count, "\n,;\t")), 0)
    if told := re.match(r'"?sep=(.)"?[ ,;]*\n', text):
        delimiter, text = delimiter or told[1], text[told.end() - 1 :]
    text = re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text
    lines = text.split("\n")
    if delimiter is None:
        delimiter = _delimiter([line.strip(" ") for line in lines if line.strip(" \t,;")], decimal)
    rows, count, reader, aligned = [], 0, None, delimiter == " " and _is_aligned(lines)
    if delimiter not in ("", " "):
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, cells in enumerate(
            reader or (_fields(line) if aligned else _words(line, delimiter) for line in lines), 1
        ):
            check_size(count := count + len(cells), len(cells))
            if reader and reader.line_num != number and any(re.search(r"\n.*\d[.,;\t]\d", cell) for cell in cells):
                raise FormatError(f"row {number}: a quotation mark is not closed, and swallows the rows below")
            if any(stripped := [cell.strip() for cell in cells]):
                rows.append(Row(number, list(stripped)))
    except csv.Error as error:
        raise FormatError(f"row {len(rows) + 1} or soon after: {error}; look for an unclosed quotation mark") from None
    return rows, delimiter


def _fields(line: str) -> list[str]:
    """What wide gaps set apart; a line without any is split as usual."""
    cells = re.split(r"\s{2,}|\t", _SIGN_APART.sub(r"\1", line.strip()))
    return cells if len(cells) > 1 and any(map(form, cells)) else _words(line, " ")


def _is_aligned(lines: list[str]) -> bool:
    """Whether wide gaps make the columns, so that `Sample 1` or a date with its time is one cell."""
    rows = [_fields(line) for line in lines[-200:] if re.search(r"\d", line)]
    cells = [cell for row in rows[len(rows) // 2 :] for cell in row if " " in cell]
    return bool(cells) and not any(all(map(form, cell.split())) for cell in cells)


def _words(line: str, delimiter: str) -> list[str]:
    line = line.strip()
    if not delimiter:
        return [line.rstrip(";,").strip('"')]
    words = _BLANKS.split(_SIGN_APART.sub(r"\1", line))
    aligned = re.split(r"\s{2,}", line)
    if any(map(form, words)) and (len(aligned) == 1 or any(re.match(r"[-+−]?\d", cell) for cell in aligned)):
        return words
    line = line.removeprefix("#").lstrip()
    return [
        word.strip('"') for word in (re.split(r"\s{2,}", line) if "  " in line else _HEADING.findall(line[:100_000]))
    ]


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """Judged on the last lines with digits, which are data and not titles."""
    lines = [*lines[:200], *lines[200:][-400:]]
    lines = [_SIGN_APART.sub(r"\1", re.sub(r"(?<=,)([-+−]) +", r"\1", line)) for line in lines]
    data = [line for line in lines[-max(min(len(lines) // 2, 200), 4) :] if re.search(r"\d", line)]
    data = [line for line in data if not line.lstrip('"')[:1].isalpha()] or data or lines[-1:]
    for sign in "\t;|":
        if 2 * sum(sign in line for line in data) >= len(data) > 0 and any(sign in line.rstrip("\t") for line in lines):
            return sign
    if decimal != "," and _under_named_commas(lines):
        return ","
    body = next((at for at, line in enumerate(lines) if _is_numbers(line)), 0)
    heading = lines[body - 1] if body and not re.search(r"\d[.,]\d", lines[body - 1]) else None
    commas = [word for line in data for word in _BLANKS.split(line) if "," in word]
    if commas and (any('"' in line for line in data) or 2 * sum(map(bool, map(form, commas))) <= len(commas)):
        return ","
    if 2 * sum(" " in line and not form(line) for line in data) >= len(data) > 0:
        return " "
    if commas and _commas_separate(data, heading, decimal):
        return ","
    if 2 * sum(" " in line for line in data) <= len(data):
        return "\t" if heading and "\t" in heading.rstrip("\t") else ""
    whole = all(form(line) == "whole" for line in data)
    counting = len(data) > 2 and len({_first_whole(line) - at for at, line in enumerate(data)}) == 1
    if (whole or counting) and not (heading and len(_words(heading, " ")) == len(data[-1].split(" "))):
        heading = None
    if heading is None and not all(re.match(r"[-+−]?\d+[.,]", line) for line in data if " " in line):
        raise FormatError(
            f"{data[-1][:40]!r} may be one number or several; give delimiter=' ', or delimiter='' for one column"
        )
    return " " if heading and len(_words(heading, " ")) == len(data[-1].split(" ")) else ""


def _under_named_commas(lines: list[str]) -> bool:
    """Whether the last lines all have the commas of a header such as `No,"Length, mm"`, with no blank after them."""

    def commas(line: str) -> int:
        return re.sub(r'"[^"]*"', "", line).count(",")

    run = [*takewhile(lambda line: commas(line) == commas(lines[-1]), reversed(lines))]
    names = re.sub(r'"[^"]*"', "name", run[-1]) if len(run) > 2 else ""
    return bool(re.search(r"[^\d\s],[^\W\d]", names)) and ", " not in names and "  " not in names


def _first_whole(line: str) -> int:
    first = line.partition(" ")[0]
    return int(first) if first.isdecimal() and len(first) < 18 else 0


def _is_numbers(line: str) -> bool:
    return all(map(form, _BLANKS.split(line[:1000]))) or bool(re.fullmatch(r"[-+\d.,]+", line))


def _commas_separate(data: list[str], heading: str | None, decimal: str | None) -> bool:
    """For lines such as 29,77, which may be one number or two."""
    if decimal == ",":
        return False
    counts = {line.count(",") for line in data}
    if heading is not None:
        if counts != {1} or heading.count(",") != 1 or ", " not in heading:
            return {heading.count(",")} == counts
        if not (unit := heading.partition(",")[2].strip('" ')).isascii() or is_known(unit):
            return False
    if min(counts) > 1:
        return True
    firsts = [int(first) for line in data if (first := line.partition(",")[0]).isdecimal() and len(first) < 18]
    counting = len(firsts) > 2 and all(a < b for a, b in pairwise(firsts))
    if counts == {1} and (heading or counting or any(re.search(r",\d+\.|\.\d+,", line) for line in data)):
        raise FormatError(
            f"{data[-1][:40]!r} may be one number or two; give delimiter=',', or delimiter='' for one column"
        )
    return False
