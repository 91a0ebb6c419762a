"""What the headings in a table of points say of its limits and widths."""

import re
from collections.abc import Collection, Iterable

from gumsym.errors import FormatError
from gumsym.exchange.tabular.columns import Column
from gumsym.inputs.table_columns import label_notices
from gumsym.notices import Notice
from gumsym.quantities.percentages import is_ratio

_BARE_TERM = re.compile(r"(?:^|[-+±(]|digits? of) *[\d.]+(?:[eE][-+]?\d+)?(?= *(?:[+)]|$))")
_OF_THE_RANGE = re.compile(r"(?i)(?<![^\W_])(?:f\.?s|full.?scale|range|span|endwert|привед\w+|зведен\w+)(?![^\W_])")
# Before just three digits a comma may group thousands, unless a lone zero stands in front.
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)(?!\d{3}\b)|(?<=\b0),(?=\d)")


def tolerance_in(written: str, unit: str | None) -> str:
    """With decimal points, and with the unit of its column on the bare terms, as in ±0.5 or 0.01 % + 0.1."""
    written = _DECIMAL_COMMA.sub(".", written)
    return _BARE_TERM.sub(lambda term: f"{term[0]} {unit}", written) if unit else written


def check_names_of_limits(cells: Iterable[tuple[str, Column]], units: Collection[str | None]) -> None:
    """A bare limit is in the unit of its output, which is among these. A verdict is not to rest on a guess."""
    is_absolute = not all(map(is_ratio, units))
    for key, cell in cells:
        if key == "tolerance" and is_ratio(cell.unit) and _OF_THE_RANGE.search(cell.heading) and is_absolute:
            raise FormatError(
                f"a tolerance in {cell.unit} is a part of the reading, but '{cell.heading}' seems a part of the range; "
                "write tolerance = { of_range = { column = ... }, full_scale = ... }"
            )
        if not cell.unit and any(name_doubts(key, cell, unit) for unit in units):
            raise FormatError(
                f"the name of the column '{cell.name}' seems to end in a unit; put that in brackets in the heading, "
                "or give it as unit beside column"
            )


def name_doubts(key: str, cell: Column, unit: str | None) -> list[Notice]:
    """A bare `of_reading` or `of_range` is a fraction."""
    return label_notices(cell, "1" if key.startswith("of_") else unit)
