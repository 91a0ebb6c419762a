"""Markdown with pipe tables."""

import re
from collections.abc import Iterator, Sequence

from gumsym.display.tables import Cell, Number, Table, printable
from gumsym.notices import Notice
from gumsym.phrases import Language
from gumsym.reporting.document import Block, Document, Formula, Picture, SmallPrint, Statement, Subheading
from gumsym.reporting.formats.cells import notice_lead

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_SPECIAL = re.compile(r"[\\`*_\[\]<>&|#~$!]|^[-+=]|(?<=\d)[.)](?= )|:(?=//)")
_ESCAPED_ORDINAL = re.compile(r"(?<=\d)\\\.")  # which starts no list inside a heading


def escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ENTITIES.get(found[0], "\\" + found[0]), printable(text).strip())


def render(document: Document) -> str:
    return "\n\n".join(filter(None, _pieces(document))) + "\n"


def _pieces(document: Document) -> Iterator[str]:
    yield "  \n".join(map(escaped, document.letterhead))
    yield f"# {escaped(document.title)}"
    yield escaped(document.subtitle)
    yield from (f"**{escaped(line)}**" for line in document.summary)
    for section in document.shown:
        if section.title:
            yield "## " + _ESCAPED_ORDINAL.sub(".", escaped(section.title))
        for block in section.blocks:
            yield _block(block, document.language)


def _block(block: Block, language: Language) -> str:
    match block:
        case Table():
            return _table(block)
        case Subheading():
            return f"### {escaped(block.text)}"
        case Statement():
            return f"**{escaped(block.text)}**"
        case SmallPrint():
            return escaped(block.text)
        case Formula():
            return escaped(block.text) if re.search("[`<]", block.text) else f"`{printable(block.text)}`"
        case Notice():
            return f"> **{escaped(notice_lead(block, language))}** {escaped(block.message)}"
        case Picture():
            return ""
    return "  \n".join(map(escaped, block.strip().split("\n")))


def _table(table: Table) -> str:
    def line(cells: Sequence[Cell]) -> str:
        return f"| {' | '.join(cell.text if isinstance(cell, Number) else escaped(cell) for cell in cells)} |"

    rule = f"|{'|'.join('--:' if right else ':--' for right in table.numeric())}|"
    return "\n".join([line(table.headers), rule, *map(line, table.rows)])
