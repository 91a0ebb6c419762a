"""Sums of temperatures on scales with an offset. They are computed on the numbers, since corrections are in °C."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from gumsym import units
from gumsym.graph import operations as op
from gumsym.modelling.dimensions.alignment import EMPIRICAL, Aligner
from gumsym.modelling.dimensions.hand_factors import is_a_zero
from gumsym.modelling.dimensions.terms import Term, Trait, trait_if
from gumsym.modelling.dimensions.weights import Weights
from gumsym.notices import units as texts
from gumsym.units import LARGEST_RISE, WARMEST_CORRECTION, Conversion, Reading, Unit, natural, parse

# Each scale with its absolute one, and the offsets between them as people type them.
_OFFSETS = {"°C": ("K", (273.15, 273.16, 273.2, 273.0)), "°F": ("°R", (459.67, 459.7, 460.0))}

# Beside °F, these most likely come from a formula that was written for °C.
_CELSIUS_REFERENCES = (15, 20, 23, 25)

# In degrees. A larger number that a formula subtracts is a reference temperature, as the 4 of water's density is.
_LARGEST_WRITTEN_CORRECTION = 1.0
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

    def with_offset_by_hand(self, head: op.Operation, sign: int, a: Term, b: Term) -> Term | None:
        """t + 273.15 is in K, and T - 273.15 in °C: the formula has made the conversion."""
        for value, constant in ((a, b), (b, a)) if sign > 0 else ((a, b),):
            for scale, (absolute, offsets) in _OFFSETS.items():
                if constant.written not in offsets or (
                    constant.unit.powers and constant.unit.scale != value.unit.scale
                ):
                    continue
                node = self.graph.add(head, a.node, b.node)
                if sign > 0 and value.unit == parse(scale) and value.weights and value.weights.may_be_temperature:
                    return Term(node, parse(absolute), traits=Trait.KELVIN)
                if sign < 0 and value.unit == parse(absolute) and constant.number is not None:
                    return Term(node, parse(scale), weights=Weights.of("plain"))
        return None

    def from_written_reference(self, head: op.Operation, a: Term, b: Term) -> Term | None:
        """T - 20[°C] with T in K is the difference of two temperatures."""
        is_reference = b.literal is not None and b.weights and abs(b.literal) > _LARGEST_WRITTEN_CORRECTION
        is_ice_point = b.literal == 0 and b.weights
        if a.traits & (Trait.KELVIN | Trait.KELVINS_APART) != Trait.KELVIN or not (is_reference or is_ice_point):
            return None
        reference = self.aligner.converted(b.node, units.conversion(b.unit, a.unit))
        difference = self.graph.add(head, a.node, reference)
        cold = self.graph.add(op.NOT, self.notices.exceeds(a.node, WARMEST_CORRECTION / a.unit.scale))
        in_degrees = units.conversion(a.unit, b.unit)
        other = self.aligner.converted(a.node, Conversion(in_degrees.factor))
        taken = self.aligner.converted(a.node, in_degrees)
        self.notices.add_where(cold, texts.READ_AS_TEMPERATURE, a, b.unit, taken=taken, other=other)
        return Term(difference, a.unit, traits=Trait.DIFFERENCE)

    def with_correction(self, head: op.Operation, sign: int, a: Term, b: Term) -> Term | None:
        """T in K plus a small d in °C is in K. But d may be the ice point, if T is a rise or d is taken off."""
        is_warm = a.traits & (Trait.KELVIN | Trait.WARM | Trait.KELVINS_APART) == Trait.KELVIN | Trait.WARM
        if not (is_warm and not a.weights and b.weights and b.weights.are_all_small and b.weights.is_unscaled):
            return None
        taken, other = (self._converted(b, a.unit, temperatures) for temperatures in (0, 1))
        may_be_a_rise = self.graph.add(op.NOT, self.notices.exceeds(a.node, LARGEST_RISE))
        doubtful = may_be_a_rise if sign > 0 else self.graph.one
        self.notices.add_where(doubtful, texts.READ_AS_DIFFERENCE, b, a.unit, taken=taken, other=other)
        return Term(self.graph.add(head, a.node, taken), a.unit, traits=a.traits | Trait.WITH_CELSIUS)

    def sum(self, source: int, head: op.Operation, sign: int, a: Term, b: Term) -> Term:
        given = (self._beside(a, b), self._beside(b, a))
        if sign < 0 and given[1].weights and abs(b.written or 0) > _LARGEST_WRITTEN_CORRECTION:
            given = (given[0], replace(given[1], weights=Weights.of("plain")))
        host = max(given, key=_fitness_as_host)
        parts = [self._on_scale_of(source, host, part, sign) for part in given]
        total = self.graph.add(head, parts[0].node, parts[1].node)

        weights = Weights(largest=0)
        for part, own_sign in zip(parts, (1, sign)):
            if part.weights:
                weights = weights.plus(part.weights.times(own_sign))
        if weights.are_all_small and any(map(_is_subtracted, given)):
            # As in one formula: beside t1 - t2, a small value is more likely a correction than a temperature.
            weights = weights.plus(Weights(added=1, subtracted=1))
        if a.weights and a.weights.are_all_small and (is_computed_difference(b) or (sign < 0 and weights.subtracted)):
            weights = weights._replace(small_are_zero=False)  # a zero that comes first may be the ice point
        # After a term such as k·(t1 - t2), a small value may be a correction or the ice point.
        if weights.are_all_small and not given[0].weights and self.graph.operands[a.source] and a.written is None:
            weights = weights._replace(assumed=True)
        if sign > 0 and any((part.written or 0) > _LARGEST_INTERVAL for part in (a, b)):
            weights = weights._replace(is_shifted=True)
        in_kelvins = [part for before, part in zip(given, parts) if not before.weights and before.is_in_kelvins]
        for step in in_kelvins:
            self._examine_kelvins(step, host, total)
        with_kelvins = in_kelvins or Trait.WITH_KELVINS in a.traits | b.traits
        return Term(total, host.unit, weights=weights, traits=trait_if(Trait.WITH_KELVINS, with_kelvins))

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
        assert host.weights is not None
        reading = self.reading(part)
        as_temperature = self._converted(part, host.unit, 1)
        as_difference = self._converted(part, host.unit, 0)
        if reading == "difference":
            # -t + a is as doubtful as a - t, if t may be the ice point.
            is_sure = not (part.weights.are_all_small and part.weights.total)
            other = self._converted(part, host.unit, part.weights.total)
            self._examine_scales(part, host.unit, is_sure, as_difference, other, is_difference=True)
            return replace(part, node=as_difference, weights=None)

        # A small value on another scale is a correction, unless it stands in a difference and may be the ice point.
        is_small = part.weights.are_all_small and (not host.weights.are_all_small or host.unit == parse("°C"))
        is_taken_away = sign < 0 and host.weights.net > 0
        is_correction = is_small and not (is_taken_away and part.unit == parse("°C"))
        if is_small:
            beyond_doubt = part.weights.small_are_zero and not is_taken_away
        else:
            beyond_doubt = reading == "plain" and (sign < 0 or (host is not part and host.weights.net <= 0))
        if is_correction or reading == "assumed difference":
            self._examine_scales(part, host.unit, beyond_doubt, as_difference, as_temperature, is_difference=True)
            return replace(part, node=as_difference, weights=None)
        self._examine_scales(part, host.unit, beyond_doubt, as_temperature, as_difference, is_difference=False)
        return replace(part, node=as_temperature, weights=Weights.of("plain"))

    def _converted(self, part: Term, unit: Unit, temperatures: float) -> int:
        change = units.conversion(part.unit, unit)
        return self.aligner.converted(part.node, Conversion(change.factor, change.offset * temperatures))

    def _examine_scales(
        self, part: Term, unit: Unit, beyond_doubt: bool, taken: int, other: int, *, is_difference: bool
    ) -> None:
        if not beyond_doubt:
            template = texts.READ_AS_DIFFERENCE if is_difference else texts.READ_AS_TEMPERATURE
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
