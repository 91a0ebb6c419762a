"""Angles as inputs of a budget: quantities with a period."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import Rng, finite, not_negative
from gumsym.circular.intervals import estimate, hidden_step, make_request
from gumsym.circular.sample import DEGREES, Scale, read_sample, read_scale
from gumsym.errors import InputError
from gumsym.inputs import type_b
from gumsym.inputs.declaration import Declaration
from gumsym.notices import Notice, issue
from gumsym.quantities.distributions import NORMAL, T_LAW, Distribution, Empirical, VonMises
from gumsym.quantities.quantity import Quantity, spacing_notice
from gumsym.turns import DIFFUSE, wrap
from gumsym.units import split_unit


def angles(
    data: Any,
    *,
    unit: Any = DEGREES,
    period: Any = None,
    axial: bool = False,
    counts: Any = None,
    location: str = "mean",
    method: str | None = None,
    resolution: Any = None,
    signed: bool = False,
    rng: Rng = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """The direction of repeated angles, as a Type A input with n - 1 dof. The options are those of `circular.interval`.

    Monte Carlo draws from a t law, or from the bootstrap or the fitted curve where that method was chosen.
    """
    with Declaration(None, label, note) as declared:
        sample = read_sample(data, unit, period, axial, counts, signed)
        n, scale = len(sample), sample.scale
        method, request = make_request(sample, location, method, 0.95, min(9999, max(10**7 // n, 999)), rng)
        found = estimate(request, method)
        shape: Distribution = T_LAW
        if found.draws is not None and found.u:
            draws = found.draws[np.abs(found.draws) < math.pi]  # a resample with no spread has no t
            shape = Empirical(
                (draws if len(draws) else found.draws) / found.u, "Johnson" if method == "johnson" else "bootstrap"
            )
        declared.unit, declared.dof = scale.unit, n - 1
        value, u = sample.angle(found.centre), found.u * scale.radian
        seed = "" if request.seed is None else f", seed {request.seed}"
        quantity = declared.quantity(
            value,
            u,
            shape,
            "A",
            notices=(*found.notices, *spacing_notice(value, u, "the direction")),
            _turn=scale.turn,
            _data=sample.data.values,
            _basis=f"circular {location} of {n} readings, method {method}{seed}",
        )
        if step := hidden_step(sample, found, resolution):
            quantity = quantity.plus(type_b.resolution(0, step, label="quantisation"))
    issue(quantity.notices)
    return quantity


def von_mises(
    value: Any,
    kappa: float,
    *,
    unit: Any = DEGREES,
    period: Any = None,
    signed: bool = False,
    dof: float | None = None,
    reliability: float | None = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A von Mises law of concentration `kappa`. u is its root mean square deviation, which is near 1/√κ radians."""
    with Declaration(None, label, note, dof, reliability) as declared:
        scale = read_scale(unit, split_unit(value)[1], period, False, signed)
        shape = VonMises(not_negative("kappa", kappa))
        if shape.kappa > 1e200:
            raise InputError(f"kappa must be at most 1e200, got {shape.kappa:g}")
        resultant = float(special.i1e(shape.kappa) / special.i0e(shape.kappa))
        return _direction(declared, scale, value, shape.sd * scale.radian, shape, resultant)


def wrapped_normal(
    value: Any,
    sigma: Any,
    *,
    unit: Any = DEGREES,
    period: Any = None,
    signed: bool = False,
    dof: float | None = None,
    reliability: float | None = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A normal law wound round the circle, with u = `sigma` in the unit of the value."""
    with Declaration(None, label, note, dof, reliability) as declared:
        scale = read_scale(unit, split_unit(value)[1], period, False, signed)
        u = not_negative("sigma", scale.number(sigma, difference=True))
        return _direction(declared, scale, value, u, NORMAL, math.exp(-(min(u / scale.radian, 30) ** 2) / 2))


def _direction(
    declared: Declaration, scale: Scale, value: Any, u: float, shape: Distribution, resultant: float
) -> Quantity:
    declared.unit = scale.unit
    centre = finite("value", scale.number(value))
    quantity = declared.quantity(wrap(centre, scale.turn), u, shape, _turn=scale.turn)
    if resultant >= DIFFUSE:
        return quantity
    message = (
        f"The angle is spread round the circle (R = {resultant:.2f}), and u says little about it. Use monte_carlo."
    )
    notices = (Notice("diffuse", message),)
    issue(notices)
    return replace(quantity, notices=notices)
