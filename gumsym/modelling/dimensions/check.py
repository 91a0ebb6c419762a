"""The unit check. It rewrites the graph with the conversion factors in place, so that nothing
downstream knows of units, and a derivative comes out in output unit per input unit.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from gumsym import units
from gumsym.errors import UnitError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.tape import to_float
from gumsym.graph.to_text import term as written
from gumsym.modelling.dimensions import hand_factors as factors
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.doubts import Doubts
from gumsym.modelling.dimensions.offset_scales import Scales
from gumsym.modelling.dimensions.tally import Tally
from gumsym.modelling.dimensions.terms import Marks, Measure, Term, marked
from gumsym.notices import Notice
from gumsym.notices.units import TEMPERATURE_READING
from gumsym.units import ONE, Reading, Unit


class Dimensions:
    """Rewrites definitions one after another, each given the terms of the names that it uses."""

    def __init__(self, graph: Graph, measures: Mapping[str, Measure]) -> None:
        self.graph, self.doubts = graph, Doubts(graph)
        self.scales = Scales(graph, self.doubts)
        self.spellings: dict[Unit, str | None] = {}
        self.terms: dict[int, Term] = {}
        for name, measure in measures.items():
            self.declare(name, graph.add(name), measure)

    def declare(self, name: str, node: int, measure: Measure) -> None:
        try:
            unit = units.parse(measure.unit)
        except UnitError as error:
            raise UnitError(f"'{name}': {error}") from None
        self.spellings.setdefault(unit, measure.unit)
        term = Term(node, unit, self.graph.add(name), marks=marked("bare", not measure.unit))
        if measure.reading == "difference" or (unit.is_difference and measure.reading == "plain"):
            term = replace(term, unit=unit.step, marks=marked("difference"))
        elif measure.reading.startswith("kelvin"):
            term = replace(term, marks=marked("kelvins apart", measure.reading == "kelvin difference"))
        elif unit.zero is not None or measure.reading != "plain":
            term = replace(term, unit=unit.absolute, tally=Tally.of(measure.reading))
        elif unit.is_temperature:
            term = replace(term, marks=marked("kelvin"))
        self.terms[term.source] = term

    def define(self, name: str, node: int) -> None:
        self.terms[self.graph.add(name)] = self._rewrite(node)

    def residual(self, node: int) -> int:
        """The two sides of an implicit equation must be alike: both temperatures, or both differences."""
        term = self._rewrite(node)
        if term.tally and term.tally.net and "with kelvins" in term.marks:
            self.scales.refuse(
                node, f'the equation mixes temperatures in K and in {term.unit}; convert them with .to("K")'
            )
        return term.node

    def notices(self, root: int) -> tuple[list[Notice], list[Conditional]]:
        """The notices that hold at any estimates, and those that depend on them."""
        conditional = [
            Conditional(TEMPERATURE_READING.template("{text}"), notice.inputs, (node,), {"text": notice.message})
            for node, notice in self.doubts.conditional.items()
        ]
        return [*self.doubts.notices], conditional

    def _rewrite(self, root: int) -> Term:
        for node in self.graph.below([root]):
            if node not in self.terms:
                self.terms[node] = self._term(node)
        return self.terms[root]

    def finish(self, name: str, asked: str | None) -> tuple[int, Measure]:
        """The output in the unit asked for, else in a natural one."""
        term = self.terms[self.graph.add(name)]
        if not term.tally and term.unit.natural().is_difference:
            term = self.scales.in_unit(term, term.unit.natural())
        reading = self.scales.reading(term) if term.tally else _kelvin_reading(term)
        term = replace(term, unit=term.unit.step) if reading.endswith("difference") else term
        try:
            return self._in_natural_unit(term, reading) if asked is None else self._as_asked(term, reading, asked)
        except UnitError as error:
            hint = "" if term.unit.powers else "; give the inputs their units, or pass check_units=False"
            raise UnitError(f"output '{name}': {error}{hint}") from None

    def _in_natural_unit(self, term: Term, reading: Reading) -> tuple[int, Measure]:
        own = [unit for unit in (term.unit, term.unit.without_fractions) if unit in self.spellings]
        target = own[0] if own and (own[0].powers or not term.unit.powers) else term.unit.natural()
        self.doubts.hand_factors(term, target)
        spelling = self.spellings.get(target, str(target) if target.powers else None)
        kept = reading if reading.startswith(("assumed", "kelvin")) else "plain"
        return self.scales.in_unit(term, target).node, Measure(spelling, kept)

    def _as_asked(self, term: Term, reading: Reading, asked: str) -> tuple[int, Measure]:
        source, target = term.unit, units.parse(asked)
        self.doubts.hand_factors(term, target, asked=True)
        if term.fits_any_unit or term.is_level_formula(target):
            return term.node, Measure(asked)
        if source.is_difference and target.zero is not None and not term.tally and "difference" not in term.marks:
            source, reading = source.absolute, "assumed temperature"  # as from a thermocouple in µV/°C
        change, after, assumed = units.restate(source, reading, target, has_pi=factors.has_pi(term.factors))
        self.doubts.turns(term, target)
        if assumed:
            self.doubts.reading(term, reading)
        return self.scales.converted(term.node, change), Measure(asked, after)

    def _term(self, node: int) -> Term:
        head, operands = self.graph.heads[node], self.graph.operands[node]
        if not isinstance(head, op.Operation):
            assert not isinstance(head, str)
            number = to_float(head)
            return Term(node, ONE, node, number, marks=marked("bare"), factors=factors.of_number(number))
        parts = [self.terms[operand] for operand in operands]
        if all(part.number is not None for part in parts):
            return self._constant(node, head, parts)
        term = replace(self._rule(node, head, parts), source=node, number=None)
        self.doubts.hand_factors(term, term.unit)
        return term

    def _constant(self, node: int, head: op.Operation, parts: list[Term]) -> Term:
        try:
            number = float(head.scalar(*[part.number for part in parts]))
        except (ArithmeticError, ValueError):
            number = math.nan
        decimal = (head is op.LOG and parts[0].number == 10) or any("base ten" in part.marks for part in parts)
        marks = marked("bare", parts and all("bare" in part.marks for part in parts)) | marked("base ten", decimal)
        held = factors.of_number(number) | _joint_factors(head, parts)
        return Term(self._apply(head, parts), ONE, node, number, marks=marks, factors=held)

    def _rule(self, node: int, head: op.Operation, parts: list[Term]) -> Term:
        if head is op.ADD or head is op.SUBTRACT:
            return self._sum(node, head, *parts)
        if head is op.NEGATE:
            marks = parts[0].marks | marked("kelvins apart", "kelvin" in parts[0].marks)
            return replace(parts[0], node=self._apply(head, parts), tally=_scaled(parts[0].tally, -1), marks=marks)
        if head is op.MULTIPLY or head is op.DIVIDE:
            return self._product(node, head, *parts)
        if head is op.POWER or head is op.SQRT:
            return self._power(node, head, parts)
        if head is op.WHERE:
            branches = self._comparable(node, parts[1:])
            return replace(branches[0], node=self._apply(head, [parts[0], *branches]))
        if head in op.COMPARISONS or head is op.MIN or head is op.MAX:
            parts = self._comparable(node, parts)
            made = self._apply(head, parts)
            return Term(made) if head in op.COMPARISONS else replace(parts[0], node=made)
        parts = [self.scales.settled(part) for part in parts]
        if head in (op.ABS, op.SIGN, op.MOD, op.ATAN2):
            parts = self._aligned(node, parts)
            unit = ONE if head is op.SIGN else parts[0].unit
        else:
            parts, unit = [self._pure(node, part) for part in parts], ONE
        unit = units.parse("rad") if head in op.GIVES_ANGLE else unit
        if head is op.ABS:
            return replace(parts[0], node=self._apply(head, parts), marks=parts[0].marks - {"bare", "kelvin"})
        return Term(self._apply(head, parts), unit, marks=marked("log", head is op.LOG))

    def _apply(self, head: op.Operation, parts: Sequence[Term]) -> int:
        return self.graph.add(head, *[part.node for part in parts])

    def _sum(self, node: int, head: op.Operation, a: Term, b: Term) -> Term:
        if a.tally or b.tally:
            return self.scales.offset_sum(node, head, a, b)
        parts = self._aligned(node, [a, b])
        held = factors.of_sum([part.factors for part in (a, b) if part.number is None], a.unit)
        total = Term(self._apply(head, parts), parts[0].unit, node, marks=_sum_marks(head, a, b), factors=held)
        for part in (a, b):
            self.doubts.hand_factors(total, part.unit)
        return total

    def _product(self, node: int, head: op.Operation, a: Term, b: Term) -> Term:
        held = _joint_factors(head, [a, b])
        scaled, factor = (b, a.number) if a.number and head is op.MULTIPLY else (a, b.number)
        if factor:
            tally = _scaled(scaled.tally, 1 / factor if head is op.DIVIDE else factor)
            marks = (a.marks | b.marks) - {"bare"}
            return Term(self._apply(head, [a, b]), scaled.unit, tally=tally, marks=marks, factors=held)
        a, b = self.scales.settled(a), self.scales.settled(b)
        unit = a.unit * b.unit if head is op.MULTIPLY else a.unit / b.unit
        if unit.counts_turns and unit.has_hertz:
            self.scales.refuse(node, "turns beside Hz may or may not hide a factor 2π; declare the turns in 1/min")
        marks = (a.marks | b.marks) & {"log", "base ten", "difference"}
        return Term(self._apply(head, [a, b]), unit, marks=marks, factors=held)

    def _power(self, node: int, head: op.Operation, parts: list[Term]) -> Term:
        base = self.scales.settled(parts[0])
        exponents = [self._pure(node, self.scales.settled(part)) for part in parts[1:]]
        power = exponents[0].number if exponents else 0.5
        if not base.unit.dimension:
            whole = power is not None and all(float(n * power).is_integer() for _, n in base.unit.powers)
            if power is None or not whole or not abs(power) <= 100:
                return Term(self._apply(head, [self.scales.in_unit(base, ONE), *exponents]))
        elif power is None or not abs(power) <= 100 or abs(Fraction(power).limit_denominator(100) - power) > 1e-12:
            self.scales.refuse(
                node, f"a power of a quantity in {base.unit} needs a simple written number as its exponent"
            )
        return Term(self._apply(head, [base, *exponents]), base.unit ** Fraction(power).limit_denominator(100))

    def _comparable(self, node: int, parts: list[Term]) -> list[Term]:
        """Terms of which one is chosen, all on one scale."""
        levels = [part for part in parts if part.tally and part.tally.net]
        if not levels:
            return self._aligned(node, [self.scales.settled(part) for part in parts])
        level = levels[0]
        self.scales.reading(level)
        undefined = [part.number is not None and math.isnan(part.number) for part in parts]
        moved = [p if skip else self.scales.on_scale(node, p, level) for p, skip in zip(parts, undefined)]
        return [replace(part, unit=level.unit, tally=level.tally) for part in moved]

    def _aligned(self, node: int, parts: list[Term]) -> list[Term]:
        """Terms in one unit: an angle's, an input's own, and of those the largest."""
        bound = [part for part in parts if not part.fits_any_unit] or parts
        for unit in [part.unit for part in bound if part.unit.natural().is_logarithmic]:
            bound = [part for part in bound if not part.is_level_formula(unit)]

        def rank(part: Term) -> tuple[bool, bool, float, bool]:
            own = part.unit in self.spellings or not part.unit.powers
            return part.unit.is_angle, own, part.unit.scale, not part.unit.is_difference

        chosen = max(bound, key=rank)
        for part in bound:
            self.scales.check_fit(node, chosen, part)
        for constant, beside in product(bound, repeat=2):
            if constant.number is not None and beside.number is None:
                self.doubts.bare_number(constant, beside)
        # A logarithm's number is in dB itself, and not in dB·m/km.
        unit = chosen.unit.natural() if any("log" in p.marks and p not in bound for p in parts) else chosen.unit
        has_pi = any(factors.has_pi(part.factors) for part in bound)
        try:
            return [self.scales.in_unit(p, unit, has_pi) if p in bound else replace(p, unit=unit) for p in parts]
        except UnitError as error:
            self.scales.refuse(node, str(error))

    def _pure(self, node: int, term: Term) -> Term:
        """The argument of a function: degrees become radians and % a fraction, but decibels stay a number."""
        natural = term.unit.natural()
        if natural.is_logarithmic:
            return self.scales.in_unit(term, natural)
        if term.unit.dimension or (self.graph.heads[node] in (op.FLOOR, op.CEILING) and natural.powers):
            self.scales.refuse(
                node,
                f"{written(self.graph, term.source)} must be a plain number but is in {natural}; "
                "divide it by a constant with that unit, or pass check_units=False for an empirical formula",
            )
        if self.graph.heads[node] in op.TAKES_ANGLE:  # where a turn is 2π beyond doubt
            return replace(term, node=self.scales.converted(term.node, units.conversion(term.unit, ONE)), unit=ONE)
        return self.scales.in_unit(term, ONE)


def _kelvin_reading(term: Term) -> Reading:
    if not term.is_in_kelvins:
        return "plain"
    if "kelvins apart" in term.marks:
        return "kelvin difference"
    return "plain" if "kelvin" in term.marks else "kelvin product"


def _sum_marks(head: op.Operation, a: Term, b: Term) -> Marks:
    """A sum of kelvins follows its first term. With a difference added to it, a temperature is only assumed."""
    marks = (a.marks | b.marks) - {"bare", "difference"} | a.marks & b.marks & {"difference"}
    if head is op.SUBTRACT and "kelvin" in a.marks & b.marks:
        return marks | {"kelvins apart"}
    if "kelvin" in a.marks and "kelvins apart" in b.marks - a.marks:
        return marks - {"kelvin", "kelvins apart"}
    return marks


def _joint_factors(head: op.Operation, parts: Sequence[Term]) -> factors.Factors:
    if head is op.DIVIDE:
        return parts[0].factors | factors.inverted(parts[1].factors)
    return frozenset().union(*(part.factors for part in parts))


def _scaled(tally: Tally | None, factor: float) -> Tally | None:
    return tally and tally.times(factor)
