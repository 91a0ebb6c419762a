"""Factors that people write into a formula, to do by hand what a unit does by itself."""

import math
from collections.abc import Sequence
from fractions import Fraction

from gumsym.units import Unit

# A factor as it is written, with 1 where it multiplies and -1 where it divides.
Factors = frozenset[tuple[str, int]]

_RATIOS = {"100": 100.0, "1000": 1e3, "10⁶": 1e6, "10⁹": 1e9}
_OF_A_TURN = {"π": math.pi, "2π": math.tau}
_SIZES = _RATIOS | _OF_A_TURN | {"180/π": 180.0, "57.3": 180 / math.pi, "200/π": 200.0}
_SIZES |= {name: float(name) for name in ("60", "360", "400", "3437.75", "3600", "206265")}
_DEGREES = {"180/π", "57.3", "360"}
_BESIDE = {
    "percent": {"100"},
    "permille": {"1000"},
    "ppm": {"10⁶"},
    "ppb": {"10⁹"},
    "degree": _DEGREES,
    "radian": _DEGREES | {"3437.75", "206265"},
    "arcminute": _DEGREES | {"60", "3437.75"},
    "arcsecond": _DEGREES | {"3600", "206265"},
    "grade": {"200/π", "400"},
    "revolutions_per_minute": {"60"},
}


def of_number(number: float | None) -> Factors:
    size = abs(number or 1)
    return frozenset(
        (name, 1 if size > 1 else -1)
        for name, factor in _SIZES.items()
        if math.isclose(max(size, 1 / size), factor, rel_tol=1e-4)
    )


def inverted(factors: Factors) -> Factors:
    return frozenset((name, -side) for name, side in factors)


def of_sum(terms: Sequence[Factors], unit: Unit) -> Factors:
    """Between volts, a 100 on one side alone is a gain and no conversion."""
    shared = frozenset.intersection(*terms)
    return frozenset(f for term in terms for f in term if f in shared or not (unit.dimension and f[0] in _RATIOS))


def has_pi(factors: Factors) -> bool:
    return any(name in _OF_A_TURN for name, _ in factors)


def applied_twice(factors: Factors, unit: Unit, *, asked: bool = False) -> tuple[str, Unit] | None:
    """A factor that the unit applies too, and that part of it: or all of one `asked` for, such as mg/kg."""
    for factor, side in sorted(factors):
        for name, power in unit.powers:
            part = Unit(((name, Fraction(1)),))
            if factor in _BESIDE.get(name, ()) or (factor in _OF_A_TURN and part.counts_turns and side * power > 0):
                return factor, part
        if asked and side > 0 and unit.is_ratio and math.isclose(_RATIOS.get(factor, 0) * unit.scale, 1):
            return factor, unit
    return None
