"""Rows that give the units of the columns: below the names, or among the settings above them."""

import re
from collections.abc import Sequence

from gumsym.exchange.tabular.cells import TableRow
from gumsym.exchange.tabular.headings import NAMES_UNITS, NO_UNIT, Heading, heading, is_bare_unit, known_unit
from gumsym.exchange.tabular.labels import are_one_unit, unit_in_column, unit_of_label
from gumsym.exchange.tabular.notations import is_picture
from gumsym.exchange.tabular.numerals import has_number
from gumsym.exchange.tabular.stores import Cell
from gumsym.exchange.tabular.words import is_key, is_name, is_statistic

_CHANNEL = re.compile(r"\d{1,3}")
_PROCESSING = re.compile(r"smp|sample|tot|wvc|tm[xn]|smm", re.IGNORECASE)  # beside Avg, Max and the other statistics
_KEY_OF_UNITS = re.compile(r"(?:(y|vertical|data|channel|eng\w*)[ _.-]*)?units?(?:[ _]label)?:?", re.IGNORECASE)


def are_units_of(row: TableRow, above: TableRow, numeric: list[int]) -> bool:
    """Whether a row holds the units of the names right above it."""
    names = [above.at(place) for place in numeric]
    labels = [str(cell) for cell in map(row.at, numeric) if cell not in NO_UNIT]
    if not row.follows(above) or is_key(above) or len(row.filled) > len(above.filled):
        return False
    if "" in names or has_number(labels) or any(NAMES_UNITS.fullmatch(str(cell)) for cell in row.cells):
        return False
    known = [label for label in labels if is_bare_unit(label) or is_picture(label)]
    # One letter proves nothing: mg beside HRC is a unit, but V and I are names.
    mostly_units = 2 * sum(len(label) > 1 for label in known) >= len(labels)
    # Numbers, or names that repeat, head columns only as channels, and then the units must be plain to see.
    if not all(map(is_name, names)) or len(set(names)) < len(names):
        return bool(labels) and mostly_units and all(map(_may_name_a_channel, names))
    if all(label[0] + label[-1] in ("[]", "()") for label in labels):
        return True
    if len(numeric) == 1 and known and are_one_unit([known_unit(str(names[0])), known[0]]):  # `Mass (g)` over `g`
        return True
    # `Room temperature` over `t` is a title over a name, and not a column in tonnes.
    is_title_over_symbol = len(numeric) == 1 and " " in str(names[0]) and len(labels[0]) == 1
    return not is_title_over_symbol and (known == labels or mostly_units)


def are_names_again(row: TableRow, above: TableRow, numeric: list[int]) -> bool:
    """Whether a row of bare names, as in a second language, stands right below names that have units."""
    upper, lower = ([str(line.at(place)) for place in numeric] for line in (above, row))
    if len(numeric) < 2 or not row.follows(above) or is_key(above) or len(row.filled) != len(above.filled):
        return False
    is_bare = all(cell and not heading(cell).unit for cell in lower)
    return is_bare and all(upper) and 2 * sum(map(bool, map(known_unit, upper))) > len(upper)


def _may_name_a_channel(cell: Cell) -> bool:
    return is_name(cell) or bool(_CHANNEL.fullmatch(str(cell)))


def says_how_processed(row: TableRow, numeric: list[int]) -> bool:
    """Such as `Smp, Avg, Avg` below the units, in a logger's header."""
    words = [str(cell) for cell in map(row.at, numeric) if cell != ""]
    return not has_number(row.cells) and all(is_statistic(word) or _PROCESSING.fullmatch(word) for word in words)


def with_units_from(preamble: Sequence[TableRow], named: dict[int, Heading], numeric: list[int]) -> dict[int, Heading]:
    """The headings, with the units of a row such as `Vertical Units, V, A` where they have none of their own."""
    completed = dict(named)
    for row in reversed(preamble):
        for place, label in _stated_units(row, numeric).items():
            own = completed.get(place)
            if own and not own.unit:
                completed[place] = own._replace(unit=unit_in_column(label, own.name))
    return completed


def _stated_units(row: TableRow, numeric: list[int]) -> dict[int, str]:
    """By the place of their column, the labels in a row that starts with a key such as `Units`."""
    key = _KEY_OF_UNITS.fullmatch(str(row.at(0)))
    if key is None:
        return {}
    if numeric == [0]:
        labels = {0: str(row.at(1))}
    else:  # the key stands over the time, also where each channel has a time of its own
        labels = {place: str(row.at(place)) for place in numeric if row.at(place) != row.at(0)}
    # A bare `Unit` may name the unit under test, and one unit over several columns does not say whose it is.
    is_plainly_units = key[1] is not None or all(map(unit_of_label, labels.values()))
    return {place: label for place, label in labels.items() if label not in NO_UNIT} if is_plainly_units else {}
