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
    declared = fields(cls)
    known = frozenset(item.name for item in declared)
    factories = {item.name: item.default_factory for item in declared if item.default_factory is not MISSING}
    required = frozenset(item.name for item in declared if item.default is MISSING)

    def __init__(self: object, **given: object) -> None:
        for name in factories:
            if name not in given:
                given[name] = factories[name]()
        if not required <= given.keys() <= known:
            wrong = sorted((required - given.keys()) | (given.keys() - known))
            raise TypeError(f"{cls.__name__}() lacks or does not know the fields {wrong}")
        object.__setattr__(self, "__dict__", given)

    return __init__
