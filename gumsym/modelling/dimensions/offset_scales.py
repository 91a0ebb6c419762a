"""Sums of temperatures on scales with an offset. They are computed on the numbers, since corrections are in °C."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from gumsym import units
from gumsym.graph import operations as op
from gumsym.modelling.dimensions.alignment import EMPIRICAL, Aligner
from gumsym.modelling.dimensions.hand_factors import is_a_zero
from gumsym.modelling.dimensions.terms import Term, Trait, trait_if
from gumsym.modelling.dimensions.weights import Weights, weights_of_sum
from gumsym.notices import Template
from gumsym.notices import units as texts
from gumsym.units import LARGEST_RISE, WARMEST_CORRECTION, Conversion, Reading, Unit, natural, parse

# Beside °F, these most likely come from a formula that was written for °C.
_CELSIUS_REFERENCES = (15, 20, 23, 25)

# In degrees. A larger number that a formula subtracts is a reference temperature, as the 4 of water's density is.
LARGEST_WRITTEN_CORRECTION = 1.0
# In degrees. A larger number that is added to a temperature moves the zero of the scale, as the 243.12 of Magnus does.
_LARGEST_INTERVAL = 200.0

# A few kelvins are a cryogenic temperature where they dwarf the °C beside them, or bring the sum to absolute zero.
_COLDEST_TEMPERATURE = 2.0
_DWARFS = 10.0
_NEAR_ABSOLUTE_ZERO = 1.0


class OffsetScales:
    def __init__(self, aligner: Aligner) -> None:
        self.aligner = aligner
        self.graph = aligner.graph
        self.notices = aligner.notices

    def sum(self, source: int, head: op.Operation, sign: int, a: Term, b: Term) -> Term:
        first, second = self._beside(a, b), self._beside(b, a)
        if sign < 0 and second.weights and abs(b.written or 0) > LARGEST_WRITTEN_CORRECTION:
            second = replace(second, weights=Weights.of("plain"))  # a reference temperature
        given = (first, second)
        host = max(given, key=_fitness_as_host)
        parts = [self._on_scale_of(source, host, part, sign) for part in given]
        total = self.graph.add(head, parts[0].node, parts[1].node)
        weights = self._with_hints(weights_of_sum(parts[0].weights, sign, parts[1].weights), sign, (a, b), given)

        in_kelvins = [part for before, part in zip(given, parts) if not before.weights and before.is_in_kelvins]
        for step in in_kelvins:
            self._examine_kelvins(step, host, total)
        with_kelvins = in_kelvins or Trait.WITH_KELVINS in a.traits | b.traits
        return Term(total, host.unit, weights=weights, traits=trait_if(Trait.WITH_KELVINS, with_kelvins))

    def _with_hints(self, weights: Weights, sign: int, written: Sequence[Term], given: Sequence[Term]) -> Weights:
        """What the form of a sum tells beyond its weights. `given` are the `written` terms, once on a scale."""
        a, b = written
        # As in one formula: beside t1 - t2, a small value is more likely a correction than a temperature.
        if weights.are_all_small and any(map(_is_subtracted, given)):
            weights = weights.plus(Weights(added=1, subtracted=1))
        # A zero that comes before a difference may be the ice point.
        starts_small = a.weights and a.weights.are_all_small
        if starts_small and (is_computed_difference(b) or (sign < 0 and weights.subtracted)):
            weights = weights._replace(small_are_zero=False)
        # After a term such as k·(t1 - t2), a small value may be a correction or the ice point.
        starts_with_a_formula = not given[0].weights and self.graph.operands[a.source] and a.written is None
        if weights.are_all_small and starts_with_a_formula:
            weights = weights._replace(assumed=True)
        if sign > 0 and any((part.written or 0) > _LARGEST_INTERVAL for part in written):
            weights = weights._replace(is_shifted=True)
        return weights

    def _beside(self, term: Term, other: Term) -> Term:
        """Beside a value in °C, a number and a product in °C are as if they had been typed in °C."""
        if term.weights or not other.weights or term.fits_any_unit:
            return term
        if term.number is not None and other.weights.is_unscaled:
            if other.unit != parse("°C") and _is_usual_in_celsius(abs(term.number)):
                self.notices.number_on_a_scale(term, other)
            reading = units.reading_at(str(other.unit), "plain", term.number)
            return Term(term.node, other.unit, term.source, weights=Weights.of(reading))
        step = natural(term.unit)
        if step.is_difference and Trait.DIFFERENCE not in term.traits:  # such as a voltage over µV/°C
            return replace(self.aligner.in_unit(term, step), unit=step.absolute, weights=Weights.of("small"))
        return term

    def _on_scale_of(self, source: int, host: Term, part: Term, sign: int) -> Term:
        if part.fits_any_unit or (part.weights and part.unit == host.unit):
            return part
        self.aligner.check_fit(source, host, part)
        if not part.weights:
            return self.aligner.in_unit(part, host.unit.step)
        return self._from_another_scale(host, part, sign)

    def _from_another_scale(self, host: Term, part: Term, sign: int) -> Term:
        """°F beside °C, or the reverse: a temperature converts with its offset, and a correction without."""
        weights, beside = part.weights, host.weights
        assert weights is not None
        assert beside is not None
        reading = self.reading(part)
        as_temperature = self.converted(part, host.unit, temperatures=1)
        as_difference = self.converted(part, host.unit, temperatures=0)
        if reading == "difference":
            # -t + a is as doubtful as a - t, if t may be the ice point.
            if weights.are_all_small and weights.total:
                other = self.converted(part, host.unit, temperatures=weights.total)
                self._doubt(texts.READ_AS_DIFFERENCE, part, host.unit, as_difference, other)
            return replace(part, node=as_difference, weights=None)

        # A small value on another scale is a correction, unless it stands in a difference and may be the ice point.
        is_small = weights.are_all_small and (not beside.are_all_small or host.unit == parse("°C"))
        is_taken_away = sign < 0 and beside.net > 0
        may_be_the_ice_point = is_taken_away and part.unit == parse("°C")
        if is_small:
            is_sure = weights.small_are_zero and not is_taken_away
        else:  # two temperatures are subtracted, but never added
            is_sure = reading == "plain" and (sign < 0 or beside.net <= 0)
        if (is_small and not may_be_the_ice_point) or reading == "assumed difference":
            if not is_sure:
                self._doubt(texts.READ_AS_DIFFERENCE, part, host.unit, as_difference, as_temperature)
            return replace(part, node=as_difference, weights=None)
        if not is_sure:
            self._doubt(texts.READ_AS_TEMPERATURE, part, host.unit, as_temperature, as_difference)
        return replace(part, node=as_temperature, weights=Weights.of("plain"))

    def converted(self, part: Term, unit: Unit, *, temperatures: float) -> int:
        """With the offset between the scales once for each of the temperatures that it holds."""
        change = units.conversion(part.unit, unit)
        return self.aligner.converted(part.node, Conversion(change.factor, change.offset * temperatures))

    def _doubt(self, template: Template, part: Term, unit: Unit, taken: int, other: int) -> None:
        self.notices.add_where(self.graph.one, template, part, unit, taken=taken, other=other)

    def _examine_kelvins(self, step: Term, host: Term, total: int) -> None:
        """`step`, now in the degrees of `host`, is added as a difference. Its size may show that it is none."""
        graph, from_kelvins = self.graph, units.conversion(parse("K"), host.unit)

        def above(node: int, kelvins: float) -> int:
            return self.notices.exceeds(node, kelvins * from_kelvins.factor)

        is_input = Trait.KELVIN in step.traits
        suspect = above(step.node, WARMEST_CORRECTION if is_input else LARGEST_RISE)
        if is_input and Trait.KELVINS_APART not in step.traits and host.weights and host.weights.total == 1:
            multiple = graph.add(op.ABS, graph.times(graph.add(_DWARFS), host.node))
            dwarfs = graph.add(op.LESS, multiple, graph.add(op.ABS, step.node))
            from_absolute_zero = graph.add(op.SUBTRACT, total, graph.add(from_kelvins.offset))
            at_absolute_zero = graph.add(op.NOT, above(from_absolute_zero, _NEAR_ABSOLUTE_ZERO))
            cold = graph.add(op.AND, above(step.node, _COLDEST_TEMPERATURE), graph.add(op.OR, dwarfs, at_absolute_zero))
            suspect = graph.add(op.OR, suspect, cold)
        as_temperature = graph.add(op.ADD, step.node, graph.add(from_kelvins.offset))
        self.notices.add_where(suspect, texts.KELVINS_IN_SUM, step, host.unit, taken=step.node, other=as_temperature)

    def comparable(self, source: int, parts: Sequence[Term]) -> list[Term]:
        """Values of which one is chosen, or which are compared: all on the scale of the first that has one."""
        host = next(part for part in parts if part.weights and part.weights.reading != "difference")
        reading = self.reading(host)
        weights = Weights.of("assumed difference" if reading == "assumed difference" else "plain")
        moved = []
        for part in parts:
            takes_the_scale = part.number is not None and not host.unit.is_level
            if not (takes_the_scale or part.fits_any_unit or part.unit == host.unit):
                self.aligner.check_fit(source, host, part)
                part = self.aligner.in_unit(part, host.unit)
            moved.append(Term(part.node, host.unit, part.source, weights=weights))
        return moved

    def reading(self, term: Term) -> Reading:
        assert term.weights is not None
        reading = term.weights.reading
        if reading is None or (term.unit.is_level and term.weights.net != 1):
            self.refuse(term)
        return "plain" if term.unit.is_level else reading

    def refuse(self, term: Term) -> NoReturn:
        reference = term.unit.reference
        if reference:
            problem = (
                f'levels in {term.unit} cannot be added or multiplied; convert them with .to("{reference}"), '
                f"or write the number of decibels as (L - 0[{term.unit}])"
            )
        elif Trait.WITH_KELVINS in term.traits and not (term.weights and term.weights.has_a_slope):
            problem = (
                f"beside {term.unit}, kelvins count as a difference, and this is then no temperature; "
                f'if they are one, bring both to one scale with .to("{term.unit}") or .to("K")'
            )
        else:
            problem = (
                f"this depends on where the scale of {term.unit} starts; "
                f"subtract the temperature that it counts from, as in t - 0[{term.unit}], or {EMPIRICAL}"
            )
        self.notices.refuse(term.source, problem)


def _is_usual_in_celsius(number: float) -> bool:
    return number in _CELSIUS_REFERENCES or is_a_zero(number)


def _is_subtracted(term: Term) -> bool:
    return not term.weights and bool(term.traits & (Trait.SUBTRACTED | Trait.KELVINS_APART))


def is_computed_difference(term: Term) -> bool:
    return term.weights.reading == "difference" if term.weights else _is_subtracted(term)


def _fitness_as_host(term: Term) -> tuple[bool, bool, bool]:
    """Whose scale a sum takes. Of two small values, that in °C may be near the ice point, and 0 °F is near nothing."""
    is_small = bool(term.weights and term.weights.are_all_small)
    return bool(term.weights), not is_small, is_small and term.unit == parse("°C")


def as_difference(term: Term) -> Term:
    """A sum in °C or dBm whose offsets have cancelled."""
    return replace(term, unit=term.unit.step, weights=None, traits=Trait.DIFFERENCE)
