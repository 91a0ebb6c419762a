"""The unit check. It rewrites the graph with the conversion factors in place, so that nothing
downstream knows of units, and a derivative comes out in output unit per input unit.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from gumsym import units
from gumsym.errors import UnitError
from gumsym.graph.nodes import Graph
from gumsym.graph.operations import Operation, UnitRule
from gumsym.graph.tape import to_float
from gumsym.modelling.dimensions.alignment import Aligner
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.hand_factors import HandFactors
from gumsym.modelling.dimensions.notices import UnitNotices
from gumsym.modelling.dimensions.offset_scales import OffsetScales
from gumsym.modelling.dimensions.outputs import Outputs
from gumsym.modelling.dimensions.products import Products
from gumsym.modelling.dimensions.rules import Rules, declared
from gumsym.modelling.dimensions.terms import Measure, Term, Trait, trait_if
from gumsym.notices import Notice


class Dimensions:
    """Rewrites definitions one after another, each given the terms of the names that it uses."""

    def __init__(self, graph: Graph, measures: Mapping[str, Measure]) -> None:
        self.graph = graph
        self._notices = UnitNotices(graph)
        self._aligner = Aligner(graph, self._notices)
        scales = OffsetScales(self._aligner)
        self._products = Products(scales)
        self._outputs = Outputs(scales)
        self._rules = Rules(self._products, self._outputs)
        self._terms: dict[int, Term] = {}
        self._states_both_results = True
        self._result = Term(graph.zero)  # the term that was last finished
        self._sound_levels = [graph.add(name) for name, each in measures.items() if units.is_sound_level(each.unit)]
        for name, measure in measures.items():
            self.declare(name, graph.add(name), measure)

    def declare(self, name: str, node: int, measure: Measure) -> None:
        try:
            unit = units.parse(measure.unit)
        except UnitError as error:
            raise UnitError(f"'{name}': {error}") from None
        self._aligner.spellings.setdefault(unit, measure.unit)
        if unit.qualifier == "gauge":
            self._notices.lacks_atmosphere[node] = self.graph.one
        variable = self.graph.add(name)
        defined = self._terms.get(variable)
        if defined and defined.weights and defined.weights.are_all_small and unit.zero is not None:
            # A sum of corrections may still be one, once it has been stated in °C.
            measure = measure._replace(reading="small") if measure.reading == "plain" else measure
        self._terms[variable] = replace(declared(node, measure), source=variable)

    def define(self, name: str, node: int) -> None:
        self._terms[self.graph.add(name)] = self._rewritten(node)

    def residual(self, node: int) -> int:
        """The two sides of an implicit equation must be alike: both temperatures, or both differences."""
        self._states_both_results = False  # the other one would need a root of its own
        term = self._products.closed(self._rewritten(node))
        if term.weights and term.weights.total and Trait.WITH_KELVINS in term.traits:
            problem = f"the equation mixes temperatures in K and in {term.unit}; declare them all on one scale"
            self._notices.refuse(node, problem)
        return term.node

    def finish(self, name: str, asked: str | None) -> tuple[int, Measure]:
        """The output in the unit asked for, else in a natural one."""
        term = self._products.closed(self._terms[self.graph.add(name)])
        self._result = term
        try:
            return self._outputs.in_natural_unit(term) if asked is None else self._outputs.in_unit(term, asked)
        except UnitError as error:
            raise UnitError(f"output '{name}': {error}{_hint(term, asked)}") from None

    def notices(self, root: int) -> tuple[list[Notice], list[Conditional]]:
        """The notices that hold at any estimates, and those that depend on them."""
        if len(self._sound_levels) > 1 and self._states_both_results and self._result.unit.is_logarithmic:
            self._notices.sound_levels(self._result, self._sound_levels)
        # Under the other reading, a result that is itself a temperature would be on another scale.
        comparable = self._states_both_results and not self._result.unit.is_temperature
        return self._notices.about(root if comparable else None)

    def _rewritten(self, root: int) -> Term:
        for node in self.graph.below([root]):
            if node not in self._terms:
                self._terms[node] = self._term(node)
        return self._terms[root]

    def _term(self, node: int) -> Term:
        head = self.graph.heads[node]
        if not isinstance(head, Operation):
            assert not isinstance(head, str)
            number = to_float(head)
            return Term(node, source=node, number=number, traits=Trait.BARE, factors=HandFactors.of(number))
        parts = [self._terms[operand] for operand in self.graph.operands[node]]
        if head.units is not UnitRule.WITH_UNIT and all(part.number is not None for part in parts):
            return self._constant(node, head, parts)
        term = self._rules.applied(node, head, parts)
        is_all_bare = not head.unit and all(part.traits & (Trait.BARE | Trait.ALL_BARE) for part in parts)
        traits = term.traits & ~Trait.ALL_BARE | trait_if(Trait.ALL_BARE, is_all_bare)
        return replace(term, source=node, number=None, traits=traits)

    def _constant(self, node: int, head: Operation, parts: Sequence[Term]) -> Term:
        try:
            number = float(head.on_floats(*[part.number for part in parts]))
        except (ArithmeticError, ValueError):
            number = math.nan
        is_ln_10 = head.units is UnitRule.LOGARITHM and parts[0].number == 10
        traits = trait_if(Trait.BASE_TEN, is_ln_10 or any(Trait.BASE_TEN in part.traits for part in parts))
        traits |= trait_if(Trait.BARE, parts and all(Trait.BARE in part.traits for part in parts))
        joined = _JOINED_FACTORS.get(head.units)
        factors = joined(*[part.factors for part in parts]) if joined else HandFactors.of(number)
        made = self.graph.add(head, *[part.node for part in parts])
        return Term(made, source=node, number=number, traits=traits, factors=factors)


# The parts of a constant such as 2*pi/60 are kept apart, since any of them may be a conversion.
_JOINED_FACTORS: dict[UnitRule, Callable[..., HandFactors]] = {
    UnitRule.PRODUCT: HandFactors.times,
    UnitRule.QUOTIENT: lambda above, below: above.times(below.raised(-1)),
    UnitRule.NEGATION: lambda factors: factors,
}


def _hint(term: Term, asked: str | None) -> str:
    if asked is None or not units.is_known(asked):
        return ""
    if term.unit.dimension == units.parse(asked).dimension and not term.unit.is_level:
        return ""
    empirical = "if the formula's constants have hidden units, name its inputs with their units in empirical="
    return f"; {empirical}" if term.unit.powers else f"; give the inputs their units, or {empirical}"
