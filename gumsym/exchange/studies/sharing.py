"""One source of uncertainty at several points of a calibration, each with its own value and u."""

import math
from collections.abc import Sequence

from gumsym.errors import InputError
from gumsym.notices import held_back
from gumsym.quantities.combination import combine
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity, whole_of
from gumsym.quantities.correlation import real_parts
from gumsym.quantities.making import on_sources_of, with_figures
from gumsym.quantities.parts import effects_of, loadings_of, width_of
from gumsym.quantities.quantity import Quantity

_SAME_R = 1e-9  # allows for rounding


def sources_of(quantity: AnyQuantity) -> set[object]:
    return {source for part in real_parts(quantity) for source in loadings_of(part)}


def on_the_sources_of(first: AnyQuantity, quantity: AnyQuantity) -> AnyQuantity:
    """The figures of `quantity` on the sources of `first`. Those fix the correlation of a complex input's parts."""
    before, now = (item.r if isinstance(item, ComplexQuantity) else 0.0 for item in (first, quantity))
    if not math.isclose(before, now, abs_tol=_SAME_R):
        raise InputError("shared = true needs the same correlation of the two parts at every point")
    return whole_of([*map(_on_the_source_of, real_parts(first), real_parts(quantity))])


def _on_the_source_of(first: Quantity, quantity: Quantity) -> Quantity:
    """The figures of this point, fully correlated with those of the first."""
    if not quantity.u:
        return quantity
    alike = quantity.distribution == first.distribution and quantity.dof == first.dof
    if not alike or len(loadings_of(first)) > 1:
        raise InputError("shared = true needs one distribution, with the same dof at every point")
    return on_sources_of(quantity, first)


def with_signs_of_gains(parts: Sequence[Quantity], shared: Sequence[bool]) -> list[Quantity]:
    """`parts` are a host and its effects. One error of gain raises a positive reading, and lowers a negative one."""
    host, *effects = parts
    if host.value >= 0 or not any(shared):
        return list(parts)
    with held_back():
        on_host = [host, *(effects_of(host.plus(effect))[-1] for effect in effects)]
    return [
        _reversed(part) if is_shared and _is_a_gain(applied, host.value) else part
        for part, applied, is_shared in zip(parts, on_host, shared)
    ]


def _is_a_gain(effect: Quantity, reading: float) -> bool:
    """A specification with a fixed term too is one source, which goes by its larger term."""
    width = width_of(effect)
    return width is not None and width.relative * (width.zero - reading) > width.fixed


def _reversed(part: Quantity) -> Quantity:
    return on_sources_of(part, with_figures(part, part.value, combine([-1.0], [loadings_of(part)])))
