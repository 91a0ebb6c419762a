"""Sums and products in the order typed.

SymPy's printers expect the order and the flat form that SymPy itself makes. Given a - (b - c) unevaluated, the one
for MathML drops the brackets, and it sorts the factors of a product whatever it is told.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import sympy as sp

Piece = TypeVar("Piece")


@dataclass(frozen=True)
class TypedArithmetic(Generic[Piece]):
    """The layout, from the pieces of one notation. `sign` takes "+", "-" or "·"."""

    printed: Callable[[sp.Expr], Piece]
    sign: Callable[[str], Piece]
    row: Callable[[Sequence[Piece]], Piece]
    bracketed: Callable[[Piece], Piece]
    fraction: Callable[[Piece, Piece], Piece]

    def sum(self, total: sp.Add) -> Piece:
        pieces = [self.printed(total.args[0])]
        for term in total.args[1:]:
            subtracted = _negated(term)
            if subtracted is None:
                pieces += [self.sign("+"), self._operand(term)]
            else:
                pieces += [self.sign("-"), self._operand(subtracted)]
        return self.row(pieces)

    def product(self, product: sp.Mul) -> Piece:
        negated = _negated(product)
        if negated is not None:
            return self.row([self.sign("-"), self._operand(negated)])
        above, below = [], []
        for factor in _factors(product):
            if factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative:
                below.append(reciprocal(factor))
            elif factor is not sp.S.One:
                above.append(factor)
        numerator = self._multiplied(above or [sp.S.One])
        return self.fraction(numerator, self._multiplied(below)) if below else numerator

    def _multiplied(self, factors: list[sp.Expr]) -> Piece:
        if len(factors) == 1:
            return self.printed(factors[0])
        pieces = [piece for factor in factors for piece in (self.sign("·"), self._operand(factor))]
        return self.row(pieces[1:])

    def _operand(self, expression: sp.Expr) -> Piece:
        """What follows a sign."""
        needs_brackets = expression.is_Add or _negated(expression) is not None
        return self.bracketed(self.printed(expression)) if needs_brackets else self.printed(expression)


def reciprocal(power: sp.Pow) -> sp.Expr:
    """What a negative power puts below the bar."""
    return power.base if power.exp == -1 else sp.Pow(power.base, -power.exp, evaluate=False)


def _factors(product: sp.Expr) -> list[sp.Expr]:
    """With (a·b)·c as a·b·c."""
    first, *rest = product.args
    return [*_factors(first), *rest] if first.is_Mul else [first, *rest]


def _negated(expression: sp.Expr) -> sp.Expr | None:
    """What stands after the minus sign, if the expression starts with one."""
    first, *rest = _factors(expression) if expression.is_Mul else [expression]
    if not (first.is_Number and first.is_negative):
        return None
    factors = rest if rest and first is sp.S.NegativeOne else [-first, *rest]
    return sp.Mul(*factors, evaluate=False)
