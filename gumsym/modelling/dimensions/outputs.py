"""A term as a result: in the unit that was asked for, or else in a natural one."""

import math
from dataclasses import replace

from gumsym import units
from gumsym.modelling.dimensions.hand_factors import HandFactors, converting
from gumsym.modelling.dimensions.offset_scales import OffsetScales
from gumsym.modelling.dimensions.rotation import as_meant
from gumsym.modelling.dimensions.terms import Measure, Term, Trait
from gumsym.notices import units as texts
from gumsym.phrases import UnitSymbol
from gumsym.units import ONE, Reading, Unit, natural

_TYPED_TO = 1e-3  # 0.775 V stands for √0.6 V
_LEAST_CONVERTING = 50  # a larger factor may make a number of degrees or of % out of a ratio


class Outputs:
    def __init__(self, scales: OffsetScales) -> None:
        self.scales = scales
        self.aligner = scales.aligner
        self.notices = scales.notices

    def in_natural_unit(self, term: Term) -> tuple[int, Measure]:
        term, reading = self._with_reading(as_meant(self.aligner.graph, term, None))
        spellings = self.aligner.spellings
        own = [unit for unit in (term.unit, term.unit.without_fractions) if unit in spellings]
        target = own[0] if own and (own[0].powers or not term.unit.powers) else natural(term.unit)
        change = units.conversion(term.unit, target)
        self.aligner.examine(term, target, change, stated=target.atom is not None)
        factor = converting(term.factors, target, is_derived=target not in spellings)
        if factor and term.number is None:
            self.notices.factor_with_no_unit(term, factor, target)
        spelling = spellings.get(target, str(target) if target.powers else None)
        if _is_a_computed_ratio(term, target):
            reading = "ratio"
        return self.aligner.converted(term.node, change), Measure(spelling, reading)

    def in_unit(self, term: Term, asked: str) -> tuple[int, Measure]:
        target = units.parse(asked)
        if term.fits_any_unit or term.is_level_formula(target):
            self._examine_reference(term, target)
            return term.node, Measure(asked)
        term = self._as_meant_in(term, target, asked)
        is_product = not term.weights
        term, reading = self._with_reading(as_meant(self.aligner.graph, term, target))
        if is_product and reading == "assumed difference" and target.zero is not None:
            # As from a thermocouple in µV/°C.
            term, reading = replace(term, unit=term.unit.absolute), "assumed temperature"

        found = units.restatement(term.unit, reading, target)
        self.aligner.examine(term, target, found.change, stated=True)
        self.notices.other_fraction(term, target)
        if target.is_ratio and found.change.factor > 1:
            self.notices.factor_in_fraction(term, target)
        node = self.aligner.converted(term.node, found.change)
        if found.other and not (found.is_of_small_values and Trait.WARM in term.traits):
            compared = self.notices.within if found.is_of_small_values else self.notices.exceeds
            doubtful = compared(term.node, found.size)
            other = self.aligner.converted(term.node, found.other)
            self.notices.add_where(doubtful, units.template_of(found), term, asked, taken=node, other=other)
        return node, Measure(asked, found.reading)

    def _as_meant_in(self, term: Term, target: Unit, asked: str) -> Term:
        """The term with what the unit that is asked for shows of its own."""
        # The 10·lg(P₁/P₂)/L of a fibre is in dB per length.
        without_unit = replace(term, unit=ONE)
        for atom, _ in target.powers:
            if without_unit.is_level_formula(atom.unit) and (term.unit * atom.unit).dimension == target.dimension:
                term = replace(term, unit=term.unit * atom.unit)
        if Trait.GAUGE in term.traits and not term.unit.qualifier and target.qualifier == "absolute":
            self.notices.gauge(texts.GAUGE_AS_ABSOLUTE, term, asked)
        # p - p_atm may be a gauge pressure.
        if term.unit.qualifier == "absolute" and Trait.OF_A_GAS not in term.traits:
            term = replace(term, unit=term.unit.unqualified)
        if target.is_angle and _is_a_number_of_degrees(term):
            term = replace(term, unit=units.parse("deg"), factors=HandFactors())
        return term

    def _examine_reference(self, logarithm: Term, level: Unit) -> None:
        """10·lg(P/1 W) is in dBW, whatever it is called."""
        written, own = logarithm.over, level.reference
        if not (written and written.literal and own) or written.unit.dimension != own.dimension:
            return
        if not math.isclose(written.literal * written.unit.scale, own.scale, rel_tol=_TYPED_TO):
            words = {"written": self.notices.text(written.source), "unit": UnitSymbol(level), "own": UnitSymbol(own)}
            self.notices.add(texts.OTHER_REFERENCE, logarithm, **words)

    def _with_reading(self, term: Term) -> tuple[Term, Reading]:
        if term.weights:
            reading = self.scales.reading(term)
            # With a correction added it stays in °C, as it was typed.
            is_a_step = reading.endswith("difference") and term.weights.total == 0
            return replace(term, unit=term.unit.step) if is_a_step else term, reading
        is_difference = Trait.DIFFERENCE in term.traits
        if natural(term.unit).is_difference:
            term = self.aligner.in_unit(term, natural(term.unit))
            return term, "difference" if is_difference else "assumed difference"
        if is_difference and (term.unit.is_logarithmic or term.is_in_kelvins):
            return term, "difference"
        return term, _kelvin_reading(term)


def _is_a_computed_ratio(term: Term, unit: Unit) -> bool:
    """Such as e/p, whose units have cancelled, and x·M₁/M₂. But 100·e/p is most likely a number of %."""
    if unit.powers:
        return bool(unit.fraction_kind) and not term.is_of_its_kind
    may_be_converted = max(term.factors.products(), default=1) >= _LEAST_CONVERTING
    return term.had_dimensions and Trait.LOGARITHM not in term.traits and not may_be_converted


def _is_a_number_of_degrees(term: Term) -> bool:
    """As np.degrees gives, whose factor is a conversion beyond doubt."""
    is_plain = Trait.OF_RADIANS in term.traits and not term.unit.powers
    return is_plain and any(math.isclose(factor, math.degrees(1)) for factor in term.factors.products())


def _kelvin_reading(term: Term) -> Reading:
    if not term.is_in_kelvins:
        return "plain"
    if Trait.KELVINS_APART in term.traits:
        return "kelvin difference"
    is_of_kelvins_alone = Trait.KELVIN in term.traits and Trait.WITH_CELSIUS not in term.traits
    return "plain" if is_of_kelvins_alone else "kelvin product"
