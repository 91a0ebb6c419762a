"""Sums with levels, such as dBm. Adding decibels multiplies, so the references multiply too: dBm/Hz + dBHz is dBm."""

from dataclasses import replace
from fractions import Fraction

from gumsym import units
from gumsym.graph import operations as op
from gumsym.modelling.dimensions.alignment import Aligner
from gumsym.modelling.dimensions.offset_scales import as_difference
from gumsym.modelling.dimensions.terms import Term
from gumsym.modelling.dimensions.weights import Weights, weights_of_sum
from gumsym.units import Conversion, parse


def level_sum(aligner: Aligner, source: int, head: op.Operation, sign: int, a: Term, b: Term) -> Term:
    a, b = _beside_a_level(a, b, sign), _beside_a_level(b, a, sign)
    if a.unit.reference and b.unit.reference and a.unit.reference.dimension != b.unit.reference.dimension:
        return _of_two_kinds(aligner, source, head, sign, a, b)

    host = a if a.weights else b
    nodes = [_on_scale_of(aligner, source, host, part) for part in (a, b)]
    weights = weights_of_sum(a.weights, sign, b.weights)
    total = Term(aligner.graph.add(head, *nodes), host.unit, weights=weights)
    return total if weights.net else as_difference(total)


def _on_scale_of(aligner: Aligner, source: int, host: Term, part: Term) -> int:
    if part.fits_any_unit or part.is_level_formula(host.unit):
        return part.node
    aligner.check_fit(source, host, part)
    if not part.weights:
        return aligner.in_unit(part, host.unit.step).node
    offset = units.conversion(part.unit, host.unit).offset * part.weights.net
    return aligner.converted(part.node, Conversion(offset=offset))


def _beside_a_level(term: Term, beside: Term, sign: int) -> Term:
    """dB/m and dB/Hz are no slopes here, but loose ways to write a ratio or an antenna factor."""
    reference = beside.unit.reference
    per = term.unit / parse("dB")
    if reference is None or term.weights or not per.powers:
        return term
    hertz = sign * sum(power for atom, power in reference.powers if atom.is_hertz)
    is_a_density = hertz in (-1, -1 / 2)  # per Hz, or per √Hz
    if is_a_density and term.over and _is_a_bandwidth(term):
        return replace(term, unit=units.level_above(term.over.unit**-hertz), weights=Weights.of("plain"))
    is_antenna_factor = per == parse("1/m") and units.per_decade(reference) == units.per_decade(parse("V"))
    is_already_per = set(per.powers) <= set(reference.powers)
    if is_antenna_factor and (sign < 0 or not is_already_per):
        return replace(term, unit=parse("dB(1/m)"), weights=Weights.of("plain"))
    return replace(term, unit=parse("dB")) if is_already_per else term


def _is_a_bandwidth(term: Term) -> bool:
    """10·lg(B/1 Hz) is in dBHz, and takes a density to a power. 20·lg(f/1 GHz) scales a carrier, and is a ratio."""
    in_hertz = term.over is not None and term.over.literal == 1 and term.over.unit.has_hertz
    return in_hertz and term.is_level_formula(parse("dB")) and 10 in term.factors.numbers


def _of_two_kinds(aligner: Aligner, source: int, head: op.Operation, sign: int, a: Term, b: Term) -> Term:
    first, second = a.unit.reference, b.unit.reference
    assert first is not None and second is not None and a.weights is not None and b.weights is not None  # noqa: PT018
    if units.per_decade(first) != units.per_decade(second):
        problem = f"{a.unit} and {b.unit} cannot be combined, since one is 10 lg of a power and the other 20 lg"
        aligner.notices.refuse(source, f"{problem}; convert both to linear units, and relate them by the impedance")
    powers = (Fraction(net).limit_denominator(100) for net in (a.weights.net, sign * b.weights.net))
    reference = first ** next(powers) * second ** next(powers)
    unit = units.level_above(reference)
    weights = Weights.of("plain") if unit.is_level else None
    return Term(aligner.graph.add(head, a.node, b.node), unit, weights=weights)
