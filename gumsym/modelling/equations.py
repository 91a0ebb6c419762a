"""What the user wrote, as a graph: definitions, implicit equations, and the order to take them in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph.black_boxes import BlackBox
from gumsym.graph.integrals import is_bound
from gumsym.graph.nodes import Graph
from gumsym.graph.roots import MOST_UNKNOWNS
from gumsym.graph.to_text import term
from gumsym.graph.vectors import Shape, Unsized, whole_of
from gumsym.phrases import listing
from gumsym.records import worked_out_once

_MOST_IN_A_CYCLE = 12  # names in its message


class Layout(NamedTuple):
    """What only the inputs can say about a model's form."""

    inputs: tuple[tuple[str, Shape], ...] = ()
    counts: tuple[tuple[str, int], ...] = ()  # the inputs that were given as whole numbers, where that matters
    outputs: tuple[tuple[str, Shape], ...] = ()  # of a function that cannot be traced, found by calling it
    complex: frozenset[str] = frozenset()  # the scalars that a function is given as complex numbers


@dataclass(frozen=True, eq=False)
class Equations:
    """Each definition still names the others as variables."""

    graph: Graph
    definitions: dict[str, int]
    residuals: tuple[int, ...]  # left minus right side of each implicit equation
    unknowns: tuple[str, ...]
    outputs: tuple[str, ...]
    symbols: Mapping[str, Any] = field(default_factory=dict)  # the caller's own, where SymPy was given
    held: Mapping[str, Mapping[str, object]] = field(default_factory=dict)  # by function, and by name as inputs
    is_one_function: bool = False  # the whole model is a function that cannot be traced

    # For printing: the text of each definition and then of each implicit equation, where it was given as text;
    # the two sides in SymPy, where the graph no longer looks like them; the equations before vectors were expanded.
    typed: tuple[str, ...] = ()
    stated: tuple[tuple[Any, Any], ...] = ()
    original: "Equations | None" = None

    # For a form that depends on the inputs: what the user gave, and the names that are needed as whole numbers.
    source: Callable[..., Any] | None = None
    counts: frozenset[str] = frozenset()

    def __getstate__(self) -> dict[str, object]:
        """A traced function is all in the graph, so a lambda is no obstacle to a pickle."""
        is_complete = not self.is_one_function and not self.counts
        return vars(self) | {"source": None} if is_complete else vars(self)

    @worked_out_once
    def uses(self) -> dict[str, dict[str, int]]:
        """For each output, the variables in the equations that fix it."""
        uses = {name: self._variables([node]) for name, node in self.definitions.items()}
        return uses | dict.fromkeys(self.unknowns, self._variables([*self.residuals])) if self.unknowns else uses

    def _variables(self, roots: list[int]) -> dict[str, int]:
        return {name: node for name, node in self.graph.variables(roots).items() if not is_bound(name)}

    @worked_out_once
    def inputs(self) -> tuple[str, ...]:
        used = {name: node for variables in self.uses.values() for name, node in variables.items()}
        free = [name for name in sorted(used, key=used.__getitem__) if name not in self.uses]
        if not self.is_unsized:
            return tuple(free)
        # A vector that is named as a whole stands for its elements.
        defined = {whole_of(name) for name in self.uses}
        wholes = [whole_of(name) if whole_of(name) in used else name for name in free]
        return tuple(dict.fromkeys(name for name in wholes if whole_of(name) not in defined))

    @worked_out_once
    def input_set(self) -> frozenset[str]:
        return frozenset(self.inputs)

    @worked_out_once
    def holds_imaginary_unit(self) -> bool:
        return op.IMAGINARY in self.graph.heads

    @worked_out_once
    def is_unsized(self) -> bool:
        """Whether it holds a sum whose length only the inputs can say."""
        return self.graph.holds(Unsized)

    @worked_out_once
    def is_scalar(self) -> bool:
        """Whether it is ready for any inputs as it stands."""
        waits = self.source or self.held or self.is_unsized or self.graph.holds(BlackBox)
        return not waits and all(whole_of(name) == name for name in self.inputs)

    @worked_out_once
    def order(self) -> list[str]:
        """The definitions, each after those that it uses."""
        needs = {name: [x for x in self.uses[name] if x in self.definitions] for name in self.definitions}
        if not any(needs.values()):
            return list(needs)
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            raise ModelError(
                f"the equations go round in a cycle, {' -> '.join(cycle[:_MOST_IN_A_CYCLE])}; "
                f"to solve them, pass solve_for={{'{cycle[0]}': starting value}}"
            ) from None

    def needed(self, output: str) -> set[str]:
        """The output and every name that it depends on."""
        found, waiting = {output}, [output]
        while waiting:
            new = self.uses.get(waiting.pop(), {}).keys() - found
            found |= new
            waiting += filter(self.uses.__contains__, new)
        return found

    def roots_of(self, output: str) -> list[int]:
        """The right sides and residuals that an output rests on."""
        needed = self.needed(output)
        roots = [node for name, node in self.definitions.items() if name in needed]
        return roots if needed.isdisjoint(self.unknowns) else [*roots, *self.residuals]

    def check(self) -> "Equations":
        if not self.outputs and not self.residuals:
            raise ModelError("the model has no equations")
        if self.residuals or self.unknowns:
            self._check_implicit()
        self.order  # noqa: B018 (refuses a cycle)
        return self

    def _check_implicit(self) -> None:
        if not self.unknowns:
            left = term(self.graph, (self.graph.operands[self.residuals[0]] or self.residuals)[0])
            raise ModelError(
                f"the left side {left} is not a plain name; to solve the equation, "
                "pass solve_for={unknown: starting value}"
            )
        if len(self.residuals) != len(self.unknowns):
            raise ModelError(
                f"solve_for names {len(self.unknowns)} unknown(s), {listing(self.unknowns)}, but there are "
                f"{len(self.residuals)} equation(s) to solve; write each as 'expression = 0', since a line "
                "that starts with another plain name defines that name"
            )
        if len(self.unknowns) > MOST_UNKNOWNS:
            raise ModelError(f"solve_for names {len(self.unknowns)} unknowns, and the limit is {MOST_UNKNOWNS}")
        reached = set().union(*(self.needed(name) for name in self.graph.variables(self.residuals)))
        absent = [name for name in self.unknowns if name not in reached]
        if absent:
            raise ModelError(f"solve_for names {listing(absent)}, which no implicit equation holds")


def name_of(key: object) -> str:
    """Symbols match by name, whatever their assumptions."""
    if isinstance(key, str):
        return str(key)
    if getattr(key, "is_symbol", False):  # also an IndexedBase, its elements and a MatrixSymbol
        return str(getattr(key, "name", key))
    raise ModelError(f"a name must be text or a SymPy Symbol, got {brief(key)}")
