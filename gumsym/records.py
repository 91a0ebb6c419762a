"""Immutable records that are cheap to make."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from operator import attrgetter
from types import SimpleNamespace
from typing import Any, Generic, TypeVar, dataclass_transform

T = TypeVar("T")


class Fields(SimpleNamespace):
    """A base for a `record` that is made by the thousand: it keeps its keywords as they arrive.

    The stock `__init__` of a frozen dataclass sets every field by a call of its own, and a budget makes a hundred of
    those calls. A field that is left out is found on the class. The keywords are checked by the type checker alone.
    """

    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__  # type: ignore[assignment]


@dataclass_transform(eq_default=False, kw_only_default=True, frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A frozen dataclass that takes keywords only, and is equal only to itself."""
    if not issubclass(cls, Fields):
        return dataclass(frozen=True, eq=False, repr=False, kw_only=True)(cls)
    made: Any = dataclass(frozen=True, eq=False, repr=False, kw_only=True, init=False)(cls)
    for item in fields(made):
        if item.default_factory is not MISSING:  # no record changes its fields, so one default serves all
            setattr(made, item.name, item.default_factory())
    return cls


def read_only(name: str) -> Any:
    """A property that gives a private attribute."""
    return property(attrgetter(name))


class worked_out_once(Generic[T]):
    """As `functools.cached_property`, which before Python 3.12 takes a lock that all instances share."""

    def __init__(self, method: Callable[[Any], T]) -> None:
        self._method = method
        self.__doc__ = method.__doc__

    def __get__(self, instance: object, owner: object = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = self._method(instance)
        object.__setattr__(instance, self._method.__name__, value)  # using __dict__ would slow all its attributes
        return value
