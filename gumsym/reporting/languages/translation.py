"""The parts of a result in another language."""

from collections.abc import Iterable
from dataclasses import replace

from gumsym.display.results import Part
from gumsym.display.tables import Cell, Number, Table
from gumsym.notices import CODES, Notice
from gumsym.phrases import ENGLISH, Language, Phrase, joined, listing, phrase, term, translated


def translated_part(part: Part, language: Language) -> Part:
    if language is ENGLISH:
        return part
    if isinstance(part, Notice):
        return replace(part, message=translated(_message(part), language))
    if isinstance(part, Table):
        rows = [[_cell(cell, language) for cell in row] for row in part.rows]
        return replace(part, headers=translated_texts(part.headers, language), rows=rows)
    return translated(part, language)


def _cell(cell: Cell, language: Language) -> Cell:
    text = translated(str(cell) if isinstance(cell, Number) else cell, language)
    return replace(cell, text=text) if isinstance(cell, Number) else text


def translated_texts(texts: Iterable[str], language: Language) -> list[str]:
    return [translated(text, language) for text in texts]


def _message(notice: Notice) -> str:
    """An archive holds only the English text of a notice, so what is said of its code in general stands in."""
    if isinstance(notice.message, Phrase) or notice.code not in CODES:
        return notice.message
    concerns = phrase("It concerns {inputs}.", inputs=listing(notice.inputs)) if notice.inputs else ""
    return joined([term(CODES[notice.code].when), concerns])
