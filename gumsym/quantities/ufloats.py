"""Numbers of the `uncertainties` package, whose independent variables stand for sources one to one."""

import math
import threading
import weakref
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.arguments import finite, not_negative
from gumsym.quantities.combination import Combination, Loadings, combine, coordinates
from gumsym.quantities.sources import Source, by_block, new_identity

UFloat = Any  # the package has no types

# Of the largest singular value of a block's factor. That is the root of its matrix, whose rounding is about 1e-14.
_SINGULAR = 1e-7


class _Link(str):
    """A variable with the sources that it stands for. It is the tag of a variable made here, and lives as long."""

    loadings: Loadings
    variable: UFloat

    def __reduce__(self) -> tuple[object, ...]:
        return str, (str(self),)


@dataclass(slots=True, eq=False)
class _Adopted(Source):
    """The source for a user's own variable. Its link keeps the variable alive, so that its id stays its own."""

    link: _Link | None = None

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        keep_identity(self)
        return Source, (self.identity,)


# A variable takes no weak reference, so the table holds its link weakly: by identity, and by the variable's id.
_links: weakref.WeakValueDictionary[int | bytes, _Link] = weakref.WeakValueDictionary()
_kept: dict[bytes, _Adopted] = {}
_lock = threading.Lock()


def keep_identity(source: Source) -> None:
    """A source that is stored must stay the one for its variable, also after the quantities made from it are gone."""
    if isinstance(source, _Adopted):
        _kept[source.identity] = source


def is_ufloat(item: object) -> bool:
    """Known without importing the package."""
    return hasattr(item, "error_components")


def read_ufloat(number: UFloat) -> tuple[float, Combination[float], str | None]:
    """The value of a `ufloat`, its uncertainty in terms of sources, and its tag."""
    contributions, parts = [], []
    for variable, slope in number.derivatives.items():
        if variable.std_dev:
            contributions.append(slope * not_negative("std_dev", variable.std_dev))
            parts.append(_loadings_of(variable))
    total = combine(contributions, parts)
    value = finite("the value", number.nominal_value)
    finite("std_dev", total.u)
    tag = getattr(number, "tag", None)
    return value, total, str(tag) if tag else None


def _loadings_of(variable: UFloat) -> Loadings:
    if isinstance(variable.tag, _Link) and variable.tag.variable is variable:
        return variable.tag.loadings
    with _lock:
        link = _links.get(id(variable))
        if link is None:
            link = _Link()
            source = _Adopted(new_identity(), link=link)
            link.loadings = {source: 1.0}
            link.variable = variable
            _links[id(variable)] = _links[source.identity] = link
    return link.loadings


def to_ufloat(value: float, u: float, loadings: Loadings) -> UFloat:
    """A `ufloat` on the variables that stand for these sources, or for the uncorrelated effects behind them."""
    from uncertainties import ufloat

    meanings = _meanings(loadings)
    keys, (coefficients,) = coordinates([loadings])
    total = value + 0 * ufloat(0.0, 1.0)  # the package warns of a plain ufloat with no uncertainty
    for key, coefficient in zip(keys, coefficients.tolist()):
        if coefficient:
            variable = _variable(key, meanings[key])
            slope = u * coefficient / (variable.std_dev or math.inf)
            total += slope * (variable - variable.nominal_value)
    return total


def _meanings(loadings: Loadings) -> dict[bytes, Loadings]:
    """Each uncorrelated effect of `coordinates` in terms of the sources, for the way back."""
    meanings: dict[bytes, Loadings] = {source.identity: {source: 1.0} for source in loadings}
    for block, _ in by_block(loadings):
        sources = block.sources()
        inverse = np.linalg.pinv(block.factor, _SINGULAR, hermitian=True)
        for source, row in zip(sources, inverse):
            meanings[source.identity] = dict(zip(sources, row.tolist()))
    return meanings


def _variable(key: bytes, loadings: Loadings) -> UFloat:
    from uncertainties import ufloat

    with _lock:
        link = _links.get(key)
        if link is None:
            link = _links[key] = _Link(f"source {key.hex()[:8]}")
            link.loadings = loadings
            link.variable = ufloat(0.0, 1.0, link)
        return link.variable
