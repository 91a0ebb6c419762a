"""The tables of a study file, checked against the arguments that they stand for."""

import inspect
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from gumsym.errors import FormatError, GumsymError, brief, nearest

_READINGS = frozenset(("data", "draws", "groups", "means", "x", "y", "invert"))  # these keep all their digits
_FLAGS = frozenset(("truncate_dof", "check_units", "axial", "signed", "grid", "skip_empty", "header_units"))


@contextmanager
def within(place: object) -> Iterator[None]:
    """Say in an error where it arose."""
    try:
        yield
    except GumsymError as error:
        raise type(error)(f"{place}: {error}") from None


def entry(given: Any, known: Collection[str] | None = None) -> dict[str, Any]:
    """A TOML table, with no key that is not known."""
    if not isinstance(given, Mapping):
        raise FormatError(f"expected a table of keys, got {brief(_floats(given))}")
    for key, value in given.items():
        if known is not None and key not in known:
            raise FormatError(f"unknown key '{key}'{nearest(key, known)}; the keys here are {', '.join(known)}")
        if known is not None and key in _FLAGS and not isinstance(value, bool):
            raise FormatError(f"{key} must be true or false, got {brief(_floats(value))}")
    return {
        key: value if key in _READINGS and isinstance(value, list) else _floats(value) for key, value in given.items()
    }


def _floats(value: Any) -> Any:
    if isinstance(value, list):
        return [_floats(item) for item in value]
    return float(value) if isinstance(value, Decimal) else value


def listed(key: str, given: Any, kind: type) -> list[Any]:
    if not isinstance(given, list) or not all(isinstance(item, kind) for item in given):
        items = {"str": "names", "list": "lists", "dict": "tables"}[kind.__name__]
        raise FormatError(f"{key} must be a list of {items}, got {brief(given)}")
    return given


def keys_of(function: Callable[..., Any]) -> list[str]:
    return list(inspect.signature(function).parameters)


def call(function: Callable[..., Any], arguments: Mapping[str, Any]) -> Any:
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.default is parameter.empty and name not in arguments:
            raise FormatError(f"{function.__name__} needs the key '{name}'")
    return function(**arguments)
