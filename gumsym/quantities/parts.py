"""How other folders read what a quantity is made of. The fields are private because they are no part of the API."""

from collections.abc import Container, Iterable

from gumsym.numerics import Array
from gumsym.quantities.combination import Loadings
from gumsym.quantities.distributions import Distribution
from gumsym.quantities.origins import Origin
from gumsym.quantities.quantity import Quantity, check_keywords
from gumsym.quantities.widths import Width
from gumsym.turns import Turn
from gumsym.units import InputReading, Reading, input_reading

# All that a model needs to know of an input before its figures: its unit and how that is read, whether it is
# uncertain, and its turn.
Signature = tuple[str | None, InputReading, bool, Turn | None]


def signatures_of(items: Iterable[object], varied: Container[int] = ()) -> tuple[Signature, ...] | None:
    """None unless all are quantities. A value in °C says something of how it is meant, unless its place is `varied`."""
    signatures: list[Signature] = []
    for item in items:
        if not isinstance(item, Quantity):
            return None
        unit = item.unit
        reading: InputReading = item._reading
        if unit and len(signatures) not in varied:
            reading = input_reading(unit, item._reading, item.value)
        signatures.append((unit, reading, item.u != 0.0, item._turn))
    return tuple(signatures)


def figures_of(quantities: Iterable[Quantity]) -> tuple[list[float], list[float], list[Loadings], bool]:
    """The estimates of all, the u and the loadings of the uncertain ones, and whether all are mere figures.

    A quantity is more than that if it has notices or an origin. So is a zero with effects or a width, which may vanish.
    """
    values, spreads, parts = [], [], []
    mere_figures = True
    for item in quantities:
        value, u = item.value, item.u
        values.append(value)
        if u:
            spreads.append(u)
            parts.append(item._loadings)
        else:
            check_keywords(item)
        if item.notices or item._origin or (not value and (item._effects or item._width)):
            mere_figures = False
    return values, spreads, parts, mere_figures


def loadings_of(quantity: Quantity) -> Loadings:
    return quantity._loadings


def effects_of(quantity: Quantity) -> tuple[Quantity, ...]:
    """What `plus` added up, the host first; nothing for any other quantity."""
    return quantity._effects


def host_and_effects(quantity: Quantity) -> tuple[Quantity, ...]:
    """The same, but any other quantity is its own host."""
    return quantity._effects or (quantity,)


def origin_of(quantity: Quantity) -> Origin[Quantity] | None:
    return quantity._origin


def turn_of(quantity: Quantity) -> Turn | None:
    return quantity._turn


def width_of(quantity: Quantity) -> Width | None:
    return quantity._width


def reading_of(quantity: Quantity) -> Reading:
    return quantity._reading


def shape_of(quantity: Quantity) -> Distribution | None:
    """The distribution of its source, if it has just one."""
    return quantity._shape


def basis_of(quantity: Quantity) -> str | None:
    """Where its figures came from, in words for a report."""
    return quantity._basis


def data_of(quantity: Quantity) -> Array | None:
    """The readings behind it."""
    return quantity._data


def in_dms(quantity: Quantity) -> bool:
    """Whether its value or its readings were written in degrees, minutes and seconds."""
    return quantity._dms


def factory_of(quantity: Quantity) -> str | None:
    """The word for the factory that made it."""
    return quantity._factory
