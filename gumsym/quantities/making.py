"""How other folders make quantities, and changed copies of them. `parts` is how they read them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict, Unpack

import numpy as np

from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.quantities.combination import Combination
from gumsym.quantities.distributions import NORMAL, T_LAW
from gumsym.quantities.origins import Origin, Rule
from gumsym.quantities.quantity import Quantity, plain
from gumsym.quantities.sources import Block, Source, new_identity
from gumsym.quantities.widths import Width
from gumsym.turns import Turn
from gumsym.units import Reading


class Details(TypedDict, total=False):
    """All that a quantity holds beside its figures."""

    unit: str | None
    label: str | None
    note: str | None
    notices: tuple[Notice, ...]
    basis: str | None  # where its figures came from, as a phrase for reports
    data: Array | None  # the readings behind it
    dms: bool  # whether it was written in degrees, minutes and seconds
    factory: str | None  # such as "resolution": what a budget calls it where it is an effect with no label
    reading: Reading
    turn: Turn | None
    width: Width | None


_PUBLIC = ("unit", "label", "note", "notices")
_FIELD_OF = {name: name if name in _PUBLIC else f"_{name}" for name in Details.__annotations__}


def _as_fields(details: Mapping[str, object]) -> dict[str, Any]:
    return {_FIELD_OF[name]: detail for name, detail in details.items()}


def elementary(value: float, u: float, source: Source, **details: Unpack[Details]) -> Quantity:
    """A quantity on one source, which is most often new: `Source(new_identity(), distribution, dof, type)`.

    With u = 0 it is exact, unless its `width` gives it an uncertainty at other values. Identical readings are exact
    too, but keep their dof.
    """
    others = _as_fields(details) if details else {}
    if u or details.get("width"):
        return Quantity(value=value, u=u, dof=source.dof, _loadings={source: 1.0}, **others)
    dof = math.inf if details.get("data") is None else source.dof
    return Quantity(value=value, dof=dof, **others)


def unadorned(value: float, u: float, source: Source) -> Quantity:
    """The same for an uncertain one with no details."""
    return Quantity(value=value, u=u, dof=source.dof, _loadings={source: 1.0})


def joint(
    values: Sequence[float] | Array,
    covariance: Array,
    dof: float = math.inf,
    *,
    scales: Sequence[float] | Array | None = None,
    type: str | None = None,
    sampling_dof: float | None = None,
) -> list[Quantity]:
    """Estimates whose covariance matrix comes from one sample with these dof, such as the parameters of a fit.

    With `scales`, the matrix is that of the values over their scales, so that no variance leaves the range of floats:
    a correlation matrix goes with the standard uncertainties. The `type` is A for finite dof, and else B.
    """
    roots = np.sqrt(np.diag(covariance))
    divisors = np.where(roots > 0, roots, 1.0)
    matrix = np.clip(covariance / divisors / divisors[:, None], -1, 1)
    np.fill_diagonal(matrix, 1.0)
    sample = new_identity()
    estimated = dof < math.inf
    law = T_LAW if estimated else NORMAL
    evaluation = type or ("A" if estimated else "B")
    sources = [Source(new_identity(), law, dof, evaluation, sample, sampling_dof) for _ in roots]
    if np.count_nonzero(matrix) > len(matrix):
        sources = Block(sample, tuple(sources), matrix).sources()
    uncertainties = roots if scales is None else roots * np.abs(scales)
    return [
        Quantity(value=float(value), u=float(u), dof=dof, _loadings={source: 1.0} if u else {})
        for value, u, source in zip(values, uncertainties, sources, strict=True)
    ]


def revised(quantity: Quantity, **details: Unpack[Details]) -> Quantity:
    """A mere quantity with the same figures and correlations, and with other details. Nothing is converted."""
    return replace(plain(quantity), **_as_fields(details))


def described(quantity: Quantity, **details: Unpack[Details]) -> Quantity:
    """As `revised`, but the details also go to the host among its effects, whose row a budget shows."""
    effects = quantity._effects and (revised(quantity._effects[0], **details), *quantity._effects[1:])
    return replace(revised(quantity, **details), _effects=effects)


def with_figures(template: Quantity, value: float, total: Combination[float]) -> Quantity:
    """A quantity that is linear in the sources of `total`, with the details of the template."""
    return replace(
        plain(template), value=value, u=total.u, dof=total.dof, _loadings=total.loadings, _effects=(), _origin=None
    )


def with_u(quantity: Quantity, u: float) -> Quantity:
    """The same input as one effect with another u. It keeps its dof and correlations; an exact one becomes normal."""
    loadings = quantity._loadings or {Source(new_identity()): 1.0}
    return replace(plain(quantity), u=u, _loadings=loadings, _effects=(), _origin=None)


def to_simulate(rule: Rule, inputs: Sequence[Quantity], value: float) -> Quantity:
    """A result that only Monte Carlo may read: it has its origin and its estimate, but no u."""
    return Quantity(value=value, _origin=Origin(rule, tuple(inputs)))


def on_sources_of(quantity: Quantity, other: Quantity) -> Quantity:
    """The same input, but varying with the sources of another, as one effect that is shared by several points."""
    return replace(plain(quantity), _loadings=other._loadings)
