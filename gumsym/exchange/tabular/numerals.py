"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from enum import StrEnum
from functools import lru_cache

import numpy as np

from gumsym.exchange.tabular.stores import Cell
from gumsym.units.typed import sexagesimal

LONGEST_NUMERAL = 100  # characters; anything longer is prose, and is not searched


class NumeralForm(StrEnum):
    """What a cell shows of its decimal mark. In a doubtful form the mark may part thousands. Only NONE is false."""

    NONE = ""
    WHOLE = "whole"  # or a spreadsheet's own number, which has no mark either
    POINT = "point"
    COMMA = "comma"
    DOUBTFUL_POINT = "1.234"
    DOUBTFUL_COMMA = "1,234"
    GROUPED_POINT = "1,234.5"
    GROUPED_COMMA = "1.234,5"
    ANGLE = "angle"


_SPACED = r"\d{1,3}(?:[ ']\d{3})+"
_SPACED_DECIMALS = r"(?:\d{3} )+\d{1,4}"
_EXPONENT = r"(?:[ed][-+]?\d{1,4})?"  # Fortran writes d
_PATTERNS = {
    NumeralForm.WHOLE: rf"(?:\d+|{_SPACED}){_EXPONENT}",
    NumeralForm.DOUBTFUL_POINT: r"[1-9]\d{0,2}\.\d{3}",
    NumeralForm.DOUBTFUL_COMMA: r"[1-9]\d{0,2},\d{3}",
    NumeralForm.POINT: rf"(?:(?:\d+|{_SPACED})\.(?:\d*|{_SPACED_DECIMALS})|\.\d+){_EXPONENT}",
    NumeralForm.COMMA: rf"(?:\d*|{_SPACED}),(?:\d+|{_SPACED_DECIMALS}){_EXPONENT}",
    NumeralForm.GROUPED_POINT: r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?",
    NumeralForm.GROUPED_COMMA: r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?",
}
_ALTERNATIVES = "|".join(f"(?P<{kind.name}>{pattern})" for kind, pattern in _PATTERNS.items())
_NUMERAL = re.compile(f"(?:[-+] *)?(?:{_ALTERNATIVES})(?: ?%)?", re.ASCII | re.IGNORECASE)
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_TO_ONES = bytes.maketrans(b"23456789", b"11111111")
_TO_PLAIN = {".": str.maketrans("dD", "ee", ", '%"), ",": str.maketrans("dD,", "ee.", ". '%")}


@lru_cache(maxsize=4096)
def form(cell: Cell) -> NumeralForm:
    if not isinstance(cell, str):
        return NumeralForm.WHOLE if math.isfinite(cell) else NumeralForm.NONE
    if len(cell) > LONGEST_NUMERAL:
        return NumeralForm.NONE
    match = _NUMERAL.fullmatch(_in_ascii(cell))
    if match:
        return NumeralForm[str(match.lastgroup)]
    angle = sexagesimal(cell)
    # Only its column can tell whether 12 05 24 is an angle, a date or three numbers.
    return NumeralForm.ANGLE if angle and (angle.unit or ":" in cell) else NumeralForm.NONE


def is_number(cell: Cell) -> bool:
    return bool(form(cell))


def has_number(cells: Sequence[Cell]) -> bool:
    return any(map(form, cells))


def has_digit(text: str) -> bool:
    return bool(re.search(r"\d", text))


def plain(cell: Cell, mark: str) -> str:
    """As Python writes it, given the decimal mark. An angle stays as it is written."""
    if not isinstance(cell, str):
        return repr(cell)
    if form(cell) is NumeralForm.ANGLE:
        return cell
    return _in_ascii(cell).translate(_TO_PLAIN[mark])


def rough_value(cell: Cell) -> float:
    """The value of a cell that is judged alone, so that 1,234 has a decimal mark. NaN for an angle or a word."""
    kind = form(cell)
    if kind in (NumeralForm.NONE, NumeralForm.ANGLE):
        return math.nan
    with_comma = kind in (NumeralForm.COMMA, NumeralForm.DOUBTFUL_COMMA, NumeralForm.GROUPED_COMMA)
    return float(plain(cell, "," if with_comma else "."))


def decimal_places(cell: Cell) -> int:
    fraction = re.search(r"[.,](\d*)", str(cell))
    return len(fraction[1]) if fraction else 0


def shapes_of(texts: Sequence[str]) -> list[str]:
    """Each text with 1 for all its digits but a leading zero: 0.11 for 0.25.

    A numeral has the form of its shape, and a long column has few shapes, so each is judged only once.
    """
    if not texts:
        return []
    codes = np.frombuffer("\0".join(texts).encode(errors="replace"), np.uint8)
    is_digit = (codes >= ord("0")) & (codes <= ord("9"))
    after_digit = np.concatenate([[False], is_digit])[:-1]
    shapes = codes + ((codes == ord("0")) & after_digit)  # such a zero becomes 1
    return bytes(shapes).translate(_TO_ONES).decode().split("\0")


class Numerals:
    """The cells of a column, judged by their shapes."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.cells = cells
        self._shapes: Sequence[Cell] = cells
        with suppress(TypeError):  # a spreadsheet's own numbers have no shape
            self._shapes = shapes_of(cells)  # type: ignore[arg-type]
        self._distinct = set(self._shapes)
        # Only the digits themselves tell an angle, such as 12:30, from 12:75.
        if any(form(shape) in (NumeralForm.ANGLE, NumeralForm.NONE) for shape in self._distinct):
            self._shapes, self._distinct = cells, set(cells)
        self._form_of = {shape: form(shape) for shape in self._distinct}
        self.kinds = set(self._form_of.values())

    def forms(self) -> list[NumeralForm]:
        return list(map(self._form_of.__getitem__, self._shapes))

    def has_percent(self) -> bool:
        return any(str(shape).endswith(("%", "％")) for shape in self._distinct)

    def plain(self, mark: str) -> list[str]:
        """Each cell as Python writes it. Most columns need no change, or one that can be made on all cells at once."""
        if all(plain(shape, mark) == shape for shape in self._distinct):
            return list(self.cells)  # type: ignore[arg-type]
        if self._shapes is not self.cells and all(str(shape).isascii() for shape in self._distinct):
            return "\0".join(map(str, self.cells)).translate(_TO_PLAIN[mark]).split("\0")
        return [plain(cell, mark) for cell in self.cells]


def _in_ascii(text: str) -> str:
    """With plain blanks and signs, and plain digits for the wide ones of East Asian keyboards."""
    if text.isascii():
        return text
    narrow = (unicodedata.normalize("NFKC", c) if c.isspace() or "\uff00" < c < "\uff5f" else c for c in text)
    return "".join(narrow).translate(_SIGNS)
