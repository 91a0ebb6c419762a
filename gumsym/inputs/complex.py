"""Complex inputs: an estimate with its covariance, and a magnitude of unknown phase (JCGM 102 4.7)."""

import math
from typing import Any

import numpy as np

from gumsym.arguments import elements_if_column, one_of
from gumsym.errors import InputError, UnitError, brief, check_choice
from gumsym.inputs.declaration import TYPES, Declaration, are_ordinary
from gumsym.quantities.complex_quantity import ComplexQuantity, check_linear_unit, complex_number
from gumsym.quantities.distributions import NORMAL, Distribution
from gumsym.quantities.making import Details, elementary, joint, revised
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.radial_laws import DISK, RING
from gumsym.quantities.sources import Source, new_identity
from gumsym.units import convert

_PRINTED_R = 1e-3  # a matrix that is printed to four digits may put r this far past 1, or be this unsymmetric


def complex_normal(
    value: Any,
    u: Any = None,
    *,
    covariance: object = None,
    dof: float | None = math.inf,
    type: str = "B",
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> ComplexQuantity:
    """A complex estimate with the `u` of each part, a pair of them, or the 2×2 `covariance` matrix of the parts.

    The `dof` are those of the whole matrix, so the two parts count as one estimate of variance and not as two.
    """
    # As in `normal`, plain numbers in their range leave a declaration nothing to do.
    unadorned = covariance is None and unit is None and label is None and note is None
    if unadorned and value.__class__ is complex and are_ordinary(abs(value.real) + abs(value.imag), u, dof, type):
        return _uncorrelated(value, (float(u), float(u)), NORMAL, float(dof or math.inf), type, {})
    with Declaration(unit, label, note, dof) as declared:
        check_choice("type", type, TYPES)
        one_of("u or covariance", u, covariance)
        estimate = _estimate(declared, value)
        spreads, r = (_widths(declared, u), 0.0) if covariance is None else _from_matrix(covariance)
        check_linear_unit(declared.unit)
    if not r:
        return _uncorrelated(estimate, spreads, NORMAL, declared.dof, type, _details(declared))
    correlation = np.array([[1, r], [r, 1]])
    parts = joint([estimate.real, estimate.imag], correlation, declared.dof, scales=spreads, type=type)
    real, imag = (revised(part, **_details(declared)) for part in parts)
    return ComplexQuantity(real=real, imag=imag)


def ring(radius: object, *, unit: object = None, label: str | None = None, note: str | None = None) -> ComplexQuantity:
    """A known magnitude with an unknown phase. The estimate is 0, and each part has u = radius/√2."""
    return _of_unknown_phase(RING, radius, Declaration(unit, label, note))


def disk(radius: object, *, unit: object = None, label: str | None = None, note: str | None = None) -> ComplexQuantity:
    """A largest magnitude with an unknown phase, even over the disk. The estimate is 0, and each u is radius/2."""
    return _of_unknown_phase(DISK, radius, Declaration(unit, label, note))


def _of_unknown_phase(law: Distribution, radius: object, declared: Declaration) -> ComplexQuantity:
    with declared:
        if isinstance(radius, Quantity):
            raise InputError(f"radius must be a number; for an uncertain one write radius * {law.name}(1)")
        u = declared.width("radius", radius) / law.limit
        check_linear_unit(declared.unit)
    return _uncorrelated(0j, (u, u), law, declared.dof, "B", _details(declared))


def _uncorrelated(
    value: complex, u: tuple[float, float], law: Distribution, dof: float, type: str, details: Details
) -> ComplexQuantity:
    sample = new_identity()
    real = elementary(value.real, u[0], Source(new_identity(), law, dof, type, sample), **details)
    imag = elementary(value.imag, u[1], Source(new_identity(), law, dof, type, sample), **details)
    return ComplexQuantity(real=real, imag=imag)


def _details(declared: Declaration) -> Details:
    if not (declared.unit or declared.label or declared.note):
        return Details()
    return Details(unit=declared.unit, label=declared.label, note=declared.note)


def _estimate(declared: Declaration, given: object) -> complex:
    value, own = complex_number("value", given)
    if not own:
        return value
    declared.unit = declared.unit or own
    check_linear_unit(own)
    return value * float(convert(1.0, own, declared.unit))


def _widths(declared: Declaration, u: Any) -> tuple[float, float]:
    u = elements_if_column(u)
    pair = u if isinstance(u, (list, tuple)) or getattr(u, "ndim", False) else (u, u)
    if len(pair) != 2:
        raise InputError(f"u must be one number, or a pair for the real and the imaginary part, got {brief(u)}")
    return _width(declared, pair[0]), _width(declared, pair[1])


def _width(declared: Declaration, given: object) -> float:
    """A relative u is refused: it could be of the magnitude or of each part, and would not follow a sweep's rows."""
    had_unit = declared.unit
    width = declared.stated_width("u", given)
    if width.relative or (declared.unit and not had_unit and isinstance(given, str)):
        raise UnitError(
            f"u must be in the unit of the value, got {brief(given)}; for a relative one, multiply the value by a "
            "factor such as complex_normal(1, 0.01)"
        )
    return width.at(0.0)


def _from_matrix(given: object) -> tuple[tuple[float, float], float]:
    """The u of each part, and r."""
    if hasattr(given, "units") or hasattr(given, "unit"):
        raise InputError("covariance must hold plain numbers, in the square of the value's unit")
    try:
        matrix = np.asarray(given)
        (xx, xy), (yx, yy) = matrix.astype(float, casting="same_kind").tolist()
    except (TypeError, ValueError):
        raise InputError(f"covariance must be a 2×2 matrix of real numbers, got {brief(given)}") from None
    if not (0 <= xx < math.inf and 0 <= yy < math.inf):
        raise InputError(f"the variances in covariance must be finite and not negative, got {brief(given)}")
    u = math.sqrt(xx), math.sqrt(yy)
    largest = u[0] * u[1]
    if not abs(xy - yx) <= _PRINTED_R * largest:
        raise InputError(f"covariance must be symmetric, got {brief(given)}")
    if abs(xy) > (1 + _PRINTED_R) * largest:
        raise InputError(f"covariance is impossible: its correlation lies outside ±1, got {brief(given)}")
    r = (xy + yx) / 2 / largest if largest else 0.0
    return u, min(max(r, -1.0), 1.0)
