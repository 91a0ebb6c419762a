"""Products and powers, and what a temperature in °C means inside one."""

from dataclasses import replace
from fractions import Fraction

from gumsym import units
from gumsym.graph import operations as op
from gumsym.modelling.dimensions.alignment import EMPIRICAL
from gumsym.modelling.dimensions.hand_factors import is_a_zero
from gumsym.modelling.dimensions.offset_scales import OffsetScales, as_difference
from gumsym.modelling.dimensions.terms import OF_FACTORS, CelsiusFactor, OpenProduct, Term, Trait, trait_if
from gumsym.notices import units as texts
from gumsym.units import LARGEST_RISE, ONE, WARMEST_CORRECTION, Unit, parse

_LARGEST_EXPONENT = 100  # and the largest denominator of one; no law has more, and a unit's size would overflow
_EXPONENT_TYPED_TO = 1e-12
_RADIATION = 4  # the power of the temperature in the law of Stefan and Boltzmann
# Kelvins that come from a reciprocal, as a thermistor's do, or from a fourth root, are no difference.
_THERMODYNAMIC = Trait.KELVIN | Trait.WARM


def traits_of(unit: Unit) -> Trait:
    """What an input in this unit tells about a product that holds it."""
    traits = trait_if(Trait.OF_TIME, unit.dimension) if unit.is_of_time else Trait.NOT_OF_TIME
    traits |= trait_if(Trait.GAUGE, unit.qualifier == "gauge") | trait_if(Trait.OF_A_GAS, unit.qualifier == "absolute")
    if not _kelvins_in(unit) or unit.is_temperature:
        return traits
    traits |= Trait.COEFFICIENT | trait_if(Trait.RELATIVE_COEFFICIENT, len(unit.dimension) == 1)
    is_boltzmanns = _is_like(unit, "J/K") and _scale_of(unit) is None  # in J/°C it is a calorimeter's capacity
    traits |= trait_if(Trait.GAS_CONSTANT, is_boltzmanns or _is_like(unit, "J/(mol*K)"))
    return traits | trait_if(Trait.SPECIFIC_HEAT, _is_like(unit, "J/(kg*K)"))


class Products:
    def __init__(self, scales: OffsetScales) -> None:
        self.scales = scales
        self.aligner = scales.aligner
        self.graph = scales.graph
        self.notices = scales.notices

    def product(self, head: op.Operation, power: int, a: Term, b: Term) -> Term:
        """`power` is that of `b`: 1 in a product, and -1 in a quotient."""
        if a.number and power > 0:
            return self._multiple(head, power, a, b, scaled=b, constant=a.number)
        if b.number:
            return self._multiple(head, power, a, b, scaled=a, constant=b.number if power > 0 else 1 / b.number)

        a, b = self._as_factor(a), self._as_factor(b)
        if power > 0:
            self._examine_kelvins(a, b)
            self._examine_kelvins(b, a)
        unit = a.unit.unqualified * b.unit.unqualified**power
        traits = (a.traits | b.traits) & (OF_FACTORS | Trait.LOGARITHM | Trait.BASE_TEN | Trait.DIFFERENCE)
        divides_by_a_temperature = power < 0 and (b.open or b.may_be_thermodynamic)
        traits |= trait_if(Trait.OF_A_GAS, divides_by_a_temperature and Trait.COEFFICIENT not in b.traits)
        traits |= trait_if(_THERMODYNAMIC, a.number == 1 and unit == parse("K") and self._is_a_law(b))
        node = self.graph.add(head, a.node, b.node)
        factors = a.factors.times(b.factors.raised(power))
        over = b if power < 0 and b.literal else None
        return Term(node, unit, traits=traits, factors=factors, open=self._open(head, power, a, b), over=over)

    def _multiple(self, head: op.Operation, power: int, a: Term, b: Term, *, scaled: Term, constant: float) -> Term:
        """A plain number leaves a term on its scale, as the half of (t1 + t2)/2 must."""
        traits = (a.traits | b.traits) & ~Trait.BARE
        traits |= trait_if(Trait.KELVINS_APART, constant < 0 and Trait.KELVIN in traits)  # SymPy's T1 + -1·T2
        may_be_a_mean = 0 < constant < 1 and Trait.KELVINS_APART not in traits
        if may_be_a_mean and Trait.WITH_CELSIUS in traits:
            self.notices.add(texts.MEAN_OF_TWO_SCALES, scaled)
        return Term(
            self.graph.add(head, a.node, b.node),
            scaled.unit,
            weights=scaled.weights and scaled.weights.times(constant),
            traits=traits,
            factors=a.factors.times(b.factors.raised(power)),
            open=self._open(head, 1, a, b),
            over=scaled.over if Trait.LOGARITHM in traits else None,
        )

    def power(self, source: int, head: op.Operation, base: Term, exponents: list[Term]) -> Term:
        """A root has no exponent among its operands."""
        base = self._as_factor(base)
        number = exponents[0].number if exponents else 1 / 2
        power = _simple_fraction(number)
        nodes = [exponent.node for exponent in exponents]
        keeps_whole_units = power is not None and all((n * power).denominator == 1 for _, n in base.unit.powers)
        if not base.unit.dimension and not keeps_whole_units:
            plain = self.aligner.in_unit(self.closed(base), ONE)
            return Term(self.graph.add(head, plain.node, *nodes))
        if power is None:
            problem = f"a power of a quantity in {base.unit} needs a simple written number as its exponent"
            self.notices.refuse(source, f"{problem}; divide the quantity by 1[{base.unit}], or {EMPIRICAL}")

        still_open = None
        if base.open:
            raised = tuple(factor._replace(power=factor.power * power) for factor in base.open.factors)
            still_open = OpenProduct(self.graph.add(head, base.open.absolute, *nodes), raised)
        node, unit = self.graph.add(head, base.node, *nodes), base.unit.unqualified**power
        factors = base.factors.raised(float(power))
        is_absolute = unit == parse("K") and power in (-1, Fraction(1, _RADIATION)) and self._is_a_law(base)
        traits = base.traits & (OF_FACTORS | Trait.DIFFERENCE) | trait_if(_THERMODYNAMIC, is_absolute)
        return Term(node, unit, traits=traits, factors=factors, open=still_open)

    def _is_a_law(self, term: Term) -> bool:
        """Of a formula in kelvins. The reciprocal of a mere coefficient is an interval, as a z-value is."""
        return not term.open and bool(self.graph.operands[term.source])

    def _open(self, head: op.Operation, power: int, a: Term, b: Term) -> OpenProduct | None:
        if not (a.open or b.open):
            return None
        first, second = (part.open or OpenProduct(part.node, ()) for part in (a, b))
        raised = tuple(factor._replace(power=factor.power * power) for factor in second.factors)
        return OpenProduct(self.graph.add(head, first.absolute, second.absolute), first.factors + raised)

    def _as_factor(self, term: Term) -> Term:
        """A term that has no offset, or else one that carries both its readings."""
        weights = term.weights
        if weights is None:
            return term
        if term.unit.is_level:
            self.scales.refuse(term)
        # t + d - t0 can hardly be a temperature, but t - d can.
        if weights.may_be_difference and (weights.subtracted or not weights.may_be_temperature):
            return as_difference(term)
        if weights.is_shifted:
            return as_difference(term)
        # In 2·t, the zero of the scale counts twice.
        multiples = (1, weights.largest, -weights.largest)
        multiple = next((size for size in multiples if size and weights.times(1 / size).reading), None)
        if multiple is None:
            self.scales.refuse(term)
        offset = multiple * (term.unit.zero or 0) / term.unit.scale
        absolute = self.graph.add(op.ADD, term.node, self.graph.add(offset))
        likely_difference = weights.times(1 / multiple).may_be_difference
        factor = CelsiusFactor(
            term.source,
            term.node,
            absolute,
            term.unit,
            Fraction(1),
            likely_difference,
            weights.are_all_small,
            term.literal,
        )
        return replace(term, unit=term.unit.step, weights=None, open=OpenProduct(absolute, (factor,)))

    def _examine_kelvins(self, temperature: Term, coefficient: Term) -> None:
        """A coefficient per °C expects the Celsius number or a difference. So many kelvins are neither."""
        if not temperature.may_be_thermodynamic:
            return
        scale = _scale_of(coefficient.unit)
        if scale is None or Trait.GAS_CONSTANT in coefficient.traits:
            return
        limit = WARMEST_CORRECTION if Trait.RELATIVE_COEFFICIENT in coefficient.traits else LARGEST_RISE
        suspect = self.notices.exceeds(temperature.node, limit / temperature.unit.scale)
        taken, other = (
            self.aligner.converted(temperature.node, units.conversion(temperature.unit, unit))
            for unit in (scale.step, scale)
        )
        self.notices.add_where(suspect, texts.KELVINS_IN_PRODUCT, temperature, scale, taken=taken, other=other)

    def closed(self, term: Term) -> Term:
        """The product is complete, so its other factors show how its values in °C are meant."""
        if Trait.GAUGE in term.traits and term.traits & (Trait.OF_A_GAS | Trait.GAS_CONSTANT | Trait.SPECIFIC_HEAT):
            self.notices.gauge(texts.GAUGE_IN_PRODUCT, term)
        if term.open is None:
            return term
        factors, absolute = term.open.factors, term.open.absolute
        rest = term.unit
        for factor in factors:
            rest /= factor.unit.step**factor.power
        temperatures = [factor for factor in factors if not factor.likely_difference]
        as_number = replace(term, open=None, traits=term.traits | trait_if(Trait.DIFFERENCE, not temperatures))

        if not _is_thermodynamic(term, factors, rest):
            self._examine_numbers(term, absolute, temperatures, rest)
            return as_number
        always = self.graph.one
        if not temperatures:
            self.notices.choice(factors[0], as_absolute=False, taken=term.node, other=absolute, doubtful=always)
            return as_number
        self.notices.choice(temperatures[0], as_absolute=True, taken=absolute, other=term.node, doubtful=always)
        return replace(term, node=absolute, unit=_in_absolute_degrees(rest, factors), open=None)

    def _examine_numbers(self, term: Term, absolute: int, temperatures: list[CelsiusFactor], rest: Unit) -> None:
        """Temperatures count as their numbers. That is sure only if the `rest` of the unit is per their own degree."""
        scale = _scale_of(rest)
        for factor in temperatures:
            if not rest.powers and is_a_zero(factor.literal or 0):  # as the dew point is a multiple of 243.12 °C
                continue
            if scale is None:
                # A zero is a correction, and so is a small value beside a coefficient of expansion.
                is_relative = Trait.RELATIVE_COEFFICIENT in term.traits
                doubtful = self.notices.exceeds(factor.number, units.LARGEST_CORRECTION if is_relative else 0)
                self.notices.choice(factor, as_absolute=False, taken=term.node, other=absolute, doubtful=doubtful)
            elif scale != factor.unit:
                doubtful = self.notices.exceeds(factor.number, 0)
                self.notices.add_where(doubtful, texts.OTHER_SCALE, replace(term, source=factor.source), scale)


def _is_thermodynamic(product: Term, factors: tuple[CelsiusFactor, ...], rest: Unit) -> bool:
    """Whether the product looks like a law of gases, of radiation or of Arrhenius, and not like a polynomial in t."""
    if any(factor.power < 0 or factor.power.denominator != 1 for factor in factors):
        return True
    is_heat = _is_like(product.unit, "J", "W")
    if Trait.GAS_CONSTANT in product.traits or (Trait.SPECIFIC_HEAT in product.traits and not is_heat):
        return True
    if _scale_of(rest) is not None or Trait.RELATIVE_COEFFICIENT in product.traits:
        return False
    power = sum(factor.power for factor in factors)
    if Trait.COEFFICIENT in product.traits:
        return power >= _RADIATION
    are_differences = all(factor.likely_difference or factor.is_small for factor in factors)
    return _kelvins_in(rest) < 0 or (power > 1 and not are_differences)


def _scale_of(coefficient: Unit) -> Unit | None:
    """°C for a unit that is per °C."""
    steps = [atom.unit for atom, power in coefficient.powers if power < 0 and atom.unit.is_difference]
    return steps[0].absolute if steps else None


def _in_absolute_degrees(rest: Unit, factors: tuple[CelsiusFactor, ...]) -> Unit:
    for factor in factors:
        alike = [unit for unit in (parse("K"), parse("°R"), factor.unit.step) if unit.scale == factor.unit.scale]
        rest *= alike[0] ** factor.power
    return rest


def _kelvins_in(unit: Unit) -> Fraction:
    return dict(unit.dimension).get("[temperature]", Fraction())


def _is_like(unit: Unit, *examples: str) -> bool:
    return any(unit.dimension == parse(example).dimension for example in examples)


def _simple_fraction(number: float | None) -> Fraction | None:
    if number is None or not abs(number) <= _LARGEST_EXPONENT:
        return None
    fraction = Fraction(number).limit_denominator(_LARGEST_EXPONENT)
    return fraction if abs(fraction - number) <= _EXPONENT_TYPED_TO else None
