"""A model's equations and sensitivity coefficients in SymPy, for people to read."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import combinations

import sympy as sp

from gumsym.errors import ModelError
from gumsym.graph.derivatives import gradient
from gumsym.graph.to_sympy import as_text, expand, sizes
from gumsym.modelling.complex_equations import on_parts
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations
from gumsym.modelling.joining import build
from gumsym.modelling.specification import Specification, unknown_output

_LONGEST_PRINTED = 400  # operations and leaves of a coefficient, which fill some lines of a report
_LATEX_SIGNS = {"\\": r"\backslash ", "~": r"\sim ", " ": r"\ ", "°": r"{}^\circ "} | {c: "\\" + c for c in "#$%&_{}"}


class Sensitivities:
    """The coefficients of one output (GUM 5.1.3). Units play no part in them."""

    def __init__(self, specification: Specification, output: str, inputs: list[str]) -> None:
        if specification.equations.holds_imaginary_unit:  # abs, arg, re and im have no complex derivative
            specification = on_parts(specification, frozenset())
            if output not in specification.equations.uses:
                raise unknown_output(specification.equations, "output", output)
        without_units = replace(specification, units={}, empirical={}, check_units=False)
        self._program = program = build(without_units, output, dict.fromkeys(inputs, Measure()))
        self._slopes = dict(zip(program.names, gradient(program.graph, program.root, program.variables)))
        self._symbols = specification.equations.symbols

    def _expand(self, slopes: Mapping[str, int], names: Mapping[int, str]) -> dict[str, sp.Expr]:
        return dict(zip(slopes, expand(self._program.graph, [*slopes.values()], self._symbols, names)))

    def all(self) -> dict[str, sp.Expr]:
        return self._expand(self._slopes, self._program.intermediates)

    def of(self, name: str) -> sp.Expr:
        return self._expand({name: self._slopes[name]}, self._program.intermediates)[name]

    @cached_property
    def short(self) -> dict[str, sp.Expr]:
        lengths = sizes(self._program.graph, [*self._slopes.values()])
        short = {name: node for (name, node), size in zip(self._slopes.items(), lengths) if size < _LONGEST_PRINTED}
        try:
            return self._expand(short, {})
        except ModelError:
            return {}

    def variance(self, correlated: bool) -> sp.Expr:
        c = self.all()
        with sp.evaluate(True):
            terms = [c[x] ** 2 * sp.Symbol(f"u({x})") ** 2 for x in c]
            if correlated:
                terms += [2 * c[x] * c[y] * sp.Symbol(f"u({x}, {y})") for x, y in combinations(c, 2)]
            return sp.Add(*terms)


def sides_of(equations: Equations, *, typed: bool) -> list[tuple[sp.Expr, sp.Expr]]:
    """The two sides of each definition, and then of each implicit equation."""
    equations = equations.original or equations
    if equations.stated:
        return [*equations.stated]
    graph = equations.graph.copy()
    nodes = [node for name, right in equations.definitions.items() for node in (graph.add(name), right)]
    nodes += [node for residual in equations.residuals for node in graph.operands[residual]]
    found = expand(graph, nodes, equations.symbols, {}, typed=typed)
    return list(zip(found[::2], found[1::2]))


def as_equations(equations: Equations) -> tuple[sp.Eq, ...]:
    return tuple(sp.Eq(left, right, evaluate=False) for left, right in sides_of(equations, typed=False))


def as_typed(equations: Equations) -> list[tuple[sp.Expr, sp.Expr, str]]:
    """Each equation's sides with their terms in the order typed, and its text."""
    equations = equations.original or equations
    sides = sides_of(equations, typed=True)
    texts = equations.typed if len(equations.typed) == len(sides) else [""] * len(sides)
    return [
        (left, right, text or f"{as_text(left, typed=True)} = {as_text(right, typed=True)}")
        for (left, right), text in zip(sides, texts)
    ]


def as_latex(equations: Equations) -> str:
    lines = [f"{_latex(left)} &= {_latex(right)}" for left, right in sides_of(equations, typed=True)]
    return "$$\\begin{aligned}" + " \\\\ ".join(lines) + "\\end{aligned}$$"


def _latex(expression: sp.Expr) -> str:
    """Units and labels are text, and not mathematics."""
    texts = [symbol for symbol in expression.atoms(sp.Symbol) if not re.fullmatch(r"\w+", symbol.name)]
    names = {symbol: "\\mathrm{" + "".join(_LATEX_SIGNS.get(c, c) for c in symbol.name) + "}" for symbol in texts}
    with sp.evaluate(True):
        return str(sp.latex(expression, order="none", symbol_names=names, ln_notation=True))
