"""Cells and tables as typeset pages show them."""

from collections.abc import Sequence
from dataclasses import replace

from gumsym.display.results import kind_of
from gumsym.display.tables import Cell, Number, Table, printable
from gumsym.notices import Notice
from gumsym.phrases import Language, translated

_SMALLEST_TYPE, _LARGEST_TYPE = 6.5, 9.0  # points
# A column of sentences is given room for them in so many lines, up to this width in characters.
_MOST_LINES, _WIDEST_PROSE = 3, 26
_TEXT_WIDTH = 499  # points: A4 less margins of 17 mm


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


def fitted(table: Table, character: float) -> list[tuple[Table, float]]:
    """The table with a size of type in points that fits A4. One too wide for that goes on under its first column.

    `character` is the font's usual width, as a part of its size.
    """
    room = _TEXT_WIDTH / character
    widths = [least_width(column) for column in zip(table.headers, *table.rows)]
    panels = [[0]]
    for place in range(1, len(widths)):
        width = sum(widths[column] for column in panels[-1]) + widths[place]
        if len(panels[-1]) > 1 and width > room / _SMALLEST_TYPE:
            panels.append([0])
        panels[-1].append(place)
    sized = []
    for panel in panels:
        rows = [[row[column] for column in panel] for row in table.rows]
        part = replace(table, headers=[table.headers[column] for column in panel], rows=rows)
        size = room / sum(widths[column] for column in panel)
        sized.append((part, min(max(size, _SMALLEST_TYPE), _LARGEST_TYPE)))
    return sized


def least_width(column: Sequence[Cell]) -> int:
    """In characters: the longest word or number, and the gap to the next column."""
    texts = [typeset(cell) for cell in column]
    longest_word = max(len(word) for text in texts for word in text.split(" "))
    for_prose = min(max(map(len, texts)) // _MOST_LINES, _WIDEST_PROSE)
    return max(longest_word, for_prose) + 2
