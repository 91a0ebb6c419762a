"""From what the user gives as a model, in text or SymPy, to its equations."""

import math
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from gumsym.errors import ModelError, brief
from gumsym.graph import operations as op
from gumsym.graph.from_function import Function, OwnFunctions
from gumsym.graph.from_text import Sides, parse
from gumsym.graph.nodes import Graph
from gumsym.graph.to_text import term
from gumsym.graph.tokens import is_name
from gumsym.graph.vectors import whole_of
from gumsym.modelling.equations import Equations, Layout

if TYPE_CHECKING:
    from gumsym.modelling.symbolic import SympyReader


def read_equations(
    given: object, unknowns: tuple[str, ...], functions: Mapping[str, Function], layout: Layout | None = None
) -> Equations:
    """With no `layout`, sums up to a symbol are left open, and the equations can be read again once it is known."""
    given = [*given] if isinstance(given, Iterator) else given
    reader = _Reader(functions, dict(layout.counts) if layout else {})
    lines = list(reader.lines(given))
    graph = reader.graph
    if layout and layout.counts:
        lines = [_with_counts(graph, line, dict(layout.counts)) for line in lines]
    definitions, residuals, outputs, typed = _sorted_out(graph, lines, unknowns)
    findings = reader.sympy.findings if reader.sympy else None
    counts = frozenset(findings.counts if findings and not layout else ())
    is_stated = findings and findings.is_written_out and not any(typed)
    return Equations(
        graph,
        definitions,
        residuals,
        unknowns,
        outputs,
        symbols=findings.symbols if findings else {},
        held=reader.functions.held,
        typed=typed,
        stated=reader.sympy.stated(whole_of(outputs[-1])) if reader.sympy and is_stated and outputs else (),
        source=partial(read_equations, given, unknowns, functions) if counts else None,
        counts=counts,
    ).check()


def _with_counts(graph: Graph, line: Sides, counts: Mapping[str, int]) -> Sides:
    """A count has shaped the model, so it is no input any more: a sweep of it would not change the sum's length."""
    numbers = {graph.add(name): graph.add(count) for name, count in counts.items()}
    left = None if line.left is None else graph.substitute([line.left], numbers)[0]
    return line._replace(left=left, right=graph.substitute([line.right], numbers)[0])


def _sorted_out(
    graph: Graph, lines: list[Sides], unknowns: tuple[str, ...]
) -> tuple[dict[str, int], tuple[int, ...], tuple[str, ...], tuple[str, ...]]:
    """The definitions, the residuals, the outputs in the order of their lines, and the texts."""
    undefined = {*unknowns, *_measured(graph, lines, unknowns)}
    definitions: dict[str, int] = {}
    residuals: list[int] = []
    outputs: list[str] = []
    typed_definitions, typed_residuals = [], []
    for left, right, typed in lines:
        name = None if left is None else graph.heads[left]
        if left is None and not unknowns:
            if len(lines) > 1:
                raise ModelError(f"{term(graph, right)} needs a name: write 'name = expression'")
            name = free_name(graph.variables([right]))
            typed = typed and f"{name} = {typed}"
        if isinstance(name, str) and name not in undefined:
            if name in definitions:
                raise ModelError(f"'{name}' is defined twice")
            definitions[name] = right
            outputs.append(name)
            typed_definitions.append(typed)
        else:
            outputs += unknowns[len(residuals) : len(residuals) + 1]
            residuals.append(graph.add(op.SUBTRACT, *((right, graph.zero) if left is None else (left, right))))
            typed_residuals.append(f"{typed} = 0" if typed and left is None else typed)
    return definitions, tuple(residuals), tuple(outputs), (*typed_definitions, *typed_residuals)


def free_name(taken: Iterable[str], name: str = "y") -> str:
    """For an output that the user has not named."""
    wholes = {*map(whole_of, taken)}
    while name in wholes:
        name += "_"
    return name


def _measured(graph: Graph, lines: list[Sides], unknowns: tuple[str, ...]) -> set[str]:
    """The names that stand alone on the left of a line, and yet are inputs.

    `R = R0*(1 + A*t)` would define R. But if t is to be solved for and every line has this form, no equation is left
    for t. The names that no other line uses are then the measured ones, provided there is one for each unknown.
    """
    if not unknowns:
        return set()
    names = [graph.heads[line.left] for line in lines if line.left is not None]
    defined = [name for name in names if isinstance(name, str) and name not in unknowns]
    used = graph.variables([line.right for line in lines])
    loose = {name for name in defined if name not in used}
    return loose if len(defined) == len(lines) and len(loose) == len(unknowns) else set()


def _is_sympy(given: object) -> bool:
    return hasattr(type(given), "free_symbols")  # on the object, it would be worked out


class _Reader:
    def __init__(self, functions: Mapping[str, Function], counts: Mapping[str, int]) -> None:
        self.graph = Graph()
        self.functions = OwnFunctions(self.graph, functions)
        self.sympy: SympyReader | None = None
        self._counts = counts

    def _symbolic(self) -> "SympyReader":
        from gumsym.modelling.symbolic import SympyReader  # SymPy takes most of a second to import

        self.sympy = self.sympy or SympyReader(self.graph, self.functions, self._counts)
        return self.sympy

    def lines(self, given: object) -> Iterator[Sides]:
        is_single = isinstance(given, str | bytes) or _is_sympy(given) or not getattr(given, "ndim", True)
        if isinstance(given, Mapping):
            for key, expression in given.items():
                yield from self._definition(key, expression)
        elif isinstance(given, Iterable) and (not is_single or type(given).__name__ == "Tuple"):
            for equation in given:
                yield from self._equation(equation)
        else:
            yield from self._equation(given)

    def _equation(self, given: Any) -> Iterable[Sides]:
        if isinstance(given, str):
            return parse(self.graph, given, self.functions)
        if getattr(given, "is_Equality", False):
            return self._symbolic().sides(given.lhs, given.rhs)
        return self._symbolic().sides(None, given) if _is_sympy(given) else [self._expression(given)]

    def _definition(self, key: object, given: object) -> Iterable[Sides]:
        if isinstance(key, str) and not is_name(whole_of(key)):
            raise ModelError(f"{brief(key)} cannot name an output: it is not an identifier")
        if _is_sympy(given):
            return self._symbolic().sides(key, given)
        left = self.graph.add(str(key)) if isinstance(key, str) else self._symbolic().scalar(key)
        _, right, typed = self._expression(given)
        return [Sides(left, right, f"{key} = {typed}")]

    def _expression(self, given: object) -> Sides:
        if isinstance(given, str):
            lines = list(parse(self.graph, given, self.functions))
            if len(lines) != 1 or lines[0].left is not None:
                raise ModelError(f"expected one expression with no '=', got {brief(given)}")
            return lines[0]
        if isinstance(given, complex):
            return self._expression(repr(complex(given)))
        is_exact = isinstance(given, int | Fraction) and not isinstance(given, bool)
        if is_exact or (isinstance(given, float | Decimal) and math.isfinite(given)):
            number: Any = float(given) if isinstance(given, float) else given
            return Sides(None, self.graph.add(number), brief(number) if type(number) is int else str(number))
        hint = "; write an equation as Eq(a, b)" if isinstance(given, bool) else ""
        raise ModelError(f"expected a SymPy expression, an Eq, text or a function, got {brief(given)}{hint}")
