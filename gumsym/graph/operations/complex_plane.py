"""The rows that complex formulas are written in, and those that they become.

A graph is only ever run on real numbers. `complex_parts` writes the first kind out before that, wherever an operand is
complex, so their arithmetic here is that of a real operand.
"""

import math
from dataclasses import replace

import numpy as np

from gumsym.graph.operations.conditions import only_if
from gumsym.graph.operations.elementary import ATAN2
from gumsym.graph.operations.operation import Arithmetic, Operand, Operation, Singularity, UnitRule, define
from gumsym.graph.operations.precision import multiprecision


class ImaginaryUnit(Operation):
    """The one row that has no real value."""


def _in_any_arithmetic(arithmetic: Arithmetic) -> dict[str, Arithmetic]:
    return dict.fromkeys(("on_floats", "on_arrays", "in_mpmath"), arithmetic)


def _row(name: str, arithmetic: Arithmetic, slopes: tuple[int, ...], units: UnitRule, **more: object) -> Operation:
    fields = {"name": name, "arity": len(slopes), "slopes": slopes, "units": units, **more}
    return define(Operation(**fields, **_in_any_arithmetic(arithmetic)))  # type: ignore[arg-type]


def _at_the_origin(x: Operand, y: Operand) -> list[Singularity]:
    return [Singularity("origin", MODULUS(x, y))]


IMAGINARY = define(
    ImaginaryUnit(
        name="1j",
        arity=0,
        on_floats=lambda: math.nan,
        on_arrays=lambda: np.float64(np.nan),
        in_mpmath=lambda: math.nan,
        slopes=(),
        in_sympy=lambda sp: sp.I,
    )
)
RE = _row("re", lambda x: x, (1,), UnitRule.AS_FIRST)
IM = _row("im", lambda x: 0 * x, (0,), UnitRule.ALIKE)
CONJUGATE = _row("conjugate", lambda x: x, (1,), UnitRule.AS_FIRST, spellings=("conj",), ufuncs=(np.conjugate,))
ARG = define(
    Operation(
        name="arg",
        on_floats=lambda x: ATAN2.on_floats(0.0, x),
        on_arrays=lambda x: ATAN2.on_arrays(0.0, x),
        in_mpmath=lambda x: ATAN2.in_mpmath(0, x),
        slopes=(0,),
        singularities=lambda x: [Singularity("jump", x)],
        units=UnitRule.ANGLE_OF_PAIR,
    )
)

# Each of these takes both parts of a number, so that the unit check finds them alike and gives them one unit.
REAL_PART = _row("real part", lambda x, y: x, (1, 0), UnitRule.ALIKE, in_sympy=lambda sp, x, y: x)
IMAGINARY_PART = _row("imaginary part", lambda x, y: y, (0, 1), UnitRule.ALIKE, in_sympy=lambda sp, x, y: y)
MODULUS: Operation = define(
    Operation(
        name="magnitude of",
        arity=2,
        on_floats=math.hypot,
        on_arrays=np.hypot,
        in_mpmath=lambda x, y: multiprecision().hypot(x, y),
        slopes=(lambda x, y: x / MODULUS(x, y), lambda x, y: y / MODULUS(x, y)),
        singularities=_at_the_origin,
        units=UnitRule.ALIKE,
        in_sympy=lambda sp, x, y: sp.sqrt(x**2 + y**2),
    )
)
PHASE = define(
    replace(
        ATAN2,
        name="phase of",
        spellings=(),
        ufuncs=(),
        singularities=lambda y, x: [Singularity("branch", only_if(x < 0, y)), *_at_the_origin(x, y)],
        in_sympy=lambda sp, y, x: sp.atan2(y, x),
    )
)
# The same inside a logarithm, a root or a power, where it chooses the principal branch and is no angle of the user's.
PRINCIPAL_PHASE = define(replace(PHASE, name="principal phase of"))
