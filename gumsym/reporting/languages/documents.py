"""A document in another language."""

from dataclasses import replace

from gumsym.phrases import ENGLISH, Language, translated
from gumsym.reporting.document import Block, Document, Formula, Picture, Section, SmallPrint, Statement, Subheading
from gumsym.reporting.languages.translation import translated_part, translated_texts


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
        letterhead=translated_texts(document.letterhead, language),
        summary=translated_texts(document.summary, language),
        sections=sections,
        listing=rows and rows._replace(headers=translated_texts(rows.headers, language)),
        language=language,
    )


def _block(block: Block, language: Language) -> Block:
    if isinstance(block, Subheading | Statement | SmallPrint):
        return replace(block, text=translated(block.text, language))
    if isinstance(block, Picture):
        return replace(block, caption=translated(block.caption, language))
    if isinstance(block, Formula):
        return block
    return translated_part(block, language)
