"""Immutable records that are cheap to make."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from typing import Any, Generic, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, kw_only_default=True, frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A frozen dataclass that takes keywords only, and is equal only to itself.

    The stock `__init__` of a frozen dataclass sets every field by a call of its own, and a budget makes a hundred
    of those calls. This one keeps the keywords as they arrive. A field that is left out is found on the class.
    The keywords are checked by the type checker, and not at run time.
    """
    made: Any = dataclass(frozen=True, eq=False, repr=False, kw_only=True, init=False)(cls)
    for item in fields(made):
        if item.default_factory is not MISSING:  # no record changes its fields, so one default serves all
            setattr(made, item.name, item.default_factory())
    made.__init__ = _keeping_keywords(made)
    return cls


def _keeping_keywords(cls: type) -> Callable[..., None]:
    set_attributes = next(vars(base)["__dict__"] for base in cls.__mro__ if "__dict__" in vars(base)).__set__

    def __init__(self: object, /, **given: object) -> None:
        set_attributes(self, given)

    return __init__


class worked_out_once(Generic[T]):
    """As `functools.cached_property`, which before Python 3.12 takes a lock that all instances share."""

    def __init__(self, method: Callable[[Any], T]) -> None:
        self._method = method
        self.__doc__ = method.__doc__

    def __get__(self, instance: object, owner: object = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._method.__name__] = self._method(instance)
        return value
