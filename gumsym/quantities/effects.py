"""The rules for an effect that `plus` adds to an input, its host."""

from gumsym import units
from gumsym.errors import UnitError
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
