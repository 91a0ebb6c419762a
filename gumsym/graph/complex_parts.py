"""Operations on complex operands, written out in real rows. Functions take their principal branches (DLMF 4).

Every cut is that of one phase, and every branch point the zero of one `MODULUS`, so the checks see them all.
"""

import operator
from collections.abc import Callable, Mapping
from typing import Any

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.black_boxes import BlackBox
from gumsym.graph.complex_nodes import ComplexNode, untraceable
from gumsym.graph.differentiation import Deferred
from gumsym.graph.nodes import Graph, Node
from gumsym.graph.operations import elementary as real
from gumsym.graph.to_text import term

Written = ComplexNode | Node

_HIGHEST_MULTIPLIED = 1024  # power that is taken by squaring; a higher one loses fewer digits in polar form


def _turned(angle: Node) -> ComplexNode:
    return ComplexNode(real.COS(angle), real.SIN(angle))


def _radians(z: ComplexNode) -> Node:
    """The phase as a plain number, since a logarithm has no unit."""
    return op.number_in("rad")(op.PRINCIPAL_PHASE(z.imag, z.real))


def _exp(z: ComplexNode) -> ComplexNode:
    return _turned(z.imag) if z.real.constant == 0 else _turned(z.imag) * op.EXP(z.real)


def _log(z: ComplexNode) -> ComplexNode:
    return ComplexNode(op.LOG(z.magnitude()), _radians(z))


def _sqrt(z: ComplexNode) -> ComplexNode:
    return _turned(_radians(z) / 2) * op.SQRT(z.magnitude())


def _power(z: ComplexNode, w: ComplexNode) -> ComplexNode:
    """A written whole power is a product, which has no cut and is smooth at 0. A real one may have a unit."""
    if w.imag.constant != 0:
        return _exp(w * _log(z))
    power = w.real.constant
    whole = int(power) if power and power == int(power) else 0
    if 0 < abs(whole) <= _HIGHEST_MULTIPLIED:
        product = _whole_power(z, abs(whole))
        return product if whole > 0 else product.reciprocal()
    return _turned(w.real * _radians(z)) * z.magnitude() ** w.real


def _whole_power(z: ComplexNode, power: int) -> ComplexNode:
    if power == 1:
        return z
    half = _whole_power(z, power // 2)
    return half * half * z if power % 2 else half * half


def _sinh(z: ComplexNode) -> ComplexNode:
    return ComplexNode(real.SINH(z.real) * real.COS(z.imag), real.COSH(z.real) * real.SIN(z.imag))


def _cosh(z: ComplexNode) -> ComplexNode:
    return ComplexNode(real.COSH(z.real) * real.COS(z.imag), real.SINH(z.real) * real.SIN(z.imag))


def _tanh(z: ComplexNode) -> ComplexNode:
    """sinh z/cosh z with both divided by cosh x, which would overflow on a long lossy line."""
    tanh, cos, sin = real.TANH(z.real), real.COS(z.imag), real.SIN(z.imag)
    return ComplexNode(tanh * cos, sin) / ComplexNode(cos, tanh * sin)


def _asinh(z: ComplexNode) -> ComplexNode:
    return _log(z + _sqrt(z * z + 1))


def _acosh(z: ComplexNode) -> ComplexNode:
    return _log(z + _sqrt(z + 1) * _sqrt(z - 1))


def _atanh(z: ComplexNode) -> ComplexNode:
    return (_log(z + 1) - _log(-z + 1)) / 2


def _circular(hyperbolic: Callable[[ComplexNode], ComplexNode]) -> Callable[[ComplexNode], ComplexNode]:
    """An odd function from its hyperbolic twin, as sin z = -j·sinh jz."""
    return lambda z: -hyperbolic(z.times_j()).times_j()


def _cos(z: ComplexNode) -> ComplexNode:
    return _cosh(z.times_j())


def _acos(z: ComplexNode) -> ComplexNode:
    return -_asin(z) + z.real.like(op.PI) / 2


_sin, _tan, _asin, _atan = map(_circular, (_sinh, _tanh, _asinh, _atanh))

_FORMULAS: dict[op.Operation, Callable[..., Written]] = {
    op.ABS: ComplexNode.magnitude,
    op.ARG: ComplexNode.phase,
    op.RE: lambda z: z.in_one_unit().real,
    op.IM: lambda z: z.in_one_unit().imag,
    op.EQUAL: lambda z, w: op.EQUAL(z.real, w.real) & op.EQUAL(z.imag, w.imag),
    op.ADD: operator.add,
    op.SUBTRACT: operator.sub,
    op.MULTIPLY: operator.mul,
    op.DIVIDE: operator.truediv,
    op.NEGATE: operator.neg,
    op.CONJUGATE: ComplexNode.conjugate,
    op.SIGN: lambda z: z / z.magnitude(),
    op.POWER: _power,
    op.SQRT: _sqrt,
    op.EXP: _exp,
    op.LOG: _log,
    op.WHERE: lambda test, z, w: ComplexNode(op.WHERE(test.real, z.real, w.real), op.WHERE(test.real, z.imag, w.imag)),
    real.SIN: _sin,
    real.COS: _cos,
    real.TAN: _tan,
    real.SINH: _sinh,
    real.COSH: _cosh,
    real.TANH: _tanh,
    real.ASIN: _asin,
    real.ACOS: _acos,
    real.ATAN: _atan,
    real.ASINH: _asinh,
    real.ACOSH: _acosh,
    real.ATANH: _atanh,
    real.CSC: lambda z: _sin(z).reciprocal(),
    real.SEC: lambda z: _cos(z).reciprocal(),
    real.COT: lambda z: _cos(z) / _sin(z),
    real.CSCH: lambda z: _sinh(z).reciprocal(),
    real.SECH: lambda z: _cosh(z).reciprocal(),
    real.COTH: lambda z: _tanh(z).reciprocal(),
    real.ACSC: lambda z: _asin(z.reciprocal()),
    real.ASEC: lambda z: _acos(z.reciprocal()),
    real.ACOT: lambda z: _atan(z.reciprocal()),
    real.ACSCH: lambda z: _asinh(z.reciprocal()),
    real.ASECH: lambda z: _acosh(z.reciprocal()),
    real.ACOTH: lambda z: _atanh(z.reciprocal()),
}


class Splitter:
    """Writes the nodes of one graph into a new one. `names` tells what any variable stands for, if not for itself."""

    def __init__(self, old: Graph, graph: Graph, names: Mapping[str, Written]) -> None:
        self._old = old
        self._graph = graph
        self._names = names
        self._made: dict[int, Written] = {}

    def __call__(self, root: int) -> Written:
        for node in self._old.below([root]):
            if node not in self._made:
                self._made[node] = self._written(node)
        return self._made[root]

    def _written(self, node: int) -> Written:
        graph, head = self._graph, self._old.heads[node]
        if head is op.IMAGINARY:
            return ComplexNode.of(graph, graph.zero, graph.one)
        if isinstance(head, str) and head in self._names:
            return self._names[head]
        operands: list[Any] = [self._made[operand] for operand in self._old.operands[node]]
        if not any(isinstance(operand, ComplexNode) for operand in operands):
            return self._real(Node(graph, graph.add(head, *[operand.number for operand in operands])))
        assert isinstance(head, op.Operation)
        formula = _FORMULAS.get(head)
        if formula:
            return formula(*[x if isinstance(x, ComplexNode) else ComplexNode.of(graph, x.number) for x in operands])
        first, *others = operands
        if _is_linear_in_first(head) and not any(isinstance(other, ComplexNode) for other in others):
            return ComplexNode(head(first.real, *others), head(first.imag, *others))
        raise self._refusal(node, head)

    def _real(self, step: Node) -> Node:
        """An even power of a magnitude is written without it: 1 - |Γ|² has its slopes at Γ = 0."""
        graph = self._graph
        if graph.heads[step.number] is not op.POWER:
            return step
        base, exponent = graph.operands[step.number]
        power = graph.constant(exponent)
        if graph.heads[base] is not op.MODULUS or not power or power % 2:
            return step
        norm = ComplexNode.of(graph, *graph.operands[base]).norm()
        return norm if power == 2 else norm ** (int(power) // 2)

    def _refusal(self, node: int, head: op.Operation) -> ModelError:
        if isinstance(head, BlackBox):
            return untraceable(head.name)
        return ModelError(f"{term(self._old, node)} is only for real numbers; take re, im, abs or arg of a complex one")


def _is_linear_in_first(row: op.Operation) -> bool:
    """Marks, integrals and derivatives, which therefore apply to each part."""
    return row.unit is not None or isinstance(row, op.Caution | Deferred)
