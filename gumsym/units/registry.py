"""The only door to Pint, which knows the rarer units. It is imported on the first word that the catalogue lacks."""

from fractions import Fraction
from functools import cache
from typing import Any

from gumsym.units.algebra import Atom, collected

_KILOGRAMS_IN_A_GRAM = 1e-3  # Pint's base unit of mass is the gram


@cache
def _registry() -> tuple[Any, frozenset[str]]:
    """With the words that it defines, taken before it has made up any from a prefix or a plural."""
    import pint

    registry: Any = pint.UnitRegistry()
    return registry, frozenset(registry)


def defined_in_pint(word: str) -> Atom | None:
    """The unit that has exactly this name, symbol or alias. It keeps the word as its symbol."""
    registry, words = _registry()
    if word not in words:
        return None
    name = registry.get_name(word)
    scale, root = registry.get_root_units(name)
    dimension = collected((base, Fraction(power)) for base, power in root.dimensionality.items())
    roots = dict(registry.Quantity(1, root).unit_items())
    solid_angles, angles = divmod(round(roots.get("radian", 0)), 2)
    in_kilograms = float(scale) * _KILOGRAMS_IN_A_GRAM ** roots.get("gram", 0)
    return Atom(name, word, in_kilograms, dimension, angles=angles, solid_angles=solid_angles)
