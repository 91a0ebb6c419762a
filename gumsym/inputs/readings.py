"""Readings as users hold them, turned into numbers without the loss of a digit."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gumsym.arguments import finite
from gumsym.errors import InputError, UnitError, brief
from gumsym.inputs.missing_values import abbreviation_notices, missing_value_notices
from gumsym.inputs.narrow_floats import narrow_reading_notices, narrow_type
from gumsym.inputs.table_columns import column_unit, is_table_column, label_notices
from gumsym.notices import Notice
from gumsym.numerics import Array, Mask, norm
from gumsym.units import conversion, declared_notices, is_degrees, is_known, parse, split_unit, typed, unit_text
from gumsym.units.typed import EXACT, TypedNumber

HOURS = ("h", "hr", "hour", "hours")
_WIDEST_SPAN = 1e305  # leaves room to add up the offsets
_EXACT_INTEGERS = 2**53  # up to which a float holds every whole number

Items = Sequence[object] | NDArray[Any]
Places = Callable[[int], str]  # where the reading at a position stands, for a message


@dataclass(frozen=True, eq=False)
class Data:
    """Readings as small offsets from one of them, which is kept exactly."""

    values: Array
    origin: Decimal
    offsets: Array
    unit: str | None = None
    in_sixtieths: bool = False  # written as 12:30, which does not say in what unit
    notices: tuple[Notice, ...] = ()
    in_dms: bool = False  # written in degrees, minutes and seconds, as a report then shows them

    def __len__(self) -> int:
        return len(self.values)

    def at(self, offset: float) -> float:
        return float(EXACT.add(self.origin, Decimal.from_float(float(offset))))

    def select(self, kept: Mask | NDArray[np.intp]) -> "Data":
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


def read_data(
    data: object,
    unit: object = None,
    *,
    least: int = 1,
    field: str = "data",
    angles: bool = False,
    measured: bool = True,
) -> Data:
    """From numbers, text or Decimals, in a sequence, an array, a Series or a column, with or without units.

    `angles` admits forms that name no unit, such as 12:30. Numbers that were not `measured`, such as counts or
    settings, are not searched for an instrument's codes.
    """
    if isinstance(data, Data):
        return data
    stated = unit_text(unit)
    numbers, own = (data, None) if isinstance(data, str) else split_unit(data)
    column = data if is_table_column(data) else None
    items = _items(numbers, field) if column is None else column.numerals
    if len(items) < least:
        raise InputError(f"{field} needs at least {least} reading{'s' * (least > 1)}, got {len(items)}")
    own = own or column_unit(numbers, unit)
    sixtieths = angles or _counts_in_sixtieths(own or stated)
    if column is None:
        read = _from_floats(items, field) or _from_decimals(items, _places_in(field), sixtieths)
    elif column._centred:
        read = Data(np.asarray(column), *column._centred)
    else:
        read = _from_decimals(items, column._where, sixtieths)
    if not np.abs(read.offsets).max() < _WIDEST_SPAN:
        raise InputError(f"{field} span more than the range of floats")
    notices = [*label_notices(data, unit), *_number_notices(read, items, measured)]
    if column is not None:
        notices += column.notices
    read = replace(read, unit=read.unit or own, notices=tuple(notices))
    try:
        return in_unit(in_unit(read, own), stated)
    except UnitError as error:
        hint = "; if the header holds no unit, give header_units=False" if column is not None else ""
        raise UnitError(f"{field} come in {read.unit!r}, but {error}{hint}") from None


def _counts_in_sixtieths(unit: str | None) -> bool:
    return unit in HOURS or is_degrees(unit)


def _number_notices(read: Data, items: Items, measured: bool) -> list[Notice]:
    """The doubts about the numbers as they came, before a conversion disguises them."""
    notices = missing_value_notices(read.values) + abbreviation_notices(read.values) if measured else []
    kind = narrow_type(items if isinstance(items, np.ndarray) else items[0])
    if kind and len(read) > 1:
        notices += narrow_reading_notices(kind, read.mean, read.sd)
    return notices


def in_unit(data: Data, unit: str | None) -> Data:
    if not data.unit or not unit or data.unit == unit:
        return replace(data, unit=unit or data.unit)
    change = conversion(parse(data.unit), parse(unit))
    if change.decibels:
        return replace(read_data(change(data.values), unit, measured=False), notices=data.notices)
    largest = float(data.values[np.abs(data.values).argmax()])
    data = replace(data, notices=(*data.notices, *declared_notices(largest, data.unit, unit)))
    origin = EXACT.fma(data.origin, Decimal(repr(change.factor)), Decimal(repr(change.offset)))
    return replace(data, values=change(data.values), origin=origin, offsets=change.factor * data.offsets, unit=unit)


def offsets_from(origin: Decimal, data: Data) -> Array:
    """The readings as offsets from the origin of other readings."""
    return data.offsets + float(EXACT.subtract(data.origin, origin))


def _items(data: object, field: str) -> Items:
    if isinstance(data, str | bytes | Mapping | set | frozenset) or not isinstance(data, Iterable):
        raise InputError(f"{field} must be a sequence of readings, got {brief(data)}")
    if not hasattr(data, "__array__"):
        return list(data)
    if np.ma.is_masked(data):
        first = np.ma.getmaskarray(np.ma.asarray(data)).argmax()
        raise InputError(f"{field}[{first}] is masked; leave it out or fill it in")
    array = np.asarray(data)
    if array.dtype.kind == "M":
        raise InputError(f"{field} are dates or times of day; subtract one of them to get durations")
    if array.ndim == 0 or array.size != max(array.shape):
        raise InputError(f"{field} must be one column of readings, got the shape {array.shape}")
    return array.ravel()


def _from_floats(items: Items, field: str) -> Data | None:
    """None unless floats hold every item exactly."""
    kinds = {items.dtype.type} if isinstance(items, np.ndarray) else set(map(type, items))
    whole = {kind for kind in kinds if kind is int or issubclass(kind, np.integer)} - {np.timedelta64}
    if not all(issubclass(kind, float | np.floating) for kind in kinds - whole):
        return None
    try:
        values = np.array(items, float)
    except OverflowError:
        return None
    _check_finite(values, items, _places_in(field))
    if whole and np.abs(values).max() >= _EXACT_INTEGERS:
        return None
    origin = float(values[_middle(values)])
    with np.errstate(over="ignore"):
        return Data(values, Decimal.from_float(origin), values - origin)


def _places_in(field: str) -> Places:
    return lambda position: f"{field}[{position}]"


def _from_decimals(items: Items, places: Places, sixtieths: bool) -> Data:
    written = [_as_written(item, places(position), sixtieths) for position, item in enumerate(items)]
    unit = next((number.unit for number in written if number.unit), None)
    if unit:
        _check_bare_numbers(written, unit, places)
    exact = [number.number if number.unit in (unit, None) else _converted(number, unit) for number in written]
    values = np.array(exact, float)
    _check_finite(values, items, places)
    origin = exact[_middle(values)]
    offsets = np.array([EXACT.subtract(number, origin) for number in exact], float)
    parted = {number.unit for number in written if number.in_sixtieths}
    return Data(values, origin, offsets, unit, in_sixtieths=None in parted, in_dms="deg" in parted)


def _check_bare_numbers(written: Sequence[TypedNumber], unit: str, places: Places) -> None:
    """Among angles such as 12°30′ a bare 12 is in degrees too. Among other units it could be in any."""
    if all(number.in_sixtieths for number in written if number.unit):
        return
    for position, number in enumerate(written):
        if not number.unit:
            raise UnitError(f"{places(position)} has no unit, while other readings are in {unit}")


def _converted(number: TypedNumber, unit: str | None) -> Decimal:
    change = conversion(parse(number.unit), parse(unit))
    return Decimal(repr(float(change(float(number.number)))))


def _middle(values: Array) -> int:
    """The place of the median reading."""
    return int(np.argpartition(values, len(values) // 2)[len(values) // 2])


def _check_finite(values: Array, items: Items, places: Places) -> None:
    sound = np.isfinite(values)
    if not sound.all():
        first = int(sound.argmin())
        rule = "a real number" if np.isnan(values[first]) else "finite"
        raise InputError(f"{places(first)} must be {rule}, got {brief(items[first])}")


def _as_written(item: object, place: str, sixtieths: bool) -> TypedNumber:
    if isinstance(item, str | Decimal):
        return _from_text(str(item), place, sixtieths)
    magnitude, unit = split_unit(item)
    number = finite(place, magnitude)
    exact = isinstance(magnitude, int | np.integer)
    return TypedNumber(Decimal(int(magnitude)) if exact else Decimal.from_float(number), unit)


def _from_text(text: str, place: str, sixtieths: bool) -> TypedNumber:
    try:
        number = EXACT.create_decimal(typed.keyboard_numbers(text.strip()))
        if not number.is_nan():
            return TypedNumber(number, None)
    except InvalidOperation:
        pass
    found = (typed.sexagesimal(text) if sixtieths else None) or typed.typed_number(text)
    if found is None or not (found.in_sixtieths or is_known(found.unit or "")):
        raise InputError(f"{place} must be a number, got {brief(text)}{_advice(text)}")
    return found


def _advice(text: str) -> str:
    if typed.sexagesimal(text):
        return "; if it is in degrees or hours, give that unit"
    if typed.looks_sexagesimal(text):
        return "; minutes and seconds are below 60, and only the last part has decimals"
    return "; write decimals with a point" if "," in text else ""
