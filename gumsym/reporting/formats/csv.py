"""CSV, with numbers in full and with a byte-order mark, without which Excel misreads UTF-8."""

import csv
import io
import math
from itertools import chain

from gumsym.display.tables import Number, printable
from gumsym.reporting.document import Document
from gumsym.reporting.formats.sheet_lines import SheetValue, sheet_lines

_FORMULA_SIGNS = ("=", "+", "-", "@")


def render(document: Document) -> bytes:
    listing, decimal = document.listing, document.language.decimal
    rows = chain([listing.headers], listing.rows) if listing else (line.cells for line in sheet_lines(document))
    # Where the comma is the decimal sign, spreadsheets part their cells by semicolons.
    delimiter, other_delimiter = (";", ",") if decimal == "," else (",", ";")
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for row in rows:
        writer.writerow(_field(cell, decimal, other_delimiter) for cell in row)
    return text.getvalue().encode("utf-8-sig", "replace")


def _field(cell: SheetValue, decimal: str, other_delimiter: str) -> str:
    if isinstance(cell, str):
        # A spreadsheet that is set for the other delimiter starts a cell after each of those.
        return other_delimiter.join(map(_inert, printable(cell).split(other_delimiter)))
    value = cell.value if isinstance(cell, Number) else cell
    return "" if math.isnan(value) else str(value).replace(".", decimal)


def _inert(text: str) -> str:
    """Text that no spreadsheet runs as a formula."""
    return f"'{text}" if text.lstrip(' "').startswith(_FORMULA_SIGNS) else text
