"""Complex numbers in a study: text such as "0.3-0.2j", or a table of the keys `real` and `imag`."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeGuard

from gumsym.errors import FormatError, InputError, UnitError
from gumsym.exchange.studies.entries import Entry, entry
from gumsym.inputs.complex_readings import ComplexColumn
from gumsym.quantities.complex_quantity import complex_number
from gumsym.units import convert

if TYPE_CHECKING:
    from gumsym.exchange.tabular.columns import Column

PARTS = ("real", "imag")


def has_parts(value: object) -> TypeGuard[Mapping[str, Any]]:
    return isinstance(value, Mapping) and any(part in value for part in PARTS)


def _parts_in(value: Mapping[str, Any]) -> tuple[Any, Any]:
    entry(value, PARTS)
    if len(value) < len(PARTS):
        raise FormatError("a complex number needs both real and imag")
    return value["real"], value["imag"]


def by_parts(read: Callable[[Any], "Column"], named: object) -> "Column | ComplexColumn":
    """What `read` gives for a name, or for each of the two names in a table of parts."""
    return ComplexColumn(*map(read, _parts_in(named))) if has_parts(named) else read(named)


def with_parts_joined(arguments: Entry) -> Entry:
    """A `value` or `data` that is a table of parts, as the factories take it."""
    value, data = arguments.get("value"), arguments.get("data")
    if has_parts(value):
        return arguments | {"value": _written(*_parts_in(value))}
    if has_parts(data):
        return arguments | {"data": ComplexColumn(*_parts_in(data))}
    return arguments


def _written(real: object, imag: object) -> str:
    (x, unit), (y, other) = complex_number("real", real), complex_number("imag", imag)
    if x.imag or y.imag:
        raise InputError("real and imag must each be a real number")
    if bool(unit) != bool(other):
        raise UnitError("real and imag must both have a unit, or neither")
    return f"{x.real!r}{float(convert(y.real, other, unit)):+}j {unit or ''}"
