"""An expression graph with shared subexpressions. Nothing here recurses."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import chain
from typing import Any

from gumsym.graph.operations import ADD, MULTIPLY, NEGATE, SUBTRACT, Operation

Constant = int | float | Decimal | Fraction
# A node is an operation on earlier nodes, a variable (its name) or a constant (its exact value).
Head = Operation | str | Constant


class Graph:
    """Nodes are numbered in the order of their making, so operands always come first.

    A node is a place in two lists, and no object of its own, which would burden the garbage collector.
    """

    def __init__(self) -> None:
        self.heads: list[Head] = []
        self.operands: list[tuple[int, ...]] = []
        self._leaves: dict[Any, int] = {}
        self._steps: defaultdict[Head, dict[Any, int]] = defaultdict(dict)
        self.zero, self.one = self.add(0), self.add(1)

    def __len__(self) -> int:
        return len(self.heads)

    def copy(self) -> "Graph":
        """A graph that can grow without touching this one; the node numbers stay valid."""
        twin = Graph()
        twin.heads, twin.operands, twin._leaves = self.heads.copy(), self.operands.copy(), self._leaves.copy()
        twin._steps.update((head, known.copy()) for head, known in self._steps.items())
        return twin

    def add(self, head: Head, *operands: int) -> int:
        """The number of this node, which is made unless it exists."""
        count = len(self.heads)
        number = self._steps[head].setdefault(operands, count) if operands else self._leaves.setdefault(head, count)
        if number == count:
            self.heads.append(head)
            self.operands.append(operands)
        return number

    def times(self, a: int, b: int) -> int:
        return b if a == self.one else a if b == self.one else self.add(MULTIPLY, a, b)

    def negative(self, a: int) -> int:
        head, operands = self.heads[a], self.operands[a]
        return operands[0] if head is NEGATE else self.add(NEGATE, a)

    def plus(self, a: int, b: int) -> int:
        head, operands = self.heads[b], self.operands[b]
        return self.add(SUBTRACT, a, operands[0]) if head is NEGATE else self.add(ADD, a, b)

    def total(self, terms: list[int]) -> int:
        """A long sum is taken in pairs, which keeps the graph shallow and the rounding small."""
        while len(terms) > 16:
            terms = [*map(self.plus, terms[::2], terms[1::2]), *terms[len(terms) & ~1 :]]
        return reduce(self.plus, terms)

    def constant(self, node: int) -> Constant | None:
        """The value of a node that is a literal number, with or without a sign."""
        head, operands = self.heads[node], self.operands[node]
        negated = head is NEGATE
        if negated:
            head = self.heads[operands[0]]
        if isinstance(head, Operation | str):
            return None
        return (head.copy_negate() if isinstance(head, Decimal) else -head) if negated else head

    def below(self, roots: Iterable[int]) -> list[int]:
        """The roots and all that they are made of, operands first."""
        operands_of, seen = self.operands.__getitem__, set(roots)
        level = seen
        while level := {*chain.from_iterable(map(operands_of, level))} - seen:
            seen |= level
        return sorted(seen)

    def variables(self, roots: Iterable[int]) -> dict[str, int]:
        return {head: node for node in self.below(roots) if type(head := self.heads[node]) is str}

    def depending_on(self, leaves: Iterable[int], order: Iterable[int]) -> set[int]:
        """The leaves, and those nodes of `order` that change with them."""
        operands, active = self.operands, set(leaves)
        for node in order:
            if not active.isdisjoint(operands[node]):
                active.add(node)
        return active

    def substitute(self, roots: list[int], replacements: Mapping[int, int]) -> list[int]:
        """The roots, rebuilt with some nodes replaced."""
        new: dict[int, int] = {}
        for node in self.below(roots):
            head, operands = self.heads[node], self.operands[node]
            if node in replacements:
                new[node] = replacements[node]
            elif not new.keys().isdisjoint(operands):
                new[node] = self.add(head, *[new.get(operand, operand) for operand in operands])
        return [new.get(root, root) for root in roots]
