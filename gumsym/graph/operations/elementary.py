"""The trigonometric and hyperbolic functions, and their inverses."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from gumsym.graph.operations.arithmetic import SQRT, from_nearest_multiple
from gumsym.graph.operations.conditions import only_if
from gumsym.graph.operations.operation import (
    Arithmetic,
    Operand,
    Operation,
    Singularity,
    SingularityKind,
    UnitRule,
    define,
)
from gumsym.graph.operations.precision import bounded

Places = Callable[[Operand], Sequence[Singularity]]
_TAKES, _GIVES = UnitRule.TAKES_ANGLE, UnitRule.GIVES_ANGLE


def at(kind: SingularityKind, *places: float) -> Callable[..., list[Singularity]]:
    """Singularities where the last operand has one of these values."""

    def found(*operands: Operand) -> list[Singularity]:
        x = operands[-1]
        return [Singularity(kind, x - place if place else x, of=x) for place in places]

    return found


def _poles_of_sine(x: Operand) -> list[Singularity]:
    return [Singularity("pole", from_nearest_multiple(x, math.pi))]


def _poles_of_cosine(x: Operand) -> list[Singularity]:
    return _poles_of_sine(x - math.pi / 2)


def _function(
    name: str,
    arithmetics: tuple[Arithmetic, Arithmetic],
    slope: Callable[[Operand], Operand],
    singularities: Places | None = None,
    units: UnitRule = UnitRule.PURE,
    spellings: str = "",
) -> Operation:
    """A function of one argument that SymPy and mpmath know by the same name."""
    on_floats, on_arrays = arithmetics
    row = Operation(
        name=name,
        spellings=tuple(spellings.split()),
        ufuncs=(on_arrays,) if isinstance(on_arrays, np.ufunc) else (),
        on_floats=on_floats,
        on_arrays=on_arrays,
        in_mpmath=bounded(name),
        slopes=(slope,),
        singularities=singularities,
        units=units,
    )
    return define(row)


def _one_over(row: Operation) -> tuple[Arithmetic, Arithmetic]:
    return lambda x: 1 / row.on_floats(x), lambda x: 1 / row.on_arrays(x)


def _of_one_over(row: Operation) -> tuple[Arithmetic, Arithmetic]:
    return lambda x: row.on_floats(1 / x), lambda x: row.on_arrays(1 / x)


_ENDS = at("edge", -1, 1)

SIN: Operation = _function("sin", (math.sin, np.sin), lambda x: COS(x), None, _TAKES)
COS: Operation = _function("cos", (math.cos, np.cos), lambda x: -SIN(x), None, _TAKES)
TAN: Operation = _function("tan", (math.tan, np.tan), lambda x: TAN(x) ** 2 + 1, _poles_of_cosine, _TAKES, "tg")
SEC: Operation = _function("sec", _one_over(COS), lambda x: TAN(x) * SEC(x), _poles_of_cosine, _TAKES)
CSC: Operation = _function("csc", _one_over(SIN), lambda x: -(COT(x) * CSC(x)), _poles_of_sine, _TAKES, "cosec")
COT: Operation = _function("cot", _one_over(TAN), lambda x: -(COT(x) ** 2 + 1), _poles_of_sine, _TAKES, "ctg")

ASIN = _function("asin", (math.asin, np.arcsin), lambda x: 1 / SQRT(1 - x**2), _ENDS, _GIVES, "arcsin")
ACOS = _function("acos", (math.acos, np.arccos), lambda x: -(1 / SQRT(1 - x**2)), _ENDS, _GIVES, "arccos")
ATAN = _function("atan", (math.atan, np.arctan), lambda x: 1 / (x**2 + 1), None, _GIVES, "arctan arctg")
ASEC = _function("asec", _of_one_over(ACOS), lambda x: 1 / (x**2 * SQRT(1 - 1 / x**2)), _ENDS, _GIVES)
ACSC = _function("acsc", _of_one_over(ASIN), lambda x: -(1 / (x**2 * SQRT(1 - 1 / x**2))), _ENDS, _GIVES)
ACOT = _function("acot", _of_one_over(ATAN), lambda x: -(1 / (x**2 + 1)), at("jump", 0), _GIVES)
ATAN2 = define(
    Operation(
        name="atan2",
        arity=2,
        spellings=("arctan2",),
        ufuncs=(np.arctan2,),
        # Adding 0.0 turns -0.0 into 0.0: mathematics has one zero, and atan2(0, -1) is +π.
        on_floats=lambda y, x: math.atan2(y + 0.0, x + 0.0),
        on_arrays=lambda y, x: np.arctan2(y + 0.0, x + 0.0),
        in_mpmath=bounded("atan2"),
        slopes=(lambda y, x: x / (x**2 + y**2), lambda y, x: -(y / (x**2 + y**2))),
        singularities=lambda y, x: [Singularity("cut", only_if(x < 0, y))],
        units=UnitRule.ANGLE_OF_PAIR,
    )
)

SINH: Operation = _function("sinh", (math.sinh, np.sinh), lambda x: COSH(x), spellings="sh")
COSH: Operation = _function("cosh", (math.cosh, np.cosh), lambda x: SINH(x), spellings="ch")
TANH: Operation = _function("tanh", (math.tanh, np.tanh), lambda x: 1 - TANH(x) ** 2, spellings="th")
SECH: Operation = _function("sech", _one_over(COSH), lambda x: -(TANH(x) * SECH(x)))
CSCH: Operation = _function("csch", _one_over(SINH), lambda x: -(COTH(x) * CSCH(x)), at("pole", 0))
COTH: Operation = _function("coth", _one_over(TANH), lambda x: -(1 / SINH(x) ** 2), at("pole", 0), spellings="cth")

ASINH = _function("asinh", (math.asinh, np.arcsinh), lambda x: 1 / SQRT(x**2 + 1), spellings="arcsinh")
ACOSH = _function(
    "acosh", (math.acosh, np.arccosh), lambda x: 1 / (SQRT(x - 1) * SQRT(x + 1)), at("edge", 1), spellings="arccosh"
)
ATANH = _function("atanh", (math.atanh, np.arctanh), lambda x: 1 / (1 - x**2), _ENDS, spellings="arctanh")
ASECH = _function("asech", _of_one_over(ACOSH), lambda x: -(1 / (x * SQRT(1 - x**2))), at("edge", 0, 1))
ACSCH = _function("acsch", _of_one_over(ASINH), lambda x: -(1 / (x**2 * SQRT(1 + 1 / x**2))), at("pole", 0))
ACOTH = _function("acoth", _of_one_over(ATANH), lambda x: 1 / (1 - x**2), _ENDS)
