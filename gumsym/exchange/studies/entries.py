"""The tables of a study file, checked against the arguments that they stand for."""

import inspect
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from gumsym.errors import FormatError, brief, nearest

T = TypeVar("T")
# A table as the TOML parser gave it. Its values are checked by the functions that they go to.
Entry = dict[str, Any]

READINGS = frozenset(("data", "draws", "groups", "means", "x", "y", "invert"))  # these keep all their digits
# The keywords of `read_table`. They are written out so that a study with no file need not import the readers.
TABLE_OPTIONS = (
    "sheet", "header", "first_row", "last_row", "delimiter", "decimal", "encoding", "missing", "skip_empty",
    "header_units",
)  # fmt: skip
OF_A_WHOLE_INPUT = ("plus", "shared", "per_point")  # keys that the study reads itself, and no factory sees
_FLAGS = frozenset(
    ("truncate_dof", "check_units", "axial", "signed", "grid", "skip_empty", "header_units", "shared", "per_point")
)
_PLURALS: dict[type, str] = {str: "names", list: "lists", dict: "tables"}


def entry(given: object, known: Collection[str] | None = None) -> Entry:
    """A TOML table, with no key that is not `known`."""
    if not isinstance(given, Mapping):
        raise FormatError(f"expected a table of keys, got {brief(as_floats(given))}")
    if known is not None:
        for key, value in given.items():
            if key not in known:
                raise FormatError(f"unknown key '{key}'{nearest(key, known)}; the keys here are {', '.join(known)}")
            if key in _FLAGS and not isinstance(value, bool):
                raise FormatError(f"{key} must be true or false, got {brief(as_floats(value))}")
    return {
        key: value if key in READINGS and isinstance(value, list) else as_floats(value) for key, value in given.items()
    }


def as_floats(value: object) -> object:
    """The parser gives decimals, for the sake of readings. Tables are left for their own turn."""
    if isinstance(value, list):
        return [as_floats(item) for item in value]
    return float(value) if isinstance(value, Decimal) else value


def listed(key: str, given: object, kind: type[T]) -> list[T]:
    if not isinstance(given, list) or not all(isinstance(item, kind) for item in given):
        raise FormatError(f"{key} must be a list of {_PLURALS[kind]}, got {brief(given)}")
    return given


def names_in(key: str, given: object) -> list[str]:
    """One name, or a list of them."""
    return [given] if isinstance(given, str) else listed(key, given, str)


def table_options(keys: Entry) -> Entry:
    return {key: keys[key] for key in TABLE_OPTIONS if key in keys}


def refuse_without_file(keys: Entry, of_a_file: Iterable[str]) -> None:
    """For an entry that names no file."""
    for key in of_a_file:
        if key in keys:
            raise FormatError(f"the key '{key}' needs a file")


@cache
def _parameters(function: Callable[..., object]) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(function).parameters


def keys_of(function: Callable[..., object]) -> list[str]:
    return list(_parameters(function))


def call(function: Callable[..., T], arguments: Mapping[str, object]) -> T:
    for name, parameter in _parameters(function).items():
        if parameter.default is parameter.empty and name not in arguments:
            raise FormatError(f"{function.__name__} needs the key '{name}'")
    return function(**arguments)
