"""The one table of operations. A row says all about its operation, and the passes over a graph only read rows."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gumsym.graph.operations import elementary, precision, special
from gumsym.graph.operations.arithmetic import (
    ABS,
    ADD,
    CEILING,
    DIVIDE,
    EXP,
    FLOOR,
    LOG,
    MAX,
    MIN,
    MOD,
    MULTIPLY,
    NEGATE,
    PI,
    POWER,
    SIGN,
    SQRT,
    SUBTRACT,
)
from gumsym.graph.operations.complex_plane import (
    ARG,
    CONJUGATE,
    IM,
    IMAGINARY,
    IMAGINARY_PART,
    MODULUS,
    PHASE,
    PRINCIPAL_PHASE,
    RE,
    REAL_PART,
    ImaginaryUnit,
)
from gumsym.graph.operations.compounds import COMPOUNDS, Compound
from gumsym.graph.operations.conditions import AND, AT_MOST, EQUAL, LESS, NOT, OR, UNDEFINED, WHERE, only_if
from gumsym.graph.operations.elementary import ATAN2
from gumsym.graph.operations.marks import Caution, Reported, caution, number_in, reported_in, with_unit
from gumsym.graph.operations.operation import (
    OPERATIONS,
    Bundle,
    Constant,
    Numeric,
    Operand,
    Operation,
    Operators,
    Singularity,
    SingularityKind,
    UnitRule,
)
from gumsym.graph.operations.precision import multiprecision

# fmt: off
__all__ = [
    "ABS",
    "ADD",
    "AND",
    "ARG",
    "ATAN2",
    "AT_MOST",
    "CEILING",
    "CONJUGATE",
    "DIVIDE",
    "EQUAL",
    "EXP",
    "FLOOR",
    "FUNCTIONS",
    "IM",
    "IMAGINARY",
    "IMAGINARY_PART",
    "LESS",
    "LOG",
    "MAX",
    "MIN",
    "MOD",
    "MODULUS",
    "MULTIPLY",
    "NEGATE",
    "NOT",
    "OPERATIONS",
    "OR",
    "PHASE",
    "PI",
    "POWER",
    "PRINCIPAL_PHASE",
    "RE",
    "REAL_PART",
    "SIGN",
    "SPELLINGS",
    "SQRT",
    "SUBTRACT",
    "UFUNCS",
    "UNDEFINED",
    "WHERE",
    "Bundle",
    "Caution",
    "Compound",
    "Constant",
    "ImaginaryUnit",
    "Numeric",
    "Operand",
    "Operation",
    "Operators",
    "Reported",
    "Singularity",
    "SingularityKind",
    "UnitRule",
    "caution",
    "elementary",
    "multiprecision",
    "number_in",
    "only_if",
    "precision",
    "reported_in",
    "special",
    "with_unit",
]
# fmt: on

# The rows that are written name(arguments).
FUNCTIONS = {
    name: row
    for name, row in OPERATIONS.items()
    if row.arity and row.binding is None and not row.is_condition and row is not WHERE and name.isidentifier()
}

# What a name before "(" means in text.
SPELLINGS = {
    spelling: Compound(row, arities=range(row.arity, row.arity + 1))
    for name, row in FUNCTIONS.items()
    for spelling in (name, *row.spellings)
}
SPELLINGS |= {spelling: compound for compound in COMPOUNDS for spelling in compound.spellings}

# What NumPy's and SciPy's functions mean on operands.
UFUNCS: dict[np.ufunc, Callable[..., Any]] = {ufunc: row for row in OPERATIONS.values() for ufunc in row.ufuncs}
UFUNCS |= {compound.ufunc: compound.formula for compound in COMPOUNDS if compound.ufunc}
