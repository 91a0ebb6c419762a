"""Formulas as MathML and as LaTeX. Names stay as typed: SymPy's own printers would show Rcal as ℛ and tabs as |t|."""

import html
import re
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.printing.mathml import MathMLPresentationPrinter

from gumsym.display.letters import GREEK
from gumsym.reporting.document import Formula

_LONGEST = 300  # characters of text, past which a formula would not fit a line, and stays text that can wrap
_FAILURES = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def _split(name: str) -> tuple[str, str]:
    """m1 and u_ref have subscripts, and phi is φ."""
    match = re.fullmatch(r"([^\W_]+)_([^\W_]+)|([^\W\d_]+)(\d+)", name)
    base, index = (match[1] or match[3], match[2] or match[4]) if match else (name, "")
    return GREEK.get(base, base), index


class _MathML(MathMLPresentationPrinter):  # type: ignore[misc]
    def _element(self, tag: str, *children: Any) -> Any:
        element = self.dom.createElement(tag)
        for child in children:
            element.appendChild(self.dom.createTextNode(html.escape(child)) if isinstance(child, str) else child)
        return element

    def _print_Symbol(self, symbol: Any, style: str = "plain") -> Any:
        base, index = _split(symbol.name)
        name = self._element("mi", base)
        return self._element("msub", name, self._element("mtext", index)) if index else name

    def _print_Derivative(self, derivative: Any) -> Any:
        sides = (
            self._element("mrow", self._element("mi", "∂"), self._print(x))
            for x in (derivative.expr, derivative.variables[0])
        )
        return self._element("mfrac", *sides)

    def _print_Float(self, number: Any) -> Any:
        digits, _, exponent = sp.sstr(number, full_prec=False).partition("e")
        if not exponent:
            return self._element("mn", digits)
        power = self._element("msup", self._element("mn", "10"), self._element("mn", str(int(exponent))))
        return self._element("mrow", self._element("mn", digits), self._element("mo", "×"), power)

    def _print_Piecewise(self, pieces: Any) -> Any:
        def line(value: Any, condition: Any) -> Any:
            when = [self._element("mtext", "otherwise")]
            if condition != sp.true:
                when = [self._element("mtext", "if\u00a0"), self._print(condition)]
            return self._element("mtr", self._element("mtd", self._print(value)), self._element("mtd", *when))

        return self._element(
            "mrow", self._element("mo", "{"), self._element("mtable", *(line(*piece.args) for piece in pieces.args))
        )

    def _print_Relational(self, relation: Any) -> Any:
        sign = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}.get(relation.rel_op, relation.rel_op)
        return self._element("mrow", self._print(relation.lhs), self._element("mo", sign), self._print(relation.rhs))


def _tidied(markup: str) -> str:
    return re.sub(r"<mo>([()])</mo>", r'<mo lspace="0" rspace="0">\1</mo>', markup).replace("<mo>-</mo>", "<mo>−</mo>")


def mathml(formula: Formula) -> str | None:
    """None for a formula that is better left as text."""
    if len(formula.text) > _LONGEST:
        return None
    printer = _MathML({"mul_symbol": "dot", "ln_notation": True, "inv_trig_style": "full"})
    try:
        markup = "<mo>=</mo>".join(printer.doprint(side) for side in (formula.left, formula.right))
    except _FAILURES:
        return None
    if "<mfenced" in markup:  # from an older SymPy; browsers show it without its brackets
        return None
    return f'<math displaystyle="true">{_tidied(markup)}</math>'


def latex(formula: Formula, escaped: Callable[[str], str]) -> str | None:
    def written(name: str) -> str:
        base, index = _split(name)
        single = base in GREEK.values() or (len(base) == 1 and base.isascii() and base.isalpha())
        letter = escaped(base) if single else rf"\textit{{{escaped(base)}}}"
        return f"{{{letter}}}" if not index else rf"{{{letter}_{{\text{{{escaped(index)}}}}}}}"

    if len(formula.text) > _LONGEST / 2:
        return None
    names = {symbol: written(symbol.name) for side in (formula.left, formula.right) for symbol in side.atoms(sp.Symbol)}
    try:
        sides = [
            sp.latex(side, symbol_names=names, mul_symbol="dot", ln_notation=True, inv_trig_style="full")
            for side in (formula.left, formula.right)
        ]
    except _FAILURES:
        return None
    if isinstance(formula.left, sp.Derivative):
        sides[0] = rf"\frac{{\partial {names[formula.left.expr]}}}{{\partial {names[formula.left.variables[0]]}}}"
    return " = ".join(sides)
