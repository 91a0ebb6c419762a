"""The only door to Pint: what each named unit means. Pint is imported on the first that has to be understood."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

Powers = tuple[tuple[str, Fraction], ...]
LEVELS = {"decibelwatt": 30.0, "decibelmilliwatt": 0.0, "decibelmicrowatt": -30.0}  # in dB above 1 mW
LOGARITHMS = {"decibel", "neper", "octave", "decade"}


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for name, size in (("ppb", "1e-9"), ("permille", "1e-3")):
        if name not in registry:
            registry.define(f"{name} = {size}")
    return registry


class Atom(NamedTuple):
    symbol: str
    scale: float
    dimension: Powers
    angular: bool = False
    zero: float | None = None  # where an offset scale starts, in kelvin or in dB above 1 mW


@lru_cache(maxsize=1024)
def atom(name: str) -> Atom:
    registry = _registry()
    symbol = registry.get_symbol(name)
    if name in LEVELS:
        return atom("decibel")._replace(symbol=symbol, zero=LEVELS[name])
    if name in LOGARITHMS:
        return Atom(symbol, 1.0, ((f"[{name}]", Fraction(1)),))
    if f"delta_{name}" in registry:
        return atom(f"delta_{name}")._replace(symbol=symbol, zero=registry.convert(0.0, name, "kelvin"))
    scale, root = registry.get_root_units(name)
    return Atom(symbol, float(scale), collect(root.dimensionality.items()), "radian" in str(root))


def collect(powers: Iterable[tuple[str, Any]]) -> Powers:
    total: dict[str, Fraction] = defaultdict(Fraction)
    for name, power in powers:
        total[name] += Fraction(power).limit_denominator(1000)
    return tuple(sorted((name, power) for name, power in total.items() if power))


def step_of(name: str) -> str:
    return "decibel" if name in LEVELS else name if atom(name).zero is None else f"delta_{name}"


def powers_of(spelled: str) -> Powers | None:
    """The named units in a text, or None if one is unknown. In a product or quotient, °C is a difference."""
    try:
        unit = _registry().parse_units(spelled, as_delta=False)
        powers = collect(_registry().Quantity(1, unit).unit_items())
        if len(powers) > 1 or any(power != 1 for _, power in powers):
            powers = collect((step_of(name), power) for name, power in powers)
        for name, _ in powers:
            atom(name)
    except Exception:  # Pint's parser raises errors of many kinds
        return None
    return powers
