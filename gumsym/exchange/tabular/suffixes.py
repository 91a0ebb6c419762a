"""Units that stand beside the values: in their own cells, or in the next column."""

from collections.abc import Sequence

from gumsym.exchange.tabular.headings import NAMES_UNITS
from gumsym.exchange.tabular.layout import cell_at
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.exchange.tabular.splitting import Row
from gumsym.units import is_known, parse


def _apart(cell: Cell) -> list[Cell]:
    """`10.10 g` as its number and its unit; any other cell with nothing beside it."""
    if isinstance(cell, str) and len(cell) < 100 and not form(cell):
        number, _, unit = cell.replace("\u00a0", " ").rpartition(" ")
        if form(number) and is_known(unit):
            return [number, unit]
    return [cell, ""]


def with_units_apart(rows: Sequence[Row]) -> Sequence[Row]:
    """A column whose last cells each hold a number with its unit becomes two."""
    last = rows[len(rows) // 2 :][-5:]
    width = min(len(last[-1].cells), 1000) if last else 0
    joined = {place for place in range(width) if all(_apart(cell_at(row, place))[1] for row in last)}
    if not joined:
        return rows
    return [
        Row(
            number, [part for place, cell in enumerate(cells) for part in (_apart(cell) if place in joined else [cell])]
        )
        for number, cells in rows
    ]


def are_units(heading: str | None, written: Sequence[str]) -> bool:
    """Whether a column, with these different entries, gives the unit of the one beside it."""
    if heading is not None and NAMES_UNITS.fullmatch(heading):
        return bool(written)
    if heading is not None and not NAMES_UNITS.fullmatch(heading.rpartition(" ")[2]):
        return False
    return 0 < len(written) < 9 and all(map(is_known, written)) and len({parse(x).dimension for x in written}) == 1
