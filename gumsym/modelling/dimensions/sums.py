"""Sums and differences, and what they keep of their terms. Those with levels or with °C are handed on."""

from collections.abc import Sequence
from dataclasses import replace

from gumsym.graph.operations import Operation
from gumsym.modelling.dimensions import hand_factors
from gumsym.modelling.dimensions.kelvin_sums import across_scales
from gumsym.modelling.dimensions.level_sums import level_sum
from gumsym.modelling.dimensions.offset_scales import OffsetScales
from gumsym.modelling.dimensions.terms import Term, Trait, trait_if
from gumsym.notices.units import GAUGE_LESS_ABSOLUTE
from gumsym.units import natural


class Additions:
    def __init__(self, scales: OffsetScales) -> None:
        self.scales = scales
        self.aligner = scales.aligner
        self.graph = scales.graph

    def of(self, source: int, head: Operation, sign: int, a: Term, b: Term) -> Term:
        if a.unit.is_level or b.unit.is_level:
            return level_sum(self.aligner, source, head, sign, a, b)
        if a.unit.is_temperature or b.unit.is_temperature:
            crossing = across_scales(self.scales, head, sign, a, b)
            if crossing:
                return crossing
        if a.weights or b.weights:
            return self.scales.sum(source, head, sign, a, b)
        is_a_few_kelvins = Trait.KELVIN in b.traits and Trait.WARM not in b.traits
        if is_a_few_kelvins and _may_be_celsius(a):
            b = self.aligner.in_unit(b, natural(a.unit))  # so that a correction in K does not settle the doubt
        parts = self.aligner.aligned(source, [a, b])
        is_beside_one = 1 in (a.number, b.number)  # 200·a/b - 1 is a fraction, whatever its factors
        factors = hand_factors.HandFactors() if is_beside_one else common_factors(parts)
        traits = _traits_of_sum(sign, a, b) | self._pressure_of_sum(source, sign, *parts)
        over = self._reference_of_sum(sign, a, b)
        return Term(
            self.graph.add(head, *[part.node for part in parts]),
            parts[0].unit,
            traits=traits,
            factors=factors,
            over=over,
        )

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


def _may_be_celsius(term: Term) -> bool:
    """As E/S is with S in µV/°C: a temperature on that scale, or a difference."""
    return natural(term.unit).is_difference and Trait.DIFFERENCE not in term.traits


def common_factors(parts: Sequence[Term]) -> hand_factors.HandFactors:
    return hand_factors.of_sum([part.factors for part in parts if part.number is None], parts[0].unit)


def _traits_of_sum(sign: int, a: Term, b: Term) -> Trait:
    """Most traits come from either term. The rest of this tells whether a sum of kelvins is a temperature."""
    of_both = Trait.DIFFERENCE | Trait.UNITLESS_INPUT | Trait.FRACTION
    of_neither = Trait.BARE | Trait.GAUGE | Trait.OF_A_GAS
    traits = ((a.traits | b.traits) & ~(of_both | of_neither)) | (a.traits & b.traits & of_both)
    # T1 - T2, or any term less a temperature.
    if sign < 0 and Trait.KELVIN in b.traits and (Trait.KELVIN in a.traits or Trait.WARM in b.traits):
        return traits | Trait.KELVINS_APART
    # ΔT + T is a temperature, but t1 - t2 + x stays a difference.
    if Trait.DIFFERENCE in a.traits and Trait.KELVIN in b.traits:
        is_a_temperature = Trait.WARM in b.traits and Trait.SUBTRACTED not in a.traits
        return traits if is_a_temperature else traits | Trait.KELVINS_APART
    # A few kelvins do not make a temperature of a product.
    if Trait.KELVIN not in a.traits & b.traits and not traits & (Trait.WARM | Trait.KELVINS_APART):
        return traits & ~Trait.KELVIN
    # x + (T1 - T2) may be either, since x may be a temperature or a correction.
    if Trait.KELVIN in a.traits and b.traits & ~a.traits & (Trait.KELVINS_APART | Trait.SUBTRACTED):
        return traits & ~(Trait.KELVIN | Trait.KELVINS_APART | Trait.SUBTRACTED)
    return traits
