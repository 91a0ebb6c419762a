"""Operations that leave a number as it is, and say something about it: its unit, or a doubt."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, TypeVar

from gumsym.graph.operations.operation import Numeric, Operation, UnitRule
from gumsym.notices import Notice

Row = TypeVar("Row", bound=Operation)


def _first(value: Numeric, *_: Numeric) -> Numeric:
    return value


def _of_unit(kind: type[Row], make: Callable[[str], Row], unit: str, **fields: Any) -> Row:
    return kind(
        on_floats=_first, on_arrays=_first, in_mpmath=_first, slopes=(1,), unit=unit, recipe=(make, (unit,)), **fields
    )


def _symbol(sp: Any, unit: str) -> Any:
    return sp.Symbol(f"[{unit}]", positive=True)


@lru_cache(maxsize=256)
def with_unit(unit: str) -> Operation:
    """Gives a plain number a unit, as in `9.81[m/s^2]`."""
    fields = {"name": "with unit", "units": UnitRule.WITH_UNIT, "in_sympy": lambda sp, x: x * _symbol(sp, unit)}
    return _of_unit(Operation, with_unit, unit, **fields)


@lru_cache(maxsize=256)
def number_in(unit: str) -> Operation:
    """The numerical value of a quantity in a unit, which ISO 80000-1 writes as Q/[Q]."""
    fields = {"name": "number in", "units": UnitRule.NUMBER_IN, "in_sympy": lambda sp, x: x / _symbol(sp, unit)}
    return _of_unit(Operation, number_in, unit, **fields)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Reported(Operation):
    """Its operand in the row's `unit` and `turn`. A model makes it an output with those, so it is in no program."""

    turn: tuple[float, float] | None = None


@lru_cache(maxsize=256)
def reported_in(unit: str, turn: tuple[float, float] | None = None) -> Reported:
    make = partial(reported_in, turn=turn) if turn else reported_in
    return _of_unit(Reported, make, unit, name="reported in", turn=turn)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Caution(Operation):
    """Its first operand, with a notice wherever the second, a condition, holds."""

    notice: Notice


@lru_cache(maxsize=256)
def caution(notice: Notice) -> Caution:
    """`caution(notice)(value, condition)` is the value, doubted where the condition holds."""
    return Caution(
        name="caution",
        arity=2,
        on_floats=_first,
        on_arrays=_first,
        in_mpmath=_first,
        slopes=(1, 0),
        units=UnitRule.AS_FIRST,
        in_sympy=lambda sp, value, condition: value,
        recipe=(caution, (notice,)),
        notice=notice,
    )
