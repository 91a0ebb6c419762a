"""Results that are compared with each other, where they may be differences of temperatures and take no offset."""

from collections.abc import Iterable, Mapping

from gumsym.errors import UnitError
from gumsym.quantities.combination import combine
from gumsym.quantities.making import revised, with_figures
from gumsym.quantities.parts import loadings_of, reading_of
from gumsym.quantities.quantity import Quantity
from gumsym.units import (
    LARGEST_CORRECTION,
    WARMEST_CORRECTION,
    Reading,
    convert,
    is_known,
    is_offset_temperature,
    parse,
    reading_at,
)

_SMALL = ("small", "zero")


def is_a_difference(result: Quantity) -> bool:
    """By its unit, such as Δ°C, or by how it was computed."""
    unit = result.unit
    return bool(unit and is_known(unit) and parse(unit).is_difference) or reading_of(result).endswith("difference")


def is_of_either_kind(reading: Reading, value: float, unit: str | None) -> bool:
    """t - d passes for a difference, although d may be the thermometer's error. So does T - d, if it is warm."""
    if reading == "kelvin difference":
        return bool(convert(value, unit, "K") > WARMEST_CORRECTION)
    return reading == "assumed difference"


def scale_of(unit: str | None) -> str:
    """°C for Δ°C."""
    return str(parse(unit).absolute)


def settled_by(result: Quantity, others: Iterable[Quantity]) -> Quantity:
    """t - d may be a difference or a corrected temperature. It is the latter if it is compared with a temperature."""
    if not _is_in_doubt(result) or not any(_shows_a_temperature(each, result) for each in others):
        return result
    return revised(result, unit=scale_of(result.unit), reading="plain")


def _is_in_doubt(result: Quantity) -> bool:
    return is_of_either_kind(reading_of(result), result.value, result.unit)


def _shows_a_temperature(other: Quantity, result: Quantity) -> bool:
    """On another scale it does if the two agree better as temperatures, and on the same one if it is too large."""
    is_in_degrees = is_known(other.unit) and parse(other.unit).is_temperature
    if not is_in_degrees or (is_a_difference(other) and not _is_in_doubt(other)):
        return False
    source, target = scale_of(other.unit), scale_of(result.unit)
    as_temperature = convert(other.value, source, target)
    as_step = convert(other.value, source, target, difference=True)
    if as_temperature != as_step:
        return bool(abs(as_temperature - result.value) < abs(as_step - result.value))
    return not _is_in_doubt(other) and is_offset_temperature(other.unit) and abs(other.value) > LARGEST_CORRECTION


def as_difference(result: Quantity, unit: str | None) -> Quantity:
    """In the steps of `unit`, with no offset."""
    scale = convert(1.0, result.unit, unit, difference=True)
    scaled = with_figures(result, scale * result.value, combine([scale * result.u], [loadings_of(result)]))
    return revised(scaled, unit=unit, reading="difference", width=None)


def check_not_corrections(results: Mapping[str, Quantity]) -> None:
    """0.02 °C beside 25 mK are two corrections, which a conversion would set 273 K apart. The keys name them."""
    small = {name: item for name, item in results.items() if reading_at(item.unit, "plain", item.value) in _SMALL}
    if not small:
        return
    first = next(iter(small.values()))
    for name, result in results.items():
        on_another_scale = name in small and parse(result.unit) != parse(first.unit)
        in_kelvins = parse(result.unit).is_temperature and parse(result.unit).zero is None
        if on_another_scale or (in_kelvins and abs(convert(result.value, result.unit, "K")) < LARGEST_CORRECTION):
            raise UnitError(
                f"{name} in {result.unit} seems a difference of temperatures, but others are on a scale "
                "such as °C; if all are differences, write Δ°C"
            )
