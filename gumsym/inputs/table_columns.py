"""What the factories need of a column that was read from a file."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Protocol, TypeGuard

from gumsym.notices import Notice
from gumsym.notices.tables import BARE_BESIDE_CONVERTED, LABEL_OVERRULED, NAME_OVERRULED, OTHER_FACTOR
from gumsym.numerics import Array
from gumsym.phrases import UnitSymbol
from gumsym.units import catalogued, from_cyrillic, is_known, parse, unit_text

# What may be a unit at the end of a name, as in `U_mV`, `temp°C` and `out [VDC]`.
_LAST_WORD = re.compile(r"(?:[ _.:<{(\[/-]|(?=[°%])|^(?=..))(°?[^\W\d_]{1,12}?|%|°)(?:[AD]C)?[>})\]]?$")
_IN_LAST_BRACKETS = re.compile(r"(?:\[| \()([^\[\]()]+)[\])]$")
# A channel with a letter for its number, and the uncertainty of a symbol, as u(V) is.
_ENDS_IN_NO_UNIT = re.compile(r"(?i:(ch|channel|phase|sensor|probe|sample|run|series|input)[ _.-][a-z]$)|^u\(\w\)$")
_SHARES = ("%", "ppm")  # in which a width or an error of any quantity may be stated
COVERAGE_FACTOR = re.compile(r"\bk ?= ?(\d+(?:[.,]\d+)?)|(?<![\w.,])(\d) ?(?:σ|sigma)")
_EXPANDED = re.compile(r"\bU_?9[59]|\b9[59](?:[.,]\d+)? ?%|(?i:expanded|erweitert|élargie|расшир|розшир)")


class TableColumn(Protocol):
    @property
    def unit(self) -> str | None: ...

    @property
    def heading(self) -> str: ...

    @property
    def file(self) -> Path: ...

    @property
    def rows(self) -> Sequence[int]: ...

    @property
    def notices(self) -> tuple[Notice, ...]: ...

    @property
    def numerals(self) -> Sequence[str]:
        """The readings as text, with all their digits."""

    @property
    def _centred(self) -> tuple[Decimal, Array] | None:
        """One reading and the offsets of all from it, where the reader could work those out exactly."""

    def _where(self, position: int) -> str:
        """The file, row and column of a reading."""


def is_table_column(data: object) -> TypeGuard[TableColumn]:
    """By its class, since `isinstance` with a protocol would work out every property."""
    return hasattr(type(data), "_centred")


def column_unit(column: object, stated: object) -> str | None:
    """The unit in a column's header. One that is a mere label gives way to a stated unit."""
    own = getattr(column, "unit", None)
    if not isinstance(own, str):
        return None
    if not stated or own == stated or is_known(own):
        return own
    return from_cyrillic(own)


def label_notices(column: object, stated: object) -> list[Notice]:
    """A label that gave way may have been a unit after all, so that is never done in silence."""
    label = getattr(column, "unit", None)
    if not isinstance(label, str):
        return _name_notices(getattr(column, "name", None), unit_text(stated))
    if column_unit(column, stated):
        return []
    return [LABEL_OVERRULED.notice(label=label, unit=str(stated))]


def factor_in(heading: str) -> float | None:
    """The coverage factor in `U (k = 2)` or `2σ`."""
    factor = COVERAGE_FACTOR.search(heading)
    return float((factor[1] or factor[2]).replace(",", ".")) if factor else None


def uncertainty_notices(column: object, values: object, unit: str | None, k: float = 1) -> list[Notice]:
    """What a heading says against uncertainties with the factor `k`, which are in `unit` unless they have their own."""
    heading = column.heading if is_table_column(column) else getattr(column, "name", None)
    if not isinstance(heading, str):
        return []
    has_unit = bool(getattr(column, "unit", None))
    notices = [] if has_unit else label_notices(column, unit or _bracketed_unit(values))
    own = getattr(values, "unit", None)
    if unit and isinstance(own, str) and not (has_unit or notices) and _differ_in_size(own, unit):
        notices = [BARE_BESIDE_CONVERTED.notice(heading=heading, unit=UnitSymbol(unit), own=UnitSymbol(own))]
    if _speaks_of_another_factor(heading, k):
        notices.append(OTHER_FACTOR.notice(heading=heading, k=k))
    return notices


def _speaks_of_another_factor(heading: str, k: float) -> bool:
    stated = factor_in(heading)
    if stated:
        return stated != k
    return k == 1 and bool(_EXPANDED.search(heading))


def _bracketed_unit(column: object) -> str | None:
    """That in the name of a Series, such as `V [mV]`."""
    found = _IN_LAST_BRACKETS.search(str(getattr(column, "name", "")))
    return found[1] if found else None


def _differ_in_size(one: str, other: str) -> bool:
    return is_known(one) and is_known(other) and not math.isclose(parse(one).scale, parse(other).scale)


def _name_notices(name: object, stated: str | None) -> list[Notice]:
    """`U_mV` is a name and no more, but it speaks against readings in volts."""
    if not isinstance(name, str) or not stated or not is_known(stated) or _ENDS_IN_NO_UNIT.search(name):
        return []
    ending = _LAST_WORD.search(name)
    if not ending:
        return []
    word, unit = ending[1], parse(stated)
    # As in voltage_mv, temp_f and az_RAD.
    spellings = (word, word[:-1] + word[-1].upper(), f"°{word.upper()}", word.lower())
    for atom in filter(None, map(catalogued, spellings)):
        is_same_kind = atom.dimension == unit.dimension and atom.angles == unit.angles
        if is_same_kind or (atom.symbol in _SHARES and unit.dimension):
            agrees = is_same_kind and math.isclose(atom.scale, unit.scale) and atom.zero == unit.zero
            return [] if agrees else [NAME_OVERRULED.notice(name=name, own=UnitSymbol(atom.unit), unit=stated)]
    return []
