"""The notices of the unit check: where the units fit, but perhaps not as they were meant."""

import math

from gumsym import units
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.to_text import term as written
from gumsym.modelling.dimensions import hand_factors as factors
from gumsym.modelling.dimensions.terms import Term
from gumsym.notices import Notice
from gumsym.units import KELVIN, Unit


class Doubts:
    """`notices` hold at any estimates. A `conditional` one holds where its node, a condition, is true."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.notices: dict[Notice, None] = {}
        self.conditional: dict[int, Notice] = {}

    def _inputs(self, term: Term) -> tuple[str, ...]:
        return tuple(self.graph.variables([term.node]))

    def _once(self, notice: Notice) -> None:
        if not any(other.code == notice.code for other in self.notices):
            self.notices[notice] = None

    def reading(self, term: Term, reading: str) -> None:
        self.notices[units.reading_notice(written(self.graph, term.source), reading, self._inputs(term))] = None

    def hand_factors(self, term: Term, unit: Unit, *, asked: bool = False) -> None:
        if found := factors.applied_twice(term.factors, unit, asked=asked):
            factor, symbol = found
            remedy = "Write a turn as 2*pi." if factor in ("360", "400") else "If it is there to convert, take it out."
            message = (
                f"{written(self.graph, term.source)} has a factor {factor} together with the unit {symbol}, "
                f"which converts by itself, so the factor {factor} is applied twice. {remedy}"
            )
            self._once(Notice("factor-twice", message, self._inputs(term)))

    def bare_number(self, constant: Term, beside: Term) -> None:
        """A number too large for a fraction or for radians, beside a term in % or beside an angle."""
        unit, size = beside.unit.natural(), abs(constant.number or 0)
        in_degrees = unit.is_angle and size > math.tau and not factors.has_pi(constant.factors)
        if in_degrees or (unit.is_ratio and size > 2):
            taken = f"{size:g} rad" if in_degrees else f"{size / unit.scale:g} {unit}"
            message = (
                f"The number {size:g} beside {written(self.graph, beside.source)} has no unit, so it counts as "
                f"{taken}. If that is not meant, make it an input with a unit."
            )
            self._once(Notice("bare-number", message, self._inputs(beside)))

    def turns(self, term: Term, unit: Unit) -> None:
        if units.drops_turns(term.unit, unit) and not factors.has_pi(term.factors):
            self._once(units.turn_notice(written(self.graph, term.source), self._inputs(term)))

    def kelvins_beside_celsius(self, step: Term, level: Term, total: int) -> None:
        """`step`, now on the scale of `level`, is added as a difference. Its size may show that it is none."""
        graph, scale = self.graph, units.conversion(KELVIN, level.unit)

        def above(node: int, kelvins: float) -> int:
            return graph.add(op.LESS, graph.add(kelvins * scale.factor), graph.add(op.ABS, node))

        suspect = above(step.node, 60 if "kelvin" in step.marks else 200)
        if (
            step.marks & {"kelvin", "kelvins apart"} == {"kelvin"} and level.tally and level.tally.net == 1
        ):  # a cryogenic temperature
            tenfold = graph.add(op.ABS, graph.times(graph.add(10), level.node))
            outweighs = graph.add(op.LESS, tenfold, graph.add(op.ABS, step.node))
            at_zero = graph.add(op.NOT, above(graph.add(op.SUBTRACT, total, graph.add(scale.offset)), 1))
            cold = graph.add(op.AND, above(step.node, 2), graph.add(op.OR, outweighs, at_zero))
            suspect = graph.add(op.OR, suspect, cold)
        message = (
            f"{written(graph, step.source)} stands beside a temperature in {level.unit}, so it was read as a "
            "difference, but its size suggests a thermodynamic temperature. If it is one, convert it to "
            f"{level.unit} first. If it is the offset 273.15, leave it out. Else declare it in delta_degC."
        )
        self.conditional[suspect] = Notice("temperature-reading", message, self._inputs(step))
