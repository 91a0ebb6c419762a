"""SymPy expressions into the graph. Sums, products and matrices are written out in scalars on the way."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph import sympy_atoms as atoms
from gumsym.graph.differentiation import derivative_of
from gumsym.graph.foreign import flattened, foreign_operation
from gumsym.graph.from_function import OwnFunctions
from gumsym.graph.integrals import bound_name, integral
from gumsym.graph.matrices import Matrices, is_matrix
from gumsym.graph.nodes import Graph
from gumsym.graph.sympy_forms import FORMS, choice, comparison, is_impulse, power, product
from gumsym.graph.vectors import MOST_ELEMENTS, element_name, unsized

_STRIDE = 50  # levels of recursion at a time, which leave room on the stack for the caller
_MOST_NESTED_INTEGRALS = 2  # each multiplies the work by some hundreds
_TABLE = {getattr(sp, name): row for name, row in op.FUNCTIONS.items() if hasattr(sp, name)}
_PLAIN = frozenset((sp.Add, sp.Mul, sp.Pow, sp.Symbol, *_TABLE))


class CountNeeded(Exception):
    """A size, a limit or an index depends on symbols whose values the inputs will give."""


class Findings:
    """What the lowering of a model's expressions learns on its way."""

    def __init__(self) -> None:
        self.symbols: dict[str, sp.Symbol] = {}  # the caller's own, by name
        self.counts: set[str] = set()  # the symbols that are needed as whole numbers
        self.is_written_out = False  # whether the graph no longer looks like what was given
        self.terms = 0


class Lowering:
    """Writes SymPy expressions into a graph, at any depth, visiting each shared part once.

    `counts` are the values of symbols in limits and sizes, and `bound` the nodes that other symbols stand for.
    """

    def __init__(
        self,
        graph: Graph,
        functions: OwnFunctions,
        counts: Mapping[str, int],
        bound: Mapping[sp.Basic, int],
        findings: Findings,
        depth: int = 0,
    ) -> None:
        self.graph, self.findings = graph, findings
        self._functions, self._counts, self._bound, self._depth = functions, counts, bound, depth
        self._nodes: dict[int, int] = {}
        self._alive: list[sp.Basic] = []  # an id is only unique while its object lives

    @cached_property
    def matrices(self) -> Matrices:
        self.findings.is_written_out = True
        return Matrices(self.graph, self, self._whole)

    def __call__(self, expression: sp.Basic) -> int:
        self._alive.append(expression)
        waiting = [expression]
        while waiting:
            if self._lower(waiting[-1], _STRIDE, waiting) is not None:
                waiting.pop()
        return self._nodes[id(expression)]

    def _lower(self, expression: sp.Basic, depth: int, waiting: list[sp.Basic]) -> int | None:
        """Recursion is fast, so it goes some way down. Deeper parts wait their turn, and there is no answer yet."""
        if not depth:
            waiting.append(expression)
            return None
        is_plain = type(expression) in _PLAIN
        node = None if is_plain else self._as_a_whole(expression)
        if node is None:
            operands = []
            for part in expression.args if is_plain else _parts(expression):
                operand = self._nodes.get(id(part))
                if operand is None:
                    operand = self._lower(part, depth - 1, waiting)
                    if operand is None:
                        return None
                operands.append(operand)
            node = self._from_parts(expression, operands)
        self._nodes[id(expression)] = node
        return node

    def _from_parts(self, expression: sp.Basic, operands: list[int]) -> int:
        graph, kind = self.graph, type(expression)
        if kind is sp.Pow:
            return power(graph, operands[0], operands[1])
        if kind is sp.Mul:
            return product(graph, operands)
        if kind is sp.Add:
            return self._sum(expression.args[0], operands)
        row = _TABLE.get(kind)
        if row and row.arity == len(operands):
            return graph.add(row, *operands)
        if expression.is_Symbol:
            is_bound = self._bound and expression in self._bound
            return self._bound[expression] if is_bound else self._variable(expression.name, expression)
        if not expression.args:
            return graph.add(atoms.number(expression))
        if kind in FORMS:
            return graph.formula(FORMS[kind], *operands)
        if kind is sp.Piecewise:
            return choice(graph, operands)
        if isinstance(expression, sp.Rel):
            return comparison(graph, expression.rel_op, *operands)
        return self._function(expression, operands)

    def _variable(self, name: str, symbol: sp.Symbol) -> int:
        name = str(name)
        self.findings.symbols.setdefault(name, symbol)
        return self.graph.add(name)

    def _sum(self, first: sp.Basic, operands: list[int]) -> int:
        """SymPy has -20 + t for t - 20. Beside a temperature, the unit check needs a number as people write it."""
        if not first.is_Number:
            return self.graph.total(operands)
        rest = self.graph.total(operands[1:])
        if first.is_negative:
            return self.graph.add(op.SUBTRACT, rest, self(-first))
        return self.graph.total([rest, operands[0]])

    def _function(self, expression: sp.Basic, operands: list[int]) -> int:
        name = type(expression).__name__
        implementation = getattr(expression, "_imp_", None)
        if implementation or (isinstance(expression, AppliedUndef) and name in self._functions):
            return self._functions.call(name, operands, implementation)
        if isinstance(expression, AppliedUndef):
            raise ModelError(f"{name} is not a function that SymPy can evaluate; pass functions={{'{name}': ...}}")
        if not isinstance(expression, sp.Function):
            raise ModelError(f"{name} is not a function that SymPy can evaluate")
        _, layout = flattened(expression.args)
        return self.graph.add(foreign_operation(expression.func, layout, lower_with), *operands)

    def _as_a_whole(self, expression: sp.Basic) -> int | None:
        """The node of what cannot be made from the nodes of its arguments; None for all else."""
        if expression.is_Number or type(expression) is sp.Dummy:
            return None
        if is_matrix(expression):
            raise ModelError(f"the matrix {brief(expression)} stands where a number is needed; pick an entry")
        if isinstance(expression, sp.Rel) and any(side.is_infinite for side in expression.args):
            finite = [side if side.is_infinite else sp.S.Zero for side in expression.args]  # as any estimate is
            return self(expression.func(*finite))
        if isinstance(expression, sp.exp_polar):
            return self(sp.exp(*expression.args))
        method = self._method_for(expression)
        if method is None:
            return None
        self.findings.is_written_out = True
        try:
            return method(expression)
        except CountNeeded:
            wholes = {str(getattr(symbol, "base", symbol)) for symbol in expression.free_symbols - {*self._bound}}
            return self.graph.add(unsized(type(expression).__name__, len(wholes)), *map(self.graph.add, sorted(wholes)))

    def _method_for(self, expression: sp.Basic) -> Callable[[sp.Basic], int] | None:
        if atoms.is_physical(expression):
            return self._physical
        methods: dict[type, Callable[[sp.Basic], int]] = {
            sp.Indexed: self._element,
            MatrixElement: self._entry,
            sp.Sum: self._series,
            sp.Product: self._series,
            sp.Integral: self._integral,
            sp.Derivative: self._derivative,
            sp.Subs: lambda point: self._in_closed_form(point, "name the point in an equation of its own"),
            sp.Trace: lambda trace: self.matrices.trace(trace.arg),
            sp.Determinant: lambda determinant: self.matrices.determinant(determinant.arg),
            sp.DotProduct: lambda dot: self(dot.doit()),
        }
        return methods.get(type(expression))

    def _whole(self, given: sp.Basic) -> int:
        """The value of a limit, a size or an index."""
        expression = sp.sympify(given, strict=True)
        needed = {symbol: str(symbol) for symbol in expression.atoms(sp.Symbol, sp.Idx) & expression.free_symbols}
        self.findings.counts.update(needed.values())
        if not self._counts.keys() >= {*needed.values()}:
            raise CountNeeded
        value = expression.xreplace({symbol: sp.Integer(self._counts[name]) for symbol, name in needed.items()})
        if not (value.is_Number and value.is_finite and value == int(value)):
            raise ModelError(f"a limit, a size, an index or a power of a matrix must be whole, got {brief(given)}")
        return int(value)

    def _physical(self, quantity: sp.Basic) -> int:
        factor, unit = atoms.physical(quantity)
        return self.graph.add(op.with_unit(unit), self(factor)) if unit else self(factor)

    def _element(self, element: sp.Indexed) -> int:
        indices = [*map(self._whole, element.indices)]
        return self._variable(element_name(element.base.name, indices), element.base[tuple(indices)])

    def _entry(self, entry: sp.Basic) -> int:
        return int(self.matrices(entry.parent)[self._whole(entry.i), self._whole(entry.j)])

    def _series(self, series: sp.Sum | sp.Product) -> int:
        *inner, (index, first, last) = series.limits
        if first.is_infinite or last.is_infinite:
            return self._in_closed_form(series, "give it finite limits")
        first, last = self._whole(first), self._whole(last)
        self.findings.terms += max(last - first + 1, 0)
        if self.findings.terms > MOST_ELEMENTS or last < first - 1:
            raise ModelError(f"sums and products must run upwards, and have at most {MOST_ELEMENTS:,} terms in all")
        term = series.func(series.function, *inner) if inner else series.function
        terms = [self(term.subs(index, value)) for value in range(first, last + 1)]
        return self.graph.total(terms) if isinstance(series, sp.Sum) else product(self.graph, terms)

    def _under_integral(self, variable: sp.Symbol, place: int) -> "Lowering":
        bound = {**self._bound, variable: place}
        return Lowering(self.graph, self._functions, self._counts, bound, self.findings, self._depth + 1)

    def _integral(self, whole: sp.Integral) -> int:
        """On a fixed range of a plain number s, so that the limits become part of the integrand."""
        *inner, (variable, *limits) = whole.limits
        if len(limits) != 2:
            raise ModelError(f"{brief(whole)} needs both its limits")
        if any(map(is_impulse, whole.atoms(sp.Function))):  # which no quadrature can see
            return self._in_closed_form(whole, "take the impulse out of it")
        if self._depth == _MOST_NESTED_INTEGRALS:
            raise ModelError(f"integrals may be nested {_MOST_NESTED_INTEGRALS} deep; work one out with .doit()")
        graph, (low, high) = self.graph, limits
        body = sp.Integral(whole.function, *inner) if inner else whole.function
        if low is sp.oo or high is -sp.oo:
            return graph.zero if low == high else graph.negative(self(sp.Integral(body, (variable, high, low))))
        s, width = graph.add(bound_name(self._depth)), graph.one
        if low is -sp.oo and high is sp.oo:
            row, place = integral("whole line"), s
        elif high is sp.oo:
            row, place = integral("0 to infinity"), s if low == 0 else graph.plus(self(low), s)
        elif low is -sp.oo:
            row, place = integral("0 to infinity"), graph.add(op.SUBTRACT, self(high), s)
        elif low == 0:
            row, width = integral("0 to 1"), self(high)
            place = graph.times(width, s)
        else:
            row, width = integral("0 to 1"), graph.add(op.SUBTRACT, self(high), self(low))
            place = graph.plus(self(low), graph.times(width, s))
        return graph.add(row, graph.times(self._under_integral(variable, place)(body), width), s)

    def _derivative(self, derivative: sp.Derivative) -> int:
        node = self(derivative.expr)
        for variable, order in derivative.variable_count:
            for _ in range(self._whole(order)):
                node = derivative_of(self.graph, node, self(variable))
        return node

    def _in_closed_form(self, expression: sp.Basic, remedy: str) -> int:
        closed = expression.doit()
        if isinstance(closed, sp.Piecewise):  # where a series does not converge, it is left as it was
            known = [branch for branch in closed.args if not branch.has(expression)]
            closed = sp.Piecewise(*known) if known else closed
        if closed.has(expression):
            raise ModelError(f"SymPy finds no closed form for {brief(expression)}; {remedy}")
        return self(closed)


def _parts(expression: sp.Basic) -> Sequence[sp.Basic]:
    """The arguments, out of the tuples in which Piecewise and hyper hold them."""
    return flattened(expression.args)[0]


def lower_with(graph: Graph, expression: sp.Basic, nodes: dict[sp.Basic, int]) -> int:
    """An expression whose symbols stand for these nodes."""
    if expression is sp.nan:
        return graph.add(op.UNDEFINED)
    with sp.evaluate(True):
        return Lowering(graph, OwnFunctions(graph, {}), {}, nodes, Findings())(expression)
