"""The rules for an effect that `plus` adds to an input, its host."""

from gumsym import units
from gumsym.errors import UnitError
from gumsym.quantities.statements import FRACTIONS, has_true_zero, measures_the_same_trace
from gumsym.units import Conversion, Unit

# A host with no unit may be a plain fraction, such as a reflectance or a correction factor near 1, up to this size.
_LARGEST_FRACTION = 2

# An effect this near the host's value, relatively, is most likely the reading again: a single or a nominal one.
_SAME_VALUE = 0.1
# Two small corrections may agree by chance, so the host must stand this many u clear of zero.
_CLEAR_OF_ZERO = 3


def repeats_the_host(value: float, host_value: float, u: float) -> bool:
    """Whether an effect was declared about the reading, as an input would be, rather than about zero."""
    return abs(host_value) > _CLEAR_OF_ZERO * u and abs(value - host_value) <= _SAME_VALUE * abs(host_value)


def size_of_share(unit: str | None) -> float | None:
    """0.01 for %, and 1e-6 for ppm or µV/V. Nothing for a unit that is no part of a value, such as dB or %RH."""
    if unit in FRACTIONS:
        return 1 / FRACTIONS[unit]
    if not unit or "/" not in unit or not units.is_known(unit):
        return None
    ratio = units.parse(unit)
    return ratio.scale if ratio.is_ratio and not ratio.is_logarithmic else None


def is_share_of(unit: str, host_unit: str) -> bool:
    """µV/V is a part of a voltage only. Beside mg/L, both mg/kg and ppm are other measures of the same content."""
    if not units.is_known(host_unit):
        return unit in FRACTIONS
    if unit in FRACTIONS:
        return not measures_the_same_trace(unit, host_unit)
    host = units.parse(host_unit)
    return bool(host.dimension) and all(atom.dimension == host.dimension for atom, _ in units.parse(unit).powers)


def fraction_of_host(unit: str, host_unit: str | None) -> float | None:
    """0.01 for an effect in % on a voltage, where it can only mean a part of the value. Otherwise nothing."""
    if not host_unit or not units.is_known(host_unit):
        return None
    if not units.parse(host_unit).dimension or not has_true_zero(host_unit):
        return None
    return size_of_share(unit) if is_share_of(unit, host_unit) else None


def check_has_parts(unit: str | None) -> None:
    """1 % of the number of a level would be 0.1 dB at -10 dBm, and nothing at 0 dBm."""
    if unit and units.is_known(unit) and units.parse(unit).is_level:
        raise UnitError(
            f"on a level in {unit}, a relative width may be a part of the power or of the number; "
            "give it in dB, or convert the value to a linear unit"
        )


def effect_conversion(unit: str, host_unit: str | None, host_value: float) -> Conversion:
    """From the unit of an effect, which is a difference, to that of its host."""
    try:
        effect, host = units.parse(unit), units.parse(host_unit)
        _check_absolute(effect, host, host_value)
        return units.conversion(effect, host, difference=True)
    except UnitError as error:
        raise UnitError(f"an effect in {unit} cannot be added: {error}; {_remedy(unit, host_unit)}") from None


def _check_absolute(effect: Unit, host: Unit, host_value: float) -> None:
    """An effect in % may be meant as a part of the value, unless that is itself in % or a plain fraction."""
    is_fraction = effect.is_ratio and not effect.without_fractions.powers
    if not is_fraction or effect == host or host.dimension:
        return
    if host.powers or abs(host_value) > _LARGEST_FRACTION:
        raise UnitError("it may be absolute or relative, so state it in the input's own unit")


def _remedy(unit: str, host_unit: str | None) -> str:
    if not host_unit and units.is_known(unit) and units.parse(unit).dimension:
        return "give the input a unit too"
    return "for a fraction of the value, use relative="
