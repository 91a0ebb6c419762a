"""An expression graph with shared subexpressions. Nothing here recurses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from functools import reduce
from itertools import filterfalse, repeat

from gumsym.graph.operations import (
    ADD,
    DIVIDE,
    MULTIPLY,
    NEGATE,
    SUBTRACT,
    WHERE,
    Constant,
    Operand,
    Operation,
    UnitRule,
)

__all__ = ["Constant", "Graph", "Head", "Node"]

# A node is an operation on earlier nodes, a variable (its name) or a constant (its exact value).
Head = Operation | str | Constant
LONGEST_RUN = 16  # terms that are added one after another


class Graph:
    """Nodes are numbered in the order of their making, so operands always come first.

    A node is a place in two lists, and no object of its own, which would burden the garbage collector.
    """

    def __init__(self) -> None:
        self.heads: list[Head] = []
        self.operands: list[tuple[int, ...]] = []
        self._leaves: dict[Head, int] = {}
        self._steps: defaultdict[Head, dict[tuple[int, ...], int]] = defaultdict(dict)
        self._last_search: tuple[set[int], set[int]] = set(), set()
        self.zero, self.one = self.add(0), self.add(1)

    def __len__(self) -> int:
        return len(self.heads)

    def copy(self) -> "Graph":
        """A graph that can grow without touching this one; the node numbers stay valid."""
        twin = Graph.__new__(Graph)
        twin.heads, twin.operands, twin._leaves = self.heads.copy(), self.operands.copy(), self._leaves.copy()
        twin._steps = defaultdict(dict, {head: known.copy() for head, known in self._steps.items()})
        twin.zero, twin.one, twin._last_search = self.zero, self.one, self._last_search
        return twin

    def add(self, head: Head, *operands: int) -> int:
        """The number of this node, which is made unless it exists."""
        count = len(self.heads)
        number = self._steps[head].setdefault(operands, count) if operands else self._leaves.setdefault(head, count)
        if number == count:
            self.heads.append(head)
            self.operands.append(operands)
        return number

    def formula(self, function: Callable[..., Operand], *operands: int) -> int:
        """Add what a function makes of these nodes with Python's operators and the rows of the table."""
        made = function(*[Node(self, operand) for operand in operands])
        assert isinstance(made, Node)
        return made.number

    def operation(self, node: int) -> Operation:
        """The head of a node that is neither a variable nor a number."""
        head = self.heads[node]
        assert isinstance(head, Operation)
        return head

    def has(self, operation: Operation) -> bool:
        """Whether this operation was ever added."""
        return operation in self._steps

    def holds(self, kind: type[Operation]) -> bool:
        """Whether an operation of this class was ever added."""
        return any(map(isinstance, self._steps, repeat(kind)))

    @property
    def has_units(self) -> bool:
        """Whether a number was ever given a unit, or is wanted in one. Angles without a unit are in radians anyway."""
        marks = (head for head in self._steps if isinstance(head, Operation) and head.unit)
        return any(
            mark.units is UnitRule.WITH_UNIT or (mark.units is UnitRule.NUMBER_IN and mark.unit != "rad")
            for mark in marks
        )

    def times(self, a: int, b: int) -> int:
        if a == self.one:
            return b
        return a if b == self.one else self.add(MULTIPLY, a, b)

    def negative(self, a: int) -> int:
        return self.operands[a][0] if self.heads[a] is NEGATE else self.add(NEGATE, a)

    def plus(self, a: int, b: int) -> int:
        return self.add(SUBTRACT, a, self.operands[b][0]) if self.heads[b] is NEGATE else self.add(ADD, a, b)

    def scaled(self, a: int, factor: int) -> int:
        """The product as a person would write it: a sign goes in front, a divisor divides, and a switch selects."""
        head, operands = self.heads[factor], self.operands[factor]
        if head is NEGATE:
            return self.negative(self.scaled(a, operands[0]))
        if head is DIVIDE:  # the two slopes of a quotient then share a step, and those of x/x cancel exactly
            return self.times(self.add(DIVIDE, a, operands[1]), operands[0])
        if head is WHERE and {*operands[1:]} == {self.zero, self.one}:  # which is 0 even where `a` is infinite
            return self.add(WHERE, operands[0], *[a if x == self.one else x for x in operands[1:]])
        return self.times(a, factor)

    def total(self, terms: list[int]) -> int:
        """A long sum is taken in pairs, which keeps the graph shallow and the rounding small."""
        while len(terms) > LONGEST_RUN:
            odd_one = terms[-1:] if len(terms) % 2 else []
            terms = [*map(self.plus, terms[::2], terms[1::2]), *odd_one]
        return reduce(self.plus, terms) if terms else self.zero

    def constant(self, node: int) -> Constant | None:
        """The value of a node that is a literal number, with or without a sign."""
        negated = self.heads[node] is NEGATE
        head = self.heads[self.operands[node][0] if negated else node]
        if isinstance(head, (Operation, str)):
            return None
        if not negated:
            return head
        return head.copy_negate() if isinstance(head, Decimal) else -head  # -Decimal rounds in the host's context

    def below(self, roots: Iterable[int]) -> list[int]:
        """The roots and all that they are made of, operands first."""
        return sorted(self.reached(roots))

    def variables(self, roots: Iterable[int]) -> dict[str, int]:
        leaves = sorted(filterfalse(self.operands.__getitem__, self.reached(roots)))
        return {head: node for node in leaves if type(head := self.heads[node]) is str}

    def reached(self, roots: Iterable[int]) -> Set[int]:
        """What is `below` the roots, in no order. The last answer is kept, since passes often ask again."""
        wanted = set(roots)
        last_roots, last_reached = self._last_search
        if wanted == last_roots:
            return last_reached
        operands, seen, waiting = self.operands, wanted.copy(), [*wanted]
        for node in waiting:
            for operand in operands[node]:
                if operand not in seen:
                    seen.add(operand)
                    waiting.append(operand)
        self._last_search = wanted, seen
        return seen

    def depending_on(self, leaves: Iterable[int], order: Iterable[int]) -> set[int]:
        """The leaves, and those nodes of `order` that change with them."""
        operands, active = self.operands, set(leaves)
        for node in filter(operands.__getitem__, order):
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

    def rewrite(self, roots: list[int], kind: type[Operation], rule: Callable[..., int]) -> list[int]:
        """The roots, with `rule(operation, *operands)` in place of each operation of this class, innermost first."""
        if not self.holds(kind):
            return roots
        new: dict[int, int] = {}
        for node in self.below(roots):
            head, operands = self.heads[node], [new[operand] for operand in self.operands[node]]
            new[node] = rule(head, *operands) if isinstance(head, kind) else self.add(head, *operands)
        return [new[root] for root in roots]


class Node(Operand):
    """A handle on a node, on which the formulas of the table are written straight into the graph."""

    __slots__ = ("graph", "number")

    def __init__(self, graph: Graph, number: int) -> None:
        self.graph = graph
        self.number = number

    def _operate(self, operation: Operation, operands: tuple[object, ...]) -> "Node":
        add = self.graph.add
        numbers = [x.number if isinstance(x, Node) else add(x) for x in operands]  # type: ignore[arg-type]
        return Node(self.graph, add(operation, *numbers))

    def like(self, constant: Constant | Operation) -> "Node":
        return Node(self.graph, self.graph.add(constant))

    @property
    def constant(self) -> Constant | None:
        return self.graph.constant(self.number)
