"""Formulas that work on their own column, such as a mean below the readings, and so are no readings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

Address = tuple[int, int]  # the number of the row, from 1, and the place of the column, from 0

_TEXT = re.compile(r'"[^"]*"')
_CELL = r"\$?([A-Z]{1,3})(\$?)(\d{1,7})"
_REFERENCE = re.compile(rf"(?<![\w.$])(?:{_CELL}(?::{_CELL})?|\$?([A-Z]{{1,3}}):\$?([A-Z]{{1,3}}))(?![\w(!])")
_ON_A_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|(\w[\w.]*))!([$A-Z\d:]+)")
_FUNCTION = re.compile(r"([A-Z][A-Z.]*)\(")
# A statistic of a table's column or of a named range, whose cells the formula does not show.
_OVER_A_NAME = re.compile(
    r"\b(?:SUBTOTAL|AGGREGATE|AVERAGE|STDEV|SUM|MEDIAN|COUNT|VAR|MIN|MAX)[A-Z.]*\((?:\d+[,;])*"
    r"(?:OFFSET\(|INDIRECT\(|\w*\[(?![@\[])|[^\W\d]\w*[),;])"
)
_LONGEST_FORMULA = 8192  # characters, as in Excel


@dataclass(frozen=True)
class CellFormula:
    pattern: str  # the same for all the cells that one formula was filled down to
    uses_own_column: bool
    function: str = ""  # the first that it calls


def formula_of(text: str, address: Address, sheet: str) -> CellFormula:
    """From a formula in the notation A1."""
    row, place = address
    bare = _TEXT.sub("''", text[:_LONGEST_FORMULA])
    local = _ON_A_SHEET.sub(lambda match: match[3] if sheet in (match[1], match[2]) else "0", bare)
    uses_own = any(_spans(match, place) for match in _REFERENCE.finditer(local))
    over_a_name = bool(_OVER_A_NAME.search(_REFERENCE.sub("0", local)))
    function = _FUNCTION.search(local)
    pattern = re.sub(_CELL, lambda match: _relative(match, row), local)
    return CellFormula(pattern, uses_own or over_a_name, function[1] if function else "")


def _spans(reference: re.Match[str], place: int) -> bool:
    letters = [reference[group] for group in (1, 4, 7, 8) if reference[group]]
    return min(map(_place_of, letters)) <= place <= max(map(_place_of, letters))


def _place_of(letters: str) -> int:
    place = 0
    for letter in letters:
        place = 26 * place + ord(letter) - ord("A") + 1
    return place - 1


def _relative(cell: re.Match[str], row: int) -> str:
    return cell[0] if cell[2] else f"{cell[1]}[{int(cell[3]) - row}]"


def summaries(formulas: Mapping[Address, CellFormula]) -> set[Address]:
    """The formulas over their own column. One that is filled down, as =A2+1 for a running number, makes a series."""
    found = set()
    for (row, place), formula in formulas.items():
        neighbours = (formulas.get((row - 1, place)), formulas.get((row + 1, place)))
        if formula.uses_own_column and formula not in neighbours:
            found.add((row, place))
    return found
