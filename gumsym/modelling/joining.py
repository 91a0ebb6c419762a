"""Joining the equations that one output needs into its program."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

from gumsym.errors import ModelError, UnitError
from gumsym.graph import operations as op
from gumsym.graph import roots
from gumsym.graph.black_boxes import BlackBox, on_the_scale_of
from gumsym.graph.cautions import without_cautions
from gumsym.graph.differentiation import (
    check_derivatives_in_numbers,
    kept_apart,
    resolved,
    variables_of_derivatives,
)
from gumsym.graph.integrals import at_the_middle, infinite_ranges, is_bound, over_unit
from gumsym.graph.nodes import Graph
from gumsym.graph.vectors import whole_of
from gumsym.modelling.assumptions import Assumption, assumptions_of
from gumsym.modelling.dimensions.check import Dimensions
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.labels import Labels
from gumsym.modelling.dimensions.table_arguments import unconverted_arguments
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.program import Program
from gumsym.modelling.specification import Specification
from gumsym.notices import Notice, code_of
from gumsym.notices.models import ARGUMENT_CONVERTED, ESTIMATE_CONTRADICTS, PERIOD_IN_ANOTHER_UNIT, UNTRACED_UNITS
from gumsym.phrases import UnitSymbol, listing
from gumsym.turns import Turn
from gumsym.units import full_turn, is_known, parse, period_fits

_AN_ARGUMENT = "an argument"  # the name under which its unit is asked for; no identifier has a blank
_USUAL_POWERS = Fraction(1), Fraction(-1), Fraction(1, 2), Fraction(-1, 2)  # as in t/a, a*t, t**2/a and a*t**2


def build(specification: Specification, output: str, measures: Mapping[str, Measure]) -> Program:
    """`measures` has an entry for each input that the output needs."""
    if specification.equations.is_unsized:
        raise ModelError("this model holds a sum whose length the inputs give; use the `model` of a budget of it")
    try:
        return _Joiner(specification, output, measures).program()
    except UnitError:
        for unit in _units_to_integrate_over(specification, measures):
            with suppress(UnitError):
                return _Joiner(specification, output, measures, unit).program()
        raise


def _units_to_integrate_over(specification: Specification, measures: Mapping[str, Measure]) -> list[str]:
    """Limits of 0 and infinity have no unit, but the integrand asks for one: the t of exp(-t/τ) is in that of τ.

    The unit only scales the variable, so any that passes the check gives the same integral.
    """
    if not infinite_ranges(specification.equations.graph):
        return []
    given = [parse(unit).step for unit in dict.fromkeys(m.unit for m in measures.values()) if unit and is_known(unit)]
    powers = [unit**power for power in _USUAL_POWERS for unit in given]
    return [str(unit) for unit in (*powers, *(a / b for a, b in permutations(given, 2))) if unit.dimension]


class _Joiner:
    def __init__(
        self,
        specification: Specification,
        output: str,
        measures: Mapping[str, Measure],
        integrated_over: str | None = None,
    ) -> None:
        self.integrated_over = integrated_over
        self.specification, self.output, self.measures = specification, output, measures
        self.equations = equations = specification.equations
        self.graph = equations.graph.copy()
        self.needed = equations.needed(output)
        self.guesses = {} if self.needed.isdisjoint(specification.guesses) else specification.guesses
        self.differentiated_by = variables_of_derivatives(self.graph)
        self.notices: list[Notice] = []
        self.conditional: list[Conditional] = []
        self.rewriter = self._rewriter()

    def _rewriter(self) -> Dimensions | Labels:
        """The unit check, where there is a unit and it can see what is done with it."""
        specification, graph = self.specification, self.graph
        known = {**self.measures, **{name: Measure(specification.units.get(name)) for name in self.guesses}}
        with_units = [name for name, measure in known.items() if measure.unit]
        has_units = bool(with_units) or not self.needed.isdisjoint(specification.units) or graph.has_units
        if self.equations.is_one_function and self.output not in specification.empirical:
            if specification.check_units and with_units:
                function = graph.operation(self.equations.definitions[self.output]).name
                self.notices.append(UNTRACED_UNITS.notice(with_units, function=function, names=listing(with_units)))
            return Labels(graph, known)
        if not (specification.check_units and has_units):
            return Labels(graph, known)
        bound = {head: Measure() for head in graph.heads if isinstance(head, str) and is_bound(head)}
        return Dimensions(graph, known | bound)

    def program(self) -> Program:
        residuals = self._define_all()
        root, measure = self.rewriter.finish(self.output, self.specification.units.get(self.output))
        notices, conditional = self.rewriter.notices(root)
        self.notices += [*notices, *self._period_notices(root, measure)]
        self.conditional += conditional
        if not self.specification.check_units:
            labels = {name: measure.unit for name, measure in self.measures.items() if measure.unit}
            self.notices += unconverted_arguments(self.graph, [root, *residuals], labels)
        assumptions = self._assumptions()
        root, residuals = self._evaluable(root, residuals)
        return Program(
            self.output,
            tuple(self.measures),
            self.graph,
            root,
            tuple(residuals),
            self._intermediates(),
            measure,
            tuple(self.notices),
            tuple(self.conditional),
            assumptions,
        )

    def _define_all(self) -> list[int]:
        """Hand every definition to the rewriter, and return the residuals of the implicit equations."""
        units = self.specification.units
        try:
            for name in filter(self.needed.__contains__, self.equations.order):
                self._define(name)
            residuals = self.equations.residuals if self.guesses else ()
            nodes = [self._in_numbers(node, self.guesses) for node in residuals]
            rewritten = [*map(self.rewriter.residual, nodes)]
            self.notices += [notice for node in nodes for notice in self._converted_arguments(node)]
            return rewritten
        except UnitError as error:
            bare = [name for name in self.guesses if name not in units]
            hint = f" (an unknown takes its unit from units=, and {listing(bare)} has none)" if bare else ""
            raise UnitError(f"{error}{hint}") from None

    def _define(self, name: str) -> None:
        unit, turn = self.specification.units.get(name), self.specification.turns.get(name)
        node = self._in_numbers(self.equations.definitions[name], [name])
        if self.integrated_over and name not in self.specification.empirical:
            node = over_unit(self.graph, node, self.integrated_over)
        if unit and name in self.specification.empirical:
            node = self.graph.add(op.with_unit(unit), node)
        if name in self.differentiated_by:
            node = self.graph.add(kept_apart(name), node)
        self.rewriter.define(name, node)
        self.notices += self._converted_arguments(node)
        if name != self.output and (unit or turn):  # later equations see it as it is reported
            node, measure = self.rewriter.finish(name, unit)
            self.rewriter.declare(name, _wrapped(self.graph, node, turn) if turn else node, measure)

    def _converted_arguments(self, node: int) -> list[Notice]:
        """A black box gets 30° as 0.524 and 25 % as 0.25, and nothing shows whether it expects that."""
        graph, notices = self.graph, []
        for step in graph.below([node]) if graph.holds(BlackBox) else ():
            head = graph.heads[step]
            if not isinstance(head, BlackBox) or head.caller.is_mathematical:
                continue
            for operand in graph.operands[step]:
                self.rewriter.define(_AN_ARGUMENT, operand)
                unit = self.rewriter.finish(_AN_ARGUMENT, None)[1].unit
                if unit and parse(unit).scale != 1:
                    notices.append(ARGUMENT_CONVERTED.notice(function=head.name, unit=UnitSymbol(unit)))
        return [*dict.fromkeys(notices)]

    def _in_numbers(self, node: int, outputs: Sequence[str] | Mapping[str, float]) -> int:
        """In a numerical-value equation (ISO 80000-1 6.3), each listed name stands for its number in that unit.

        So does an unknown that is solved for from one.
        """
        specification, graph = self.specification, self.graph
        units: dict[str, str] = {}
        for output in filter(specification.empirical.__contains__, outputs):
            units |= {output: specification.units.get(output, "1"), **specification.empirical[output]}
        if not units:
            return node
        self.notices += unconverted_arguments(graph, [node], units)
        numbers = {}
        for name, variable in graph.variables([node]).items():
            unit = units.get(name) or units.get(whole_of(name))
            if unit:
                numbers[variable] = graph.add(op.number_in(unit), variable)
        check_derivatives_in_numbers(graph, [node], numbers, self.equations.outputs)
        return graph.substitute([node], numbers)[0]

    def _period_notices(self, root: int, measure: Measure) -> list[Notice]:
        turn = self.specification.turns.get(self.output)
        if not turn or not self.specification.check_units:
            return []
        rule = getattr(self.graph.heads[root], "units", None)
        unit = "rad" if rule in (op.UnitRule.GIVES_ANGLE, op.UnitRule.ANGLE_OF_PAIR) else measure.unit
        period = turn[1] - turn[0]
        if not unit or period_fits(period, unit):
            return []
        figures = {"turn": full_turn(unit), "period": period}
        return [PERIOD_IN_ANOTHER_UNIT.notice(output=self.output, unit=UnitSymbol(unit), **figures)]

    def _assumptions(self) -> tuple[tuple[str, Assumption], ...]:
        """Watch each symbol that stands in a formula, and return the assumptions on the inputs."""
        graph, of_inputs = self.graph, []
        for name, symbol in self.equations.symbols.items():
            if name not in self.needed or (name == self.output and name not in self.guesses):
                continue
            for assumption in assumptions_of(symbol):
                node = graph.add(name)
                if name in self.measures:
                    of_inputs.append((name, assumption))
                elif name in self.equations.definitions:
                    with suppress(UnitError):
                        node = self.rewriter.residual(node)
                if graph.heads[node] == name and name in self.equations.definitions:
                    continue
                words = {"name": name, "assumption": str(assumption)}
                nodes = graph.formula(assumption.is_broken, node), node
                inputs = (name,) if name in self.measures else ()
                self.conditional.append(Conditional(ESTIMATE_CONTRADICTS, inputs, nodes, words, ("value",)))
        return tuple(of_inputs)

    def _evaluable(self, root: int, residuals: list[int]) -> tuple[int, list[int]]:
        """With black boxes, integrals, derivatives and unknowns made into steps that can be run."""
        graph = self.graph
        around = {**self.specification.around, **{name: (start, 0.0) for name, start in self.guesses.items()}}
        root, *residuals = on_the_scale_of(graph, [root, *residuals], around)
        solved = {}
        if self.guesses:
            residuals = [self._heeded(residual) for residual in resolved(graph, residuals)]
            solved = roots.solve(graph, residuals, self.guesses)
            root, *residuals = graph.substitute([root, *residuals], solved)
        root = self._heeded(resolved(graph, [root])[0])
        for place, doubt in enumerate(self.conditional):
            nodes = graph.substitute([*doubt.nodes], solved) if solved else [*doubt.nodes]
            nodes = at_the_middle(graph, resolved(graph, nodes))
            self.conditional[place] = replace(doubt, nodes=tuple(nodes))
        return root, residuals

    def _heeded(self, node: int) -> int:
        """The node without its cautions, which become conditional notices."""
        node, due = without_cautions(self.graph, node)
        for notice, condition in due.items():
            template = code_of(notice).template("{message}", remark=notice.remark)
            self.conditional.append(Conditional(template, notice.inputs, (condition,), {"message": notice.message}))
        return node

    def _intermediates(self) -> dict[int, str]:
        """The names of the nodes that other equations define, which can stand for them in a long formula."""
        known = self.rewriter.known if isinstance(self.rewriter, Labels) else {}
        return {node: str(self.graph.heads[name]) for name, node in known.items() if self.graph.operands[node]}


def _wrapped(graph: Graph, node: int, turn: Turn) -> int:
    low, high = turn
    if not low:
        return graph.formula(lambda x: x % high, node)
    return graph.formula(lambda x: (x - low) % (high - low) + low, node)
