"""The operators, and the functions with kinks and steps."""

import math
import operator
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from gumsym.graph.operations.conditions import WHERE, only_if
from gumsym.graph.operations.operation import (
    Arithmetic,
    Constant,
    Like,
    Numeric,
    Operand,
    Operation,
    Singularity,
    UnitRule,
    define,
)
from gumsym.graph.operations.precision import TINY, bounded, deciding, multiprecision, within_reach

# With an exponent beyond 2 to this power, mpmath would take seconds to find that the result is 0 or out of range.
_LARGEST_POWER = 100
# SymPy computes a whole power of a fraction exactly. With more bits than this in the result it would not finish.
_MOST_EXACT_BITS = 10_000
_BITS_OF_A_ROOT = 1000  # what a factor such as sqrt(2) is counted as


def from_nearest_multiple(x: Like, period: Like | Constant) -> Like:
    return x - FLOOR(x / period + 0.5) * period


def _power_on_floats(x: float, y: float) -> float:
    return math.pow(x, y) or (TINY if x else 0.0)


def _power_in_mpmath(x: Numeric, y: Numeric) -> Numeric:
    if not within_reach(y):
        return math.nan
    if multiprecision().mag(y) > _LARGEST_POWER and abs(x) != 1:
        vanishes = x >= 0 and (x < 1) == (y > 0)
        return 0.0 if vanishes else math.nan
    return x**y


def _power_in_sympy(sp: Any, base: Any, exponent: Any) -> Any:
    exact = base.as_coeff_Mul()[0] * base.as_content_primitive()[0] if exponent.is_Number else None
    if exact is not None and exact.is_Rational:
        has_roots = any(factor.is_Pow and factor.base.is_Rational for factor in sp.Mul.make_args(base))
        bits = math.log2(max(abs(exact.p), exact.q)) + _BITS_OF_A_ROOT * has_roots
        if bits * abs(exponent) > _MOST_EXACT_BITS:
            return base.evalf() ** sp.Float(exponent)
    return base**exponent


def _slope_of_power(x: Operand, y: Operand) -> Operand:
    """y·x^(y - 1), worked out for a written exponent, so that x⁰ and x¹ have slopes at x = 0."""
    power = y.constant
    if power is None:
        return y * x ** (y - 1)
    if power in (0, 1):
        return y
    if power == 2:
        return y * x
    return y * x ** (Fraction(power) - 1 if isinstance(power, Decimal) else power - 1)


def _singularities_of_power(x: Operand, y: Operand) -> list[Singularity]:
    power = y.constant
    if power is None:
        return [Singularity("edge", only_if((FLOOR(y) < y) | (y < 0), x), of=x)]
    if power < 0:
        return [Singularity("pole", x, of=x)]
    return [] if power == int(power) else [Singularity("edge", x, of=x)]


def _sign(x: Numeric) -> Numeric:
    if x > 0:
        return 1.0
    return -1.0 if x < 0 else x


def _least(a: Numeric, b: Numeric) -> Numeric:
    return b if b < a or b != b else a


def _greatest(a: Numeric, b: Numeric) -> Numeric:
    return b if b > a or b != b else a


def _rounding(name: str, on_floats: Arithmetic, ufunc: np.ufunc) -> Operation:
    row = Operation(
        name=name,
        spellings=(ufunc.__name__,),
        ufuncs=(ufunc,),
        on_floats=lambda x: float(on_floats(x)),
        on_arrays=ufunc,
        in_mpmath=deciding(bounded(ufunc.__name__)),
        slopes=(0,),
        singularities=lambda x: [Singularity("jump", from_nearest_multiple(x, 1))],
        units=UnitRule.ROUNDING,
        stepped=True,
    )
    return define(row)


# fmt: off
PI = define(Operation(
    name="pi", arity=0,
    on_floats=lambda: math.pi, on_arrays=lambda: np.float64(np.pi), in_mpmath=lambda: +multiprecision().pi,
    slopes=(), in_sympy=lambda sp: sp.pi,
))
ADD = define(Operation(
    name="+", arity=2, ufuncs=(np.add,),
    on_floats=operator.add, on_arrays=operator.add, in_mpmath=operator.add,
    slopes=(1, 1),
    units=UnitRule.SUM, binding=1, inline="{} + {}", in_sympy=lambda sp, x, y: x + y,
))
SUBTRACT = define(Operation(
    name="-", arity=2, ufuncs=(np.subtract,),
    on_floats=operator.sub, on_arrays=operator.sub, in_mpmath=operator.sub,
    slopes=(1, -1),
    units=UnitRule.DIFFERENCE, binding=1, inline="{} - {}", in_sympy=lambda sp, x, y: x - y,
))
MULTIPLY = define(Operation(
    name="*", arity=2, ufuncs=(np.multiply,),
    on_floats=operator.mul, on_arrays=operator.mul, in_mpmath=operator.mul,
    slopes=(lambda x, y: y, lambda x, y: x), zero_with=(0, 1),
    units=UnitRule.PRODUCT, binding=2, inline="{} * {}", in_sympy=lambda sp, x, y: x * y,
))
DIVIDE = define(Operation(
    name="/", arity=2, ufuncs=(np.divide,),
    on_floats=operator.truediv, on_arrays=operator.truediv, in_mpmath=operator.truediv,
    slopes=(lambda x, y: 1 / y, lambda x, y: -(x / y / y)), zero_with=(0,),
    singularities=lambda x, y: [Singularity("pole", y, of=y)],
    units=UnitRule.QUOTIENT, binding=2, inline="{} / {}", in_sympy=lambda sp, x, y: x / y,
))
NEGATE = define(Operation(
    name="negate", ufuncs=(np.negative,),
    on_floats=operator.neg, on_arrays=operator.neg, in_mpmath=operator.neg,
    slopes=(-1,),
    units=UnitRule.NEGATION, binding=2, inline="-{}", in_sympy=lambda sp, x: -x,
))
POWER = define(Operation(
    name="**", arity=2, ufuncs=(np.power, np.float_power),
    on_floats=_power_on_floats, on_arrays=operator.pow, in_mpmath=_power_in_mpmath,
    slopes=(_slope_of_power, lambda x, y: x**y * LOG(x)), zero_with=(0,),
    singularities=_singularities_of_power,
    units=UnitRule.POWER, binding=3, in_sympy=_power_in_sympy,
))
SQRT: Operation = define(Operation(
    name="sqrt", ufuncs=(np.sqrt,),
    on_floats=math.sqrt, on_arrays=np.sqrt, in_mpmath=lambda x: multiprecision().sqrt(x),
    slopes=(lambda x: Fraction(1, 2) / SQRT(x),),
    singularities=lambda x: [Singularity("edge", x)],
    units=UnitRule.ROOT,
))
EXP: Operation = define(Operation(
    name="exp", ufuncs=(np.exp,),
    on_floats=lambda x: math.exp(x) or TINY, on_arrays=np.exp, in_mpmath=bounded("exp"),
    slopes=(lambda x: EXP(x),),
))
LOG: Operation = define(Operation(
    name="log", spellings=("ln",), ufuncs=(np.log,),
    on_floats=math.log, on_arrays=np.log, in_mpmath=lambda x: multiprecision().log(x),
    slopes=(lambda x: 1 / x,),
    singularities=lambda x: [Singularity("edge", x)],
    units=UnitRule.LOGARITHM,
))
ABS = define(Operation(
    name="Abs", spellings=("abs",), ufuncs=(np.absolute, np.fabs),
    on_floats=abs, on_arrays=abs, in_mpmath=abs,
    slopes=(lambda x: SIGN(x),),
    singularities=lambda x: [Singularity("kink", x)],
    units=UnitRule.MAGNITUDE, stepped=True,
))
SIGN: Operation = define(Operation(
    name="sign", ufuncs=(np.sign,),
    on_floats=_sign, on_arrays=np.sign, in_mpmath=_sign,
    slopes=(0,),
    singularities=lambda x: [Singularity("jump", x)],
    units=UnitRule.SIGN, stepped=True,
))
MIN = define(Operation(
    name="Min", arity=2, spellings=("min",), ufuncs=(np.minimum, np.fmin),
    on_floats=_least, on_arrays=np.minimum, in_mpmath=_least,
    slopes=(lambda a, b: WHERE(a <= b, 1, 0), lambda a, b: WHERE(a <= b, 0, 1)),
    singularities=lambda a, b: [Singularity("kink", a - b)],
    units=UnitRule.EXTREME, stepped=True,
))
MAX = define(Operation(
    name="Max", arity=2, spellings=("max",), ufuncs=(np.maximum, np.fmax),
    on_floats=_greatest, on_arrays=np.maximum, in_mpmath=_greatest,
    slopes=(lambda a, b: WHERE(b <= a, 1, 0), lambda a, b: WHERE(b <= a, 0, 1)),
    singularities=lambda a, b: [Singularity("kink", a - b)],
    units=UnitRule.EXTREME, stepped=True,
))
MOD = define(Operation(
    name="Mod", arity=2, spellings=("mod",), ufuncs=(np.mod,),
    on_floats=operator.mod, on_arrays=operator.mod, in_mpmath=bounded(lambda x, m: x % m if m else math.nan),
    slopes=(1, lambda x, m: -FLOOR(x / m)),  # since x mod m = x - m·floor(x/m)
    singularities=lambda x, m: [Singularity("cut", from_nearest_multiple(x, m))],
    units=UnitRule.ALIKE, stepped=True,
))
# fmt: on
FLOOR: Operation = _rounding("floor", math.floor, np.floor)
CEILING = _rounding("ceiling", math.ceil, np.ceil)
