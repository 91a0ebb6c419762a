"""The figures of a result, written as its readings were."""

from collections.abc import Sequence
from typing import NamedTuple

from gumsym.display.rounding import ALL_DIGITS, Style, figure
from gumsym.display.sexagesimal import as_dms
from gumsym.display.tables import Number
from gumsym.inputs.readings import Data
from gumsym.phrases import MOST_LISTED, Numeral, amount, joined, phrase, separated
from gumsym.quantities.statements import Stated, Writer
from gumsym.turns import Turn
from gumsym.units import is_degrees

_MOST_DIGITS_IN_DMS = 3  # of a scatter, which keeps its trailing zeros in that form


class Notation(NamedTuple):
    """With `dms`, numbers are in degrees, and are written in degrees, minutes and seconds."""

    unit: str | None
    dms: bool = False
    turn: Turn | None = None

    def writer(self, value: float, u: float, digits: int = 2) -> Writer:
        style = Style(digits, form="dms" if self.dms else "plus-minus")
        return Writer(style, Stated(value, u, self.unit, self.turn))

    def value(self, value: float, u: float, digits: int = 2) -> str:
        """With its unit, to the last place of its uncertainty."""
        return self.writer(value, u, digits).estimate(value)

    def cell(self, value: float, u: float, digits: int = 2) -> Number:
        """The same for a table, without a unit."""
        bare = self if self.dms else self._replace(unit=None)
        return Number(value, bare.value(value, u, digits))

    def size(self, size: float, digits: int = 4) -> str:
        """A difference or a scatter, to so many significant digits. From 1° on it is in decimal degrees."""
        if not self.dms or not 0 < abs(size) < 1:
            return amount(figure(size, digits), self.unit)
        written = self.writer(0.0, abs(size), min(digits, _MOST_DIGITS_IN_DMS)).uncertainty(abs(size))
        return joined(["-", written], "") if size < 0 else written

    def reading(self, value: float) -> Number:
        """With all the digits that it was read with."""
        return Number(value, Numeral(as_dms(value)) if self.dms else figure(value, ALL_DIGITS))

    def listed(self, positions: Sequence[int], values: Sequence[float]) -> str:
        """Readings with their numbers, which count from 1."""
        shown = [
            phrase("no. {place} ({value})", place=position + 1, value=self.reading(value).text)
            for position, value in zip(positions[:MOST_LISTED], values)
        ]
        return separated([*shown, "..."] if len(positions) > MOST_LISTED else shown)


def notation_of(data: Data, turn: Turn | None = None) -> Notation:
    return Notation(data.unit, shown_in_dms(data), turn)


def shown_in_dms(data: Data) -> bool:
    """Readings that were written so, unless the user has asked for them in another unit."""
    return data.in_dms and is_degrees(data.unit)
