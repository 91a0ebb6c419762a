"""A tolerance as a specification gives it: a half-width, two deviations, or text such as "0.05 % + 2 mV"."""

import math
import re
from dataclasses import dataclass

import numpy as np

from gumsym.arguments import elements_if_column
from gumsym.decisions.digits import last_digit
from gumsym.decisions.knowledge import Measured
from gumsym.decisions.limits import Ends, in_unit_of, number_and_unit, number_in_unit, read_limit, stated
from gumsym.decisions.roles import (
    is_left_of_readings,
    is_scaled_otherwise,
    reading_of_fiducial_error,
    reference_behind,
    scale_of_relative_error,
)
from gumsym.errors import GumsymError, InputError, brief
from gumsym.notices import Notice
from gumsym.notices.decisions import FAR_FROM_ZERO
from gumsym.quantities.percentages import is_level, is_ratio, is_share_of, may_be_relative, size_of_share
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.widths import READING, share_and_base
from gumsym.units import is_known

_LONGEST_TEXT = 500  # no specification is longer
_FAR = 100  # an item that is this many tolerances off is broken, or its result is no error
_PLUS_MINUS = re.compile(r"^(?:±|\+/-|\+-)\s*")
_PLUS = re.compile(r"(?<![0-9.][eE])\+")  # but not that of an exponent
_DIGITS = re.compile(r"(\d+(?:\.\d+)?) ?(?:(?i:digits?|dgts?|counts?|cts|lsd)\.?|[ео]\.? ?м\.? ?р\.?)")
_FORMS = 'write terms such as "0.05 % + 0.01 % of 20 V + 2 mV + 3 digits"'


def read_tolerance(tolerance: object, result: Measured, nominal: object, reading: object) -> tuple[Ends, list[Notice]]:
    """The limits about the `nominal` value, or about zero. A percentage is of the `reading`, or of the nominal."""
    centre, doubts = (0.0, []) if nominal is None else read_limit("nominal", nominal, result)
    terms = _Terms(result, nominal, reading)
    if _is_pair(tolerance):
        below, above = _deviations(elements_if_column(tolerance), terms)
        if _seem_limits(below, above, centre):
            raise InputError(f"tolerance {brief(tolerance)} would be two deviations; give limits with no nominal")
    else:
        above = terms.half_width(tolerance)
        below = -above
        if nominal is None and not result.period and abs(result.value) > _FAR * above > 0:
            doubts.append(FAR_FROM_ZERO.notice(ratio=abs(result.value) / above))
    return (centre + below, centre + above), doubts


def in_figures(tolerance: object, result: Measured, nominal: object, reading: object) -> object:
    """The same tolerance as plain numbers in the result's unit."""
    terms = _Terms(result, nominal, reading)
    if not _is_pair(tolerance):
        return terms.half_width(tolerance)
    return stated(_deviations(tolerance, terms))


def is_a_value(nominal: object) -> bool:
    """Whether there is a nominal value other than zero, so that the result is no error."""
    return nominal is not None and number_and_unit("nominal", nominal)[0] != 0


def _seem_limits(below: float, above: float, nominal: float) -> bool:
    """As (9.9, 10.1) about 10: deviations of one sign are never so large that the nominal value lies between them."""
    has_one_sign = below > 0 or above < 0
    return has_one_sign and -math.inf < below <= nominal <= above < math.inf


def _is_pair(tolerance: object) -> bool:
    return isinstance(tolerance, tuple | list) or (isinstance(tolerance, np.ndarray) and tolerance.ndim > 0)


def _deviations(pair: object, terms: "_Terms") -> Ends:
    ends = list(pair) if isinstance(pair, tuple | list | np.ndarray) else []
    if len(ends) != 2 or (ends[0] is None and ends[1] is None):
        raise InputError(f"tolerance must be a half-width or a pair (low, high), got {brief(pair)}")
    below = -math.inf if ends[0] is None else terms.size(ends[0])
    above = math.inf if ends[1] is None else terms.size(ends[1])
    if below > above and not terms.result.period:
        raise InputError(f"tolerance must be (low, high) in that order, got {brief(pair)}")
    return below, above


@dataclass(frozen=True)
class _Terms:
    """Gives the terms of a tolerance in the unit of the result. Each is a difference, so no offset applies."""

    result: Measured
    nominal: object
    reading: object

    @property
    def _base(self) -> object:
        """What a percentage is of, if anything. A nominal zero is that of an error, or else a point at zero."""
        if self.reading is not None:
            return self.reading
        reference = None if is_a_value(self.nominal) else reference_behind(self.result)
        return self.nominal if reference is None else reference

    def half_width(self, given: object) -> float:
        if isinstance(given, str):
            terms = _terms_of(given)
            self._check_bare_terms(terms, given)
            self._check_percent_in_a_sum(terms, given)
            sizes = [self._written(term, given) for term in terms]
        elif isinstance(given, Quantity) and given.half_width:
            sizes = [in_unit_of(self.result, "tolerance", _exact(given.half_width, given.unit), difference=True)]
        else:
            sizes = [self.size(given)]
        if not all(0 <= size < math.inf for size in sizes):
            raise InputError(f"tolerance must be finite and not negative, got {brief(given)}")
        return math.fsum(sizes)

    def size(self, given: object) -> float:
        """A percentage is a part of the reading, unless the result is a ratio itself."""
        unit = number_and_unit("tolerance", given)[1]
        if is_ratio(unit) and self._is_absolute():
            self._check_is_a_share(given, unit)
            return self._of_reading(given)
        if may_be_relative(unit, self.result.unit) and self._has_a_reading_in_a_ratio():
            raise InputError(
                f"tolerance {brief(given)} may be a part of the reading, or an amount in {unit}; "
                f"write '… {unit} of reading', or state it in {self.result.unit}"
            )
        return in_unit_of(self.result, "tolerance", given, difference=True)

    def _check_is_a_share(self, given: object, unit: str | None) -> None:
        """Beside an angle mm/m is a slope, and beside mg/L both mg/kg and ppm are contents."""
        own = self.result.unit
        if unit and own and size_of_share(unit) and not is_share_of(unit, own):
            raise InputError(
                f"beside {own}, tolerance {brief(given)} is not plainly a part of the reading; "
                f"write '… {unit} of reading', or state it in {own}"
            )

    def _check_percent_in_a_sum(self, terms: list[str], whole: str) -> None:
        """Alone, 1 % of a humidity is an amount. In ±(1 %RH + 1 %) it is more likely the part of the reading."""
        bases = [share_and_base(term)[1] for term in terms]
        is_open = len(terms) > 1 and not any(base in READING for base in bases)
        has_a_percent = any(term.endswith("%") and not base for term, base in zip(terms, bases))
        if is_open and has_a_percent and is_ratio(self.result.unit) and self._has_a_reading_in_a_ratio():
            raise InputError(
                f"in tolerance {brief(whole)}, the term in % may be a part of the reading, or an amount; "
                "write '… % of reading', or add the amounts up"
            )

    def _has_a_reading_in_a_ratio(self) -> bool:
        """As a content in mg/kg and its error have, but not a relative error."""
        reading = self._base
        if reading is None or scale_of_relative_error(self.result) is not None:
            return False
        unit = reading.unit if isinstance(reading, Quantity) else number_and_unit("the reading", reading)[1]
        return not unit or is_ratio(unit)

    def _is_absolute(self) -> bool:
        """A result with no unit is taken for a fraction, unless there is a reading behind it."""
        if self.result.unit:
            return not is_ratio(self.result.unit) and self.result.unit != "1"
        return self._base is not None or is_left_of_readings(self.result) or bool(scale_of_relative_error(self.result))

    def _check_bare_terms(self, terms: list[str], whole: str) -> None:
        """A data sheet's ±(0.05 % + 2) means two digits, and would pass anything as two volts."""
        bare = next((term for term in terms if term.isdigit() and term.strip("0")), None)
        if bare and len(terms) > 1 and self.result.unit:
            raise InputError(f"tolerance {brief(whole)}: write '{bare} digits' or '{bare} {self.result.unit}'")

    def _digit(self, step: str | None) -> float:
        if step:
            return in_unit_of(self.result, "the step of a digit", step, difference=True)
        found = last_digit(self.result)
        if found is None:
            raise InputError(
                "the tolerance counts digits, but of what step? Give the indication a resolution, or say it in the "
                'text, as in "2 digits of 0.1 mV"'
            )
        return found

    def _written(self, term: str, whole: str) -> float:
        share, base = share_and_base(term)
        digits = _DIGITS.fullmatch(share)
        if digits:
            return float(digits[1]) * self._digit(base)
        try:
            unit = number_and_unit("a term", share)[1]
            if base and base not in READING:
                number_and_unit("a term", base)
        except GumsymError as error:
            raise InputError(f"tolerance {brief(whole)}: {error}; {_FORMS}") from None
        if unit and not is_known(unit) and unit != self.result.unit:
            raise InputError(f"tolerance {brief(whole)}: {brief(unit)} is no unit; {_FORMS}")
        if not base:
            return self.size(share)
        return self._of_reading(share) if base in READING else self._part(share, base)

    def _of_reading(self, share: object) -> float:
        if self.result.unit not in (None, "1") and not is_ratio(self.result.unit):
            return self._part(share, self._reading())
        scale = scale_of_relative_error(self.result)
        if scale is not None:
            # A quotient with a nominal value, such as an assay of 85 %, is no relative error.
            if is_a_value(self.nominal):
                return self._part(share, self.nominal)
            return scale * number_in_unit("tolerance", share, None)
        fiducial = reading_of_fiducial_error(self.result)
        if is_a_value(self.nominal):
            return self._part(share, self._reading())
        if fiducial is None:
            self._check_is_on_the_scale_of_the_reading()
            return self._part(share, self._reading())
        reading = number_in_unit("the reading", self._reading(), fiducial.unit, difference=True)
        return self._part(share, fiducial.slope * reading)

    def _check_is_on_the_scale_of_the_reading(self) -> None:
        if is_scaled_otherwise(self.result, in_unit_of(self.result, "the reading", self._reading(), difference=True)):
            raise InputError(
                "the tolerance is a percentage, but the result is no plain difference or quotient of the readings; "
                "give the tolerance as a number, on the scale of the result"
            )

    def _reading(self) -> object:
        reading = self._base
        if reading is None:
            raise InputError(
                "the tolerance is a percentage, but of what? Give nominal= for the value of an item, name the "
                'reference value of a calibration with reference=, or say it in the text, as in "0.05 % of 10 V"'
            )
        return _exact(reading.value, reading.unit) if isinstance(reading, Quantity) else reading

    def _part(self, share: object, base: object) -> float:
        """0.5 % of 200 °C is 1 °C, as data sheets mean it."""
        unit = base.unit if isinstance(base, Quantity) else number_and_unit("the base of the tolerance", base)[1]
        if is_level(unit or self.result.unit):
            raise InputError(f"a level in {unit or self.result.unit} has no percentage; state the tolerance in dB")
        size = in_unit_of(self.result, "the base of the tolerance", base, difference=True)
        return number_in_unit("tolerance", share, None) * abs(size)


def _terms_of(text: str) -> list[str]:
    """The terms of `±(a + b)`."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"tolerance is longer than {_LONGEST_TEXT} characters; {_FORMS}")
    bare = _PLUS_MINUS.sub("", text.strip())
    if bare.startswith("(") and bare.endswith(")"):
        bare = bare[1:-1]
    return [term.strip() for term in _PLUS.split(bare)]


def _exact(value: float, unit: str | None) -> Quantity:
    return Quantity(value=value, unit=unit)
