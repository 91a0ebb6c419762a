"""Tables of text and numbers, aligned for a terminal or marked up for a notebook."""

import html
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from gumsym.display.rounding import Style, figure
from gumsym.phrases import Numeral, Phrase, UnitSymbol, phrase

WIDTH = 110
_GAP = 2  # blanks between columns

_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")  # controls, halves of surrogate pairs, and separators of lines
_NOT_IN_XML = "\ufffe\uffff"

# Where u is a smaller part of the value than this, 15 digits would not reach it.
_FINEST_IN_15_DIGITS = 1e-12
# Degrees of freedom in this range are written whole, where three digits would need an exponent.
_WHOLE_DOF = 999, 1e6


@dataclass(frozen=True)
class Number:
    """A number in a table: spreadsheets take the value, pages the text."""

    value: float
    text: str

    def __str__(self) -> str:
        return self.text if isinstance(self.text, Phrase) else Numeral(self.text)


Cell = str | Number


def number(value: float, digits: int = 4) -> Number:
    return Number(value, figure(value, digits))


def estimate(value: float, u: float) -> Number:
    """A value as typed if that is short, else to one place beyond its rounded uncertainty."""
    typed = figure(value, 15 if u > _FINEST_IN_15_DIGITS * abs(value) else 17)
    return Number(value, min(typed, Style(digits=3).estimate(value, u), key=len))


def share(fraction: float) -> Number:
    return Number(fraction, f"{round(100 * fraction, 1) + 0.0:.1f} %")


def degrees(dof: float) -> Number:
    least, most = _WHOLE_DOF
    return Number(dof, f"{dof:.0f}") if least <= dof < most else number(dof, 3)


def uncertainty(u: float) -> Number:
    return Number(u, Style().uncertainty(u))


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: bool = False  # whether the last row sums up the others
    flagged: frozenset[int] = frozenset()  # rows whose last cell calls for attention

    def compact(self) -> "Table":
        """The table without its empty columns."""
        kept = [i for i in range(len(self.headers)) if any(str(row[i]) for row in self.rows)]
        rows = [[row[i] for i in kept] for row in self.rows]
        return replace(self, headers=[self.headers[i] for i in kept], rows=rows)

    def numeric(self) -> list[bool]:
        return [any(isinstance(row[i], Number) for row in self.rows) for i in range(len(self.headers))]

    def to_text(self, width: int = WIDTH) -> str:
        """Aligned columns. A table too wide is continued below, under its first column again."""
        if not self.rows:
            return ""
        columns = [_column(*column) for column in zip(self.headers, zip(*self.rows), self.numeric())]
        first = 0 if any(self.headers) else 2  # past the header and its rule
        panels = [list(_lines(panel, width))[first:] for panel in _even_panels(columns, width)]
        return "\n\n".join("\n".join(lines) for lines in panels)

    def __str__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return self.to_html()

    def to_html(self) -> str:
        sides = ["right" if numeric else "left" for numeric in self.numeric()]

        def line(tag: str, cells: Sequence[Cell]) -> str:
            marked = (
                f'<{tag} style="text-align:{side}">{html.escape(str(cell))}</{tag}>' for cell, side in zip(cells, sides)
            )
            return f"<tr>{''.join(marked)}</tr>"

        head = f"<thead>{line('th', self.headers)}</thead>" if any(self.headers) else ""
        body = "\n".join(line("td", row) for row in self.rows)
        return f"<table>{head}<tbody>\n{body}\n</tbody></table>"


def titled(name: str, unit: str | None) -> str:
    """The header of a column."""
    return phrase("{name} [{unit}]", name=name, unit=UnitSymbol(unit)) if unit else name


def facts(pairs: Iterable[tuple[str, Cell]]) -> Table:
    """A table of names and values, with no header."""
    return Table(("", ""), list(pairs))


def printable(text: str) -> str:
    """Text on one line, with no control characters for a terminal to act on."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) in _UNPRINTABLE or c in _NOT_IN_XML else c for c in text)


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _column(header: str, cells: Sequence[Cell], right: bool) -> list[str]:
    texts = [printable(str(cell)) for cell in (header, *cells)]
    width = max(map(display_width, texts))
    gaps = [" " * (width - display_width(text)) for text in texts]
    padded = [gap + text if right else text + gap for text, gap in zip(texts, gaps)]
    return [padded[0], "-" * width, *padded[1:]]


def _span(columns: list[list[str]]) -> int:
    """The width of these columns, each with the gap after it. The second line of a column is its rule."""
    return sum(len(column[1]) + _GAP for column in columns)


def _panels(columns: list[list[str]], width: int) -> list[list[list[str]]]:
    panels = [columns[:1]]
    for column in columns[1:]:
        if len(panels[-1]) > 1 and _span([*panels[-1], column]) - _GAP > width:
            panels.append(columns[:1])
        panels[-1].append(column)
    return panels


def _even_panels(columns: list[list[str]], width: int) -> list[list[list[str]]]:
    """As few as fit the width, and of about one size."""
    panels = _panels(columns, width)
    if len(panels) == 1:
        return panels
    for narrower in range(width - 1, width // 2 - 1, -1):
        more_even = _panels(columns, narrower)
        if len(more_even) > len(panels):
            break
        panels = more_even
    return panels


def _lines(panel: list[list[str]], width: int) -> Iterator[str]:
    """The rows of a panel, where a last column of long text wraps under itself."""
    indent = min(_span(panel[:-1]), width // 2)
    for position, cells in enumerate(zip(*panel)):
        line = (" " * _GAP).join(cells).rstrip()
        is_rule = position == 1
        if len(line) <= width or is_rule:
            yield line[:width]
        else:
            yield textwrap.fill(line, width, subsequent_indent=" " * indent)


def paragraph(text: str, width: int = WIDTH, indent: str = "") -> str:
    wrapper = textwrap.TextWrapper(width, subsequent_indent=indent, break_on_hyphens=False)
    return "\n".join(wrapper.fill(printable(line)) for line in text.split("\n"))
