"""From SymPy into the graph: expressions, and the derivative of each function."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy as sp

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph.foreign import foreign_operation
from gumsym.graph.nodes import Constant, Graph, Head

_RELATIONS = {"<": op.LESS, "<=": op.AT_MOST, ">": op.LESS, ">=": op.AT_MOST, "==": op.EQUAL, "!=": op.EQUAL}
_FOLDED = {sp.Min: op.MIN, sp.Max: op.MAX, sp.And: op.AND, sp.Or: op.OR}
_POW, _MUL = sp.Pow, sp.Mul
_STRIDE = 50
_TABLE = {getattr(sp, name): operation for name, operation in op.FUNCTIONS.items() if hasattr(sp, name)}


class Lowering:
    """Writes SymPy expressions into a graph, at any depth, visiting each shared part once."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.symbols: dict[str, Any] = {}
        self._nodes: dict[int, int] = {}
        self._alive: list[Any] = []  # an id is only unique while its object lives

    def __call__(self, expression: Any) -> int:
        self._alive.append(expression)
        waiting = [expression]
        while waiting:
            if self._lower(waiting[-1], _STRIDE, waiting) >= 0:
                waiting.pop()
        return self._nodes[id(expression)]

    def _lower(self, expression: Any, depth: int, waiting: list[Any]) -> int:
        """Recursion is fast, so it goes some way down. Deeper parts wait their turn, and the answer is then -1."""
        if not depth:
            waiting.append(expression)
            return -1
        known, operands = self._nodes.get, list[Any]()
        for part in expression.args if type(expression) in _PLAIN else self._parts(expression):
            node = known(id(part))
            if node is None and (node := self._lower(part, depth - 1, waiting)) < 0:
                return -1
            operands.append(node)
        node = self._nodes[id(expression)] = self._node(expression, operands)
        return node

    def _parts(self, expression: Any) -> Sequence[Any]:
        if isinstance(expression, sp.Piecewise):
            return [part for pair in expression.args for part in pair.args]
        if isinstance(expression, sp.Derivative | sp.Integral | sp.Sum | sp.Product | sp.Subs | sp.Indexed):
            raise ModelError(
                f"{type(expression).__name__} cannot stand in a model; use plain Symbols, "
                "and work out sums, integrals and derivatives with .doit()"
            )
        return tuple(expression.args)

    def _node(self, expression: Any, operands: list[int]) -> int:
        graph, kind = self.graph, type(expression)
        if kind is _POW:
            return self._power(*operands)
        if kind is _MUL:
            return self._product(operands)
        if (known := _TABLE.get(kind)) and known.arity == len(operands):
            return graph.add(known, *operands)
        if expression.is_Symbol:
            self.symbols.setdefault(name := str(expression.name), expression)
            return graph.add(name)
        if kind is sp.Add:
            return graph.total(operands)
        if not operands:
            return graph.add(_atom(expression))
        if kind in _FOLDED:
            return reduce(lambda a, b: graph.add(_FOLDED[kind], a, b), operands)
        return self._other(expression, operands)

    def _product(self, factors: list[int]) -> int:
        """SymPy's powers of -1 become a division and its factor -1 a sign, as a person would compute."""
        graph, above, below, negative = self.graph, self.graph.one, self.graph.one, False
        for factor in factors:
            head, operands = graph.heads[factor], graph.operands[factor]
            if head is op.DIVIDE and operands[0] == graph.one:
                below = graph.times(below, operands[1])
            elif not operands and head == -1:
                negative = not negative
            else:
                above = graph.times(above, factor)
        result = above if below == graph.one else graph.add(op.DIVIDE, above, below)
        return graph.negative(result) if negative else result

    def _power(self, base: int, exponent: int) -> int:
        graph, power = self.graph, self.graph.heads[exponent]
        if power == -1:
            return graph.add(op.DIVIDE, graph.one, base)
        return graph.add(op.SQRT, base) if power == 0.5 else graph.add(op.POWER, base, exponent)

    def _other(self, expression: Any, operands: list[int]) -> int:
        graph = self.graph
        if isinstance(expression, sp.Piecewise):
            result = graph.add(op.UNDEFINED)
            for value, condition in reversed(list(zip(operands[::2], operands[1::2]))):
                result = value if condition == graph.one else graph.add(op.WHERE, condition, value, result)
            return result
        if isinstance(expression, sp.Rel):
            sign = expression.rel_op
            compared = graph.add(_RELATIONS[sign], *(operands[::-1] if sign[0] == ">" else operands))
            return graph.add(op.NOT, compared) if sign == "!=" else compared
        if isinstance(expression, sp.Not):
            return graph.add(op.NOT, *operands)
        if isinstance(expression, sp.ITE):
            return graph.add(op.WHERE, *operands)
        if isinstance(expression, sp.Heaviside):
            x, at_zero = operands
            step = graph.add(op.WHERE, graph.add(op.LESS, graph.zero, x), graph.one, at_zero)
            return graph.add(op.WHERE, graph.add(op.LESS, x, graph.zero), graph.zero, step)
        if isinstance(expression, sp.frac):
            return graph.add(op.MOD, operands[0], graph.one)
        if isinstance(expression, sp.log):
            return graph.add(op.DIVIDE, *(graph.add(op.LOG, operand) for operand in operands))
        if isinstance(expression, sp.UnevaluatedExpr | sp.re | sp.conjugate):  # every variable is real
            return operands[0]
        if isinstance(expression, sp.im):
            return graph.zero
        if isinstance(expression, sp.Function) and not isinstance(expression, sp.core.function.AppliedUndef):
            return graph.add(foreign_operation(expression.func, (None,) * len(operands), lower_with), *operands)
        raise ModelError(f"{type(expression).__name__} is not a function that SymPy can evaluate")


_PLAIN = frozenset((sp.Add, sp.Mul, sp.Pow, sp.Symbol, *_TABLE))


def _atom(atom: Any) -> Head:
    if atom is sp.pi:
        return op.PI
    if atom is sp.true or atom is sp.false:
        return int(atom is sp.true)
    if isinstance(atom, sp.Rational):
        return int(atom) if atom.q == 1 else Fraction(int(atom.p), int(atom.q))
    if isinstance(atom, sp.Float):
        return _float(atom)
    if isinstance(atom, sp.NumberSymbol):
        return Decimal(str(atom.evalf(60)))
    hint = '; for a current, use Symbol("I")' if atom is sp.I else ""
    raise ModelError(f"the model holds {brief(atom)}, which is not a finite real number{hint}")


def _float(number: Any) -> Constant:
    """All the digits of a Float, which printing it would cut to 15."""
    value = float(number)
    return value if number._prec <= 53 and 1e-300 < abs(value) < math.inf else Decimal(str(number))


def lower_with(graph: Graph, expression: Any, nodes: dict[Any, int]) -> int:
    """An expression whose symbols stand for these nodes."""
    if expression is sp.nan:
        return graph.add(op.UNDEFINED)
    lowering = Lowering(graph)
    lowering._nodes.update({id(s): nodes[s] for s in expression.atoms(sp.Dummy)})
    return lowering(expression)
