"""Which of the point and the comma is the decimal mark of a column."""

import statistics
from collections.abc import Set
from dataclasses import dataclass

from gumsym.exchange.tabular.numerals import NumeralForm, Numerals

# Read with the wrong mark, 1,234 is off by 1000. These ratios to the other readings are too large to be scatter.
_SLIP_RATIO = 30
_THOUSANDS_RATIO = 100


class UnreadableCell(Exception):
    """A cell, by its position among those given, and what is wrong with it."""

    def __init__(self, position: int, problem: str) -> None:
        super().__init__(problem)
        self.position, self.problem = position, problem


@dataclass(frozen=True)
class DecimalSign:
    sign: str
    name: str
    shown_by: frozenset[NumeralForm]
    doubtful: NumeralForm


_POINT = DecimalSign(
    ".", "point", frozenset({NumeralForm.POINT, NumeralForm.GROUPED_POINT}), NumeralForm.DOUBTFUL_POINT
)
_COMMA = DecimalSign(
    ",", "comma", frozenset({NumeralForm.COMMA, NumeralForm.GROUPED_COMMA}), NumeralForm.DOUBTFUL_COMMA
)
MARKS = {".": _POINT, ",": _COMMA}


def decimal_mark(column: Numerals, stated: str | None, elsewhere: Set[NumeralForm]) -> str:
    """The mark with which all cells are numbers. The forms `elsewhere` in the file may settle a doubt."""
    if NumeralForm.NONE in column.kinds:
        raise UnreadableCell(column.forms().index(NumeralForm.NONE), "is not a number")
    mark = MARKS[stated] if stated else _mark_of(column, elsewhere)
    other = _COMMA if mark is _POINT else _POINT
    if other.shown_by & column.kinds:
        first = next(position for position, kind in enumerate(column.forms()) if kind in other.shown_by)
        witness = "option says" if stated else "others have"
        raise UnreadableCell(first, f"has a decimal {other.name}, where the {witness} a {mark.name}")
    if not stated and other.doubtful in column.kinds:
        _check_thousands(column.plain(mark.sign), column.forms(), other.doubtful)
    if not stated and {mark.doubtful, NumeralForm.WHOLE} <= column.kinds and not mark.shown_by & column.kinds:
        _check_fractions(column.plain(mark.sign), column.forms(), mark.doubtful)
    return mark.sign


def _mark_of(column: Numerals, elsewhere: Set[NumeralForm]) -> DecimalSign:
    shown = [mark for mark in MARKS.values() if mark.shown_by & column.kinds]
    if shown:
        return shown[0] if len(shown) == 1 else _commoner_mark(column.forms())
    point_elsewhere = bool(_POINT.shown_by & elsewhere)
    comma_elsewhere = bool(_COMMA.shown_by & elsewhere)
    if _COMMA.doubtful in column.kinds:
        settled = _POINT.doubtful not in column.kinds and comma_elsewhere != point_elsewhere
        if settled and comma_elsewhere:
            return _COMMA
        # A point elsewhere is not enough, since columns may be pasted from several sources.
        if settled and NumeralForm.GROUPED_POINT in elsewhere:
            return _POINT
        raise _ambiguous(column.forms(), _COMMA.doubtful)
    if _POINT.doubtful in column.kinds and comma_elsewhere and not point_elsewhere:
        raise _ambiguous(column.forms(), _POINT.doubtful)
    return _POINT


def _commoner_mark(forms: list[NumeralForm]) -> DecimalSign:
    return max(MARKS.values(), key=lambda mark: sum(map(forms.count, mark.shown_by)))


def _check_thousands(numbers: list[str], forms: list[NumeralForm], doubtful: NumeralForm) -> None:
    """5,007 among values such as 4.99 is a slip of the finger, and not five thousand."""
    sure = _sizes(numbers, forms, set(NumeralForm) - {doubtful, NumeralForm.ANGLE})
    first_doubted = abs(float(numbers[forms.index(doubtful)]))
    if sure and first_doubted > _SLIP_RATIO * statistics.median(sure):
        raise _ambiguous(forms, doubtful)


def _check_fractions(numbers: list[str], forms: list[NumeralForm], doubtful: NumeralForm) -> None:
    """And 1.002 among values such as 998 may be a thousand and two."""
    least_whole = min(_sizes(numbers, forms, {NumeralForm.WHOLE}))
    if least_whole > _THOUSANDS_RATIO * statistics.median(_sizes(numbers, forms, {doubtful})):
        raise _ambiguous(forms, doubtful)


def _sizes(numbers: list[str], forms: list[NumeralForm], kinds: Set[NumeralForm]) -> list[float]:
    return [abs(float(number)) for number, kind in zip(numbers, forms) if kind in kinds]


def _ambiguous(forms: list[NumeralForm], doubtful: NumeralForm) -> UnreadableCell:
    problem = "may have a decimal mark or a thousands separator; give decimal=',' or decimal='.'"
    return UnreadableCell(forms.index(doubtful), problem)
