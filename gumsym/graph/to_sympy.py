"""From the graph back to SymPy: formulas for people to read."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import sympy as sp
from mpmath.libmp import NoConvergence
from sympy.logic.boolalg import Boolean

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.differentiation import derivative
from gumsym.graph.nodes import LONGEST_RUN, Constant, Graph, Head
from gumsym.graph.roots import root_name

_DEEPEST = 60  # SymPy recurses, and takes some ten frames for each level
_LARGEST = 200_000  # operations and leaves, which SymPy prints in some seconds
_FLOAT_DIGITS = 15
# SymPy flattens sums of sums and products of products, so they add no depth.
_FAMILY: dict[Head, str] = {op.ADD: "sum", op.SUBTRACT: "sum", op.MULTIPLY: "product", op.DIVIDE: "product"}
_FAILURES = (ArithmeticError, NoConvergence, TypeError, ValueError)  # of SymPy, as it works out constant parts
_CONDITIONS_TAKEN = {op.WHERE: 1, op.NOT: 1, op.AND: 2, op.OR: 2}  # as their first operands


class _Extent(NamedTuple):
    """Of a node written out as a tree."""

    size: int
    depth: int


def expand(
    graph: Graph,
    roots: Sequence[int],
    symbols: Mapping[str, sp.Symbol],
    names: Mapping[int, str],
    *,
    typed: bool = False,
) -> list[sp.Expr]:
    """The nodes as SymPy expressions. Where they would be too large, the `names` of parts stand for them.

    If `typed`, sums and products keep their order and grouping, to be printed with `order="none"`.
    """
    for kept in ({}, names):
        order = _order(graph, roots, kept)
        extents = _extents(graph, order, kept)
        if all(extents[root].size <= _LARGEST and extents[root].depth <= _DEEPEST for root in roots):
            with sp.evaluate(True):  # whatever the host has set
                return (_AsTyped if typed else _Evaluated)(graph, symbols, kept).write(order, roots)
    raise ModelError("this formula is too large or too deeply nested to write out; its numbers are not affected")


def as_text(expression: sp.Expr, *, typed: bool = False) -> str:
    """SymPy evaluates terms to put them in order, which some do not survive."""
    with sp.evaluate(True):
        try:
            return str(sp.sstr(expression, full_prec=False, order="none" if typed else None))
        except _FAILURES:
            return str(sp.sstr(expression, full_prec=False, order="none"))


def sizes(graph: Graph, roots: Sequence[int]) -> list[int]:
    """How many operations and leaves each formula has when written out in full."""
    extents = _extents(graph, graph.below(roots), {})
    return [extents[root].size for root in roots]


def _operands(graph: Graph, node: int, kept: Mapping[int, str]) -> tuple[int, ...]:
    if node in kept or root_name(graph, node):
        return ()
    if graph.heads[node] is derivative():  # which holds y - y and x - x, for their units
        return tuple(graph.operands[change][0] for change in graph.operands[node])
    return graph.operands[node]


def _order(graph: Graph, roots: Sequence[int], kept: Mapping[int, str]) -> list[int]:
    needed = set(roots)
    for node in range(max(roots, default=0), -1, -1):
        if node in needed:
            needed.update(_operands(graph, node, kept))
    return sorted(needed)


def _extents(graph: Graph, order: list[int], kept: Mapping[int, str]) -> dict[int, _Extent]:
    extents: dict[int, _Extent] = {}
    for node in order:
        size, depth, family = 1, 0, _FAMILY.get(graph.heads[node], "other")
        for operand in _operands(graph, node, kept):
            is_flattened = family == _FAMILY.get(graph.heads[operand])
            size += extents[operand].size
            depth = max(depth, extents[operand].depth + (not is_flattened))
        extents[node] = _Extent(min(size, _LARGEST + 1), depth)
    return extents


class _Evaluated:
    """Writes nodes as SymPy itself would have them."""

    def __init__(self, graph: Graph, symbols: Mapping[str, sp.Symbol], kept: Mapping[int, str]) -> None:
        self.graph, self.symbols, self.kept = graph, symbols, kept
        self.made: dict[int, sp.Expr] = {}
        self.open_sums: dict[int, list[sp.Expr]] = {}  # adding terms one by one to an Add is quadratic

    def write(self, order: list[int], roots: Sequence[int]) -> list[sp.Expr]:
        graph = self.graph
        uses = Counter([*roots, *(x for node in order for x in _operands(graph, node, self.kept))])
        for node in order:
            head = graph.heads[node]
            name = self.kept.get(node) or root_name(graph, node) or head
            if isinstance(name, str):
                self.made[node] = self.symbols[name] if name in self.symbols else sp.Symbol(name)
            elif not isinstance(name, op.Operation):
                self.made[node] = _number(name)
            elif _FAMILY.get(head) == "sum":
                first, second = graph.operands[node]
                goes_on = first in self.open_sums and uses[first] == 1
                terms = self.open_sums.pop(first) if goes_on else [self.value(first)]
                terms.append(self.value(second) if head is op.ADD else self.negative(self.value(second)))
                self.open_sums[node] = terms
            else:
                self.made[node] = self.step(name, node)
        return [self.value(root) for root in roots]

    def value(self, node: int) -> sp.Expr:
        """As a number. A condition counts as 1 or 0, as it does in `x*(x > 0)`."""
        made = self._as_made(node)
        is_condition = isinstance(made, Boolean) and not isinstance(made, sp.Expr)
        return sp.Piecewise((1, made), (0, True)) if is_condition else made

    def _as_made(self, node: int) -> sp.Expr:
        if node in self.open_sums:
            self.made[node] = self.total(self.open_sums.pop(node))
        return self.made[node]

    def operands(self, operation: op.Operation, node: int) -> list[sp.Expr]:
        nodes, count = _operands(self.graph, node, self.kept), _CONDITIONS_TAKEN.get(operation, 0)
        return [*map(self._as_made, nodes[:count]), *map(self.value, nodes[count:])]

    def total(self, terms: list[sp.Expr]) -> sp.Expr:
        return sp.Add(*terms)

    def negative(self, term: sp.Expr) -> sp.Expr:
        return -term

    def step(self, operation: op.Operation, node: int) -> sp.Expr:
        try:
            return _applied(operation, self.operands(operation, node))
        except ModelError:
            raise
        except _FAILURES as error:
            raise ModelError(f"this formula cannot be written out: {error}") from None


class _AsTyped(_Evaluated):
    """Neither sorts nor collects terms and factors."""

    def total(self, terms: list[sp.Expr]) -> sp.Expr:
        # The groups in a long sum are the graph's own pairs, which nobody typed.
        ungrouped = _ungrouped(terms)
        return sp.Add(*(ungrouped if len(ungrouped) > LONGEST_RUN else terms), evaluate=False)

    def negative(self, term: sp.Expr) -> sp.Expr:
        return _negated(term)

    def step(self, operation: op.Operation, node: int) -> sp.Expr:
        operands = self.operands(operation, node)
        if operation in _UNEVALUATED:
            return _UNEVALUATED[operation](*operands)
        if operation.units is op.UnitRule.WITH_UNIT:
            return _factors(operands[0], _applied(operation, [sp.S.One]))
        return super().step(operation, node)


def _ungrouped(terms: Sequence[sp.Expr]) -> list[sp.Expr]:
    return [inner for term in terms for inner in (_ungrouped(term.args) if term.is_Add else [term])]


def _negated(term: sp.Expr) -> sp.Expr:
    first, *others = sp.Mul.make_args(term)
    if first.is_Number and first > 0:
        return sp.Mul(-first, *others, evaluate=False)
    return sp.Mul(-1, first, *others, evaluate=False)


def _factors(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    return sp.Mul(*sp.Mul.make_args(first), second, evaluate=False)


def _quotient(above: sp.Expr, below: sp.Expr) -> sp.Expr:
    if isinstance(above, sp.log) and isinstance(below, sp.log) and below.args[0].is_Integer:
        return sp.log(above.args[0], below.args[0], evaluate=False)  # as log10 and log2 are held
    reciprocal = sp.Pow(below, -1, evaluate=False)
    return reciprocal if above is sp.S.One else _factors(above, reciprocal)


# The operations that SymPy would rearrange as soon as they are written.
_UNEVALUATED: dict[op.Operation, Callable[..., Any]] = {
    op.NEGATE: _negated,
    op.MULTIPLY: _factors,
    op.DIVIDE: _quotient,
    op.POWER: partial(sp.Pow, evaluate=False),
    op.SQRT: partial(sp.sqrt, evaluate=False),
    op.LOG: partial(sp.log, evaluate=False),
}


def _number(constant: Constant) -> sp.Expr:
    if isinstance(constant, Decimal):
        return sp.Float(str(constant), max(len(constant.as_tuple().digits), _FLOAT_DIGITS))
    return sp.Rational(constant.numerator, constant.denominator) if isinstance(constant, Fraction) else sp.S(constant)


def _applied(operation: op.Operation, operands: list[sp.Expr]) -> sp.Expr:
    if operation.in_sympy:
        return operation.in_sympy(sp, *operands)
    if not operation.stepped:
        return getattr(sp, operation.name)(*operands)
    if all(operand.is_number for operand in operands):
        return sp.Float(operation.on_floats(*map(float, operands)))
    return getattr(sp, operation.name)(*operands, evaluate=False)
