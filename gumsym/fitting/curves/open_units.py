"""Units that hold those of parameters as unknowns, and the factors by which people convert units themselves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from gumsym.units import ONE, Unit, is_known, parse

_TYPED_TO = 1e-4  # the relative error of a factor such as 57.296


@dataclass(frozen=True)
class OpenUnit:
    """A known unit, times powers of the units of parameters."""

    known: Unit = ONE
    powers: Mapping[str, Fraction] = field(default_factory=dict)
    factor: float = 1.0  # the size of the written numbers that multiply the term

    def times(self, other: "OpenUnit", power: Fraction | int = 1) -> "OpenUnit":
        powers = dict(self.powers)
        for name, own in other.powers.items():
            powers[name] = powers.get(name, Fraction(0)) + own * power
        kept = {name: total for name, total in powers.items() if total}
        try:
            factor = self.factor * other.factor ** float(power)
        except (OverflowError, ZeroDivisionError):
            factor = math.inf
        return OpenUnit(self.known * other.known**power, kept, factor)

    @property
    def hides_units(self) -> bool:
        """A written factor may have a unit of its own, as 100*(1 + A*t) has its ohms."""
        return self.factor != 1

    @property
    def converted_by_hand(self) -> Unit:
        """The part of the unit that the factor converts: the deg of x*pi/180, and the 1/% of 100*x against %."""
        ratios = self.known.only(lambda atom: not atom.dimension)
        for part in (ratios, ONE if self.known.dimension else self.known):
            turns = math.tau ** float(part.angles)  # as in 360*f*t, where f counts turns
            sizes = (part.scale, part.scale / turns) if part.scale != 1 else ()
            if any(math.isclose(self.factor, size, rel_tol=_TYPED_TO) for size in sizes):
                return part
        return ONE


PLAIN = OpenUnit()


def unit_of_column(text: str | None) -> Unit:
    """A mere label, such as "counts", is a unit of its own."""
    return parse(text if text is None or is_known(text) else f"{{{text}}}")


def without_steps_beside_kelvins(unit: Unit) -> Unit:
    """With Δ°C counted as kelvins where the unit has both, so that J·Δ°C/(K·mol) is J/mol."""
    powers, kelvin, step = dict(unit.powers), parse("K"), parse("°C").step
    return unit * (kelvin / step) ** powers[step.atom] if kelvin.atom in powers and step.atom in powers else unit
