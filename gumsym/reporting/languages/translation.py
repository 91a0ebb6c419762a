"""A document, or the parts of a result, in another language."""

from collections.abc import Iterable
from dataclasses import replace

from gumsym.display.results import Part
from gumsym.display.tables import Cell, Number, Table
from gumsym.notices import CODES, Notice
from gumsym.phrases import ENGLISH, Language, Phrase, joined, listing, phrase, term, translated
from gumsym.reporting.document import Block, Document, Formula, Picture, Section, SmallPrint, Statement, Subheading


def translated_document(document: Document, language: Language) -> Document:
    if language is ENGLISH:
        return document
    sections = [
        Section(translated(title, language), [_block(block, language) for block in blocks], new_page)
        for title, blocks, new_page in document.sections
    ]
    rows = document.listing
    return replace(
        document,
        title=translated(document.title, language),
        subtitle=translated(document.subtitle, language),
        letterhead=_texts(document.letterhead, language),
        summary=_texts(document.summary, language),
        sections=sections,
        listing=rows and rows._replace(headers=_texts(rows.headers, language)),
        language=language,
    )


def translated_part(part: Part, language: Language) -> Part:
    if language is ENGLISH:
        return part
    if isinstance(part, Notice):
        return replace(part, message=translated(_message(part), language))
    if isinstance(part, Table):
        rows = [[_cell(cell, language) for cell in row] for row in part.rows]
        return replace(part, headers=_texts(part.headers, language), rows=rows)
    return translated(part, language)


def _block(block: Block, language: Language) -> Block:
    if isinstance(block, Subheading | Statement | SmallPrint):
        return replace(block, text=translated(block.text, language))
    if isinstance(block, Picture):
        return replace(block, caption=translated(block.caption, language))
    if isinstance(block, Formula):
        return block
    return translated_part(block, language)


def _cell(cell: Cell, language: Language) -> Cell:
    text = translated(str(cell) if isinstance(cell, Number) else cell, language)
    return replace(cell, text=text) if isinstance(cell, Number) else text


def _texts(texts: Iterable[str], language: Language) -> list[str]:
    return [translated(text, language) for text in texts]


def _message(notice: Notice) -> str:
    """An archive holds only the English text of a notice, so what is said of its code in general stands in."""
    if isinstance(notice.message, Phrase) or notice.code not in CODES:
        return notice.message
    concerns = phrase("It concerns {inputs}.", inputs=listing(notice.inputs)) if notice.inputs else ""
    return joined([term(CODES[notice.code].when), concerns])
