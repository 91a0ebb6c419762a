"""Definite integrals inside a model, as operations on their parameters."""

import math
import re
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any, get_args

import numpy as np

from gumsym.graph import operations as op
from gumsym.graph.cautions import with_cautions, without_cautions
from gumsym.graph.derivatives import gradient
from gumsym.graph.differentiation import Deferred, deferred
from gumsym.graph.joint import Joint
from gumsym.graph.nodes import Graph
from gumsym.graph.quadrature import Span, integrate, is_unconverged, misses_a_peak
from gumsym.graph.tape import Tape
from gumsym.notices.models import UNCONVERGED
from gumsym.numerics import Array, Mask

_BOUND = re.compile(r"⟨s\d+⟩")
_LIMITS = {"0 to 1": (0, 1), "0 to infinity": (0, math.inf), "whole line": (-math.inf, math.inf)}


def bound_name(depth: int) -> str:
    """The variable of an integral that lies inside this many others. No text can spell it."""
    return f"⟨s{depth}⟩"


def is_bound(name: str) -> bool:
    return name.startswith("⟨") and bool(_BOUND.fullmatch(name))


@cache
def integral(span: Span) -> Deferred:
    """Of its first operand, over the second: a bound variable, which is a plain number."""
    return deferred(
        "Integral",
        op.UnitRule.AS_FIRST,
        resolve=partial(_integrated, span),
        in_sympy=lambda sp, body, variable: sp.Integral(body, (variable, *_LIMITS[span])),
        recipe=(integral, (span,)),
    )


def are_closed(graph: Graph, roots: list[int]) -> bool:
    """Whether each bound variable stands only inside an integral over it."""
    integrals = {integral(span) for span in get_args(Span)}
    free: dict[int, frozenset[int]] = {}
    for node in graph.below(roots):
        head, operands = graph.heads[node], graph.operands[node]
        own = [node] if isinstance(head, str) and is_bound(head) else []
        free[node] = frozenset(own).union(*[free[operand] for operand in operands])
        if head in integrals:
            if free[operands[1]] != {operands[1]}:
                return False
            free[node] -= {operands[1]}
    return not any(free[root] for root in roots)


def infinite_ranges(graph: Graph) -> list[int]:
    """The integrals whose limits do not give their variable a unit."""
    rows = integral("0 to infinity"), integral("whole line")
    return [node for node, head in enumerate(graph.heads) if head in rows] if graph.holds(Deferred) else []


def at_the_middle(graph: Graph, roots: list[int]) -> list[int]:
    """Parts of integrands, such as the unit check watches, at a point inside the range of every integral."""
    if not graph.holds(Deferred):
        return roots
    bound = [node for name, node in graph.variables(roots).items() if is_bound(name)]
    return graph.substitute(roots, dict.fromkeys(bound, graph.add(0.5))) if bound else roots


def over_unit(graph: Graph, root: int, unit: str) -> int:
    """The root, with the variable of each integral over an infinite range in this unit."""
    one = graph.add(op.with_unit(unit), graph.one)

    def rescaled(step: Deferred, first: int, second: int) -> int:
        if step in (integral("0 to infinity"), integral("whole line")):
            (first,) = graph.substitute([first], {second: graph.add(op.MULTIPLY, second, one)})
            first = graph.add(op.MULTIPLY, first, one)
        return graph.add(step, first, second)

    return graph.rewrite([root], Deferred, rescaled)[0]


def _integrated(span: Span, graph: Graph, body: int, variable: int) -> int:
    body, due = without_cautions(graph, body)
    for notice, condition in due.items():  # due if it is so anywhere in the range
        inner, parameters = _separated(graph, condition, variable, span)
        due[notice] = graph.add(op.LESS, graph.zero, graph.add(inner.value, *parameters))
    inner, parameters = _separated(graph, body, variable, span)
    doubt, notice = graph.add(inner.unconverged, *parameters), UNCONVERGED.notice()
    due[notice] = graph.add(op.OR, due[notice], doubt) if notice in due else doubt
    return with_cautions(graph, graph.add(inner.value, *parameters), due)


def _separated(graph: Graph, body: int, variable: int, span: Span) -> tuple["_Quadrature", list[int]]:
    """What changes along the range, as a graph of its own, and the nodes that are its parameters."""
    order = graph.below([body])
    changing = graph.depending_on([variable], order)
    used = sorted({body, variable, *changing, *(x for node in changing for x in graph.operands[node])})
    inner, parameters, copies = Graph(), [graph.one], dict[int, int]()  # so that there is always a parameter
    for node in used:
        constant = graph.constant(node)
        if node in changing:
            copies[node] = inner.add(graph.heads[node], *[copies[x] for x in graph.operands[node]])
        elif constant is not None:
            copies[node] = inner.add(constant)
        else:
            copies[node] = inner.add(f"p{len(parameters)}")
            parameters.append(node)
    variables = [copies[variable], *(inner.add(f"p{place}") for place in range(len(parameters)))]
    return _Quadrature(inner, copies[body], variables, span), parameters


class _Quadrature:
    """An integral as a function of its parameters. Its limits are fixed, so its slopes are integrals of slopes."""

    def __init__(self, graph: Graph, body: int, variables: list[int], span: Span) -> None:
        self._graph, self._body, self._variables, self._span = graph, body, variables, span
        self._tape = Tape(graph, variables, [body])
        self._arity = len(variables) - 1
        self._slope_in = cache(self._differentiated)

    @cached_property
    def value(self) -> op.Operation:
        slopes = [partial(self._slope, position) for position in range(self._arity)]
        return self._row(
            partial(integrate, self._integrand, self._span), name="Integral", slopes=slopes, in_sympy=self._in_sympy
        )

    @cached_property
    def unconverged(self) -> op.Operation:
        return self._row(self._is_in_doubt, name="unconverged", slopes=(0,) * self._arity, is_condition=True)

    def _row(self, rule: Callable[[Array], Any], **fields: Any) -> op.Operation:
        def on_arrays(*parameters: op.Numeric) -> Array:
            table = np.stack(np.broadcast_arrays(*parameters), axis=-1)
            with np.errstate(all="ignore"):
                found = rule(table.reshape(-1, self._arity))
            return np.asarray(found, float).reshape(table.shape[:-1])

        def on_floats(*parameters: op.Numeric) -> float:
            return float(on_arrays(*map(float, parameters)))

        return op.Operation(arity=self._arity, on_floats=on_floats, on_arrays=on_arrays, in_mpmath=on_floats, **fields)

    def _integrand(self, parameters: list[Array], x: Array) -> Array:
        return np.asarray(self._tape.arrays([x, *parameters])[self._tape.slots[self._body]])

    def _is_in_doubt(self, parameters: Array) -> Mask:
        unconverged = is_unconverged(self._integrand, self._span, parameters)
        return unconverged | misses_a_peak(self._inside, self._span, parameters)

    @cached_property
    def _with_factors(self) -> tuple[Tape, list[int]]:
        """The integrand with a factor on each part that changes along the range; and the integrand and those parts."""
        graph = self._graph.copy()
        order = graph.below([self._body])
        changing = graph.depending_on(self._variables[:1], order)
        new: dict[int, int] = {}
        factors, parts = [], []
        for node in order:
            head = graph.heads[node]
            new[node] = graph.add(head, *[new[operand] for operand in graph.operands[node]])
            if node in changing and not isinstance(head, Joint) and not getattr(head, "is_condition", False):
                parts.append(new[node])
                factors.append(graph.add(f"factor {node}"))
                new[node] = graph.add(op.MULTIPLY, factors[-1], new[node])
        results = [new[self._body], *parts]
        return Tape(graph, [*self._variables, *factors], results), results

    def _inside(self, parameters: list[Array], x: Array, factors: Mask | float) -> tuple[Array, Array]:
        tape, results = self._with_factors
        values = tape.arrays([x, *parameters, *np.broadcast_to(factors, (len(results) - 1, len(x)))])
        rows = np.array([np.broadcast_to(value, x.shape) for value in tape.reader(results)(values)])
        return rows[0], rows[1:]

    def _differentiated(self, position: int) -> "_Quadrature | None":
        graph = self._graph.copy()
        (slope,) = gradient(graph, self._body, [self._variables[1 + position]])
        return None if slope == graph.zero else _Quadrature(graph, slope, self._variables, self._span)

    def _slope(self, position: int, *parameters: op.Operand) -> op.Operand:
        slope = self._slope_in(position)
        return slope.value(*parameters) if slope else parameters[0].like(0)

    def _in_sympy(self, sp: Any, *parameters: Any) -> Any:
        from gumsym.graph.to_sympy import expand  # which imports SymPy

        variable = sp.Dummy("s")
        names = [str(self._graph.heads[node]) for node in self._variables]
        (body,) = expand(self._graph, [self._body], dict(zip(names, (variable, *parameters))), {})
        return sp.Integral(body, (variable, *_LIMITS[self._span]))
