"""What a report says, apart from any format."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from gumsym.display.results import Part
from gumsym.display.tables import Table
from gumsym.phrases import ENGLISH, Language
from gumsym.propagation.budget_result import Budget

if TYPE_CHECKING:
    from sympy import Basic


@dataclass(frozen=True)
class Subheading:
    text: str


@dataclass(frozen=True)
class Statement:
    """A result, set off from the text."""

    text: str


@dataclass(frozen=True)
class SmallPrint:
    text: str


@dataclass(frozen=True)
class Formula:
    """Two SymPy expressions, and the same as plain text. Terms that are `as_typed` are not put in order."""

    left: "Basic"
    right: "Basic"
    text: str
    as_typed: bool = False


@dataclass(frozen=True)
class Picture:
    """Something that `plot` takes."""

    subject: object
    caption: str


class Form(Table):
    """Captions with their entries, which a page sets two abreast."""


class Signature(Table):
    """A row for each person who signs. An empty entry leaves room to fill it in by hand."""

    def with_lines(self, line: str) -> Table:
        """A plain table, with this line to write on in each empty entry."""
        return Table(self.headers, [[cell or line for cell in row] for row in self.rows])


Block = Part | Subheading | Statement | SmallPrint | Formula | Picture


class Section(NamedTuple):
    """Blocks under a title, if it has one."""

    title: str
    blocks: Sequence[Block]
    new_page: bool = False


class Listing(NamedTuple):
    """A long table of plain values, for the formats that programs read."""

    headers: Sequence[str]
    rows: Iterable[Sequence[str | float]]
    length: int


@dataclass(frozen=True)
class Document:
    title: str
    summary: Sequence[str]
    sections: Sequence[Section]
    data: Callable[[], Mapping[str, object]]
    budgets: Sequence[tuple[str, Budget]] = ()  # with their names; a workbook computes them with live formulas
    listing: Listing | None = None
    subject: object = None  # the result itself, for a format with a structure of its own
    letterhead: Sequence[str] = ()  # who issues it: a name, and then its address
    subtitle: str = ""
    has_numbers: bool = True  # whether the sections are numbered
    language: Language = ENGLISH

    @property
    def shown(self) -> list[Section]:
        """The sections that say something, with their numbers."""
        sections: list[Section] = []
        for title, blocks, new_page in self.sections:
            kept = [block for block in blocks if _says_something(block)]
            if kept:
                number = f"{len(sections) + 1}. " if self.has_numbers else ""
                sections.append(Section(number + title, kept, new_page))
        return sections


def _says_something(block: Block) -> bool:
    return bool(block.rows if isinstance(block, Table) else block)
