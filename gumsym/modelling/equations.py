"""What the user wrote, as a graph: definitions, implicit equations, and the order to take them in."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING, Any

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph.from_text import is_name, parse
from gumsym.graph.nodes import Graph
from gumsym.graph.roots import MOST_UNKNOWNS
from gumsym.graph.to_text import term
from gumsym.phrases import listing

if TYPE_CHECKING:
    from gumsym.graph.from_sympy import Lowering


@dataclass(frozen=True, eq=False)
class Equations:
    """Each definition still names the others as variables."""

    graph: Graph
    definitions: dict[str, int]
    residuals: tuple[int, ...]  # left minus right side of each implicit equation
    unknowns: tuple[str, ...]
    outputs: tuple[str, ...]
    symbols: dict[str, Any]  # the caller's own, where SymPy was given

    @cached_property
    def uses(self) -> dict[str, dict[str, int]]:
        """For each output, the variables in the equations that fix it."""
        jointly = self.graph.variables(self.residuals)
        uses = {name: self.graph.variables([node]) for name, node in self.definitions.items()}
        return uses | dict.fromkeys(self.unknowns, jointly)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        used = {name: node for variables in self.uses.values() for name, node in variables.items()}
        return tuple(name for name in sorted(used, key=used.__getitem__) if name not in self.uses)

    @cached_property
    def order(self) -> list[str]:
        """The definitions, each after those that it uses."""
        needs = {name: [x for x in self.uses[name] if x in self.definitions] for name in self.definitions}
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            raise ModelError(
                f"the equations go round in a cycle, {' -> '.join(cycle[:12])}; "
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

    def check(self) -> "Equations":
        if not self.outputs and not self.residuals:
            raise ModelError("the model has no equations")
        if self.residuals and not self.unknowns:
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
        if absent := [name for name in self.unknowns if name not in reached]:
            raise ModelError(f"solve_for names {listing(absent)}, which no implicit equation holds")
        self.order  # noqa: B018 (refuses a cycle)
        return self


def name_of(key: object) -> str:
    """Symbols match by name, whatever their assumptions."""
    if isinstance(key, str):
        return str(key)
    if getattr(key, "is_Symbol", False):
        return str(key.name)  # type: ignore[attr-defined]
    raise ModelError(f"a name must be text or a SymPy Symbol, got {brief(key)}")


def read_equations(given: object, unknowns: tuple[str, ...]) -> Equations:
    reader = _Reader()
    sides = list(reader.sides(given))
    graph = reader.graph
    measured = _measured(graph, sides, unknowns)
    definitions: dict[str, int] = {}
    residuals: list[int] = []
    outputs: list[str] = []
    for left, right in sides:
        name = graph.heads[left] if left is not None else None
        if left is None and not unknowns:
            if len(sides) > 1:
                raise ModelError(f"{term(graph, right)} needs a name: write 'name = expression'")
            name, taken = "y", graph.variables([right])
            while name in taken:
                name += "_"
        if isinstance(name, str) and name not in unknowns and name not in measured:
            if name in definitions:
                raise ModelError(f"'{name}' is defined twice")
            definitions[name] = right
            outputs.append(name)
        else:
            residuals.append(graph.add(op.SUBTRACT, *((right, graph.zero) if left is None else (left, right))))
            outputs += unknowns[len(residuals) - 1 : len(residuals)]
    symbols = reader.lowering.symbols if "lowering" in vars(reader) else {}
    return Equations(graph, definitions, tuple(residuals), unknowns, tuple(outputs), symbols).check()


def _measured(graph: Graph, sides: list[tuple[int | None, int]], unknowns: tuple[str, ...]) -> set[str]:
    """The R of `R = R0*(1 + A*t)` is an input, if t is to be solved for and no other line could give it."""
    if not unknowns:
        return set()
    names = [graph.heads[left] for left, _ in sides if left is not None]
    defined = [name for name in names if isinstance(name, str) and name not in unknowns]
    used = graph.variables([right for _, right in sides])
    loose = {name for name in defined if name not in used}
    return loose if len(defined) == len(sides) and len(loose) == len(unknowns) else set()


class _Reader:
    def __init__(self) -> None:
        self.graph = Graph()

    @cached_property
    def lowering(self) -> "Lowering":
        from gumsym.graph.from_sympy import Lowering  # SymPy takes most of a second to import

        return Lowering(self.graph)

    def sides(self, given: object) -> Iterator[tuple[int | None, int]]:
        if isinstance(given, Mapping):
            for key, expression in given.items():
                if isinstance(key, str) and not is_name(key):
                    raise ModelError(f"{brief(key)} cannot name an output: it is not an identifier")
                left = self.graph.add(str(key)) if isinstance(key, str) else self.expression(key)
                yield left, self.expression(expression)
        elif isinstance(given, Iterable) and getattr(given, "ndim", True) and not isinstance(given, str | bytes):
            for equation in given:
                yield from self.equation(equation)
        else:
            yield from self.equation(given)

    def equation(self, given: Any) -> Iterator[tuple[int | None, int]]:
        if isinstance(given, str):
            yield from parse(self.graph, given)
        elif getattr(given, "is_Equality", False):
            yield self.expression(given.lhs), self.expression(given.rhs)
        else:
            yield None, self.expression(given)

    def expression(self, given: Any) -> int:
        if isinstance(given, str):
            sides = list(parse(self.graph, given))
            if len(sides) != 1 or sides[0][0] is not None:
                raise ModelError(f"expected one expression with no '=', got {brief(given)}")
            return sides[0][1]
        if type(given) in (int, Fraction) or (isinstance(given, float | Decimal) and math.isfinite(given)):
            return self.graph.add(float(given) if isinstance(given, float) else given)
        if getattr(given, "is_scalar", False) and hasattr(given, "as_coeff_Mul"):
            return self.lowering(given)
        hint = "; write an equation as Eq(a, b)" if isinstance(given, bool) else ""
        raise ModelError(f"expected a SymPy expression, an Eq or text, got {brief(given)}{hint}")
