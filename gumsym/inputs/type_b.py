"""Type B evaluations (GUM 4.3, JCGM 101 6.4).

Every factory takes `unit`, `label` and `note`; `dof`, or the `reliability` of its uncertainty (GUM G.4.2);
and `relative`, a fraction of the value, in place of its width. A width of zero makes an exact constant.
"""

import math
from typing import Any

import numpy as np

from gumsym.arguments import finite, not_negative, one_of, positive, probability
from gumsym.errors import InputError, brief, check_choice
from gumsym.inputs.declaration import TYPES, Declaration, are_ordinary, fraction
from gumsym.phrases import Numeral, Phrase, joined, phrase
from gumsym.quantities import distributions as shapes
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.making import unadorned
from gumsym.quantities.parts import basis_of, effects_of, factory_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.quantities.widths import Width
from gumsym.units import split_unit

# Limits that are known this well make a rectangle to 13 digits of u, and the curved sides are lost in rounding.
_NEGLIGIBLE_DOUBT = 1e-6


def constant(value: object, *, unit: object = None, label: str | None = None, note: str | None = None) -> Quantity:
    """An exact value. A plain number will do where it needs no unit."""
    with Declaration(unit, label, note, factory="constant") as declared:
        return declared.quantity(declared.estimate("value", value), 0.0, shapes.NORMAL)


def normal(
    value: Any,
    u: Any = None,
    *,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    type: str = "B",
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """An estimate with its standard uncertainty. `type="A"` marks the summary of a Type A evaluation."""
    # Programs declare these by the thousand, and plain numbers in their range leave a declaration nothing to do.
    is_bare = relative is None and reliability is None and unit is None and label is None and note is None
    if is_bare and are_ordinary(value, u, dof, type):
        return unadorned(float(value), float(u), Source(new_identity(), shapes.NORMAL, float(dof or math.inf), type))
    with Declaration(unit, label, note, dof, reliability) as declared:
        check_choice("type", type, TYPES)
        return declared.scaled(value, "u", u, relative, 1.0, shapes.NORMAL, type=type)


def certificate(
    value: object,
    U: object = None,
    *,
    k: float | None = None,
    p: float | None = None,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """An expanded uncertainty, with its coverage factor `k` (GUM 4.3.3) or its probability `p` (4.3.4).

    With `p` and `dof`, U is divided by the t factor. A `reliability` does not change the divisor.
    """
    with Declaration(unit, label, note, dof, reliability, factory="certificate") as declared:
        one_of("the certificate's k or its p", k, p)
        stated_dof = declared.dof if reliability is None else math.inf
        divisor = positive("k", k) if p is None else t_factor(probability("p", p), stated_dof)
        basis = phrase("expanded uncertainty divided by k = {k:.3g}", k=divisor)
        return declared.scaled(value, "U", U, relative, divisor, shapes.NORMAL, basis=basis)


def certified_factor(quantity: Quantity) -> float | None:
    """The k of a `certificate`. An archive keeps it only in the words of its basis, to three digits."""
    basis = basis_of(quantity)
    if factory_of(quantity) != "certificate" or effects_of(quantity) or not basis or "k = " not in basis:
        return None
    return positive("k", basis.values["k"] if isinstance(basis, Phrase) else float(basis.rpartition("k = ")[2]))


def rectangular(
    value: object = None,
    half_width: object = None,
    *,
    limits: object = None,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """Equally likely anywhere between two limits: u = a/√3 (GUM 4.3.7)."""
    with Declaration(unit, label, note, dof, reliability, factory="rectangular") as declared:
        return declared.bounded(value, half_width, limits, relative, shapes.RECTANGULAR)


def triangular(
    value: object = None,
    half_width: object = None,
    *,
    limits: object = None,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """Most likely midway between two limits: u = a/√6 (GUM 4.3.9)."""
    with Declaration(unit, label, note, dof, reliability, factory="triangular") as declared:
        return declared.bounded(value, half_width, limits, relative, shapes.TRIANGULAR)


def arcsine(
    value: object = None,
    half_width: object = None,
    *,
    limits: object = None,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A sinusoid of unknown phase between two limits: u = a/√2 (JCGM 101 6.4.6)."""
    with Declaration(unit, label, note, dof, reliability, factory="arcsine") as declared:
        return declared.bounded(value, half_width, limits, relative, shapes.ARCSINE)


def trapezoidal(
    value: object = None,
    half_width: object = None,
    beta: float | None = None,
    *,
    limits: object = None,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A trapezoid whose top is `beta` of its base: u = a·√((1 + β²)/6) (GUM 4.3.9)."""
    with Declaration(unit, label, note, dof, reliability, factory="trapezoidal") as declared:
        if not 0 <= (top := finite("beta", beta)) <= 1:
            raise InputError(f"beta must be from 0 (a triangle) to 1 (a rectangle), got {brief(beta)}")
        return declared.bounded(value, half_width, limits, relative, shapes.Trapezoid(top))


def curvilinear_trapezoid(
    value: object,
    half_width: object = None,
    d: object = None,
    *,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """Limits that are themselves known only to ± `d`: u² = a²/3 + d²/9 (JCGM 101 6.4.3)."""
    with Declaration(unit, label, note, dof, reliability, factory="curvilinear_trapezoid") as declared:
        limit = declared.scaled(value, "half_width", half_width, relative, 1.0, shapes.NORMAL).u
        if (doubt := declared.width("d", d)) > limit:
            raise InputError(f"d must not exceed the half-width, {limit:g}, got {brief(d)}")
        if doubt <= _NEGLIGIBLE_DOUBT * limit:
            return declared.bounded(value, half_width, None, relative, shapes.RECTANGULAR)
        shape = shapes.CurvilinearTrapezoid(doubt / limit)
        return declared.scaled(value, "half_width", half_width, relative, shape.half_width, shape)


def student_t(
    value: object,
    scale: object = None,
    dof: float | None = None,
    *,
    relative: object = None,
    reliability: float | None = None,
    type: str = "B",
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A scaled and shifted t law (JCGM 101 6.4.9). First order takes u = `scale` (GUM 4.2.3)."""
    with Declaration(unit, label, note, dof, reliability, factory="student_t") as declared:
        check_choice("type", type, TYPES)
        if dof is None and reliability is None:
            raise InputError("give dof or reliability")
        return declared.scaled(value, "scale", scale, relative, 1.0, shapes.T_LAW, type=type)


def resolution(
    value: object,
    step: object = None,
    *,
    relative: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """An indication that changes in steps: u = step/√12 (GUM F.2.2.1)."""
    with Declaration(unit, label, note, dof, reliability, factory="resolution") as declared:
        basis = phrase("half a step of the indication")
        return declared.scaled(value, "step", step, relative, math.sqrt(12), shapes.RECTANGULAR, basis=basis)


def accuracy(
    value: object,
    *,
    of_reading: object = 0,
    of_range: object = 0,
    full_scale: object = None,
    offset: object = 0,
    digits: float = 0,
    step: object = None,
    dof: float | None = None,
    reliability: float | None = None,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A specification, taken as rectangular (GUM 4.3.7).

    Its limit is of_reading·|value| + of_range·full_scale + offset + digits·step, with the step of the last digit.
    """
    with Declaration(unit, label, note, dof, reliability, factory="accuracy") as declared:
        _check_units_given(unit, value, offset, full_scale, step)
        estimate, fixed = declared.estimate("value", value), declared.width("offset", offset)
        reading, ranged = fraction("of_reading", of_reading), fraction("of_range", of_range)
        if ranged and full_scale is None:
            raise InputError("of_range needs the full_scale of the range")
        if not_negative("digits", digits) and step is None:
            raise InputError("digits needs the step of the last digit")
        fixed += 0.0 if step is None else float(digits) * declared.width("step", step)
        span = 0.0 if full_scale is None else declared.width("full_scale", full_scale)
        width = Width(reading / math.sqrt(3), (ranged * span + fixed) / math.sqrt(3), declared.zero)
        basis = _specification(reading, ranged, span, fixed)
        return declared.quantity(estimate, width.at(estimate), shapes.RECTANGULAR, width=width, basis=basis)


def _check_units_given(unit: object, value: object, *others: Any) -> None:
    """Bare numbers are in the unit of the value. If that has none, they are not in the unit of some other term."""
    if unit or split_unit(value)[1]:
        return
    terms = [split_unit(given) for given in (value, *others) if given is not None]
    bare = {own in (None, "1") for magnitude, own in terms if not (np.isscalar(magnitude) and magnitude == 0)}
    if len(bare) > 1:
        raise InputError("some of value, offset, full_scale and step have a unit and some have none; give unit=")


def _specification(reading: float, ranged: float, span: float, fixed: float) -> str:
    terms = [
        phrase("{fraction:g} of reading", fraction=reading) if reading else "",
        phrase("{fraction:g} of {full_scale:g}", fraction=ranged, full_scale=span) if ranged else "",
        Numeral(f"{fixed:g}") if fixed or not (reading or ranged) else "",
    ]
    return phrase("specification ±({terms})", terms=joined(terms, " + "))
