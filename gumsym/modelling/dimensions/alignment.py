"""Terms moved from one unit to another, by conversions written into the graph."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from gumsym import units
from gumsym.errors import UnitError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.modelling.dimensions import hand_factors
from gumsym.modelling.dimensions.notices import UnitNotices
from gumsym.modelling.dimensions.rotation import as_meant
from gumsym.modelling.dimensions.terms import Term, Trait
from gumsym.notices import units as texts
from gumsym.phrases import UnitSymbol
from gumsym.units import ONE, Conversion, Unit, natural

EMPIRICAL = "if its constants have hidden units, name the inputs with their units in empirical="


class _OnNodes:
    """The steps of a conversion, as nodes."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    def plus(self, x: int, number: float) -> int:
        return self.graph.add(op.ADD, x, self.graph.add(number)) if number else x

    def times(self, x: int, number: float) -> int:
        return self.graph.times(self.graph.add(number), x)

    def over(self, x: int, number: float) -> int:
        return self.graph.add(op.DIVIDE, x, self.graph.add(number))

    def ten_to(self, x: int) -> int:
        return self.graph.add(op.POWER, self.graph.add(10), x)

    def log10(self, x: int) -> int:
        return self.over(self.graph.add(op.LOG, x), math.log(10))


class Aligner:
    """A `source` is the step as the user wrote it, for a message."""

    def __init__(self, graph: Graph, notices: UnitNotices) -> None:
        self.graph = graph
        self.notices = notices
        self.spellings: dict[Unit, str | None] = {}  # the units that the user has written

    def converted(self, node: int, change: Conversion) -> int:
        return change.applied(node, _OnNodes(self.graph))

    def in_unit(self, term: Term, unit: Unit) -> Term:
        term = as_meant(self.graph, term, unit)
        change = units.conversion(term.unit, unit)
        self.examine(term, unit, change)
        return replace(term, node=self.converted(term.node, change), unit=unit)

    def examine(self, term: Term, unit: Unit, change: Conversion, *, stated: bool = False) -> None:
        """Whether the formula has already made this conversion, or may have meant another."""
        if term.number is None and not change.decibels:
            repeat = hand_factors.repeated(term.factors, term.unit, unit, change.factor, stated=stated)
            if repeat:
                self.notices.factor_twice(term, repeat)
        # t/T counts periods, so in degrees it most likely lacks its 360.
        is_of_times = term.is_of_times_alone and not term.factors.numbers
        divides_a_turn = unit.is_angle and not unit.turns and not str(unit).endswith("rad")
        if stated and is_of_times and not term.unit.angles and divides_a_turn:
            self.notices.add(texts.PERIODS_AS_RADIANS, term, unit=UnitSymbol(unit))
        if not units.loses_turns(term.unit, unit):
            return
        if not units.counts_turns(term.unit, unit):
            self.notices.add(texts.TURN_AS_ANGLE, term)
        elif unit.is_of_time and Trait.NOT_OF_TIME in term.traits and not term.factors.pi:
            # v/(π·d) counts turns, but v/r and P/M are angular speeds.
            self.notices.add(texts.TURN_AS_COUNT, term)

    def aligned(self, source: int, parts: Sequence[Term]) -> list[Term]:
        """Terms in one unit: an angle's, an input's own, and of those the largest."""
        parts = self._with_turns_as_meant(parts)
        bound = [part for part in parts if not part.fits_any_unit] or parts
        for unit in [part.unit for part in bound if natural(part.unit).is_logarithmic]:
            bound = [part for part in bound if not part.is_level_formula(unit)]
        chosen = max(bound, key=self._rank)
        for part in bound:
            self.check_fit(source, chosen, part)

        unit = self._common_unit(source, chosen, bound)
        if any(Trait.LOGARITHM in part.traits and part not in bound for part in parts):
            unit = natural(unit)  # a logarithm's number is in dB itself, and not in dB·m/km
        try:
            for part, beside in permutations(bound, 2):
                self._examine_pair(part, beside)
            return [self._moved(part, unit) if part in bound else replace(part, unit=unit) for part in parts]
        except UnitError as error:
            self.notices.refuse(source, str(error))

    def _with_turns_as_meant(self, parts: Sequence[Term]) -> list[Term]:
        if len(parts) != 2:
            return list(parts)
        first = as_meant(self.graph, parts[0], parts[1].unit)
        return [first, as_meant(self.graph, parts[1], first.unit)]

    def _rank(self, part: Term) -> tuple[bool, bool, bool, float, bool]:
        unit = part.unit
        is_own = unit in self.spellings or not unit.powers
        counts = bool(unit.turns) and not unit.dimension  # beside a plain number, as in 1 - n/f
        return unit.is_angle and not counts, not counts, is_own, unit.scale, not unit.is_difference

    def _common_unit(self, source: int, chosen: Term, parts: Sequence[Term]) -> Unit:
        """A gauge pressure plus any other pressure may be absolute. Fractions must be of one kind."""
        qualifiers = {part.unit.qualifier for part in parts}
        if len(qualifiers) == 1:
            return chosen.unit
        kinds = sorted(qualifiers - {""})
        if len(kinds) > 1 and not chosen.unit.dimension:
            self.notices.refuse(source, f"a fraction {kinds[0]} stands beside one {kinds[1]}")
        return chosen.unit.unqualified

    def _moved(self, part: Term, unit: Unit) -> Term:
        if part.unit == unit and not part.factors.numbers:
            return part
        return self.in_unit(part, unit)

    def _examine_pair(self, part: Term, beside: Term) -> None:
        """The author may have had either term's unit in mind, whichever of them we choose."""
        if part.number == math.log10(100) and beside.over and beside.over.unit == units.parse("%"):  # 2 - lg(T)
            self.notices.add(texts.PERCENT_IN_LOGARITHM, beside)
        if part.unit == beside.unit:
            return
        if beside.is_of_its_kind:
            self.notices.other_fraction(part, beside.unit)
        if part.number is not None:
            self.notices.bare_number(part, beside)
            return
        ratio = beside.unit if beside.unit in self.spellings else natural(beside.unit)
        if ratio.is_ratio:
            self.notices.unitless_input(part, beside, ratio)
        if part.factors.numbers:
            change = units.conversion(part.unit.unqualified, beside.unit)
            self.examine(part, beside.unit, change, stated=beside.unit in self.spellings)

    def check_fit(self, source: int, chosen: Term, other: Term) -> None:
        is_bare = Trait.BARE in other.traits and not other.fits_any_unit
        in_degrees = chosen.unit.is_angle and chosen.unit.scale != 1
        if chosen.unit.dimension == other.unit.dimension and not (is_bare and in_degrees):
            return
        first, second = (f"{self.notices.text(term.source)} {_is_in(term.unit)}" for term in (chosen, other))
        self.notices.refuse(source, f"{first} but {second}; {_remedy(chosen, other)}")

    def as_number(self, source: int, term: Term, unit: Unit = ONE) -> Term:
        """The argument of a function: degrees become radians and % a fraction, but decibels stay a number."""
        own = natural(term.unit)
        if own.is_logarithmic:
            return self.in_unit(term, own)
        if term.unit.dimension:
            self.refuse_unit(source, term)
        return self.in_unit(term, unit)

    def refuse_unit(self, source: int, term: Term) -> None:
        unit = natural(term.unit)
        problem = f"{self.notices.text(term.source)} must be a plain number but is in {unit}"
        self.notices.refuse(source, f"{problem}; divide it by a number with that unit, as 1[{unit}], or {EMPIRICAL}")


def _is_in(unit: Unit) -> str:
    return f"is in {unit}" if unit.powers else "has no unit"


def _remedy(first: Term, second: Term) -> str:
    for bare, beside in ((first, second), (second, first)):
        is_scaled = beside.factors.numbers or beside.unit.atom is None or beside.unit.is_difference
        if bare.number is not None and is_scaled:
            return f"give each constant its unit, as in 9.81[m/s^2] or 0.004[1/K], or {EMPIRICAL}"
        if bare.number is not None:
            return f"write the number with its unit, such as {bare.number:g}[{beside.unit.step}], or {EMPIRICAL}"
        if Trait.BARE in bare.traits:
            return f'give the input its unit, such as unit="{beside.unit}"'
    return f"check the formula and the units of its inputs, or {EMPIRICAL}"
