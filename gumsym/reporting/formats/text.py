"""Plain text."""

from collections.abc import Iterator

from gumsym.display.results import part_to_text
from gumsym.display.tables import WIDTH, paragraph
from gumsym.reporting.document import Document, Formula, Heading, Picture, Statement


def render(document: Document) -> str:
    return "\n\n".join(filter(None, _pieces(document))) + "\n"


def _pieces(document: Document) -> Iterator[str]:
    yield _underlined(document.title, "=")
    yield paragraph("\n".join(document.summary))
    for title, blocks in document.numbered:
        yield _underlined(title, "-")
        for block in blocks:
            if isinstance(block, Formula | Statement):
                yield "    " + paragraph(block.text, WIDTH - 4, "        ")
            elif isinstance(block, Heading):
                yield paragraph(f"{block.text}:")
            elif not isinstance(block, Picture):
                yield part_to_text(block)


def _underlined(title: str, sign: str) -> str:
    return f"{paragraph(title)}\n{sign * min(len(title), WIDTH)}"
