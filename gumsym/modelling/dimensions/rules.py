"""What each unit rule of the table of operations does to the terms of its operands."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from gumsym import units
from gumsym.errors import UnitError
from gumsym.graph.operations import EXP, Operation, UnitRule
from gumsym.modelling.dimensions import hand_factors
from gumsym.modelling.dimensions.offset_scales import as_difference, is_computed_difference
from gumsym.modelling.dimensions.outputs import Outputs
from gumsym.modelling.dimensions.products import Products, traits_of
from gumsym.modelling.dimensions.sums import Additions, common_factors
from gumsym.modelling.dimensions.terms import Measure, Term, Trait, trait_if
from gumsym.modelling.dimensions.weights import Weights
from gumsym.notices.units import DECIBELS_AS_NEPERS, DEGREES_AS_RADIANS
from gumsym.units import ONE, natural, parse

Rule = Callable[[int, Operation, list[Term]], Term]
# Under these rules a product goes on, so its values in °C need not yet be read one way or the other.
_WITHIN_A_PRODUCT = {UnitRule.PRODUCT, UnitRule.QUOTIENT, UnitRule.POWER, UnitRule.ROOT, UnitRule.NEGATION}


def declared(node: int, measure: Measure) -> Term:
    """The term of an input, or of anything else that comes with its unit."""
    unit, reading = parse(measure.unit), measure.reading
    term = Term(node, unit, traits=traits_of(unit))
    if reading == "ratio":
        return term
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
        sums = Additions(self.scales)
        self._by_rule: dict[UnitRule, Rule] = {
            UnitRule.SUM: lambda source, head, parts: sums.of(source, head, 1, *parts),
            UnitRule.DIFFERENCE: lambda source, head, parts: sums.of(source, head, -1, *parts),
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
        return Term(self._node(head, parts), parts[0].unit, factors=common_factors(parts))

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
