"""How other folders read what a quantity is made of. The fields are private because they are no part of the API."""

from gumsym.numerics import Array
from gumsym.quantities.combination import Loadings
from gumsym.quantities.distributions import Distribution
from gumsym.quantities.origins import Origin
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.widths import Width
from gumsym.turns import Turn
from gumsym.units import Reading, reading_at

# All that a model needs to know of an input before its figures: its unit and how that is read, whether it is
# uncertain, and its turn.
Signature = tuple[str | None, Reading, bool, Turn | None]


def signature_of(quantity: Quantity, varied: bool) -> Signature:
    """A value in °C says something of how it is meant, unless it is `varied`."""
    unit, reading = quantity.unit, quantity._reading
    if unit and not varied:
        reading = reading_at(unit, reading, quantity.value)
    return unit, reading, quantity.u != 0, quantity._turn


def loadings_of(quantity: Quantity) -> Loadings:
    return quantity._loadings


def effects_of(quantity: Quantity) -> tuple[Quantity, ...]:
    """What `plus` added up, the host first; nothing for any other quantity."""
    return quantity._effects


def origin_of(quantity: Quantity) -> Origin[Quantity] | None:
    return quantity._origin


def width_of(quantity: Quantity) -> Width | None:
    return quantity._width


def turn_of(quantity: Quantity) -> Turn | None:
    return quantity._turn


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
