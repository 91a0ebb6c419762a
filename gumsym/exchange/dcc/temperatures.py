"""Results such as t - d, which may be differences or corrected temperatures. A certificate must state them as one."""

from gumsym.decisions.calibration.result import Calibration
from gumsym.decisions.knowledge import Measured, is_difference, may_be_temperature
from gumsym.notices import Notice
from gumsym.notices.units import READ_AS_DIFFERENCE
from gumsym.phrases import UnitSymbol
from gumsym.quantities.differences import scale_of
from gumsym.units import LARGEST_CORRECTION, convert, is_offset_temperature


def are_stated_as_differences(calibration: Calibration) -> bool:
    """If not, they go into °C as temperatures. A number that was in °C is then right either way."""
    if _shows_differences(calibration):
        return True
    # °F must be converted one way or the other, and a few of them are more often a correction than a frost.
    in_fahrenheit = [result for result in _of_either_kind(calibration) if scale_of(result.unit) == "°F"]
    return bool(in_fahrenheit) and all(map(_is_small, in_fahrenheit))


def doubts_about_differences(calibration: Calibration) -> list[Notice]:
    """Where they are stated as differences, although the table does not show it or one is too large for an error."""
    if not are_stated_as_differences(calibration):
        return []
    doubtful = _of_either_kind(calibration)
    if _shows_differences(calibration):
        doubtful = [result for result in doubtful if not _is_small(result)]
    return [_read_as_difference(calibration.name, doubtful[0])] if doubtful else []


def _shows_differences(calibration: Calibration) -> bool:
    """A table does if it sets an indication against a reference value, or has one difference beyond doubt."""
    roles = (calibration.reference, calibration.indication)
    if all(roles) and calibration.output not in roles:
        return True
    return any(is_difference(result) and not may_be_temperature(result) for result in calibration.results.values())


def _of_either_kind(calibration: Calibration) -> list[Measured]:
    """Those in kelvins are left out, since both kinds have that unit."""
    results = calibration.results.values()
    return [each for each in results if may_be_temperature(each) and is_offset_temperature(scale_of(each.unit))]


def _is_small(result: Measured) -> bool:
    return abs(result.value) <= LARGEST_CORRECTION


def _read_as_difference(name: str, result: Measured) -> Notice:
    scale = scale_of(result.unit)
    taken = convert(result.value, scale, "K", difference=True)
    other = convert(result.value, scale, "K")
    return READ_AS_DIFFERENCE.notice(term=f"`{name}`", taken=taken, other=other, unit=UnitSymbol("K"))
