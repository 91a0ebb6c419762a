"""Sums that cross between kelvins and °C, where the formula shows how. Each gives None for any other sum."""

from gumsym import units
from gumsym.graph import operations as op
from gumsym.modelling.dimensions.offset_scales import LARGEST_WRITTEN_CORRECTION, OffsetScales
from gumsym.modelling.dimensions.terms import Term, Trait
from gumsym.modelling.dimensions.weights import Weights
from gumsym.notices import units as texts
from gumsym.units import LARGEST_RISE, WARMEST_CORRECTION, Conversion, parse

# Each scale with its absolute one, and the offsets between them as people type them.
_OFFSETS = {"°C": ("K", (273.15, 273.16, 273.2, 273.0)), "°F": ("°R", (459.67, 459.7, 460.0))}


def across_scales(scales: OffsetScales, head: op.Operation, sign: int, a: Term, b: Term) -> Term | None:
    if sign > 0:
        found = _offset_added(scales, head, a, b)
    else:
        found = _offset_subtracted(scales, head, a, b) or _from_written_reference(scales, head, a, b)
    return found or _with_correction(scales, head, sign, a, b)


def _offset_added(scales: OffsetScales, head: op.Operation, a: Term, b: Term) -> Term | None:
    """t + 273.15 is in K: the formula has made the conversion."""
    for value, constant in ((a, b), (b, a)):
        is_a_temperature = value.weights and value.weights.may_be_temperature
        in_other_degrees = constant.unit.powers and constant.unit.scale != value.unit.scale
        for scale, (absolute, offsets) in _OFFSETS.items():
            if constant.written in offsets and is_a_temperature and value.unit == parse(scale) and not in_other_degrees:
                return Term(scales.graph.add(head, a.node, b.node), parse(absolute), traits=Trait.KELVIN)
    return None


def _offset_subtracted(scales: OffsetScales, head: op.Operation, a: Term, b: Term) -> Term | None:
    """T - 273.15 is in °C. But T - 273.15[K] is a difference."""
    for scale, (absolute, offsets) in _OFFSETS.items():
        if b.number in offsets and a.unit == parse(absolute):
            return Term(scales.graph.add(head, a.node, b.node), parse(scale), weights=Weights.of("plain"))
    return None


def _from_written_reference(scales: OffsetScales, head: op.Operation, a: Term, b: Term) -> Term | None:
    """T - 20[°C] with T in K is the difference of two temperatures, unless T is so small as to be a rise."""
    if not (a.may_be_thermodynamic and b.weights and b.literal is not None):
        return None
    if 0 < abs(b.literal) <= LARGEST_WRITTEN_CORRECTION:  # 0[°C] is the ice point
        return None
    reference = scales.converted(b, a.unit, temperatures=1)
    difference = scales.graph.add(head, a.node, reference)
    cold = scales.notices.within(a.node, WARMEST_CORRECTION / a.unit.scale)
    in_degrees = units.conversion(a.unit, b.unit)
    other = scales.aligner.converted(a.node, Conversion(in_degrees.factor))
    taken = scales.aligner.converted(a.node, in_degrees)
    scales.notices.add_where(cold, texts.READ_AS_TEMPERATURE, a, b.unit, taken=taken, other=other)
    return Term(difference, a.unit, traits=Trait.DIFFERENCE)


def _with_correction(scales: OffsetScales, head: op.Operation, sign: int, a: Term, b: Term) -> Term | None:
    """T in K plus a small d in °C is in K. But d may be the ice point, if T is a rise or d is taken off."""
    is_warm = a.may_be_thermodynamic and Trait.WARM in a.traits and not a.weights
    is_a_correction = b.weights and b.weights.are_all_small and b.weights.is_unscaled
    if not (is_warm and is_a_correction):
        return None
    taken = scales.converted(b, a.unit, temperatures=0)
    other = scales.converted(b, a.unit, temperatures=1)
    doubtful = scales.notices.within(a.node, LARGEST_RISE) if sign > 0 else scales.graph.one
    scales.notices.add_where(doubtful, texts.READ_AS_DIFFERENCE, b, a.unit, taken=taken, other=other)
    return Term(scales.graph.add(head, a.node, taken), a.unit, traits=a.traits | Trait.WITH_CELSIUS)
