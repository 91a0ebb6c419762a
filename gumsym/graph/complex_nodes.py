"""A complex number as two real nodes, and the field operations on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from gumsym.errors import ModelError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph, Node

_GIVING_REAL = (op.ABS, op.ARG, op.RE, op.IM, op.EQUAL)


def part_names(name: str) -> tuple[str, str]:
    """What the parts of a complex input or output are called in a graph."""
    return f"{name}.real", f"{name}.imag"


def complex_name(name: str) -> str:
    """The complex quantity that a part belongs to; any other name as it is."""
    return name[: -len(".real")] if name.endswith((".real", ".imag")) else name


def whole_names(names: Iterable[str]) -> tuple[str, ...]:
    """With each complex quantity once, in place of its parts."""
    return tuple(dict.fromkeys(map(complex_name, names)))


@dataclass(frozen=True, slots=True)
class ComplexNode:
    """A part that is the number 0 drops out of sums and products, so R + jωL is no more than (R, ωL)."""

    real: Node
    imag: Node

    @classmethod
    def of(cls, graph: Graph, real: int, imag: int | None = None) -> Self:
        return cls(Node(graph, real), Node(graph, graph.zero if imag is None else imag))

    def _like(self, other: "ComplexNode | Node | int") -> "ComplexNode":
        if isinstance(other, ComplexNode):
            return other
        return ComplexNode(other if isinstance(other, Node) else self.real.like(other), self.real.like(0))

    def __add__(self, other: "ComplexNode | Node | int") -> "ComplexNode":
        other = self._like(other)
        return ComplexNode(_plus(self.real, other.real), _plus(self.imag, other.imag))

    def __neg__(self) -> "ComplexNode":
        return ComplexNode(_negative(self.real), _negative(self.imag))

    def __sub__(self, other: "ComplexNode | Node | int") -> "ComplexNode":
        return self + -self._like(other)

    def __mul__(self, other: "ComplexNode | Node | int") -> "ComplexNode":
        other = self._like(other)
        real = _plus(_times(self.real, other.real), _negative(_times(self.imag, other.imag)))
        return ComplexNode(real, _plus(_times(self.real, other.imag), _times(self.imag, other.real)))

    def __truediv__(self, other: "ComplexNode | Node | int") -> "ComplexNode":
        other = self._like(other)
        if _is_zero(other.imag):
            return ComplexNode(_over(self.real, other.real), _over(self.imag, other.real))
        if _is_zero(other.real):
            return -self.times_j() / other.imag
        return self * other.conjugate() / other.norm()

    def reciprocal(self) -> "ComplexNode":
        return self._like(1) / self

    def times_j(self) -> "ComplexNode":
        return ComplexNode(_negative(self.imag), self.real)

    def conjugate(self) -> "ComplexNode":
        return ComplexNode(self.real, _negative(self.imag))

    def norm(self) -> Node:
        """|z|², which unlike |z| is smooth at 0."""
        return _plus(_times(self.real, self.real), _times(self.imag, self.imag))

    def magnitude(self) -> Node:
        return op.MODULUS(self.real, self.imag)

    def phase(self) -> Node:
        return op.PHASE(self.imag, self.real)

    def in_one_unit(self) -> "ComplexNode":
        """The same number, each of whose parts brings the other before the unit check."""
        return ComplexNode(op.REAL_PART(self.real, self.imag), op.IMAGINARY_PART(self.real, self.imag))


def gives_complex(operation: op.Operation | None, operands_are_complex: Sequence[bool]) -> bool:
    """By its form alone: z·conj(z) is complex, and the root of a real number is real."""
    return operation is op.IMAGINARY or (any(operands_are_complex) and operation not in _GIVING_REAL)


def untraceable(function: str) -> ModelError:
    return ModelError(
        f"the function {function} needs the values of its arguments, so it cannot take complex ones; write it with "
        "operators and NumPy's functions, and without cmath, `if`, np.linalg or the .real and .imag of whole arrays, "
        "or give it the real and imaginary parts"
    )


def _is_zero(x: Node) -> bool:
    return x.number == x.graph.zero


def _negative(x: Node) -> Node:
    return x if _is_zero(x) else Node(x.graph, x.graph.negative(x.number))


def _plus(a: Node, b: Node) -> Node:
    if _is_zero(a):
        return b
    return a if _is_zero(b) else Node(a.graph, a.graph.plus(a.number, b.number))


def _times(a: Node, b: Node) -> Node:
    """A sign goes in front, where a sum can take it in."""
    graph = a.graph
    if _is_zero(a) or _is_zero(b):
        return a.like(0)
    if graph.heads[b.number] is op.NEGATE:
        return _negative(_times(a, _negative(b)))
    return Node(graph, graph.times(a.number, b.number))


def _over(a: Node, b: Node) -> Node:
    return a if _is_zero(a) else a / b
