"""The codes by which a logger says that it has no reading."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

from gumsym.errors import InputError, brief
from gumsym.exchange.tabular.numerals import rough_value
from gumsym.exchange.tabular.stores import Cell


@dataclass(frozen=True)
class MissingCodes:
    """A code matches by its text, in any case, or by its value, so that 999 is also 999.0."""

    texts: frozenset[str] = frozenset()
    values: frozenset[float] = frozenset()

    def is_written_in(self, cell: Cell) -> bool:
        return str(cell).casefold() in self.texts

    def has_value_of(self, numeral: str) -> bool:
        """For a number as Python writes it."""
        try:
            return float(numeral) in self.values
        except ValueError:  # an angle
            return False


def missing_codes(given: object) -> MissingCodes:
    """From one code or several, each a number or text."""
    if given is None:
        return MissingCodes()
    codes = list(given) if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    for code in codes:
        if isinstance(code, bool) or not isinstance(code, str | Real | Decimal):
            raise InputError(f"missing must be a number or a text, or a list of them, got {brief(code)}")
    texts = frozenset(str(code).strip().casefold() for code in codes)
    return MissingCodes(texts, frozenset(filter(math.isfinite, map(rough_value, texts))))
