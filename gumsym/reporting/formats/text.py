"""Plain text."""

from collections.abc import Iterator

from gumsym.display.results import part_to_text
from gumsym.display.tables import WIDTH, paragraph
from gumsym.phrases import Language
from gumsym.reporting.document import Block, Document, Formula, Picture, Signature, SmallPrint, Statement, Subheading

_INDENT = "    "
_TO_FILL_IN = "_" * 24


def render(document: Document) -> str:
    return "\n\n".join(filter(None, _pieces(document))) + "\n"


def _pieces(document: Document) -> Iterator[str]:
    yield paragraph("\n".join(document.letterhead))
    yield _underlined(document.title, "=")
    yield paragraph(document.subtitle)
    yield paragraph("\n".join(document.summary))
    for section in document.shown:
        yield _underlined(section.title, "-")
        for block in section.blocks:
            yield _block(block, document.language)


def _block(block: Block, language: Language) -> str:
    match block:
        case Formula() | Statement():
            return _INDENT + paragraph(block.text, WIDTH - len(_INDENT), 2 * _INDENT)
        case Subheading():
            return paragraph(f"{block.text}:")
        case SmallPrint():
            return paragraph(block.text)
        case Signature():
            return block.with_lines(_TO_FILL_IN).to_text()
        case Picture():
            return ""
    return part_to_text(block, language=language)


def _underlined(title: str, sign: str) -> str:
    return f"{paragraph(title)}\n{sign * min(len(title), WIDTH)}" if title else ""
