"""Text into cells.

A text is cut in two. Its head, with the titles and all that is quoted, is split line by line. Its body, which may have
millions of lines, is split at once as bytes. A body that is not plain enough for that joins the head.
"""

import csv
import io
import re
from collections.abc import Iterator

import numpy as np

from gumsym.errors import FormatError
from gumsym.exchange.tabular.blanks import line_splitter
from gumsym.exchange.tabular.cells import MOST_CELLS, MOST_TITLES, CellBlock, check_size
from gumsym.exchange.tabular.delimiters import ONE_COLUMN, RUNS_OF_BLANKS, find_delimiter
from gumsym.exchange.tabular.printouts import without_frame
from gumsym.exchange.tabular.stores import Indices, PackedCells

_STATED_DELIMITER = re.compile(r'"?sep=(.)"?[ ,;]*(?=\n)')  # Excel's own first line
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_PLAIN_NUMBERS = re.compile(r"[-+0-9.,eE \n]*")
_LAST_LINES = 400  # enough to outnumber any footer


def split(text: str, delimiter: str | None, decimal: str | None) -> tuple[CellBlock, str]:
    """The rows that are not empty, and the delimiter."""
    _check_count(text, "\n")
    stated = _STATED_DELIMITER.match(text)
    if stated:
        delimiter, text = delimiter or stated[1], text[stated.end() :]
    if "`" in text:
        text = _CODE_FENCE.sub("", text)
    text = text.rstrip("\n")
    if delimiter is None:
        text = without_frame(text)
        delimiter = find_delimiter(_sample(text), decimal)
    if delimiter == ONE_COLUMN:
        return _one_column(text), delimiter
    if delimiter == RUNS_OF_BLANKS:
        return _between_blanks(text), delimiter
    return _delimited(text, delimiter), delimiter


def _check_count(text: str, separator: str) -> None:
    """Before anything is built from a vast file."""
    if len(text) > MOST_CELLS:
        check_size(text.count(separator), 0)


def _sample(text: str) -> list[str]:
    """The first and the last lines, but for the empty rows that spreadsheets write below a table."""
    end = text.find("\n", len(text.rstrip(" \t,;\n")))
    first = (text if end < 0 else text[:end]).split("\n", MOST_TITLES)
    if len(first) <= MOST_TITLES:
        return first
    return first[:-1] + first[-1].rsplit("\n", _LAST_LINES)[-_LAST_LINES:]


def _one_column(text: str) -> CellBlock:
    head, body = _head_and_body(text)
    if not _PLAIN_NUMBERS.fullmatch(body) or ",\n" in body.replace(" ", "") + "\n":
        head, body = text, ""
    rows = [[line.strip().rstrip(";,").strip('"').strip()] for line in _lines(head, body)]
    return _joined(rows, body, ";")


def _between_blanks(text: str) -> CellBlock:
    """Only numbers are split at every blank, since a blank may be part of a name, a date or an angle."""
    head, body = _head_and_body(text)
    cells_of = line_splitter(_sample(text))
    last_line = body.rpartition("\n")[2]
    is_plain = _PLAIN_NUMBERS.fullmatch(body) and "- " not in body and "+ " not in body
    if not is_plain or cells_of(last_line) != last_line.split():
        head, body = text, ""
    rows = [[cell.strip() for cell in cells_of(line)] for line in _lines(head, body)]
    single_blanks = re.sub("  +", " ", body).replace("\n ", "\n").replace(" \n", "\n").strip(" ")
    return _joined(rows, single_blanks, " ")


def _lines(head: str, body: str) -> list[str]:
    check_size(head.count(" ") - 2 * head.count("  "), 0)  # no more than its gaps, so that a vast file fails early
    return (head.removesuffix("\n") if body else head).split("\n")


def _delimited(text: str, delimiter: str) -> CellBlock:
    """The csv module reads the titles and all that is quoted."""
    _check_count(text, delimiter)
    head, body = _head_and_body(text) if delimiter.isascii() else (text, "")
    return _joined(list(_records(head, delimiter)), body, delimiter)


def _joined(rows: list[list[str]], body: str, delimiter: str) -> CellBlock:
    """Rows that were split one by one, and below them a body in which each delimiter ends a cell."""
    packed = "".join(f"{cell}\0" for row in rows for cell in row).encode(errors="replace")
    widths = np.array([len(row) for row in rows], np.intp)
    if body:
        lines = body.encode(errors="replace") + b"\n"
        packed += lines.translate(bytes.maketrans(f"{delimiter}\n".encode(), b"\0\0"))
        widths = np.concatenate([widths, _widths(lines, delimiter)])
    is_padded = not body.isascii() or any(blank in body for blank in " \t\v\f" if blank != delimiter)
    return CellBlock.of_cells(PackedCells(packed, is_padded), widths, np.arange(1, len(widths) + 1))


def _head_and_body(text: str) -> tuple[str, str]:
    """Cut below the titles and the last quotation mark."""
    *_, below_titles = text.split("\n", MOST_TITLES)
    cut = text.find("\n", max(len(text) - len(below_titles), text.rfind('"'))) + 1
    is_quote_open = text.count('"', 0, cut) % 2
    return (text, "") if is_quote_open or not cut else (text[:cut], text[cut:])


def _widths(lines: bytes, delimiter: str) -> Indices:
    others = bytes(code for code in range(256) if chr(code) not in (delimiter, "\n"))
    cell_ends = np.frombuffer(lines.translate(None, others), np.uint8)
    return np.diff(np.flatnonzero(cell_ends == ord("\n")), prepend=-1)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    # In a cell, a later line with numbers; or the rest of the line after a ditto mark.
    swallowed = re.compile(rf"\n.*\d[.,;\t]\d|^-? ?{re.escape(delimiter)}[^\d\n]*\d")
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num != number and any(map(swallowed.search, cells)):
                raise FormatError(f"row {number}: a quotation mark is not closed, and swallows the rows below")
            yield [cell.strip() for cell in cells]
    except csv.Error as error:
        raise FormatError(f"row {number + 1}: {error}; look for an unclosed quotation mark") from None
