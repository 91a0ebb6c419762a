"""Formulas as MathML and as LaTeX. Names stay as typed: SymPy's own printers would show Rcal as ℛ and tabs as |t|."""

import html
import html.entities
import re
from collections.abc import Callable, Mapping
from typing import Any
from xml.etree import ElementTree

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.mathml import MathMLPresentationPrinter
from sympy.printing.precedence import PRECEDENCE

from gumsym.display.letters import GREEK
from gumsym.phrases import Language, phrase, translated
from gumsym.reporting.document import Formula
from gumsym.reporting.formats.typed_arithmetic import TypedArithmetic, reciprocal

# Characters of text, past which a formula would not fit a line, and stays text that can wrap.
_LONGEST_ON_SCREEN, _LONGEST_ON_PAPER = 300, 150
# The elements that report.typ and word_mathematics.py can set. A formula with any other stays text.
_SET_ON_PAPER = {
    "math", "mrow", "mi", "mn", "mo", "mtext", "mfrac", "msub", "msup", "msubsup", "msqrt", "mroot",
    "mtable", "mtr", "mtd",
}  # fmt: skip
_SETTINGS = {"mul_symbol": "dot", "ln_notation": True, "inv_trig_style": "full"}
_FAILURES = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def _split(name: str) -> tuple[str, str]:
    """m1 and u_ref have subscripts, and phi is φ."""
    match = re.fullmatch(r"([^\W_]+)_([^\W_]+)|([^\W\d_]+)(\d+)", name)
    base, index = (match[1] or match[3], match[2] or match[4]) if match else (name, "")
    return GREEK.get(base, base), index


def _is_raised_twice(item: sp.Expr, level: int) -> bool:
    """Whether the base of a power ends in raised type itself, as e^x and 2×10⁻⁶ do, where SymPy sets no brackets."""
    has_exponent = isinstance(item, sp.exp) or (item.is_Float and "e" in sp.sstr(item, full_prec=False))
    return level == PRECEDENCE["Pow"] and bool(has_exponent)


class _MathML(MathMLPresentationPrinter):  # type: ignore[misc]
    def __init__(self, formula: Formula, language: Language) -> None:
        super().__init__(_SETTINGS)
        self._language = language
        self._as_typed = formula.as_typed
        self._arithmetic = TypedArithmetic(
            printed=self._print,
            sign=lambda sign: self._element("mo", sign),
            row=lambda pieces: self._element("mrow", *pieces),
            bracketed=self._bracketed,
            fraction=lambda above, below: self._element("mfrac", above, below),
        )

    def _bracketed(self, inside: Any) -> Any:
        return self._element("mrow", self._element("mo", "("), inside, self._element("mo", ")"))

    def parenthesize(self, item: sp.Expr, level: int, strict: bool = False) -> Any:
        if _is_raised_twice(item, level):
            return self._bracketed(self._print(item))
        printed = super().parenthesize(item, level, strict)
        # SymPy before 1.14 writes brackets as an element that browsers have dropped.
        is_fenced = printed.nodeName == "mfenced" and not printed.hasAttributes() and len(printed.childNodes) == 1
        return self._bracketed(printed.firstChild) if is_fenced else printed

    def _print_Add(self, total: sp.Add, order: str | None = None) -> Any:
        return self._arithmetic.sum(total) if self._as_typed else super()._print_Add(total, order)

    def _print_Mul(self, product: sp.Mul) -> Any:
        return self._arithmetic.product(product) if self._as_typed else super()._print_Mul(product)

    def _print_log(self, logarithm: sp.log) -> Any:
        """SymPy would call it ln whatever its base."""
        x, *base = map(self._print, logarithm.args)
        name = self._element("msub", self._element("mi", "log"), *base) if base else self._element("mi", "ln")
        return self._element("mrow", name, self._bracketed(x))

    def _print_atan2(self, angle: sp.atan2) -> Any:
        """SymPy would call it arctan."""
        y, x = map(self._print, angle.args)
        arguments = self._element("mrow", y, self._element("mo", ","), x)
        return self._element("mrow", self._element("mi", "atan2"), self._bracketed(arguments))

    def _words(self, text: str) -> Any:
        return self._element("mtext", translated(text, self._language) + "\u00a0")

    def _element(self, tag: str, *children: Any) -> Any:
        element = self.dom.createElement(tag)
        for child in children:
            element.appendChild(self.dom.createTextNode(html.escape(child)) if isinstance(child, str) else child)
        return element

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> Any:
        base, index = _split(symbol.name)
        name = self._element("mi", base)
        return self._element("msub", name, self._element("mtext", index)) if index else name

    def _print_Derivative(self, derivative: sp.Derivative) -> Any:
        sides = (
            self._element("mrow", self._element("mi", "∂"), self._print(x))
            for x in (derivative.expr, derivative.variables[0])
        )
        return self._element("mfrac", *sides)

    def _print_Float(self, number: sp.Float) -> Any:
        digits, _, exponent = sp.sstr(number, full_prec=False).partition("e")
        if not exponent:
            return self._element("mn", digits)
        power = self._element("msup", self._element("mn", "10"), self._element("mn", str(int(exponent))))
        return self._element("mrow", self._element("mn", digits), self._element("mo", "×"), power)

    def _print_Piecewise(self, pieces: sp.Piecewise) -> Any:
        def line(value: sp.Expr, condition: sp.Basic) -> Any:
            when = [self._words(phrase("otherwise"))]
            if condition != sp.true:
                when = [self._words(phrase("if")), self._print(condition)]
            return self._element("mtr", self._element("mtd", self._print(value)), self._element("mtd", *when))

        return self._element(
            "mrow", self._element("mo", "{"), self._element("mtable", *(line(*piece.args) for piece in pieces.args))
        )

    def _print_Relational(self, relation: sp.Rel) -> Any:
        sign = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}.get(relation.rel_op, relation.rel_op)
        return self._element("mrow", self._print(relation.lhs), self._element("mo", sign), self._print(relation.rhs))


def _tidied(markup: str, decimal: str) -> str:
    markup = re.sub(r"<mo>([()])</mo>", r'<mo lspace="0" rspace="0">\1</mo>', markup)
    markup = re.sub(r"(<mn>-?\d*)\.", rf"\1{decimal}", markup)
    if decimal == ",":
        markup = markup.replace("<mo>,</mo>", "<mo>;</mo>")
    return (
        markup.replace("<mo>-</mo>", "<mo>−</mo>")
        .replace("<mn>-", "<mn>−")
        .replace("&ExponentialE;", "e")
        .replace("&dd;", "d")
    )


def mathml(formula: Formula, language: Language) -> str | None:
    """None for a formula that is better left as text."""
    if len(formula.text) > _LONGEST_ON_SCREEN:
        return None
    printer = _MathML(formula, language)
    try:
        markup = "<mo>=</mo>".join(printer.doprint(side) for side in (formula.left, formula.right))
    except _FAILURES:
        return None
    if "<mfenced" in markup:  # from an older SymPy; browsers show it without its brackets
        return None
    return f'<math displaystyle="true">{_tidied(markup, language.decimal)}</math>'


def mathml_tree(formula: Formula, language: Language) -> ElementTree.Element | None:
    """The same as elements, from which the formats for paper make their own mathematics."""
    markup = mathml(formula, language) if len(formula.text) <= _LONGEST_ON_PAPER else None
    if markup is None:
        return None
    try:
        tree = ElementTree.fromstring(re.sub(r"&(\w+;)", _numeric_entity, markup))
    except (ElementTree.ParseError, KeyError):  # a name with a character that XML forbids
        return None
    return tree if all(element.tag in _SET_ON_PAPER for element in tree.iter()) else None


def _numeric_entity(named: re.Match[str]) -> str:
    """XML does not know the names that MathML takes from HTML."""
    return "".join(f"&#{ord(character)};" for character in html.entities.html5[named[1]])


class _TypedLatex(LatexPrinter):  # type: ignore[misc]
    def __init__(self, settings: Mapping[str, object]) -> None:
        super().__init__(settings)
        self._arithmetic = TypedArithmetic[str](
            printed=self._print,
            sign=lambda sign: r"\cdot" if sign == "·" else sign,
            row=" ".join,
            bracketed=lambda inside: rf"\left({inside}\right)",
            fraction=lambda above, below: rf"\frac{{{above}}}{{{below}}}",
        )

    def parenthesize(self, item: sp.Expr, level: int, is_neg: bool = False, strict: bool = False) -> str:
        if _is_raised_twice(item, level):
            return self._arithmetic.bracketed(self._print(item))
        return str(super().parenthesize(item, level, is_neg, strict))

    def _print_Mod(self, remainder: sp.Mod, exp: str | None = None) -> str:
        """As a function, since a mod b·c can be read in two ways."""
        arguments = self._arithmetic.bracketed(", ".join(map(self._print, remainder.args)))
        return rf"\operatorname{{mod}}{arguments}" + (f"^{{{exp}}}" if exp else "")

    def _print_Add(self, total: sp.Add, order: str | None = None) -> str:
        return self._arithmetic.sum(total)

    def _print_log(self, logarithm: sp.log, exp: str | None = None) -> str:
        """SymPy would leave out the base."""
        x, *base = map(self._print, logarithm.args)
        name = rf"\log_{{{base[0]}}}" if base else r"\ln"
        return name + self._arithmetic.bracketed(x) + (f"^{{{exp}}}" if exp else "")

    def _print_Mul(self, product: sp.Expr) -> str:
        """SymPy also sends negative powers here, to have them set as fractions."""
        if product.is_Pow:
            return self._arithmetic.fraction("1", self._print(reciprocal(product)))
        return self._arithmetic.product(product)


def latex(formula: Formula, escaped: Callable[[str], str], language: Language) -> str | None:
    def written(name: str) -> str:
        base, index = _split(name)
        single = base in GREEK.values() or (len(base) == 1 and base.isascii() and base.isalpha())
        letter = escaped(base) if single else rf"\textit{{{escaped(base)}}}"
        return f"{{{letter}}}" if not index else rf"{{{letter}_{{\text{{{escaped(index)}}}}}}}"

    if len(formula.text) > _LONGEST_ON_PAPER:
        return None
    names = {symbol: written(symbol.name) for side in (formula.left, formula.right) for symbol in side.atoms(sp.Symbol)}
    settings = {"symbol_names": names, "decimal_separator": "comma" if language.decimal == "," else "period"}
    printer = (_TypedLatex if formula.as_typed else LatexPrinter)(_SETTINGS | settings)
    try:
        sides = [printer.doprint(side) for side in (formula.left, formula.right)]
    except _FAILURES:
        return None
    if isinstance(formula.left, sp.Derivative):
        sides[0] = rf"\frac{{\partial {names[formula.left.expr]}}}{{\partial {names[formula.left.variables[0]]}}}"
    words = {r"\text{for}": phrase("if"), r"\text{otherwise}": phrase("otherwise")}
    # SymPy leaves the name of a function as it is, and mathematics has no letters beyond ASCII.
    typeset = re.sub(r"[^ -~]+", lambda letters: rf"\text{{{escaped(letters[0])}}}", " = ".join(sides))
    for sympys, ours in words.items():
        typeset = typeset.replace(sympys, rf"\text{{{translated(ours, language)}}}")
    return typeset
