"""The special functions that have rows of their own. SymPy's others are taken as they come, in `foreign`."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import special

from gumsym.graph.operations.arithmetic import EXP, PI, SQRT, from_nearest_multiple
from gumsym.graph.operations.conditions import UNDEFINED, WHERE
from gumsym.graph.operations.elementary import at
from gumsym.graph.operations.operation import Arithmetic, Numeric, Operand, Operation, Singularity, UnitRule, define
from gumsym.graph.operations.precision import TINY, bounded, by_series, flag_underflow, multiprecision

_HIGHEST_POLYGAMMA = 200  # its factorial is past the floats
_LARGEST_WORKED_OUT = 20  # SymPy would write gamma(2000) out in full, and take minutes over larger ones
_HALF, _THREE_HALVES = Fraction(1, 2), Fraction(3, 2)


def _special(
    name: str,
    on_arrays: Arithmetic,
    in_mpmath: Arithmetic | str,
    *slopes: Callable[..., Operand],
    singularities: Callable[..., Sequence[Singularity]] | None = None,
    in_sympy: Callable[..., Any] | None = None,
    units: UnitRule = UnitRule.PURE,
    ufunc: np.ufunc | None = None,
    underflows: bool = False,
) -> Operation:
    """A function that SciPy evaluates. One that `underflows` is never truly zero."""

    def on_floats(*operands: float) -> float:
        with np.errstate(all="ignore"):
            return float(on_arrays(*operands)) or (TINY if underflows else 0.0)

    ufunc = on_arrays if isinstance(on_arrays, np.ufunc) else ufunc
    row = Operation(
        name=name,
        arity=len(slopes),
        ufuncs=(ufunc,) if ufunc else (),
        on_floats=on_floats,
        on_arrays=on_arrays,
        in_mpmath=by_series(in_mpmath, on_floats),
        slopes=slopes,
        singularities=singularities,
        units=units,
        in_sympy=in_sympy,
    )
    return define(row)


def _never_zero(function: Arithmetic) -> Arithmetic:
    return lambda *operands: flag_underflow(function(*operands), lost=0.0)


def _no_formula(*operands: Operand) -> Operand:
    """The slope with respect to an order or a parameter."""
    return operands[0].like(UNDEFINED)


def _root_of_pi(x: Operand) -> Operand:
    return SQRT(x.like(PI))


def _poles_of_gamma(*operands: Operand) -> list[Singularity]:
    x = operands[-1]
    return [Singularity("pole", WHERE(x > 0, x, from_nearest_multiple(x, 1)), of=x)]


def _unless_large(name: str) -> Callable[..., Any]:
    def in_sympy(sp: Any, *operands: Any) -> Any:
        large = operands[-1].is_Number and abs(operands[-1]) > _LARGEST_WORKED_OUT
        return getattr(sp, name)(*operands, evaluate=not large)

    return in_sympy


def _polygamma(n: Numeric, x: Numeric) -> Numeric:
    return special.polygamma(np.where((n < _HIGHEST_POLYGAMMA) & (n % 1 == 0), n, np.nan), x)


def _lambert(x: Numeric) -> Numeric:
    w = special.lambertw(x)
    return np.where(w.imag == 0, w.real, np.nan)


def _besselk(n: Numeric, x: Numeric) -> Numeric:
    """SciPy's kv gives 0 from x = 698, well before the floats end."""
    return special.kve(n, x) * np.exp(-x)


def _erfcinv_in_mpmath(x: Numeric) -> Numeric:
    """mpmath has only erfinv(1 - x), which loses the tail. Each of Newton's steps doubles the digits of SciPy's."""
    mp = multiprecision()
    y = mp.mpf(float(special.erfcinv(float(x))))
    for _ in range(2):
        y += (mp.erfc(y) - x) * mp.sqrt(mp.pi) * mp.exp(y * y) / 2
    return y


def _sinc(x: Numeric) -> Numeric:
    return special.spherical_jn(0, np.abs(x))


# fmt: off
ERF = define(Operation(
    name="erf", ufuncs=(special.erf,),
    on_floats=math.erf, on_arrays=special.erf, in_mpmath=bounded("erf"),
    slopes=(lambda x: 2 * EXP(-(x**2)) / _root_of_pi(x),),
))
ERFC = define(Operation(
    name="erfc", ufuncs=(special.erfc,),
    on_floats=lambda x: math.erfc(x) or TINY, on_arrays=_never_zero(special.erfc), in_mpmath=bounded("erfc"),
    slopes=(lambda x: -(2 * EXP(-(x**2)) / _root_of_pi(x)),),
))
GAMMA: Operation = define(Operation(
    name="gamma", ufuncs=(special.gamma,),
    on_floats=lambda x: math.gamma(x) or TINY, on_arrays=_never_zero(special.gamma),
    in_mpmath=bounded("gamma"),
    slopes=(lambda x: GAMMA(x) * POLYGAMMA(0, x),),
    singularities=_poles_of_gamma, in_sympy=_unless_large("gamma"),
))
LOGGAMMA = _special(
    "loggamma", special.loggamma, "loggamma", lambda x: POLYGAMMA(0, x),
    singularities=at("edge", 0), in_sympy=_unless_large("loggamma"),
)
POLYGAMMA: Operation = _special(
    "polygamma", _polygamma, "psi", _no_formula, lambda n, x: POLYGAMMA(n + 1, x),
    singularities=_poles_of_gamma, in_sympy=_unless_large("polygamma"),
)
ERFINV: Operation = _special(
    "erfinv", special.erfinv, "erfinv", lambda x: _root_of_pi(x) * EXP(ERFINV(x) ** 2) / 2,
    singularities=at("edge", -1, 1),
)
ERFCINV: Operation = _special(
    "erfcinv", special.erfcinv, _erfcinv_in_mpmath, lambda x: -(_root_of_pi(x) * EXP(ERFCINV(x) ** 2) / 2),
    singularities=at("edge", 0, 2),
)
# The usual forms of the next slopes, such as W/(x·(1 + W)), are 0/0 at x = 0 and cancel near it.
LAMBERT: Operation = _special(
    "LambertW", _lambert, "lambertw", lambda x: 1 / (x + EXP(LAMBERT(x))),
    singularities=at("edge", -1 / math.e),
)
ELLIPTIC_K = _special(
    "elliptic_k", special.ellipk, "ellipk", lambda m: HYP2F1(_THREE_HALVES, _THREE_HALVES, 2, m) * PI / 8,
    singularities=at("edge", 1),
)
ELLIPTIC_E = _special(
    "elliptic_e", special.ellipe, "ellipe", lambda m: -(HYP2F1(_HALF, _THREE_HALVES, 2, m) * PI / 8),
    singularities=at("edge", 1),
)
SINC = _special(
    "sinc", _sinc, "sinc", lambda x: -(x * HYP0F1(Fraction(5, 2), -(x**2) / 4) / 3),
    units=UnitRule.TAKES_ANGLE,
)
HYP0F1: Operation = _special(
    "hyp0f1", special.hyp0f1, "hyp0f1", _no_formula, lambda b, x: HYP0F1(b + 1, x) / b,
    in_sympy=lambda sp, b, x: sp.hyper([], [b], x),
)
HYP2F1: Operation = _special(
    "hyp2f1", special.hyp2f1, "hyp2f1",
    _no_formula, _no_formula, _no_formula, lambda a, b, c, x: a * b / c * HYP2F1(a + 1, b + 1, c + 1, x),
    singularities=at("edge", 1), in_sympy=lambda sp, a, b, c, x: sp.hyper([a, b], [c], x),
)
BESSELJ: Operation = _special(
    "besselj", special.jv, "besselj", _no_formula, lambda n, x: (BESSELJ(n - 1, x) - BESSELJ(n + 1, x)) / 2,
)
BESSELY: Operation = _special(
    "bessely", special.yv, "bessely", _no_formula, lambda n, x: (BESSELY(n - 1, x) - BESSELY(n + 1, x)) / 2,
    singularities=at("edge", 0),
)
BESSELI: Operation = _special(
    "besseli", special.iv, "besseli", _no_formula, lambda n, x: (BESSELI(n - 1, x) + BESSELI(n + 1, x)) / 2,
)
BESSELK: Operation = _special(
    "besselk", _besselk, "besselk", _no_formula, lambda n, x: -((BESSELK(n - 1, x) + BESSELK(n + 1, x)) / 2),
    singularities=at("edge", 0), ufunc=special.kv, underflows=True,
)
# fmt: on
