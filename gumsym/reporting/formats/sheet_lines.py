"""A document as the rows of a spreadsheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gumsym.display.tables import Number, Table
from gumsym.reporting.document import Block, Document, Formula, Picture, SmallPrint, Statement, Subheading

SheetValue = str | float | Number


class SheetLine(NamedTuple):
    role: str  # "title", "strong", "header", "row" or "text"
    cells: Sequence[SheetValue]


_BLANK = SheetLine("text", [])


def sheet_lines(document: Document) -> Iterator[SheetLine]:
    yield SheetLine("title", [document.title])
    for line in filter(None, (document.subtitle, *document.letterhead)):
        yield SheetLine("text", [line])
    for line in document.summary:
        yield SheetLine("strong", [line])
    for section in document.shown:
        yield _BLANK
        if section.title:
            yield SheetLine("title", [section.title])
        for block in section.blocks:
            yield from _lines_of(block)


def _lines_of(block: Block) -> list[SheetLine]:
    match block:
        case Table():
            head = [_BLANK, SheetLine("header", block.headers)] if any(block.headers) else []
            return head + [SheetLine("row", row) for row in block.rows]
        case Subheading() | Statement():
            return [SheetLine("strong", [block.text])]
        case Formula() | SmallPrint():
            return [SheetLine("text", [block.text])]
        case Picture():
            return []
    return [SheetLine("text", [line]) for line in str(block).split("\n")]
