"""The unit that a person would write for a product: mm for mm·K/K·ppm, Ω for V/mA."""

from gumsym.units.algebra import ONE, RATE, Atom, Dimension, Unit
from gumsym.units.words import known

_NAMED = [known(symbol) for symbol in "Ω W V A F H C S N Pa J T Wb s m kg".split()]
_NEWTON, _JOULE, _LUMEN, _SECOND = map(known, ("N", "J", "lm", "s"))


def natural(unit: Unit) -> Unit:
    if len(unit.powers) < 2:
        return ONE if unit.is_ratio and unit.atom is None else unit
    if not unit.dimension:
        return _without_dimension(unit)
    if unit.dimension == _LUMEN.dimension and unit.solid_angles == 1:
        return _LUMEN.unit
    merged = _one_for_each_dimension(unit)
    dimensionless = unit.only(lambda atom: not atom.dimension)
    if _keeps_its_angle(unit, merged):
        return merged * dimensionless.without_fractions
    if len(merged.powers) > 1:
        named = _with_a_name(merged, unit)
        if named:
            return named
    is_a_rate = all(power < 0 for _, power in merged.powers)  # such as ppm/K or rad/s
    return merged * dimensionless if is_a_rate else merged


def _without_dimension(unit: Unit) -> Unit:
    """The one angle or fraction that is left, or else a plain number."""
    left = unit.only(lambda atom: not atom.dimension)
    if unit.angles or unit.solid_angles:
        left = left.without_fractions
    return left if left.atom and not left.atom.name.isdigit() else ONE


def _one_for_each_dimension(unit: Unit) -> Unit:
    """Of mm and m in one product, the larger."""
    dimensioned = unit.only(lambda atom: atom.dimension).powers
    largest: dict[Dimension, Atom] = {}
    for atom, _ in sorted(dimensioned, key=lambda item: item[0].scale):
        largest[atom.dimension] = atom
    return Unit.of((largest[atom.dimension], power) for atom, power in dimensioned)


def _keeps_its_angle(unit: Unit, merged: Unit) -> bool:
    """A radius times an angle is a length. But in mV/deg or deg·mL/g, nothing would show a change to radians."""
    if not (unit.angles or unit.solid_angles):
        return False
    angles = unit.only(lambda atom: not atom.dimension).without_fractions.powers
    if any(power < 0 for _, power in angles):
        return True
    divided = any(power < 0 for _, power in merged.powers)
    passes_unseen = ("radian",) if unit.is_of_time else ("radian", "turn")  # torque times rpm is a power
    return divided and any(atom.name not in passes_unseen for atom, _ in angles)


def _with_a_name(merged: Unit, unit: Unit) -> Unit | None:
    if unit.dimension == RATE and not unit.angles:
        return _SECOND.unit**-1
    is_torque = any(atom.dimension == _NEWTON.dimension for atom, _ in merged.powers)
    for atom in _NAMED:
        if atom.dimension == unit.dimension and not (atom == _JOULE and is_torque):
            return atom.unit
    return None
