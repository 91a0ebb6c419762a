"""Checks of the arguments that users pass, with messages that give the field, the rule and what arrived."""

import math
import operator
import re
from typing import Any

import numpy as np

from gumsym.errors import InputError, brief
from gumsym.numerics import Array

Rng = int | np.random.Generator | None

_FEWEST_DOF = 0.1  # below that, the t factor leaves the range of floats
_LEAST_PROBABILITY = 1e-12  # below that, 1 - p keeps fewer than four digits of p
_LARGEST_COUNT = 10**15  # which a float still holds exactly
_NOT_REAL = (bool, np.bool_, complex, np.complexfloating, np.datetime64)  # though float() may take them


def real(field: str, value: Any) -> float:
    """A number, which may be infinite."""
    try:
        if not isinstance(value, _NOT_REAL) and not np.ndim(value):
            if hasattr(value, "dimensionality"):
                raise InputError(f"{field} must be a plain number, got {brief(value)}")
            if not math.isnan(number := float(value)):
                return number
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    hint = "; a complex input comes from complex_normal" if isinstance(value, complex) and field == "value" else ""
    if isinstance(value, str) and re.search(r"\d,\d", value):
        hint = "; write decimals with a point, and no comma between thousands"
    raise InputError(f"{field} must be a real number, got {brief(value)}{hint}")


def finite(field: str, value: object) -> float:
    if math.isinf(number := real(field, value)):
        raise InputError(f"{field} must be finite, got {brief(value)}")
    return number


def not_negative(field: str, value: object) -> float:
    if (number := finite(field, value)) < 0:
        raise InputError(f"{field} must not be negative, got {brief(value)}")
    return number


def check_none_negative(field: str, values: Array) -> None:
    if (values < 0).any():
        first = int(np.argmax(values < 0))
        raise InputError(f"{field}[{first}] must not be negative, got {values[first]:g}")


def positive(field: str, value: object) -> float:
    if (number := finite(field, value)) <= 0:
        raise InputError(f"{field} must be positive, got {brief(value)}")
    return number


def degrees_of_freedom(field: str, value: object) -> float:
    if (number := real(field, value)) < _FEWEST_DOF:
        raise InputError(f"{field} must be positive (at least {_FEWEST_DOF}) or infinite, got {brief(value)}")
    return number


def probability(field: str, value: object) -> float:
    if not _LEAST_PROBABILITY < (number := real(field, value)) < 1:
        hint = f"; for {number:g} % write {number / 100:g}" if 1 < number < 100 else ""
        raise InputError(f"{field} must be a fraction between 0 and 1, got {brief(value)}{hint}")
    return number


def whole(field: str, value: Any, least: int, most: int = _LARGEST_COUNT) -> int:
    """A count, which may be written 1e6."""
    try:
        count = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        count = None
    if count is None or isinstance(value, bool) or not least <= count <= most:
        limit = f"from {least:,} to {most:,}" if most < _LARGEST_COUNT else f"of at least {least:,}"
        raise InputError(f"{field} must be a whole number {limit}, got {brief(value)}")
    return count


def elements_if_column(given: Any) -> Any:
    """A column of a table as a list whose elements carry its unit, and anything else as it is.

    Our columns and astropy's hold their unit apart from their numbers, so a loop over one would lose it.
    """
    if hasattr(given, "numerals"):
        return [f"{number!r} {given.unit}" if given.unit else number for number in given]
    if hasattr(type(given), "quantity") and getattr(given, "unit", None):
        return [number if number is np.ma.masked else number * given.unit for number in given]
    return given


def text(field: str, value: object) -> str | None:
    if value is not None and not isinstance(value, str):
        raise InputError(f"{field} must be text, got {brief(value)}")
    return value


def one_of(fields: str, first: object, second: object) -> None:
    """Exactly one of two arguments must be given."""
    if (first is None) == (second is None):
        raise InputError(f"give {fields}" if first is None else f"give {fields}, not both")


def key_name(key: Any) -> str:
    if isinstance(key, str) or getattr(key, "is_Symbol", False):
        return key if isinstance(key, str) else str(key.name)
    raise InputError(f"a key must be a name or a SymPy Symbol, got {brief(key)}")


def by_name(mapping: object, field: str = "inputs") -> dict[str, Any]:
    """A mapping keyed by name or Symbol, or a DataFrame, as a dict keyed by name."""
    if not hasattr(mapping, "items"):
        raise InputError(f"{field} must be a mapping keyed by name or Symbol, got {brief(mapping)}")
    named: dict[str, Any] = {}
    for key, item in mapping.items():
        if (name := key_name(key)) in named:
            raise InputError(f"'{name}' is given twice in {field}; symbols match by name")
        named[name] = item
    return named


def seed_from(rng: Rng) -> int:
    """A seed that can be reported, and that repeats the run."""
    if rng is None or isinstance(rng, np.random.Generator):
        return int(np.random.default_rng(rng).integers(2**48))
    if isinstance(rng, bool) or not isinstance(rng, int | np.integer) or rng < 0:
        raise InputError(f"rng must be a whole number from 0, a NumPy Generator or None, got {brief(rng)}")
    return int(rng)
