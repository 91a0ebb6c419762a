"""CSV, with numbers in full and with a byte-order mark, without which Excel misreads UTF-8."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from gumsym.display.tables import Number, Table, printable
from gumsym.notices import Notice
from gumsym.reporting.document import Document, Formula, Heading, Statement


def render(document: Document) -> bytes:
    listing, text = document.listing, io.StringIO()
    rows = chain([listing.headers], listing.rows) if listing else (cells for _, cells in lines(document))
    csv.writer(text).writerows(map(_field, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def lines(document: Document) -> Iterator[tuple[str, Sequence[Any]]]:
    """The document as the rows of a sheet, each with its role."""
    yield "title", [document.title]
    yield from (("strong", [line]) for line in document.summary)
    for title, blocks in document.numbered:
        yield from (("", []), ("title", [title]))
        for block in blocks:
            if isinstance(block, Table):
                if any(block.headers):
                    yield from (("", []), ("header", block.headers))
                yield from (("row", row) for row in block.rows)
            elif isinstance(block, Heading | Statement | Formula):
                yield "" if isinstance(block, Formula) else "strong", [block.text]
            elif isinstance(block, str | Notice):
                yield from (("", [line]) for line in str(block).split("\n"))


def _field(cell: Any) -> Any:
    if isinstance(cell, Number):
        cell = cell.value
    if not isinstance(cell, str):
        return "" if math.isnan(cell) else cell
    # A spreadsheet would run these as formulas, also where it splits cells at semicolons.
    text = printable(cell)
    pieces = ("'" + piece if piece.lstrip(' "')[:1] in tuple("=+-@") else piece for piece in text.split(";"))
    return ";".join(pieces)
