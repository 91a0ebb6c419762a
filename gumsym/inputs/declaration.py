"""What every factory does with its arguments: units, labels, dof and widths."""

import math
from collections.abc import Sized
from typing import Any, Unpack

import numpy as np

from gumsym.arguments import degrees_of_freedom, elements_if_column, finite, not_negative, one_of, positive, text
from gumsym.errors import GumsymError, InputError, UnitError, brief
from gumsym.inputs.narrow_floats import narrow_type, narrow_value_notices
from gumsym.notices import Notice, issue
from gumsym.quantities.distributions import Distribution
from gumsym.quantities.making import Details, elementary
from gumsym.quantities.percentages import check_has_parts, is_fraction, is_share_of, size_of_share
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.quantities.widths import READING, Width, share_and_base
from gumsym.units import convert, declared_notices, is_degrees, is_known, parse, split_unit, unit_text
from gumsym.units.typed import TypedNumber, looks_sexagesimal, typed_number, typed_terms

TYPES = ("A", "B")

_DIGITS = ("digit", "digits", "dgt", "dgts")
_PLAIN = (float, int)
_HUGE_BELOW, _HUGE = -1e300, 1e300  # between which an int is sure to fit a float
_MOST_READINGS = 10**9
_LEAST_RELIABILITY = 1e-100  # whose square is still a float
_DOF_DECIMALS = 12  # so that a reliability of 0.1 gives 50 dof and not 49.99999999999999


def are_ordinary(value: float, u: float, dof: float | None, kind: object) -> bool:
    """Whether these are plain numbers in their range, and a type of evaluation."""
    if type(value) not in _PLAIN or type(u) not in _PLAIN or not (kind == "B" or kind == "A"):
        return False
    is_count = type(dof) is int and 1 <= dof < _MOST_READINGS
    has_dof = is_count or dof is None or (type(dof) is float and dof >= 1.0)
    return has_dof and 0.0 < u < _HUGE and _HUGE_BELOW < value < _HUGE


def fraction(field: str, given: object) -> float:
    """A plain fraction, or a number in % or ppm."""
    magnitude, own = split_unit(given)
    return float(convert(not_negative(field, magnitude), own, "1"))


class Declaration:
    """The arguments that all factories share. As a context, it names the input in any error.

    Without `unit=`, the quantity takes the unit of the first argument that has one.
    """

    def __init__(
        self,
        unit: object,
        label: str | None,
        note: str | None,
        dof: object = None,
        reliability: object = None,
        *,
        factory: str | None = None,
    ) -> None:
        self._factory = factory
        self.label = text("label", label)
        self.note = text("note", note)
        self.unit = unit_text(unit)
        self._dms = False  # whether the estimate was written in degrees, minutes and seconds
        self._bare_value = 0.0  # the estimate, if it came with no unit
        self.zero = 0.0  # of the scale on which it was read: 1 % of 20 °C is 0.2 K in any unit
        self._doubts: list[Notice] = []
        self._narrow: np.dtype[Any] | None = None
        with self:
            self.dof = _dof(dof, reliability)

    def __enter__(self) -> "Declaration":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, GumsymError) and self.label:
            raise type(error)(f"input '{self.label}': {error}") from None

    def estimate(self, field: str, given: object) -> float:
        magnitude, own = split_unit(given)
        number = finite(field, magnitude)
        self.unit = self.unit or own
        self._narrow = narrow_type(magnitude)
        self._dms = isinstance(given, str) and looks_sexagesimal(given) and is_degrees(own) and is_degrees(self.unit)
        if not self.unit:
            self._bare_value = number
        if own and own != self.unit:
            self._doubts = declared_notices(number, own, self.unit)
            self.zero = float(convert(0.0, own, self.unit)) if parse(own).is_temperature else 0.0
        return float(convert(number, own, self.unit))

    def width(self, field: str, given: object) -> float:
        """A width that cannot follow the value."""
        width = self.stated_width(field, given)
        if width.relative:
            raise InputError(f"{field} cannot be a part of the value, got {brief(given)}")
        return width.fixed

    def stated_width(self, field: str, given: Any) -> Width:
        """A number, a quantity of another library, or text as a data sheet has it: `45 mg`, `0.05 % + 2 mV`."""
        terms = typed_terms(given) if isinstance(given, str) else None
        if terms is None:
            return Width(0.0, self._fixed(field, *split_unit(given)))
        # An effect about zero has no unit yet, and takes that of the 2 mV rather than of the percentage before it.
        in_order = sorted(terms, key=lambda term: size_of_share(share_and_base(term.unit or "")[0]) is not None)
        widths = [self._term(field, term, given) for term in in_order]
        return Width(sum(width.relative for width in widths), sum(width.fixed for width in widths))

    def _term(self, field: str, term: TypedNumber, given: str) -> Width:
        unit, base = share_and_base(term.unit or "")
        size = size_of_share(unit)
        share = not_negative(field, term.number) * (size or 0)
        if size and base in READING:
            return Width(share)
        if size and base and (whole := typed_number(base)):
            self._check_has_unit(field, given, "give unit=")
            return Width(0.0, self._fixed(field, share * abs(float(whole.number)), whole.unit))
        if base or unit in _DIGITS:
            raise InputError(
                f"{field} is {brief(given)}; write terms such as '0.05 % of reading + 0.01 % of 20 V + 2 mV', "
                "or use accuracy() for a range and digits"
            )
        self._check_has_unit(field, given, "give relative= or unit=, or add 'of reading'" if size else "give unit=")
        if size and self._is_relative(field, unit, given):
            return Width(share)
        return Width(0.0, self._fixed(field, term.number, unit))

    def _fixed(self, field: str, magnitude: object, own: str | None) -> float:
        self.unit = self.unit or own
        return float(convert(not_negative(field, magnitude), own, self.unit, difference=True))

    def _check_has_unit(self, field: str, given: str, remedy: str) -> None:
        if self._bare_value and not self.unit:
            raise UnitError(f"{field} is {brief(given)}, but the value has no unit; {remedy}")

    def _is_relative(self, field: str, unit: str, given: str) -> bool:
        """A width in %, ppm or µV/V is a part of the value, unless the value could be in such a unit itself."""
        if not self.unit or self.unit == unit:
            return False
        if not is_share_of(unit, self.unit):
            if not is_fraction(self.unit):
                raise UnitError(
                    f"on a value in {self.unit}, {field} {brief(given)} is not plainly a part of it; "
                    f"give it in {self.unit}, or add 'of reading'"
                )
            return False  # as 20 µg/kg on a value in mg/kg
        check_has_parts(self.unit)
        if is_fraction(self.unit) or (is_known(self.unit) and parse(self.unit).is_logarithmic):
            raise UnitError(
                f"on a value in {self.unit}, {field} {brief(given)} may be absolute or a part of the value; "
                f"give it in {self.unit}, or as relative=, or add 'of reading'"
            )
        return True

    def quantity(
        self, value: float, u: float, shape: Distribution, type: str = "B", **details: Unpack[Details]
    ) -> Quantity:
        width = details.get("width")
        if width and width.relative:
            check_has_parts(self.unit)
        notices = (*self._doubts, *narrow_value_notices(self._narrow, value, u))
        issue(notices)
        shared = Details(unit=self.unit, label=self.label, note=self.note, factory=self._factory, notices=notices)
        shared["dms"] = self._dms
        return elementary(value, finite("u", u), Source(new_identity(), shape, self.dof, type), **(shared | details))

    def scaled(
        self,
        value: object,
        field: str,
        given: object,
        relative: object,
        divisor: float,
        shape: Distribution,
        type: str = "B",
        **details: Unpack[Details],
    ) -> Quantity:
        """A quantity whose u is a width, absolute or relative, over a divisor."""
        one_of(f"{field} or relative", given, relative)
        estimate = self.estimate("value", value)
        stated = self.stated_width(field, given) if relative is None else Width(fraction("relative", relative))
        standard = Width(stated.relative / divisor, stated.fixed / divisor, self.zero)
        if relative is not None or standard.relative:
            details["width"] = standard
        return self.quantity(estimate, standard.at(estimate), shape, type, **details)

    def bounded(
        self, value: object, half_width: object, limits: object, relative: object, shape: Distribution
    ) -> Quantity:
        if limits is not None:
            if half_width is not None or relative is not None or value is not None:
                raise InputError("give limits, or a value with its half_width, not both")
            value, half_width = self._between(limits)
        return self.scaled(value, "half_width", half_width, relative, shape.limit, shape)

    def _between(self, limits: object) -> tuple[float, float]:
        """The middle and the half-width."""
        if isinstance(limits, str) or not (np.iterable(limits) and isinstance(limits, Sized) and len(limits) == 2):
            raise InputError(f"limits must be a pair (low, high), got {brief(limits)}")
        low, high = (self.estimate("limits", limit) for limit in elements_if_column(limits))
        if low > high:
            raise InputError(f"limits must be (low, high) in that order, got {brief(limits)}")
        return low / 2 + high / 2, high / 2 - low / 2


def _dof(dof: object, reliability: object) -> float:
    """As stated, or from the relative uncertainty of u (GUM eq. G.3)."""
    stated = math.inf if dof is None else degrees_of_freedom("dof", dof)
    if reliability is None:
        return stated
    if stated < math.inf:
        raise InputError("give dof or reliability, not both")
    doubt = positive("reliability", reliability)
    if not _LEAST_RELIABILITY < doubt <= 1:
        raise InputError(f"reliability is a fraction, such as 0.25 for 25 %, got {brief(reliability)}")
    return round(0.5 / doubt**2, _DOF_DECIMALS)
