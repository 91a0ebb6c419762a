"""Terms moved from one unit to another, and sums on scales with an offset, such as °C and dBm."""

import math
from dataclasses import replace
from typing import NoReturn

from gumsym import units
from gumsym.errors import UnitError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.to_text import term as written
from gumsym.modelling.dimensions.doubts import Doubts
from gumsym.modelling.dimensions.tally import Tally
from gumsym.modelling.dimensions.terms import Term, marked
from gumsym.units import Conversion, Reading, Unit


class Scales:
    """Writes conversions into the graph. A `node` is the step as the user wrote it, for a message."""

    def __init__(self, graph: Graph, doubts: Doubts) -> None:
        self.graph, self.doubts = graph, doubts

    def in_unit(self, term: Term, unit: Unit, has_pi: bool = False) -> Term:
        change = units.conversion(term.unit, unit, has_pi=has_pi)
        self.doubts.turns(term, unit)
        return replace(term, node=self.converted(term.node, change), unit=unit)

    def converted(self, node: int, change: Conversion) -> int:
        graph = self.graph

        def shifted(x: int) -> int:
            return graph.add(op.ADD, x, graph.add(change.offset)) if change.offset else x

        ten, factor = graph.add(10), graph.add(change.factor)
        if change.decibels == "from":
            return graph.times(factor, graph.add(op.POWER, ten, graph.add(op.DIVIDE, shifted(node), ten)))
        if change.decibels == "to":
            return shifted(graph.times(graph.add(10 / math.log(10)), graph.add(op.LOG, graph.times(factor, node))))
        if change.divisor:
            return shifted(graph.add(op.DIVIDE, node, graph.add(change.divisor)))
        return shifted(graph.times(factor, node))

    def check_fit(self, node: int, chosen: Term, other: Term) -> None:
        bare = "bare" in other.marks
        degrees = chosen.unit.is_angle and chosen.unit.scale != 1 and not other.fits_any_unit
        if chosen.unit.dimension == other.unit.dimension and not (bare and degrees):
            return
        first, second = (f"{written(self.graph, t.source)} {_is_in(t.unit)}" for t in (chosen, other))
        remedy = "check the formula and the units of its inputs"
        if not other.unit.powers:
            example = f'constant({1 if other.number is None else other.number:g}, unit="{chosen.unit}")'
            remedy = f"make it an input with a unit, such as {example}" if bare else remedy
        if chosen.tally and other.number in (273.15, 273.16, 273, 459.67):
            remedy = 'leave the offset out, and convert the input with .to("K") or give the output the unit K'
        self.refuse(node, f"{first} but {second}; {remedy}")

    def offset_sum(self, node: int, head: op.Operation, a: Term, b: Term) -> Term:
        """A sum on the Celsius numbers, since corrections are typed in °C."""
        a, b = self._as_typed(a), self._as_typed(b)
        level = a if a.tally else b
        parts, tally = [], Tally(0, 0, 0, 0)
        for part, sign in ((a, 1), (b, 1 if head is op.ADD else -1)):
            if part.tally:
                tally = tally.plus(part.tally.times(sign))
                part = self.on_scale(node, part, level)
            elif not (part.fits_any_unit or part.is_level_formula(level.unit)):
                self.check_fit(node, level, part)
                part = self.in_unit(part, level.unit.step)
            parts.append(part)
        total = self.graph.add(head, *[part.node for part in parts])
        steps = [part for given, part in zip((a, b), parts) if not given.tally and given.is_in_kelvins]
        for step in steps:
            self.doubts.kelvins_beside_celsius(step, level, total)
        marks = marked("with kelvins", steps or "with kelvins" in a.marks | b.marks)
        return Term(total, level.unit, tally=tally, marks=marks)

    def _as_typed(self, term: Term) -> Term:
        """A product in °C, such as a voltage over µV/°C, is a temperature or a correction, as if it had been typed."""
        if term.tally or "difference" in term.marks or not (unit := term.unit.natural()).is_difference:
            return term
        return replace(self.in_unit(term, unit), unit=unit.absolute, tally=Tally(doubtful=True))

    def on_scale(self, node: int, term: Term, level: Term) -> Term:
        if term.unit == level.unit:
            return term
        self.check_fit(node, level, term)
        change = units.conversion(term.unit, level.unit)
        if term.tally and not term.unit.is_level:
            self.doubts.reading(term, self.reading(term))
        offset = change.offset * (term.tally.net if term.tally else 1)
        return replace(term, node=self.converted(term.node, replace(change, offset=offset)), unit=level.unit)

    def settled(self, term: Term) -> Term:
        """A term about to be multiplied, which of sums on an offset scale only a difference can be."""
        if term.tally is None:
            return term
        # With its corrections in °C, t + d - t0 can only be a difference here.
        corrected = term.tally.subtracted and term.tally.largest == 1 and term.tally.added and not term.unit.is_level
        if term.tally.net and not corrected:
            self._refuse_offset(term)
        if not term.unit.is_level:
            self.doubts.reading(term, "difference")
        return replace(term, unit=term.unit.step, tally=None, marks=marked("difference"))

    def reading(self, term: Term) -> Reading:
        assert term.tally is not None
        reading = term.tally.reading
        if reading is None or (term.unit.is_level and term.tally.net not in (0, 1)):
            self._refuse_offset(term)
        if term.unit.is_level:
            return "plain" if term.tally.net else "difference"
        if reading == "assumed difference" and term.tally.largest != 1:
            self.doubts.reading(term, reading)
        return reading

    def _refuse_offset(self, term: Term) -> NoReturn:
        if term.unit.is_level:
            problem = f'levels in {term.unit} cannot be added or multiplied; convert them with .to("mW")'
        else:
            problem = (
                f"a temperature in {term.unit} is ambiguous inside a product or with a sign; for a thermodynamic "
                f'temperature convert the input with .to("K"), and for a difference declare it in K or '
                f"delta_deg{str(term.unit)[-1]}, which also suits the t of a formula such as R0*(1 + A*t)"
            )
        self.refuse(term.source, problem)

    def refuse(self, node: int, problem: str) -> NoReturn:
        raise UnitError(f"in {written(self.graph, node)}: {problem}")


def _is_in(unit: Unit) -> str:
    return f"is in {unit}" if unit.powers else "has no unit"
