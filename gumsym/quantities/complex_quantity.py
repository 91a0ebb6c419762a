"""Knowledge about a complex number: a pair of real quantities (JCGM 102 4.7)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NoReturn, Self

import numpy as np

from gumsym import units
from gumsym.arguments import by_name, finite
from gumsym.display.results import plain_data
from gumsym.display.rounding import Style, figure
from gumsym.errors import InputError, UnitError
from gumsym.graph import operations as op
from gumsym.graph.complex_nodes import part_names
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.quantities.complex_text import (
    COMPLEX_TEXT,
    complex_format,
    complex_statement,
    parsed_complex,
)
from gumsym.quantities.ellipses import Spread, spread_of
from gumsym.quantities.gtc import is_gtc_complex
from gumsym.quantities.making import revised
from gumsym.quantities.operators import QuantityOperators
from gumsym.quantities.percentages import has_true_zero
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.quantities.sources import Source
from gumsym.records import Fields, record


@record
class ComplexQuantity(QuantityOperators, Fields):
    """A complex estimate with its covariance matrix. `real`, `imag`, `magnitude` and `phase` are ordinary quantities.

    Operators and NumPy's functions on it give quantities again. It is equal only to itself.
    """

    real: Quantity
    imag: Quantity

    _origin = None  # its parts have theirs
    _open_step = None

    @property
    def value(self) -> complex:
        return complex(self.real.value, self.imag.value)

    @property
    def u(self) -> tuple[float, float]:
        """The standard uncertainties of the real and the imaginary part."""
        return self.real.u, self.imag.u

    @cached_property
    def _spread(self) -> Spread:
        return spread_of(_terms(self.real), _terms(self.imag))

    @property
    def r(self) -> float:
        """The correlation coefficient of the two parts."""
        return float(self._spread.r)

    @property
    def covariance(self) -> Array:
        """The 2×2 matrix of the real and the imaginary part."""
        return covariance_matrix(self.u, self.r)

    @property
    def dof(self) -> float:
        """By Willink and Hall. Each part has its own, which may differ."""
        return float(self._spread.dof)

    @property
    def unit(self) -> str | None:
        return self.real.unit

    @property
    def label(self) -> str | None:
        return self.real.label

    @property
    def note(self) -> str | None:
        return self.real.note

    @property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(self.real.notices + self.imag.notices))

    @property
    def type(self) -> str:
        """The type of evaluation: "A", "B", "A+B", or "" for an exact value."""
        return "+".join(sorted({*self.real.type, *self.imag.type} - {"+"}))

    @property
    def distribution(self) -> str:
        """The name of the distribution, "combined" for a result, or "exact"."""
        names = {self.real.distribution, self.imag.distribution} - {"exact"}
        if len(names) > 1:
            return "combined"
        return names.pop() if names else "exact"

    @cached_property
    def magnitude(self) -> Quantity:
        made: Quantity = self._operate(op.ABS, (self,))
        return made

    @cached_property
    def phase(self) -> Quantity:
        """In rad, with the period (-π, π]."""
        made: Quantity = self._operate(op.ARG, (self,))
        return made

    def _parents(self) -> Sequence[Any]:
        return self.real, self.imag

    def to(self, unit: object) -> Self:
        """The same quantity in another unit, still correlated with all that it was."""
        check_linear_unit(units.unit_text(unit))
        return replace(self, real=self.real.to(unit), imag=self.imag.to(unit))

    def statement(
        self, *, digits: int = 2, rounding: str = "half-up", form: str = "concise", decimal: str = "."
    ) -> str:
        """Each part with its standard uncertainty, rounded by GUM 7.2.2: `(127.732(71) + 219.85(30)j) Ω`."""
        return complex_statement(Style(digits, rounding, form, decimal), self.value, self.u, self.unit)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where a complex number is a pair and an infinite dof is None."""
        names = "u", "r", "covariance", "dof", "unit", "label", "type", "distribution", "notices"
        return {"value": as_pair(self.value)} | {name: plain_data(getattr(self, name)) for name in names}

    def __str__(self) -> str:
        return self.statement()

    def __format__(self, spec: str) -> str:
        return complex_format(spec, str(self), self.value, self.u, self.unit)

    def __repr__(self) -> str:
        r = f", r {figure(self.r, 2)}" if round(self.r, 2) else ""
        dof = f", dof {figure(self.dof, 3)}" if self.dof < math.inf else ""
        return f"<ComplexQuantity {ComplexQuantity.statement(self)}{r}{dof}>"

    def __complex__(self) -> NoReturn:
        raise TypeError(
            "a quantity is not a plain number, since that would drop its uncertainty; for a function of it write "
            "np.exp(z) rather than cmath.exp(z), and for its estimate alone write z.value"
        )

    def __array_function__(self, function: Any, types: object, arguments: Any, options: Mapping[str, Any]) -> Any:
        if function is np.angle:
            return _angle(*arguments, **options)
        return function.__wrapped__(*arguments, **options)


AnyQuantity = Quantity | ComplexQuantity


def _angle(z: ComplexQuantity, deg: bool = False) -> Quantity:
    return z.phase.to("deg") if deg else z.phase


def _terms(part: Quantity) -> dict[Source, float]:
    return {source: part.u * loading for source, loading in part._loadings.items()}


def covariance_matrix(u: tuple[float, float], r: float) -> Array:
    x, y = u
    return np.array([[x * x, r * x * y], [r * x * y, y * y]])


def as_pair(number: complex) -> list[float]:
    return [number.real, number.imag]


def check_linear_unit(unit: str | None) -> None:
    """Nepers are the natural logarithm, which has radians for its imaginary part."""
    if unit and unit != "Np" and units.is_known(unit) and not has_true_zero(unit):
        hint = "; a level of an amplitude enters as 10**(level/20)" if units.parse(unit).is_logarithmic else ""
        raise UnitError(f"a complex quantity cannot be in {unit}, which has no true zero{hint}")


def is_complex(item: object) -> bool:
    """Whether it is one complex number, of any library, with or without a unit or an uncertainty."""
    if isinstance(item, (Quantity, float, int, str)):
        return False
    if isinstance(item, (ComplexQuantity, complex, np.complexfloating)) or is_gtc_complex(item):
        return True
    if hasattr(type(item), "free_symbols"):  # a number of SymPy
        return bool(getattr(item, "is_number", False) and getattr(item, "is_real", None) is False)
    if isinstance(getattr(item, "magnitude", None), ComplexQuantity):  # from `ureg.ohm*z`
        return True
    if hasattr(type(item), "samples") or getattr(item, "ndim", False):  # a simulation is no number, nor is an array
        return False
    if not any(hasattr(item, name) for name in ("units", "unit", "dtype")):
        return False
    magnitude = getattr(item, "magnitude", getattr(item, "value", item))
    # np.iscomplexobj fails on a ufloat, whose `dtype` is no dtype of NumPy.
    return isinstance(magnitude, complex) or getattr(getattr(magnitude, "dtype", None), "kind", None) == "c"


def as_complex_quantity(item: object) -> ComplexQuantity:
    """A complex quantity as it is, a number of GTC with its correlations, and any other number as an exact one."""
    if isinstance(item, ComplexQuantity):
        return item
    if isinstance(item, Quantity):
        return ComplexQuantity(real=item, imag=Quantity(value=0.0, unit=item.unit, label=item.label))
    number: Any = item
    if isinstance(getattr(number, "magnitude", None), ComplexQuantity):
        parts = number.magnitude.real, number.magnitude.imag
        real, imag = (as_quantity(type(number)(part, number.units)) for part in parts)
        return ComplexQuantity(real=real, imag=imag)
    if is_gtc_complex(number):
        real, imag = (revised(as_quantity(part), label=number.label) for part in (number.real, number.imag))
        return ComplexQuantity(real=real, imag=imag)
    value, unit = complex_number("the value", item)
    return ComplexQuantity(real=Quantity(value=value.real, unit=unit), imag=Quantity(value=value.imag, unit=unit))


def as_any_quantity(item: object) -> AnyQuantity:
    return as_complex_quantity(item) if is_complex(item) else as_quantity(item)


def named_any_quantity(name: str, item: object) -> AnyQuantity:
    """The same, with the name of the input in any error."""
    try:
        return as_any_quantity(item)
    except InputError as error:
        raise InputError(f"input '{name}': {error}") from None


def any_quantities_of(inputs: Mapping[Any, Any]) -> dict[str, AnyQuantity]:
    """The user's inputs as real or complex quantities, by name."""
    return {name: named_any_quantity(name, item) for name, item in by_name(inputs).items()}


def by_part(named: Mapping[str, AnyQuantity]) -> dict[str, Quantity]:
    """With `z.real` and `z.imag` in place of each complex `z`."""
    parts: dict[str, Quantity] = {}
    for name, item in named.items():
        parts.update({name: item} if isinstance(item, Quantity) else zip(part_names(name), (item.real, item.imag)))
    return parts


def whole_of(parts: Sequence[Quantity]) -> AnyQuantity:
    """A complex quantity from its two parts, and a real one from itself alone."""
    return parts[0] if len(parts) == 1 else ComplexQuantity(real=parts[0], imag=parts[1])


def complex_number(field: str, given: object) -> tuple[complex, str | None]:
    """A finite number, real or complex, and the unit that it carries."""
    written = COMPLEX_TEXT.fullmatch(given) if isinstance(given, str) else None
    magnitude, unit = (written["number"], units.unit_text(written["unit"])) if written else units.split_unit(given)
    if isinstance(magnitude, str) or is_complex(magnitude):
        number = parsed_complex(field, magnitude)
        return complex(finite(field, number.real), finite(field, number.imag)), unit
    return complex(finite(field, magnitude)), unit
