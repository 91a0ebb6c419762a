"""A header of two rows with merged cells: `Readings, mV` over `1, 2, 3`, beside names that take both rows."""

import re
from collections.abc import Sequence
from itertools import pairwise

from gumsym.exchange.tabular.cells import TableRow
from gumsym.exchange.tabular.headings import Heading, heading, is_bare_unit, known_unit
from gumsym.exchange.tabular.numerals import has_number
from gumsym.exchange.tabular.words import is_key, is_name

_WHOLE = re.compile(r"[0-9]{1,4}°?")


def spans_over(upper: TableRow, lower: TableRow, numeric: Sequence[int]) -> bool:
    """Whether a heading above stands for several below it. A title does too, so there must be another beside it."""
    if not lower.follows(upper) or is_key(upper) or has_number(upper.cells) or len(upper.filled) < 2:
        return False
    if any(upper.at(place) == lower.at(place) == "" for place in numeric):
        return False
    spans = _spans(upper, lower)
    # A setting such as `Operator, Ann` is no header: it leaves no cell below it empty, and ends before the table does.
    is_closed = any(span.stop < len(upper.cells) and upper.at(span.stop) != "" for span in spans)
    fills_a_gap = any(cell != "" and lower.at(place) == "" for place, cell in enumerate(upper.cells))
    return bool(spans) and (fills_a_gap or is_closed) and _are_names(upper, lower, spans)


def spanned_headings(upper: TableRow, lower: TableRow) -> dict[int, Heading]:
    """A column in a span has its own name, and the unit of the span."""
    named = {place: heading(str(cell)) for place, cell in enumerate(upper.cells) if cell != ""}
    over = {place: named[span.start] for span in _spans(upper, lower) for place in span}
    beside_spans = [str(cell) for place, cell in enumerate(lower.cells) if cell != "" and place not in over]
    are_units = all(map(is_bare_unit, beside_spans))
    for place, cell in enumerate(lower.cells):
        if cell == "":
            continue
        own, above = heading(str(cell)), over.get(place) or named.get(place)
        if above and place not in over and not above.unit and are_units:  # a name with its unit below it
            named[place] = above._replace(unit=heading(f"{above.name} [{own.text}]").unit, alias=own.text)
        else:
            named[place] = own._replace(unit=own.unit or (above.unit if above and known_unit(above.text) else None))
    return named


def _spans(upper: TableRow, lower: TableRow) -> list[range]:
    """The places under each upper cell that has several filled cells below it before the next upper one."""
    starts = [place for place, cell in enumerate(upper.cells) if cell != ""]
    end = max(place for place, cell in enumerate(lower.cells) if cell != "") + 1
    reaches = [range(start, min(stop, end)) for start, stop in pairwise([*starts, end])]
    return [reach for reach in reaches if len(reach) > 1 and all(lower.at(place) != "" for place in reach)]


def _are_names(upper: TableRow, lower: TableRow, spans: Sequence[range]) -> bool:
    """Numbers such as 1, 2, 3 or 0°, 120°, 240° are names too, where another column has nothing yet."""
    spanned = {place for span in spans for place in span}
    stands_apart = any(
        lower.at(place) == "" for place, cell in enumerate(upper.cells) if cell != "" and place not in spanned
    )
    numbers = {place: str(cell) for place, cell in enumerate(lower.cells) if cell != "" and not is_name(cell)}
    if not numbers:
        return True
    return stands_apart and spanned.issuperset(numbers) and _are_even_steps([numbers.get(at, "") for at in spans[0]])


def _are_even_steps(cells: Sequence[str]) -> bool:
    """Whole numbers that rise evenly, as readings do not."""
    if not all(map(_WHOLE.fullmatch, cells)):
        return False
    steps = {b - a for a, b in pairwise(int(cell.rstrip("°")) for cell in cells)}
    return len(steps) == 1 and steps.pop() > 0 and (len(cells) > 2 or cells[0].rstrip("°") in ("0", "1"))
