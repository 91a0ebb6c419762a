"""Functions that are written out in the rows of the table, and so need no arithmetic or slopes of their own."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from gumsym.graph.operations.arithmetic import EXP, FLOOR, LOG, MAX, MIN, PI, SIGN, SQRT
from gumsym.graph.operations.conditions import EQUAL, WHERE
from gumsym.graph.operations.elementary import ATAN, ATANH, SINH
from gumsym.graph.operations.marks import number_in
from gumsym.graph.operations.operation import Constant, Like, Operand

ANY_NUMBER = range(1, 2**63)  # of arguments


class Compound(NamedTuple):
    formula: Callable[..., Any]  # of operands, to an operand of the same kind
    spellings: tuple[str, ...] = ()
    ufunc: np.ufunc | None = None
    arities: range = range(1, 2)


def _logarithm(x: Like, base: Like | None = None) -> Like:
    return LOG(x) if base is None else LOG(x) / LOG(base)


def _hypot(*sides: Like) -> Like:
    return SQRT(reduce(operator.add, [side**2 for side in sides]))


def _expm1(x: Operand) -> Operand:
    """Without the cancellation of exp(x) - 1 near 0. The other form would overflow far below it."""
    return WHERE(x < -1, EXP(x) - 1, 2 * SINH(x / 2) * EXP(x / 2))


def _log1p(x: Operand) -> Operand:
    """Without the rounding of 1 + x near 0. The other form would lose digits far above it."""
    return WHERE(x > 1, LOG(1 + x), 2 * ATANH(x / (2 + x)))


def _radians(x: Operand) -> Any:
    """An angle that has a unit is converted once, whichever unit that is."""
    return number_in("deg")(x) * PI / 180


def _degrees(x: Operand) -> Any:
    return number_in("rad")(x) * 180 / PI


def heaviside(x: Like, at_zero: Like | Constant) -> Like:
    return WHERE(x < 0, 0, WHERE(x > 0, 1, at_zero))


_TWO = range(2, 3)
COMPOUNDS = (
    Compound(_logarithm, ("log", "ln"), arities=range(1, 3)),
    Compound(lambda x: _logarithm(x, x.like(10)), ("log10", "lg"), np.log10),
    Compound(lambda x: _logarithm(x, x.like(2)), ("log2",), np.log2),
    Compound(lambda x: x ** Fraction(1, 3), ("cbrt",)),
    Compound(_hypot, ("hypot",), np.hypot, ANY_NUMBER),
    Compound(lambda *x: reduce(MIN, x), ("Min", "min"), arities=ANY_NUMBER[1:]),
    Compound(lambda *x: reduce(MAX, x), ("Max", "max"), arities=ANY_NUMBER[1:]),
    # In the textbooks that write arcctg, it runs from π down to 0, with no jump as SymPy's acot has.
    Compound(lambda x: x.like(PI) / 2 - ATAN(x), ("arcctg",)),
    Compound(lambda x: SIGN(x) * abs(x) ** Fraction(1, 3), ufunc=np.cbrt),
    Compound(lambda x: x, ufunc=np.positive),
    Compound(lambda x: x**2, ufunc=np.square),
    Compound(lambda x: 1 / x, ufunc=np.reciprocal),
    Compound(lambda x: 2**x, ufunc=np.exp2),
    Compound(_expm1, ufunc=np.expm1),
    Compound(_log1p, ufunc=np.log1p),
    Compound(_radians, ufunc=np.radians),
    Compound(_radians, ufunc=np.deg2rad),
    Compound(_degrees, ufunc=np.degrees),
    Compound(_degrees, ufunc=np.rad2deg),
    Compound(lambda x, y: FLOOR(x / y), ufunc=np.floor_divide, arities=_TWO),
    Compound(lambda x, y: SIGN(x) * (abs(x) % abs(y)), ufunc=np.fmod, arities=_TWO),
    Compound(heaviside, ufunc=np.heaviside, arities=_TWO),
    Compound(lambda x, y: x > y, ufunc=np.greater, arities=_TWO),
    Compound(lambda x, y: x >= y, ufunc=np.greater_equal, arities=_TWO),
    Compound(lambda x, y: ~EQUAL(x, y), ufunc=np.not_equal, arities=_TWO),
)
