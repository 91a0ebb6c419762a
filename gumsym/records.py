"""Immutable records that are cheap to make."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, kw_only_default=True, frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A frozen dataclass that takes keywords only, and is equal only to itself.

    The stock `__init__` of a frozen dataclass sets every field by a call of its own, and a budget makes a hundred
    of those calls. This one keeps the keywords as they arrive. A field that is left out is found on the class.
    """
    made: Any = dataclass(frozen=True, eq=False, repr=False, kw_only=True, init=False)(cls)
    made.__init__ = _initialiser(made)
    return cls


def _initialiser(cls: Any) -> Callable[..., None]:
    known = frozenset(item.name for item in fields(cls))
    without_default = frozenset(item.name for item in fields(cls) if item.default is MISSING)
    set_attribute = object.__setattr__

    def __init__(self: object, **given: object) -> None:
        if not without_default <= given.keys() <= known:
            _complete(cls, given)
        set_attribute(self, "__dict__", given)

    return __init__


def _complete(cls: Any, given: dict[str, object]) -> None:
    """Make the defaults that come from a factory, and refuse fields that are unknown or missing."""
    declared = {item.name: item for item in fields(cls)}
    for name in given.keys() - declared.keys():
        raise TypeError(f"{cls.__name__}() has no field '{name}'")
    for name, item in declared.items():
        if name in given or item.default is not MISSING:
            continue
        if item.default_factory is MISSING:
            raise TypeError(f"{cls.__name__}() needs the field '{name}'")
        given[name] = item.default_factory()
