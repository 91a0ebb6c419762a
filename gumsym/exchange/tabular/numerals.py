"""Numbers as people write them, and which of the point and the comma is the decimal mark."""

import math
import re
import statistics
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from gumsym.inputs.readings import sexagesimal

Cell = str | float  # a spreadsheet's own numbers need no reading
# "point" and "comma" show the decimal mark; "point?" and "comma?" are 1.234 and 1,234; "grouped" ones show both marks.
Form = str

_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_FORMS: dict[Form, str] = {
    "whole": r"(?:\d+|\d{1,3}(?:[ ']\d{3})+)(?:[ed][-+]?\d{1,4})?",
    "point?": r"[1-9]\d{0,2}\.\d{3}",
    "comma?": r"[1-9]\d{0,2},\d{3}",
    "point": r"(?:(?:\d+|\d{1,3}(?:[ ']\d{3})+)\.(?:\d*|(?:\d{3} )+\d{1,4})|\.\d+)(?:[ed][-+]?\d{1,4})?",
    "comma": r"(?:\d*|\d{1,3}(?:[ ']\d{3})+),(?:\d+|(?:\d{3} )+\d{1,4})(?:[ed][-+]?\d{1,4})?",
    "grouped point": r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?",
    "grouped comma": r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?",
}
_NAMES = list(_FORMS)
_NUMERAL = re.compile(
    f"(?:[-+] *)?(?:{'|'.join(f'({form})' for form in _FORMS.values())})(?: ?%)?", re.ASCII | re.IGNORECASE
)
_PLAIN = {".": str.maketrans("d", "e", ", '%"), ",": str.maketrans("d,", "e.", ". '%")}
MARKS = {".": "point", ",": "comma"}


class Unreadable(Exception):
    """A cell, by its place in the column, and what is wrong with it."""

    def __init__(self, place: int, problem: str) -> None:
        self.place, self.problem = place, problem


def _tidy(text: str) -> str:
    if text.isascii():
        return text
    wide = (unicodedata.normalize("NFKC", c) if c.isspace() or "\uff00" < c < "\uff5f" else c for c in text)
    return "".join(wide).translate(_SIGNS)


@lru_cache(maxsize=4096)
def form(cell: Cell) -> Form:
    if not isinstance(cell, str):
        return "whole" if math.isfinite(cell) else ""
    if len(cell) > 100:
        return ""
    if match := _NUMERAL.fullmatch(_tidy(cell)):
        return _NAMES[(match.lastindex or 1) - 1]
    return "" if sexagesimal(cell) is None else "angle"


def plain(cell: Cell, mark: str) -> str:
    """As Python writes it, given the decimal mark."""
    if not isinstance(cell, str):
        return repr(cell)
    if form(cell) == "angle":
        return cell
    return _tidy(cell).lower().translate(_PLAIN[mark])


def read_numbers(cells: Sequence[Cell], mark: str | None, elsewhere: Collection[Form]) -> list[str]:
    """A column's numbers as plain text. `elsewhere` are the forms in the whole file, which may settle a doubt."""
    forms = [form(cell) for cell in cells]
    if "" in forms:
        raise Unreadable(forms.index(""), "is not a number")
    stated = mark is not None
    mark = mark or _mark(forms, elsewhere)
    other = MARKS["," if mark == "." else "."]
    for wrong in {other, f"grouped {other}"}.intersection(forms):
        raise Unreadable(
            forms.index(wrong),
            f"has a decimal {other}, where the {'option says' if stated else 'others have'} a {MARKS[mark]}",
        )
    numbers = [plain(cell, mark) for cell in cells]
    if not stated and f"{other}?" in forms:
        _check_thousands(numbers, forms, f"{other}?")
    if not stated and f"{MARKS[mark]}?" in forms and not {MARKS[mark], f"grouped {MARKS[mark]}"} & set(forms):
        _check_fractions(numbers, forms, f"{MARKS[mark]}?")
    return numbers


def _ambiguous(place: int) -> Unreadable:
    return Unreadable(place, "may have a decimal mark or a thousands separator; give decimal=',' or decimal='.'")


def _mark(forms: list[Form], elsewhere: Collection[Form]) -> str:
    points, commas = (forms.count(name) + forms.count(f"grouped {name}") for name in ("point", "comma"))
    if points or commas:
        return "." if points >= commas else ","
    point_shown, comma_shown = (name in elsewhere or f"grouped {name}" in elsewhere for name in ("point", "comma"))
    if "comma?" in forms:
        if "point?" in forms or comma_shown == point_shown or (point_shown and "grouped point" not in elsewhere):
            raise _ambiguous(forms.index("comma?"))
        return "," if comma_shown else "."
    if "point?" in forms and comma_shown and not point_shown:
        raise _ambiguous(forms.index("point?"))
    return "."


def _check_thousands(numbers: list[str], forms: list[Form], doubtful: str) -> None:
    """5,007 among values such as 4.99 is a slip of the finger, and not five thousand."""
    sure = [abs(float(number)) for number, kind in zip(numbers, forms) if kind not in (doubtful, "angle")]
    for place, kind in enumerate(forms if sure else ()):
        if kind == doubtful:
            if abs(float(numbers[place])) > 30 * statistics.median(sure):
                raise _ambiguous(place)
            return


def _check_fractions(numbers: list[str], forms: list[Form], doubtful: str) -> None:
    """And 1.002 among values such as 998 may be a thousand and two."""
    wholes = [abs(float(number)) for number, kind in zip(numbers, forms) if kind == "whole"]
    doubted = [abs(float(number)) for number, kind in zip(numbers, forms) if kind == doubtful]
    if wholes and min(wholes) > 100 * statistics.median(doubted):
        raise _ambiguous(forms.index(doubtful))
