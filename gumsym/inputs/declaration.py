"""What every factory does with its arguments: units, labels, dof and widths."""

import math
from collections.abc import Sized
from typing import Any

import numpy as np

from gumsym.arguments import degrees_of_freedom, finite, not_negative, one_of, positive, text
from gumsym.errors import GumsymError, InputError, brief
from gumsym.quantities.distributions import Distribution
from gumsym.quantities.quantity import Quantity, Width, elementary
from gumsym.units import convert, split_unit, unit_text


def fraction(field: str, given: Any) -> float:
    """A plain fraction, or a Pint quantity in % or ppm."""
    magnitude, own = split_unit(given)
    return float(convert(not_negative(field, magnitude), own, "1"))


class Declaration:
    """The arguments that all factories share. As a context, it names the input in any error."""

    def __init__(self, unit: Any, label: str | None, note: str | None, dof: Any = None, reliability: Any = None):
        self.label, self.note, self.unit = text("label", label), text("note", note), unit_text(unit)
        with self:
            self.dof = math.inf if dof is None else degrees_of_freedom("dof", dof)
            if reliability is not None:
                if self.dof < math.inf:
                    raise InputError("give dof or reliability, not both")
                if not 1e-100 < (doubt := positive("reliability", reliability)) <= 1:
                    raise InputError(f"reliability is a fraction, such as 0.25 for 25 %, got {brief(reliability)}")
                self.dof = round(0.5 / doubt**2, 12)

    def __enter__(self) -> "Declaration":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, GumsymError) and self.label:
            raise type(error)(f"input '{self.label}': {error}") from None

    def estimate(self, field: str, given: Any) -> float:
        magnitude, own = split_unit(given)
        self.unit = self.unit or own
        return float(convert(finite(field, magnitude), own, self.unit))

    def width(self, field: str, given: Any) -> float:
        magnitude, own = split_unit(given)
        self.unit = self.unit or own
        return float(convert(not_negative(field, magnitude), own, self.unit, difference=True))

    def quantity(self, value: float, u: float, shape: Distribution, type: str = "B", **details: Any) -> Quantity:
        named = {"unit": self.unit, "label": self.label, "note": self.note}
        return elementary(value, finite("u", u), shape, self.dof, type, **named, **details)

    def scaled(
        self, value: Any, field: str, width: Any, relative: Any, divisor: float, shape: Distribution, **details: Any
    ) -> Quantity:
        """A quantity whose u is a width, absolute or relative, over a divisor."""
        one_of(f"{field} or relative", width, relative)
        estimate = self.estimate("value", value)
        if relative is None:
            return self.quantity(estimate, self.width(field, width) / divisor, shape, **details)
        following = Width(fraction("relative", relative) / divisor)
        return self.quantity(estimate, following.at(estimate), shape, _width=following, **details)

    def bounded(self, value: Any, half_width: Any, limits: Any, relative: Any, shape: Distribution) -> Quantity:
        if limits is not None:
            if half_width is not None or relative is not None or value is not None:
                raise InputError("give limits, or a value with its half_width, not both")
            if isinstance(limits, str) or not (np.iterable(limits) and isinstance(limits, Sized) and len(limits) == 2):
                raise InputError(f"limits must be a pair (low, high), got {brief(limits)}")
            low, high = (self.estimate("limits", limit) for limit in limits)
            if low > high:
                raise InputError(f"limits must be (low, high) in that order, got {brief(limits)}")
            value, half_width = low / 2 + high / 2, high / 2 - low / 2
        return self.scaled(value, "half_width", half_width, relative, shape.limit, shape)
