"""What a row of the table of operations holds, and the operands that its formulas are written on."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypeVar

import numpy as np

Constant = int | float | Decimal | Fraction
Numeric = Any  # a float, an array or a number of mpmath, which has no types
Arithmetic = Callable[..., Numeric]
SingularityKind = Literal["kink", "jump", "cut", "pole", "edge", "branch", "origin"]
Like = TypeVar("Like", bound="Operand")


class UnitRule(Enum):
    """What an operation asks of the units of its operands, and the unit that it gives."""

    PURE = auto()  # plain numbers in, and a plain number out
    SUM = auto()
    DIFFERENCE = auto()
    NEGATION = auto()
    PRODUCT = auto()
    QUOTIENT = auto()
    POWER = auto()
    ROOT = auto()
    CHOICE = auto()  # a condition and two like branches
    EXTREME = auto()  # one of two like operands
    COMPARISON = auto()
    MAGNITUDE = auto()
    SIGN = auto()
    ALIKE = auto()  # like operands, and a result like them
    ANGLE_OF_PAIR = auto()
    TAKES_ANGLE = auto()
    GIVES_ANGLE = auto()
    ROUNDING = auto()
    LOGARITHM = auto()
    WITH_UNIT = auto()  # a plain number in, which gets the row's `unit`
    NUMBER_IN = auto()  # the plain number of the operand in the row's `unit`
    AS_FIRST = auto()  # like the first operand; any others are conditions


class Singularity(NamedTuple):
    """A function is not smooth where `margin` is zero. That matters only if the operand `of` is uncertain."""

    kind: SingularityKind
    margin: "Operand"
    of: "Operand | None" = None  # None for any operand


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Operation:
    """One row. Called on operands, it builds the next step of their formula."""

    name: str  # SymPy's, where it has one; archives store it
    arity: int = 1
    spellings: tuple[str, ...] = ()  # in text, besides the name
    ufuncs: tuple[np.ufunc, ...] = ()

    on_floats: Arithmetic
    on_arrays: Arithmetic
    in_mpmath: Arithmetic

    # For each operand, the partial derivative as a function of all the operands, or else 1, -1 or 0.
    slopes: Sequence[Callable[..., "Operand"] | int]
    singularities: Callable[..., Sequence[Singularity]] | None = None
    zero_with: tuple[int, ...] = ()  # the operands whose being zero makes the result zero, whatever the others are
    is_condition: bool = False

    units: UnitRule = UnitRule.PURE
    unit: str | None = None

    binding: int | None = None  # how tightly an operator holds its operands; None for a function
    inline: str | None = None  # as Python's own operator on floats
    in_sympy: Callable[..., Any] | None = None  # of the module and the operands, where SymPy's `name` will not do
    stepped: bool = False  # SymPy's rules for these search the whole of each operand, so it must not apply them

    # For a row outside the table, the function and the arguments that make it again.
    recipe: tuple[Callable[..., "Operation"], tuple[object, ...]] | None = None

    def __call__(self, *operands: "Like | Constant | Operation") -> Like:
        for operand in operands:
            if isinstance(operand, Operand):
                made: Like = operand._operate(self, operands)
                return made
        raise TypeError(f"{self.name} needs at least one operand that is no plain number")

    def __reduce__(self) -> tuple[Callable[..., "Operation"], tuple[object, ...]]:
        return self.recipe or (operation_named, (self.name,))


ARITHMETICS = ("on_floats", "on_arrays", "in_mpmath")
OPERATIONS: dict[str, Operation] = {}


def define(row: Operation) -> Operation:
    """Enter a row in the table."""
    OPERATIONS[row.name] = row
    return row


def operation_named(name: str) -> Operation:
    return OPERATIONS[name]


def _operator(name: str) -> Callable[["Operators", object], Any]:
    return lambda self, other: self._operate(OPERATIONS[name], (self, other))


def _reflected(name: str) -> Callable[["Operators", object], Any]:
    return lambda self, other: self._operate(OPERATIONS[name], (other, self))


class Operators:
    """Python's arithmetic operators, each handed to `_operate` as its row."""

    __slots__ = ()

    @abstractmethod
    def _operate(self, operation: Operation, operands: tuple[object, ...]) -> Any:
        """The operation on the operands, of which this is one."""

    __add__, __radd__ = _operator("+"), _reflected("+")
    __sub__, __rsub__ = _operator("-"), _reflected("-")
    __mul__, __rmul__ = _operator("*"), _reflected("*")
    __truediv__, __rtruediv__ = _operator("/"), _reflected("/")
    __pow__, __rpow__ = _operator("**"), _reflected("**")
    __mod__, __rmod__ = _operator("Mod"), _reflected("Mod")

    def __neg__(self) -> Any:
        return self._operate(OPERATIONS["negate"], (self,))

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Any:
        return self._operate(OPERATIONS["Abs"], (self,))


class Operand(Operators):
    """Something that formulas are written on: a node of a graph, or an expression.

    The other operands of an operation on it may be of its own kind, numbers, or constants such as `PI`.
    """

    __slots__ = ()

    @abstractmethod
    def like(self, constant: Constant | Operation) -> Self:
        """A number, or a constant such as `PI`, as an operand of the same kind."""

    @property
    def constant(self) -> Constant | None:
        """Its value, if it is known to be a written number."""
        return None

    def __lt__(self, other: object) -> Self:
        return self._step("<", self, other)

    def __le__(self, other: object) -> Self:
        return self._step("<=", self, other)

    def __gt__(self, other: object) -> Self:
        return self._step("<", other, self)

    def __ge__(self, other: object) -> Self:
        return self._step("<=", other, self)

    def __and__(self, other: object) -> Self:
        return self._step("And", self, other)

    def __or__(self, other: object) -> Self:
        return self._step("Or", self, other)

    def __invert__(self) -> Self:
        return self._step("Not", self)

    def _step(self, name: str, *operands: object) -> Self:
        made: Self = self._operate(OPERATIONS[name], operands)
        return made

    if TYPE_CHECKING:  # arithmetic on an operand gives one of the same kind

        def __add__(self, other: object) -> Self: ...
        def __neg__(self) -> Self: ...

        __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __add__
        __pow__ = __rpow__ = __mod__ = __rmod__ = __add__
        __abs__ = __neg__


class Bundle(float):
    """The value of a step with several results. As a number it is 1, so checks of a run pass over it."""

    parts: Sequence[Numeric]

    def __new__(cls, parts: Sequence[Numeric]) -> Self:
        bundle = super().__new__(cls, 1.0)
        bundle.parts = parts
        return bundle
