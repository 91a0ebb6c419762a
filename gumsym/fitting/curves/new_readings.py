"""New readings of the response, which are put to a fitted line or curve (GUM H.3)."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gumsym.arguments import positive, whole
from gumsym.errors import InputError
from gumsym.fitting.curves.points import is_sequence
from gumsym.fitting.curves.reading_off import in_unit
from gumsym.inputs.readings import Data, read_data
from gumsym.inputs.type_a import KnownScatter, wrap_notices
from gumsym.notices import issue
from gumsym.quantities.making import elementary
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.percentages import check_is_absolute
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.turns import Turn, period_of, shortest, wrap
from gumsym.units import convert, split_unit


def known_scatter_of(sd: float) -> KnownScatter:
    """With infinite dof."""
    return KnownScatter(sd, Source(new_identity()))


def estimated_scatter(sd: float, of_the_sample: Quantity) -> KnownScatter:
    """A new error, whose variance was estimated from the same residuals as that of `of_the_sample`."""
    source = next(iter(loadings_of(of_the_sample)), None)
    return known_scatter_of(sd) if source is None else KnownScatter(sd, replace(source, identity=new_identity()))


def with_new_readings(on_curve: Quantity, count: object, scatter: KnownScatter) -> Quantity:
    """The mean that so many new readings would have."""
    return on_curve.plus(elementary(0.0, scatter.sd / math.sqrt(whole("readings", count, 1)), scatter.source))


def response_of(
    y: object,
    u: object,
    *,
    fields: tuple[str, str],
    unit: str | None,
    turn: Turn | None = None,
    scatter_at: Callable[[float], KnownScatter],
) -> Quantity:
    """A quantity as it is, or the mean of readings. Each reading scatters by `u`, or else as the fit says.

    `fields` are the names of `y` and `u` in the user's call.
    """
    y_field, u_field = fields
    if not is_sequence(y) and not isinstance(y, str):
        given = as_quantity(y)
        if u is None and (given.u or isinstance(y, Quantity)):
            return in_unit(given, unit)
        if given.u:
            raise InputError(f"{y_field} is a quantity, which has its own uncertainty, so leave out {u_field}")
        y = [in_unit(given, unit).value]
    data = read_data([y] if isinstance(y, str) else y, unit, field=y_field)
    mean = _mean_on(turn, data)
    scatter = scatter_at(mean) if u is None else _stated_scatter(u_field, u, unit)
    notices = (*data.notices, *([] if turn else wrap_notices(np.ptp(data.offsets), unit)))
    issue(notices)
    u_of_mean = scatter.sd / math.sqrt(len(data))
    return elementary(mean, u_of_mean, scatter.source, unit=unit, data=data.values, notices=notices)


def _mean_on(turn: Turn | None, data: Data) -> float:
    """On a circle, each reading is taken the short way from the middle one."""
    if turn is None:
        return data.mean
    return wrap(data.at(float(np.mean(shortest(data.offsets, period_of(turn))))), turn)


def _stated_scatter(field: str, u: object, unit: str | None) -> KnownScatter:
    check_is_absolute(field, u, unit)
    magnitude, own = split_unit(u)
    return known_scatter_of(convert(positive(field, magnitude), own, unit, difference=True))
