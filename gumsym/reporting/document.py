"""What a report says, apart from any format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from gumsym import __version__
from gumsym.display.results import Part
from gumsym.display.tables import Number, Table, facts, number, titled
from gumsym.fitting.lines import Line
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.propagation.budget_result import Budget

_MOST_LISTED = 500


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Statement:
    """A result, set off from the text."""

    text: str


@dataclass(frozen=True)
class Formula:
    """Two SymPy expressions, and the same as plain text."""

    left: Any
    right: Any
    text: str


@dataclass(frozen=True)
class Picture:
    """Something that `plot` takes."""

    subject: Any
    caption: str


Block = Part | Heading | Statement | Formula | Picture


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]


class Listing(NamedTuple):
    """A long table of plain values, for the formats that programs read."""

    headers: Sequence[str]
    rows: Iterable[Sequence[Any]]
    length: int


@dataclass(frozen=True)
class Document:
    title: str
    summary: Sequence[str]
    sections: Sequence[Section]
    data: Callable[[], dict[str, Any]]
    budgets: Sequence[Budget] = ()  # which a workbook computes with live formulas
    listing: Listing | None = None

    @property
    def numbered(self) -> list[Section]:
        """The sections that say something."""
        kept = [(title, [block for block in blocks if _says_something(block)]) for title, blocks in self.sections]
        return [
            Section(f"{place}. {title}", blocks)
            for place, (title, blocks) in enumerate(filter(lambda s: s[1], kept), 1)
        ]


def _says_something(block: Block) -> bool:
    return bool(block.rows if isinstance(block, Table) else block)


def advice(notices: Sequence[Notice]) -> list[str]:
    """The line for the head of a report."""
    return [f"Read the notices ({len(notices)}) before using this result."] if notices else []


def notices_section(notices: Iterable[Notice]) -> Section:
    return Section("Notices", list(dict.fromkeys(notices)) or ["None: no check raised a doubt."])


def software_section(seeds: Iterable[int | None] = ()) -> Section:
    used = [("Random seed", str(seed)) for seed in dict.fromkeys(seeds) if seed is not None]
    return Section("Software", [facts([("Computed with", f"gumsym {__version__}"), *used])])


def alike(values: Array) -> list[Number]:
    """Readings with one number of decimals, as they were taken: 6.0 beside 5.7."""
    cells = [number(value, 15) for value in values.tolist()]
    places = max(len(cell.text.partition(".")[2]) for cell in cells)
    plain = places < 10 and not any("e" in cell.text for cell in cells)
    return [Number(cell.value, f"{cell.value:.{places}f}") for cell in cells] if plain else cells


def readings_blocks(values: Array) -> list[Block]:
    """Readings in their order, some to a row."""
    cells = alike(values[:_MOST_LISTED])
    across = min(10 if max(len(cell.text) for cell in cells) < 7 else 5, len(cells))
    rows = [[*cells[at : at + across], *[""] * (at + across - len(cells))] for at in range(0, len(cells), across)]
    rest = f"These are the first {len(cells)} of {len(values):,}." if len(values) > len(cells) else ""
    return [Table([""] * across, rows), rest]  # type: ignore[arg-type]


def points_blocks(line: Line) -> list[Block]:
    """The points of a calibration line."""
    x, y = line._x, line._y
    columns = {titled("x", x.unit): alike(x.values[:_MOST_LISTED]), titled("y", y.unit): alike(y.values[:_MOST_LISTED])}
    if line._u_y is not None:
        columns["u(y)"] = [number(u, 3) for u in line._u_y[:_MOST_LISTED].tolist()]
    columns["Residual"] = [number(residual, 2) for residual in line.residuals[:_MOST_LISTED].tolist()]
    rest = f"These are the first {_MOST_LISTED} of {line.n:,}." if line.n > _MOST_LISTED else ""
    return [Table([*columns], [*zip(*columns.values())]), rest]
