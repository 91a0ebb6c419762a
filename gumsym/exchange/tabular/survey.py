"""The columns of a layout: their names, and which of them hold numbers, count the rows or give units."""

from collections import Counter
from collections.abc import Sequence, Set

from gumsym.exchange.tabular.cells import CellBlock
from gumsym.exchange.tabular.headings import Heading
from gumsym.exchange.tabular.layout import TableLayout
from gumsym.exchange.tabular.notations import holds_triples
from gumsym.exchange.tabular.numerals import NumeralForm, form, has_number, shapes_of
from gumsym.exchange.tabular.raw import EARLY_ROWS, RawColumn, TableContext, is_running_number
from gumsym.exchange.tabular.suffixes import are_units
from gumsym.quantities.complex_text import is_complex_text

_ROWS_THAT_SHOW_COMPLEX = 5
_COUNTED_ROWS = 1000
_LEAST_TO_COUNT_FROM_ANYWHERE = 3  # rows, and columns of numbers: with fewer, 101, 102 may well be readings


def forms_in(body: CellBlock, delimiter: str | None) -> frozenset[NumeralForm]:
    """The forms of the numbers in the early rows."""
    texts = [cell for cell in body[:EARLY_ROWS].all_cells() if isinstance(cell, str)]
    forms = set(map(form, set(shapes_of(texts))))
    # Decimal commas are why semicolons are used.
    if delimiter == ";" and NumeralForm.DOUBTFUL_COMMA in forms and NumeralForm.POINT not in forms:
        forms.add(NumeralForm.COMMA)
    return frozenset(forms)


def survey(layout: TableLayout, context: TableContext) -> list[RawColumn]:
    """The columns that have a heading or numbers, from left to right."""
    numeric = _numeric_places(layout)
    headings = {place: _by_position(place, layout) for place in numeric | _complex_places(layout)} | layout.headings
    if not layout.headings and layout.body.two_word_places:
        headings = _also_counted_by_words(headings, layout.body.two_word_places)
    counters = {place for place in numeric if _counts_rows(place, layout, len(numeric))}
    names = _names(headings)
    columns = []
    for place, heading in sorted(headings.items()):
        beside = _units_beside(place, layout, numeric, counters) if place in numeric else None
        columns.append(RawColumn(context, place, names[place], heading, place in numeric, place in counters, beside))
    return columns


def _by_position(place: int, layout: TableLayout) -> Heading:
    return Heading(str(place + 1), str(place + 1), layout.unit)


def _also_counted_by_words(headings: dict[int, Heading], two_word_places: Sequence[int]) -> dict[int, Heading]:
    """The first release counted the g of `10.1 g` as a column, and its programs ask by those numbers.

    A number that means one column by that count and another by cells names neither.
    """
    by_words = {place: str(place + 1 + sum(earlier < place for earlier in two_word_places)) for place in headings}
    doubtful = {number for place, number in by_words.items() if number != headings[place].name}
    doubtful &= {heading.name for heading in headings.values()}
    counted = {}
    for place, heading in headings.items():
        name = f"#{heading.name}" if heading.name in doubtful else heading.name
        alias = "" if by_words[place] in doubtful else by_words[place]
        counted[place] = heading._replace(text=name, name=name, alias=alias)
    return counted


def _numeric_places(layout: TableLayout) -> set[int]:
    early = layout.body[:EARLY_ROWS]
    numeric = set()
    for place in range(early.widths.max(initial=0)):
        cells = early[early.widths > place].column(place)
        if has_number(cells) or holds_triples(cells, layout.headings.get(place) or _by_position(place, layout)):
            numeric.add(place)
    return numeric


def _complex_places(layout: TableLayout) -> set[int]:
    first_rows = layout.body[:_ROWS_THAT_SHOW_COMPLEX]
    return {place for row in first_rows for place, cell in enumerate(row.cells) if is_complex_text(cell)}


def _counts_rows(place: int, layout: TableLayout, numeric_count: int) -> bool:
    """A first column under a header may go on counting from an earlier file."""
    is_large = min(len(layout.body), numeric_count) >= _LEAST_TO_COUNT_FROM_ANYWHERE
    from_anywhere = bool(layout.headings) and place == 0 and is_large
    return is_running_number(layout.body[:_COUNTED_ROWS].column(place), from_anywhere)


def _names(headings: dict[int, Heading]) -> dict[int, str]:
    """The name; or the whole heading, where names repeat; or that with its position, where headings repeat."""
    names = Counter(heading.name for heading in headings.values())
    texts = Counter(heading.text for heading in headings.values())

    def unique(place: int, heading: Heading) -> str:
        if names[heading.name] == 1:
            return heading.name
        return heading.text if texts[heading.text] == 1 else f"{heading.text} #{place + 1}"

    return {place: unique(place, heading) for place, heading in headings.items()}


def _units_beside(place: int, layout: TableLayout, numeric: Set[int], counters: Set[int]) -> int | None:
    """The place of the column that has the units of this one: the next, or the one before if no other claims it."""
    if place in counters and place + 2 in numeric:  # in `No, Unit, Value` the unit is not that of the running number
        return None
    neighbours = [place + 1]
    is_claimed = place - 2 in numeric and place - 2 not in counters
    if place - 1 in layout.headings and not is_claimed:
        neighbours.append(place - 1)
    for beside in neighbours:
        if beside not in numeric:
            heading = layout.headings.get(beside)
            written = set(map(str, layout.body[:EARLY_ROWS].column(beside))) - {""}
            if are_units(heading.text if heading else None, written):
                return beside
    return None
