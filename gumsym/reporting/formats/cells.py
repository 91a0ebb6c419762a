"""Cells as typeset pages show them."""

from gumsym.display.results import kind_of
from gumsym.display.tables import Cell, Number, printable
from gumsym.notices import Notice
from gumsym.phrases import Language, translated


def typeset(cell: Cell) -> str:
    """A number has a true minus sign, and is never broken."""
    if isinstance(cell, Number):
        return cell.text.replace("-", "−").replace(" ", "\u00a0")
    return printable(cell)


def lines_of(text: str) -> str:
    """Text with its line breaks, and no other control characters."""
    return "\n".join(map(printable, text.strip().split("\n")))


def notice_lead(notice: Notice, language: Language) -> str:
    """What stands in bold before the message."""
    return f"{translated(kind_of(notice), language)} [{notice.code}]"
