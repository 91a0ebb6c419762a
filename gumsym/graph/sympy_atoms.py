"""SymPy's numbers, units and physical constants, as nodes."""

import math
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph.nodes import Head

_DIGITS = 60  # of constants such as e
_FLOAT_BITS = 53
_LEAST_FLOAT = 1e-300  # safely above those that have lost digits

# SymPy holds these for plain numbers, and the unit check needs to tell them apart.
_WITHOUT_DIMENSION = {"radian": "rad", "degree": "deg", "steradian": "sr", "percent": "%", "permille": "‰"}
_BASE_UNITS = {"kilogram": "kg", "meter": "m", "second": "s", "ampere": "A", "kelvin": "K", "mole": "mol"}
_BASE_UNITS |= {"candela": "cd"}


def number(atom: sp.Expr) -> Head:
    if atom is sp.pi:
        return op.PI
    if atom is sp.I:
        return op.IMAGINARY
    if atom is sp.true or atom is sp.false:
        return int(atom is sp.true)
    if isinstance(atom, sp.Rational):
        return int(atom) if atom.q == 1 else Fraction(int(atom.p), int(atom.q))
    if isinstance(atom, sp.Float):  # with all its digits, which printing it would cut to 15
        is_float = atom._prec <= _FLOAT_BITS and _LEAST_FLOAT < abs(float(atom)) < math.inf
        return float(atom) if is_float else Decimal(str(atom))
    if isinstance(atom, sp.NumberSymbol):
        return Decimal(str(atom.evalf(_DIGITS)))
    raise ModelError(f"the model holds {brief(atom)}, which is not a finite real number")


def is_physical(expression: sp.Expr) -> bool:
    """Whether it is a unit, a prefix or a constant of `sympy.physics.units`, which is slow to import."""
    return hasattr(expression, "scale_factor")


def physical(quantity: sp.Expr) -> tuple[sp.Expr, str]:
    """Its number in base units of the SI, and those units."""
    from sympy.physics import units

    if not isinstance(quantity, units.Quantity):  # a prefix
        return quantity.scale_factor, ""
    if str(quantity.name) in _WITHOUT_DIMENSION:
        return sp.S.One, _WITHOUT_DIMENSION[str(quantity.name)]
    bases = {getattr(units, name): symbol for name, symbol in _BASE_UNITS.items()}
    converted = units.convert_to(quantity, [*bases])
    factor = converted.xreplace(dict.fromkeys(bases, sp.S.One))
    if factor.atoms(units.Quantity):
        raise ModelError(f"SymPy's {quantity.name} does not convert to base units of the SI")
    powers = (converted / factor).as_powers_dict()
    return factor, "*".join(f"{symbol}^{powers[base]}" for base, symbol in bases.items() if base in powers)
