"""Markdown with pipe tables."""

import re
from collections.abc import Iterator, Sequence

from gumsym.display.tables import Cell, Number, Table, printable
from gumsym.notices import Notice
from gumsym.reporting.document import Block, Document, Formula, Heading, Picture, Statement

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_SPECIAL = re.compile(r"[\\`*_\[\]<>&|#~$!]|^[-+=]|(?<=\d)[.)](?= )|:(?=//)")


def escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ENTITIES.get(found[0], "\\" + found[0]), printable(text).strip())


def render(document: Document) -> str:
    return "\n\n".join(filter(None, _pieces(document))) + "\n"


def _pieces(document: Document) -> Iterator[str]:
    yield f"# {escaped(document.title)}"
    yield from (f"**{escaped(line)}**" for line in document.summary)
    for title, blocks in document.numbered:
        place, _, words = title.partition(" ")
        yield f"## {place} {escaped(words)}"
        yield from map(_block, blocks)


def _block(block: Block) -> str:
    match block:
        case Table():
            return _table(block)
        case Heading():
            return f"### {escaped(block.text)}"
        case Statement():
            return f"**{escaped(block.text)}**"
        case Formula():
            return escaped(block.text) if re.search("[`<]", block.text) else f"`{printable(block.text)}`"
        case Notice():
            return f"> **{escaped(block.code)}:** {escaped(block.message)}"
        case Picture():
            return ""
    return "  \n".join(map(escaped, block.strip().split("\n")))


def _table(table: Table) -> str:
    def line(cells: Sequence[Cell]) -> str:
        return f"| {' | '.join(cell.text if isinstance(cell, Number) else escaped(cell) for cell in cells)} |"

    rule = f"|{'|'.join('--:' if right else ':--' for right in table.numeric())}|"
    return "\n".join([line(table.headers), rule, *map(line, table.rows)])
