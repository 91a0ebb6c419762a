"""What each unit rule of the table of operations does to the terms of its operands."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from gumsym import units
from gumsym.errors import UnitError
from gumsym.graph.operations import EXP, SUBTRACT, Operation, UnitRule
from gumsym.modelling.dimensions import hand_factors
from gumsym.modelling.dimensions.level_sums import level_sum
from gumsym.modelling.dimensions.offset_scales import as_difference, is_computed_difference
from gumsym.modelling.dimensions.outputs import Outputs
from gumsym.modelling.dimensions.products import Products, traits_of
from gumsym.modelling.dimensions.terms import Measure, Term, Trait, trait_if
from gumsym.modelling.dimensions.weights import Weights
from gumsym.notices.units import DECIBELS_AS_NEPERS, DEGREES_AS_RADIANS, GAUGE_LESS_ABSOLUTE
from gumsym.units import ONE, natural, parse

Rule = Callable[[int, Operation, list[Term]], Term]
# Under these rules a product goes on, so its values in °C need not yet be read one way or the other.
_WITHIN_A_PRODUCT = {UnitRule.PRODUCT, UnitRule.QUOTIENT, UnitRule.POWER, UnitRule.ROOT, UnitRule.NEGATION}


def declared(node: int, measure: Measure) -> Term:
    """The term of an input, or of anything else that comes with its unit."""
    unit, reading = parse(measure.unit), measure.reading
    term = Term(node, unit, traits=traits_of(unit))
    if not measure.unit:
        return replace(term, traits=Trait.BARE | Trait.UNITLESS_INPUT)
    if reading == "difference":
        return replace(as_difference(term), traits=Trait.DIFFERENCE | Trait.SUBTRACTED)
    if unit.is_difference and reading == "plain":
        return as_difference(term)
    if reading.startswith("kelvin"):
        return replace(term, traits=trait_if(Trait.KELVINS_APART, reading == "kelvin difference"))
    if reading == "warm":
        return replace(term, traits=term.traits | Trait.KELVIN | Trait.WARM)
    if unit.zero is not None or reading != "plain":
        return replace(term, unit=unit.absolute, weights=Weights.of(reading))
    traits = trait_if(Trait.KELVIN, unit.is_temperature) | trait_if(Trait.FRACTION, unit.fraction_kind)
    return replace(term, traits=term.traits | traits)


class Rules:
    """Each rule takes the step as the user wrote it, its operation, and the terms of its operands."""

    def __init__(self, products: Products, outputs: Outputs) -> None:
        self.products = products
        self.outputs = outputs
        self.scales = products.scales
        self.aligner = products.aligner
        self.graph = products.graph
        self._by_rule: dict[UnitRule, Rule] = {
            UnitRule.SUM: lambda source, head, parts: self._sum(source, head, 1, *parts),
            UnitRule.DIFFERENCE: lambda source, head, parts: self._sum(source, head, -1, *parts),
            UnitRule.PRODUCT: lambda source, head, parts: products.product(head, 1, *parts),
            UnitRule.QUOTIENT: lambda source, head, parts: products.product(head, -1, *parts),
            UnitRule.NEGATION: self._negation,
            UnitRule.POWER: self._power,
            UnitRule.ROOT: self._power,
            UnitRule.CHOICE: self._choice,
            UnitRule.EXTREME: lambda source, head, parts: self._like_first(head, self._comparable(source, parts)),
            UnitRule.COMPARISON: lambda source, head, parts: self._plain(head, self._comparable(source, parts)),
            UnitRule.MAGNITUDE: self._magnitude,
            UnitRule.SIGN: lambda source, head, parts: self._plain(head, self._aligned(source, parts)),
            UnitRule.ALIKE: self._alike,
            UnitRule.ANGLE_OF_PAIR: lambda source, head, parts: self._angle(head, self._aligned(source, parts)),
            UnitRule.GIVES_ANGLE: lambda source, head, parts: self._angle(head, self._numbers(source, parts)),
            UnitRule.TAKES_ANGLE: self._of_angle,
            UnitRule.PURE: self._pure,
            UnitRule.ROUNDING: self._rounding,
            UnitRule.LOGARITHM: self._logarithm,
            UnitRule.WITH_UNIT: self._with_unit,
            UnitRule.NUMBER_IN: self._number_in,
            UnitRule.AS_FIRST: lambda source, head, parts: self._like_first(head, parts),
        }

    def applied(self, source: int, head: Operation, parts: list[Term]) -> Term:
        if head.units not in _WITHIN_A_PRODUCT:
            parts = [self.products.closed(part) for part in parts]
        return self._by_rule[head.units](source, head, parts)

    def _node(self, head: Operation, parts: Sequence[Term]) -> int:
        return self.graph.add(head, *[part.node for part in parts])

    def _plain(self, head: Operation, parts: Sequence[Term]) -> Term:
        return Term(self._node(head, parts))

    def _angle(self, head: Operation, parts: Sequence[Term]) -> Term:
        return Term(self._node(head, parts), parse("rad"))

    def _like_first(self, head: Operation, parts: Sequence[Term]) -> Term:
        return replace(parts[0], node=self._node(head, parts), literal=None)

    def _without_offset(self, term: Term) -> Term:
        """Outside sums and products, only a difference can be meant: |t - t0| and |d| are, and |t| is nothing."""
        if term.weights is None:
            return self.products.closed(term)
        if not (term.weights.may_be_difference or term.weights.are_all_small):
            self.scales.refuse(term)
        return as_difference(term)

    def _aligned(self, source: int, parts: Sequence[Term]) -> list[Term]:
        return self.aligner.aligned(source, [self._without_offset(part) for part in parts])

    def _numbers(self, source: int, parts: Sequence[Term], unit: str | None = None) -> list[Term]:
        return [self.aligner.as_number(source, self._without_offset(part), parse(unit)) for part in parts]

    def _comparable(self, source: int, parts: Sequence[Term]) -> list[Term]:
        """Beside a difference, a small value in °C is one too, as the limit in Max(t - t0, limit) is."""
        on_a_scale = [part.weights for part in parts if part.weights and not part.weights.may_be_difference]
        are_limits = any(map(is_computed_difference, parts)) and all(each.are_all_small for each in on_a_scale)
        if on_a_scale and not are_limits:
            return self.scales.comparable(source, parts)
        return self._aligned(source, parts)

    def _sum(self, source: int, head: Operation, sign: int, a: Term, b: Term) -> Term:
        if a.unit.is_level or b.unit.is_level:
            return level_sum(self.aligner, source, head, sign, a, b)
        if a.unit.is_temperature and sign > 0 and b.number and b.number < 0:  # SymPy's way to write t - 20
            return self._sum(source, SUBTRACT, -1, a, replace(b, node=self.graph.add(-b.number), number=-b.number))
        if a.unit.is_temperature or b.unit.is_temperature:
            converted = self.scales.with_offset_by_hand(head, sign, a, b)
            if not converted and sign < 0:
                converted = self.scales.from_written_reference(head, a, b)
            converted = converted or self.scales.with_correction(head, sign, a, b)
            if converted:
                return converted
        if a.weights or b.weights:
            return self.scales.sum(source, head, sign, a, b)
        if b.traits & (Trait.KELVIN | Trait.WARM) == Trait.KELVIN and _may_be_celsius(a):
            b = self.aligner.in_unit(b, natural(a.unit))  # so that a correction in K does not settle the doubt
        parts = self.aligner.aligned(source, [a, b])
        factors = _common_factors(parts)
        traits = _traits_of_sum(sign, a, b) | self._pressure_of_sum(source, sign, *parts)
        over = self._reference_of_sum(sign, a, b)
        return Term(self._node(head, parts), parts[0].unit, traits=traits, factors=factors, over=over)

    def _pressure_of_sum(self, source: int, sign: int, a: Term, b: Term) -> Trait:
        """A gauge pressure stays one, unless what is added to it proves to be the atmosphere."""
        notices = self.aligner.notices
        gauges = [part for part in (a, b) if Trait.GAUGE in part.traits]
        if sign < 0:
            if gauges == [a] and Trait.OF_A_GAS in b.traits and a.unit.is_pressure:
                notices.gauge(GAUGE_LESS_ABSOLUTE, replace(a, source=source))
                return Trait.GAUGE
            return Trait.NONE  # most often a difference
        if len(gauges) == 1:
            if not a.unit.is_pressure:
                return Trait.NONE
            notices.added_to_gauge(gauges[0], b if gauges == [a] else a)
        return Trait.GAUGE if gauges else a.traits & trait_if(Trait.OF_A_GAS, a.unit.is_pressure)

    def _reference_of_sum(self, sign: int, a: Term, b: Term) -> Term | None:
        """A logarithm keeps its reference when inputs are added to it. A written number, as 30, may move it."""
        logarithm, gain = (a, b) if Trait.LOGARITHM in a.traits or sign < 0 else (b, a)
        if logarithm.over is None or Trait.LOGARITHM not in logarithm.traits:
            return None
        has_a_number = any(self.graph.constant(node) is not None for node in self.graph.below([gain.node]))
        return None if has_a_number or Trait.LOGARITHM in gain.traits else logarithm.over

    def _negation(self, source: int, head: Operation, parts: list[Term]) -> Term:
        (part,) = parts
        return replace(
            self._like_first(head, parts),
            weights=part.weights and part.weights.times(-1),
            traits=part.traits | trait_if(Trait.KELVINS_APART, Trait.KELVIN in part.traits),
            open=part.open and part.open._replace(absolute=self.graph.add(head, part.open.absolute)),
        )

    def _power(self, source: int, head: Operation, parts: list[Term]) -> Term:
        return self.products.power(source, head, parts[0], self._numbers(source, parts[1:]))

    def _choice(self, source: int, head: Operation, parts: list[Term]) -> Term:
        branches = self._comparable(source, parts[1:])
        return replace(branches[0], node=self._node(head, [parts[0], *branches]), literal=None)

    def _magnitude(self, source: int, head: Operation, parts: list[Term]) -> Term:
        term = self._like_first(head, [self._without_offset(parts[0])])
        return replace(term, traits=term.traits & ~(Trait.BARE | Trait.KELVIN))

    def _alike(self, source: int, head: Operation, parts: list[Term]) -> Term:
        parts = self._aligned(source, parts)
        return Term(self._node(head, parts), parts[0].unit, factors=_common_factors(parts))

    def _pure(self, source: int, head: Operation, parts: list[Term]) -> Term:
        in_decibels = head is EXP and natural(parts[0].unit) == parse("dB")
        if in_decibels and not hand_factors.gives_nepers(parts[0].factors):
            self.aligner.notices.add(DECIBELS_AS_NEPERS, parts[0])
        return self._plain(head, self._numbers(source, parts))

    def _of_angle(self, source: int, head: Operation, parts: list[Term]) -> Term:
        if Trait.OF_DEGREES in parts[0].traits and not hand_factors.may_give_radians(parts[0].factors):
            self.aligner.notices.add(DEGREES_AS_RADIANS, parts[0])
        return self._plain(head, self._numbers(source, parts, "rad"))

    def _rounding(self, source: int, head: Operation, parts: list[Term]) -> Term:
        """The whole part of 150 % would depend on the unit."""
        if natural(parts[0].unit).powers and not natural(parts[0].unit).is_logarithmic:
            self.aligner.refuse_unit(source, parts[0])
        return self._plain(head, self._numbers(source, parts))

    def _logarithm(self, source: int, head: Operation, parts: list[Term]) -> Term:
        over = parts[0] if parts[0].unit == parse("%") else parts[0].over
        return Term(self._node(head, self._numbers(source, parts)), traits=Trait.LOGARITHM, over=over)

    def _with_unit(self, source: int, head: Operation, parts: list[Term]) -> Term:
        """A number with its unit, or the result of an empirical formula. One that has a dimension is converted."""
        (part,) = parts
        text = head.unit or "1"
        try:
            unit = parse(text)
            if part.unit.dimension or (part.unit.is_angle and unit.is_angle):
                node, measure = self.outputs.in_unit(part, text)
            else:
                node, measure = self.aligner.in_unit(part, ONE).node, Measure(text)
        except UnitError as error:
            self.aligner.notices.refuse(source, str(error))
        if part.number:  # nobody writes a correction of zero into a formula, so 0[°C] is the ice point
            measure = Measure(text, units.reading_at(text, "plain", part.number))
        elif part.number is None and measure.reading == "plain" and unit.is_temperature and unit.zero is not None:
            measure = Measure(text, "small")  # its size is not known here, so it may be a correction
        self.aligner.spellings.setdefault(unit, text)
        return replace(declared(node, measure), literal=part.number)

    def _number_in(self, source: int, head: Operation, parts: list[Term]) -> Term:
        """What has no unit at all is that number already."""
        (part,) = parts
        text = head.unit or "1"
        traits = Trait.OF_RADIANS if text == "rad" else trait_if(Trait.OF_DEGREES, units.full_turn(text))
        try:
            is_of_bare_inputs = Trait.ALL_BARE in part.traits
            if Trait.BARE in part.traits or (part.unit == ONE and (is_of_bare_inputs or parse(text).dimension)):
                return Term(part.node, traits=traits)
            return Term(self.outputs.in_unit(part, text)[0], traits=traits)
        except UnitError as error:
            raise UnitError(f"{self.aligner.notices.text(part.source)} is needed in {text}, but {error}") from None


def _may_be_celsius(term: Term) -> bool:
    """As E/S is with S in µV/°C: a temperature on that scale, or a difference."""
    return natural(term.unit).is_difference and Trait.DIFFERENCE not in term.traits


def _common_factors(parts: Sequence[Term]) -> hand_factors.HandFactors:
    return hand_factors.of_sum([part.factors for part in parts if part.number is None], parts[0].unit)


def _traits_of_sum(sign: int, a: Term, b: Term) -> Trait:
    """A sum of kelvins follows its first term. With a difference added to it, a temperature is only assumed."""
    of_both = Trait.DIFFERENCE | Trait.UNITLESS_INPUT
    of_neither = Trait.BARE | Trait.GAUGE | Trait.OF_A_GAS
    traits = ((a.traits | b.traits) & ~(of_both | of_neither)) | (a.traits & b.traits & of_both)
    if sign < 0 and Trait.KELVIN in b.traits and (Trait.KELVIN in a.traits or Trait.WARM in b.traits):
        return traits | Trait.KELVINS_APART
    if Trait.DIFFERENCE in a.traits and Trait.KELVIN in b.traits:
        is_a_temperature = Trait.WARM in b.traits and Trait.SUBTRACTED not in a.traits
        return traits if is_a_temperature else traits | Trait.KELVINS_APART
    if Trait.KELVIN not in a.traits & b.traits and not traits & (Trait.WARM | Trait.KELVINS_APART):
        return traits & ~Trait.KELVIN  # a few kelvins do not make a temperature of a product
    if Trait.KELVIN in a.traits and b.traits & ~a.traits & (Trait.KELVINS_APART | Trait.SUBTRACTED):
        return traits & ~(Trait.KELVIN | Trait.KELVINS_APART | Trait.SUBTRACTED)
    return traits
