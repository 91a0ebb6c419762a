"""The one table of operations: each on floats, on arrays and in mpmath, and where it is not smooth."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy import special

Function = Callable[..., Any]
Kind = Literal["kink", "jump", "cut", "pole", "edge"]

# A result that underflows is returned as this, so that the tape sees it and turns to mpmath.
_TINY = 5e-324


class Singularity(NamedTuple):
    """A function is not smooth where its last argument is `at`, and again `every` so often."""

    kind: Kind
    at: float = 0.0
    every: float | None = None


@dataclass(frozen=True, eq=False)
class Operation:
    """A kind of node. `name` is SymPy's; `precise` is a function on mpmath numbers, or mpmath's name."""

    name: str
    arity: int
    scalar: Function
    array: Function
    precise: Function | str
    singularities: tuple[Singularity, ...] = ()
    symbolic: Any = None  # the SymPy class of a function from outside the table

    def __reduce__(self) -> tuple[Any, ...]:
        if self.symbolic is None:
            return operation, (self.name,)
        from gumsym.graph.from_sympy import foreign_operation

        return foreign_operation, (self.symbolic, self.arity)


class Bundle(float):
    """The value of a step with several results. As a number it is 1, so checks of a run pass over it."""

    parts: Sequence[Any]

    def __new__(cls, parts: Sequence[Any]) -> "Bundle":
        bundle = super().__new__(cls, 1.0)
        bundle.parts = parts
        return bundle


class Joint(Operation):
    """An operation whose value is a `Bundle`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Part(Operation):
    """One result of the `Joint` that is its first operand. The other operands repeat the joint's."""

    index: int
    slope: Callable[[Any, int, int], int | None]  # of the graph, this node and the operand's position


OPERATIONS: dict[str, Operation] = {}


def operation(name: str) -> Operation:
    return OPERATIONS[name]


@cache
def multiprecision() -> Any:
    """A private mpmath context, with digits enough to cancel anything that floats can hold."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = 340
    return context


def _define(
    name: str,
    scalar: Function,
    array: Function | None = None,
    precise: Function | str | None = None,
    *singularities: Singularity,
    arity: int = 1,
) -> Operation:
    OPERATIONS[name] = Operation(name, arity, scalar, array or scalar, precise or scalar, singularities)
    return OPERATIONS[name]


def _function(name: str, scalar: Function, array: Function, *singularities: Singularity) -> Operation:
    return _define(name, scalar, array, name, *singularities)


def _special(name: str, array: Function, precise: str, *singularities: Singularity, arity: int = 1) -> None:
    def scalar(*x: float) -> float:
        with np.errstate(all="ignore"):
            return float(array(*x))

    def in_mpmath(*x: Any) -> Any:  # its series take minutes on extreme arguments, or at the full precision
        rough = scalar(*map(float, x))
        with (mp := multiprecision()).workdps(40):
            moderate = not math.isnan(rough) and all(1e-30 < abs(argument) < 2000 for argument in x if argument)
            return getattr(mp, precise)(*x) if moderate else mp.mpf(rough)

    _define(name, scalar, array, in_mpmath, *singularities, arity=arity)


def _reciprocal(name: str, of: str, *singularities: Singularity) -> None:
    base = OPERATIONS[of]
    _function(name, lambda x: 1 / base.scalar(x), lambda x: 1 / base.array(x), *singularities)


def _of_reciprocal(name: str, of: str, *singularities: Singularity) -> None:
    base = OPERATIONS[of]
    _function(name, lambda x: base.scalar(1 / x), lambda x: base.array(1 / x), *singularities)


# Conditions are the numbers 1 and 0, or NaN where they cannot be decided.
def _comparison(name: str, holds: Function) -> Operation:
    def scalar(a: Any, b: Any) -> float:
        return float(holds(a, b)) if a == a and b == b else math.nan

    def array(a: Any, b: Any) -> Any:
        return np.where(np.isnan(a) | np.isnan(b), np.nan, holds(a, b))

    return _define(name, scalar, array, arity=2)


def _connective(name: str, decisive: float) -> Operation:
    def scalar(a: Any, b: Any) -> Any:
        return decisive if decisive in (a, b) else a * b

    def array(a: Any, b: Any) -> Any:
        return np.where((a == decisive) | (b == decisive), decisive, a * b)

    return _define(name, scalar, array, arity=2)


def _where(condition: Any, a: Any, b: Any) -> Any:
    return a if condition == 1 else b if condition == 0 else math.nan


def _where_array(condition: Any, a: Any, b: Any) -> Any:
    return np.where(condition == 1, a, np.where(condition == 0, b, np.nan))


def _power(x: float, y: float) -> float:
    return math.pow(x, y) or (_TINY if x else 0.0)


def _sign(x: Any) -> Any:
    return 1.0 if x > 0 else -1.0 if x < 0 else x


def _lambert(x: Any) -> Any:
    w = special.lambertw(x)
    return np.where(w.imag == 0, w.real, np.nan)


_POLE, _EDGE = Singularity("pole"), Singularity("edge")
_ENDS = Singularity("edge", -1), Singularity("edge", 1)
_ODD_QUARTERS, _HALF_TURNS = Singularity("pole", math.pi / 2, math.pi), Singularity("pole", 0, math.pi)
_STEPS = Singularity("jump", 0, 1)

PI = _define("pi", lambda: math.pi, lambda: np.float64(np.pi), lambda: +multiprecision().pi, arity=0)
UNDEFINED = _define("nan", lambda: math.nan, lambda: np.float64(np.nan), arity=0)
ADD = _define("+", operator.add, arity=2)
SUBTRACT = _define("-", operator.sub, arity=2)
MULTIPLY = _define("*", operator.mul, arity=2)
DIVIDE = _define("/", operator.truediv, None, None, _POLE, arity=2)
NEGATE = _define("negate", operator.neg)
POWER = _define("**", _power, operator.pow, operator.pow, arity=2)
ARITHMETIC = frozenset((ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE))

LESS = _comparison("<", operator.lt)
AT_MOST = _comparison("<=", operator.le)
EQUAL = _comparison("==", operator.eq)
COMPARISONS = frozenset((LESS, AT_MOST, EQUAL))
AND = _connective("And", 0.0)
OR = _connective("Or", 1.0)
NOT = _define("Not", lambda a: 1 - a)
CONDITIONS = COMPARISONS | {AND, OR, NOT}
WHERE = _define("Piecewise", _where, _where_array, arity=3)
_STRUCTURE = frozenset(OPERATIONS)

ABS = _define("Abs", abs, None, None, Singularity("kink"))
SIGN = _define("sign", _sign, np.sign, None, Singularity("jump"))
MIN = _define("Min", lambda a, b: b if b < a or b != b else a, np.minimum, arity=2)
MAX = _define("Max", lambda a, b: b if b > a or b != b else a, np.maximum, arity=2)
MOD = _define("Mod", operator.mod, arity=2)
FLOOR = _function("floor", lambda x: float(math.floor(x)), np.floor, _STEPS)
CEILING = _define("ceiling", lambda x: float(math.ceil(x)), np.ceil, "ceil", _STEPS)
SQRT = _function("sqrt", math.sqrt, np.sqrt, _EDGE)
EXP = _function("exp", lambda x: math.exp(x) or _TINY, np.exp)
LOG = _function("log", math.log, np.log, _EDGE)

_function("sin", math.sin, np.sin)
_function("cos", math.cos, np.cos)
_function("tan", math.tan, np.tan, _ODD_QUARTERS)
_reciprocal("sec", "cos", _ODD_QUARTERS)
_reciprocal("csc", "sin", _HALF_TURNS)
_reciprocal("cot", "tan", _HALF_TURNS)
_function("asin", math.asin, np.arcsin, *_ENDS)
_function("acos", math.acos, np.arccos, *_ENDS)
_function("atan", math.atan, np.arctan)
_of_reciprocal("asec", "acos", *_ENDS)
_of_reciprocal("acsc", "asin", *_ENDS)
_of_reciprocal("acot", "atan", Singularity("jump"))
# Adding 0.0 turns -0.0 into 0.0: mathematics has one zero, and atan2(0, -1) is +π.
ATAN2 = _define(
    "atan2", lambda y, x: math.atan2(y + 0.0, x + 0.0), lambda y, x: np.arctan2(y + 0.0, x + 0.0), "atan2", arity=2
)

_function("sinh", math.sinh, np.sinh)
_function("cosh", math.cosh, np.cosh)
_function("tanh", math.tanh, np.tanh)
_reciprocal("sech", "cosh")
_reciprocal("csch", "sinh", _POLE)
_reciprocal("coth", "tanh", _POLE)
_function("asinh", math.asinh, np.arcsinh)
_function("acosh", math.acosh, np.arccosh, _ENDS[1])
_function("atanh", math.atanh, np.arctanh, *_ENDS)
_of_reciprocal("asech", "acosh", _EDGE, _ENDS[1])
_of_reciprocal("acsch", "asinh", _POLE)
_of_reciprocal("acoth", "atanh", *_ENDS)

_function("erf", math.erf, special.erf)
_function("erfc", lambda x: math.erfc(x) or _TINY, special.erfc)
GAMMA = _function("gamma", lambda x: math.gamma(x) or _TINY, special.gamma)
_special("loggamma", special.loggamma, "loggamma", _EDGE)
_special("polygamma", lambda n, x: special.polygamma(np.where((n < 200) & (n % 1 == 0), n, np.nan), x), "psi", arity=2)
_special("erfinv", special.erfinv, "erfinv", *_ENDS)
_special("LambertW", _lambert, "lambertw", Singularity("edge", -1 / math.e))
_special("besselj", special.jv, "besselj", arity=2)
_special("bessely", special.yv, "bessely", _EDGE, arity=2)
_special("besseli", special.iv, "besseli", arity=2)
_special("besselk", special.kv, "besselk", _EDGE, arity=2)
_special("elliptic_k", special.ellipk, "ellipk", _ENDS[1])
_special("elliptic_e", special.ellipe, "ellipe", _ENDS[1])

FUNCTIONS = {name: op for name, op in OPERATIONS.items() if name not in _STRUCTURE}
TAKES_ANGLE = frozenset(map(operation, ("sin", "cos", "tan", "sec", "csc", "cot")))
GIVES_ANGLE = frozenset(map(operation, ("asin", "acos", "atan", "asec", "acsc", "acot", "atan2")))
