"""Readings as users hold them, turned into numbers without the loss of a digit."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.arguments import finite
from gumsym.errors import FormatError, InputError, UnitError, brief
from gumsym.notices import Notice
from gumsym.numerics import Array, norm
from gumsym.phrases import listing
from gumsym.units import conversion, from_cyrillic, full_turn, is_known, parse, split_unit, unit_text

_EXACT = Context(prec=60, traps=[InvalidOperation])
_NAMES_OF = {"deg": ("deg", "degrees"), "h": ("h", "hr", "hour", "hours")}
_PART = r"(\d+(?:[.,]\d+)?)"
_SEXAGESIMAL = re.compile(
    rf"([-+]?)\s*(?:{_PART}\s*[°ºdh]\s*(?:{_PART}\s*['′’m]\s*(?:{_PART}\s*(?:[\"″”s]|''|′′))?)?"
    rf"|{_PART}:{_PART}(?::{_PART})?)"
)
_SMALL_ANGLE = re.compile(rf"([-+]?)(?=\d)(?:{_PART} ?′ ?)?(?:{_PART} ?″)?")


@dataclass(frozen=True, eq=False)
class Data:
    """Readings as small offsets from one of them, which is kept exactly."""

    values: Array
    origin: Decimal
    offsets: Array
    unit: str | None = None
    in_sixtieths: bool = False  # written as 12:30, which does not say in what unit
    notices: tuple[Notice, ...] = ()

    def __len__(self) -> int:
        return len(self.values)

    def at(self, offset: float) -> float:
        return float(_EXACT.add(self.origin, Decimal(float(offset))))

    def select(self, kept: Any) -> "Data":
        """Some of the readings. An outlier is never the origin, which is the middle reading."""
        return replace(self, values=self.values[kept], offsets=self.offsets[kept])

    @cached_property
    def mean_offset(self) -> float:
        return float(np.sum(self.offsets / len(self))) if np.ptp(self.offsets) else float(self.offsets[0])

    @property
    def mean(self) -> float:
        return self.at(self.mean_offset)

    @cached_property
    def deviations(self) -> Array:
        return self.offsets - self.mean_offset

    @cached_property
    def sd(self) -> float:
        """The experimental standard deviation (GUM 4.2.2)."""
        return norm(self.deviations) / math.sqrt(len(self) - 1)


def sexagesimal(text: str) -> Decimal | None:
    """`12°30′15″`, `15″` or `12:30:15` as a number; None for any other text."""
    text = text.strip().replace("−", "-")
    if alone := _SMALL_ANGLE.fullmatch(text[:101]):
        minutes, seconds = (Fraction((part or "0").replace(",", ".")) for part in alone.groups()[1:])
        return _exactly((minutes / 60 + seconds / 3600) * (-1 if alone[1] == "-" else 1))
    if len(text) > 100 or not (match := _SEXAGESIMAL.fullmatch(text)):
        return None
    parts = [Fraction(part.replace(",", ".")) for part in match.groups()[1:] if part]
    if any(part >= 60 for part in parts[1:]) or any(part.denominator > 1 for part in parts[:-1]):
        return None
    total = sum((part / 60**place for place, part in enumerate(parts)), Fraction())
    return _exactly(-total if match[1] == "-" else total)


def _exactly(number: Fraction) -> Decimal:
    return _EXACT.divide(number.numerator, number.denominator)


def read_data(data: Any, unit: Any = None, *, least: int = 1, field: str = "data", angles: bool = False) -> Data:
    """From numbers, numeric text or Decimals, in a sequence, an array, a Series, a column or a Pint quantity."""
    if isinstance(data, Data):
        return data
    notices = label_notices(data, unit)
    data, own = split_unit(data)
    items, own = _items(getattr(data, "_exact", data), field), own or column_unit(data, unit)
    if len(items) and (own_first := split_unit(items[0])[1]):
        own, items = own_first, [_in_unit(item, own_first) for item in items]
    if len(items) < least:
        raise InputError(f"{field} needs at least {least} reading{'s' * (least > 1)}, got {len(items)}")
    read = _from_floats(items, field) or _from_decimals(items, field, angles)
    if not np.abs(read.offsets).max() < 1e305:
        raise InputError(f"{field} span more than the range of floats")
    claimed = own or unit_text(unit)
    if (
        read.unit
        and claimed
        and claimed not in _NAMES_OF[read.unit]
        and (read.unit, full_turn(claimed)) != ("deg", 360)
    ):
        raise InputError(f"{field} are written in {_NAMES_OF[read.unit][-1]}, and cannot be in {claimed}")
    try:
        return in_unit(replace(read, unit=own or (None if unit else read.unit), notices=notices), unit_text(unit))
    except UnitError as error:
        hint = "; if the header holds no unit, give header_units=False" if hasattr(data, "rows") else ""
        raise UnitError(f"{field} come in {own!r}, but {error}{hint}") from None


def column_unit(column: Any, stated: Any) -> str | None:
    """The unit in a column's header. One that is a mere label gives way to a stated unit."""
    own = getattr(column, "unit", None)
    if not isinstance(own, str) or not stated or own == stated or is_known(own):
        return own if isinstance(own, str) else None
    return from_cyrillic(own)


def label_notices(column: Any, stated: Any) -> tuple[Notice, ...]:
    """Where a label that gave way holds a unit or a factor after all, as `10^-3 m` does."""
    label = getattr(column, "unit", None)
    if not isinstance(label, str) or column_unit(column, stated):
        return ()
    if not any(word.isdigit() or (word != stated and is_known(word)) for word in re.findall(r"\w+", label[:200])):
        return ()
    message = f"The header's unit, {label!r}, is not known, so the readings were taken to be in {stated}. Check that."
    return (Notice("unit-label", message),)


def check_rows(columns: Mapping[str, Any]) -> None:
    """Columns of one file that go together must have their values in the same rows."""
    files: dict[Any, dict[str, tuple[int, ...]]] = {}
    for name, column in columns.items():
        if hasattr(column, "_file") and hasattr(column, "rows"):
            files.setdefault(column._file, {})[name] = column.rows
    for file, own in files.items():
        if len(set(own.values())) > 1:
            rows = {name: set(numbers) for name, numbers in own.items()}
            for row in sorted(set.union(*rows.values()) - set.intersection(*rows.values())):
                lacking = listing(name for name in rows if row not in rows[name])
                raise FormatError(
                    f"{file}: row {row} lacks a value of {lacking}, and these readings come in whole sets"
                )


def in_unit(data: Data, unit: str | None) -> Data:
    if not data.unit or not unit or data.unit == unit:
        return replace(data, unit=unit or data.unit)
    change = conversion(parse(data.unit), parse(unit))
    if change.decibels:
        return read_data(change(data.values), unit)
    origin = _EXACT.fma(data.origin, Decimal(repr(change.factor)), Decimal(repr(change.offset)))
    return replace(data, values=change(data.values), origin=origin, offsets=change.factor * data.offsets, unit=unit)


def offsets_from(origin: Decimal, data: Data) -> Array:
    """The readings as offsets from the origin of other readings."""
    return data.offsets + float(_EXACT.subtract(data.origin, origin))


def _in_unit(item: Any, unit: str) -> Any:
    magnitude, own = split_unit(item)
    return magnitude if own == unit else conversion(parse(own), parse(unit))(magnitude)


def _items(data: Any, field: str) -> Any:
    if isinstance(data, str | bytes | Mapping | set | frozenset) or not isinstance(data, Iterable):
        raise InputError(f"{field} must be a sequence of readings, got {brief(data)}")
    if not hasattr(data, "__array__"):
        return list(data)
    if np.ma.is_masked(data):
        raise InputError(
            f"{field}[{np.ma.getmaskarray(np.ma.asarray(data)).argmax()}] is masked; leave it out or fill it in"
        )
    array = np.asarray(data)
    if array.dtype.kind in "mM":
        raise InputError(f"{field} are times or durations; give them as numbers, as from .dt.total_seconds()")
    if array.ndim == 0 or array.size != max(array.shape):
        raise InputError(f"{field} must be one column of readings, got the shape {array.shape}")
    return array.ravel()


def _from_floats(items: Any, field: str) -> Data | None:
    kinds = {items.dtype.type} if isinstance(items, np.ndarray) else set(map(type, items))
    if not all(issubclass(kind, float | np.floating | np.integer) or kind is int for kind in kinds):
        return None
    try:
        values = np.array(items, float)
    except OverflowError:
        return None
    if not (sound := np.isfinite(values)).all():
        finite(f"{field}[{sound.argmin()}]", values[sound.argmin()])
    if np.abs(values).max() >= 2**53 and any(not issubclass(kind, float | np.floating) for kind in kinds):
        return None
    origin = float(np.partition(values, len(values) // 2)[len(values) // 2])
    with np.errstate(over="ignore"):
        return Data(values, Decimal(origin), values - origin)


def _from_decimals(items: Any, field: str, angles: bool) -> Data:
    exact = [_decimal(item, field, position, angles) for position, item in enumerate(items)]
    values = np.array(exact, float)
    if not (sound := np.isfinite(values)).all():
        raise InputError(f"{field}[{sound.argmin()}] must be finite, got {brief(items[sound.argmin()])}")
    origin = exact[np.argpartition(values, len(values) // 2)[len(values) // 2]]
    signs = "".join(item for item in items if isinstance(item, str)) if angles else ""
    marked = "h" if "h" in signs else "deg" if re.search("[°ºd′″]", signs) else None
    return Data(values, origin, np.array([_EXACT.subtract(x, origin) for x in exact], float), marked, ":" in signs)


def _decimal(item: Any, field: str, position: int, angles: bool) -> Decimal:
    if not isinstance(item, str | Decimal):
        number = finite(f"{field}[{position}]", item)
        return Decimal(int(item) if isinstance(item, int | np.integer) else number)
    try:
        exact: Decimal | None = _EXACT.create_decimal(item.strip().replace("−", "-") if isinstance(item, str) else item)
    except InvalidOperation:
        exact = sexagesimal(str(item)) if angles else None
    if exact is None or exact.is_nan():
        hint = "; write decimals with a point" if "," in str(item) else ""
        hint = "; minutes and seconds are below 60" if angles and _SEXAGESIMAL.match(str(item)[:100]) else hint
        raise InputError(f"{field}[{position}] must be a number, got {brief(item)}{hint}")
    return exact
