"""Conditions, and the choice between two branches. A condition is 1 or 0, or NaN where it cannot be decided."""

import math
import operator

import numpy as np

from gumsym.graph.operations.operation import (
    Arithmetic,
    Constant,
    Like,
    Numeric,
    Operation,
    Singularity,
    UnitRule,
    define,
)
from gumsym.graph.operations.precision import deciding

UNDEFINED = define(
    Operation(
        name="nan",
        arity=0,
        on_floats=lambda: math.nan,
        on_arrays=lambda: np.float64(np.nan),
        in_mpmath=lambda: math.nan,
        slopes=(),
        in_sympy=lambda sp: sp.nan,
    )
)


def _comparison(name: str, holds: Arithmetic, ufunc: np.ufunc) -> Operation:
    def on_floats(a: Numeric, b: Numeric) -> float:
        return float(holds(a, b)) if a == a and b == b else math.nan

    row = Operation(
        name=name,
        arity=2,
        ufuncs=(ufunc,),
        on_floats=on_floats,
        on_arrays=lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, holds(a, b)),
        in_mpmath=deciding(on_floats),
        slopes=(0, 0),
        singularities=lambda a, b: [Singularity("jump", a - b)],
        is_condition=True,
        units=UnitRule.COMPARISON,
        binding=0,
        in_sympy=lambda sp, a, b: sp.Rel(a, b, name),
    )
    return define(row)


def _connective(name: str, decisive: float, *ufuncs: np.ufunc) -> Operation:
    """One `decisive` operand settles it, even if the other is undecided."""

    def on_floats(a: Numeric, b: Numeric) -> Numeric:
        return decisive if decisive in (a, b) else a * b

    row = Operation(
        name=name,
        arity=2,
        ufuncs=ufuncs,
        on_floats=on_floats,
        on_arrays=lambda a, b: np.where((a == decisive) | (b == decisive), decisive, a * b),
        in_mpmath=on_floats,
        slopes=(0, 0),
        is_condition=True,
        in_sympy=lambda sp, a, b: getattr(sp, name)(_truth(sp, a), _truth(sp, b)),
    )
    return define(row)


def _truth(sp: Numeric, condition: Numeric) -> Numeric:
    """A condition in SymPy, where the graph may hold it as a number."""
    return sp.Ne(condition, 0) if isinstance(condition, sp.Expr) else condition


def _chosen(condition: Numeric, a: Numeric, b: Numeric) -> Numeric:
    if condition == 1:
        return a
    return b if condition == 0 else math.nan


def _piecewise(sp: Numeric, condition: Numeric, a: Numeric, b: Numeric) -> Numeric:
    branches = [(a, _truth(sp, condition))]
    if isinstance(b, sp.Piecewise):
        branches += b.args
    elif b is not sp.nan:
        branches.append((b, True))
    return sp.Piecewise(*branches)


LESS = _comparison("<", operator.lt, np.less)
AT_MOST = _comparison("<=", operator.le, np.less_equal)
EQUAL = _comparison("==", operator.eq, np.equal)
AND = _connective("And", 0.0, np.logical_and, np.bitwise_and)
OR = _connective("Or", 1.0, np.logical_or, np.bitwise_or)
NOT = define(
    Operation(
        name="Not",
        ufuncs=(np.logical_not, np.invert),
        on_floats=lambda a: 1 - a,
        on_arrays=lambda a: 1 - a,
        in_mpmath=lambda a: 1 - a,
        slopes=(0,),
        is_condition=True,
        in_sympy=lambda sp, a: sp.Not(_truth(sp, a)),
    )
)
WHERE = define(
    Operation(
        name="Piecewise",
        arity=3,
        on_floats=_chosen,
        on_arrays=lambda condition, a, b: np.where(condition == 1, a, np.where(condition == 0, b, np.nan)),
        in_mpmath=_chosen,
        slopes=(0, 1, 1),  # each on its own branch, which the reverse pass keeps track of
        units=UnitRule.CHOICE,
        in_sympy=_piecewise,
    )
)


def only_if(condition: Like, value: Like | Constant) -> Like:
    """The value where the condition holds, and NaN elsewhere."""
    return WHERE(condition, value, UNDEFINED)
