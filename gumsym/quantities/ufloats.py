"""Numbers of the `uncertainties` package, whose independent variables stand for sources one to one."""

import math
import threading
import weakref
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.arguments import finite, not_negative
from gumsym.quantities.combination import Loadings, combine, coordinates
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, by_block, new_identity


class _Link(str):
    """A variable with the sources that it stands for. It is the tag of a variable made here, and lives as long."""

    loadings: Loadings
    variable: Any

    def __deepcopy__(self, memo: Any) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


@dataclass(frozen=True, eq=False)
class _Adopted(Source):
    """The source for a user's own variable. Its link keeps the variable alive, so that its id stays its own."""

    link: _Link | None = None

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        keep_identity(self)
        return Source, (self.identity,)


# A variable takes no weak reference, so the table holds its link weakly: by identity, and by the variable's id.
_links: weakref.WeakValueDictionary[int | bytes, _Link] = weakref.WeakValueDictionary()
_kept: dict[bytes, _Adopted] = {}
_lock = threading.Lock()


def keep_identity(source: Source) -> Source:
    """A source that is stored must stay the one for its variable, also after the quantities made from it are gone."""
    if isinstance(source, _Adopted):
        _kept[source.identity] = source
    return source


def _loadings(variable: Any) -> Loadings:
    if isinstance(variable.tag, _Link) and variable.tag.variable is variable:
        return variable.tag.loadings
    with _lock:
        if (link := _links.get(id(variable))) is None:
            source = _Adopted(new_identity(), link=(link := _Link()))
            link.loadings, link.variable = {source: 1.0}, variable
            _links[id(variable)] = _links[source.identity] = link
    return link.loadings


def from_ufloat(number: Any) -> Quantity:
    components = {x: slope * not_negative("std_dev", x.std_dev) for x, slope in number.derivatives.items() if x.std_dev}
    total = combine(list(components.values()), [_loadings(variable) for variable in components])
    tag = getattr(number, "tag", None)
    return Quantity(
        value=finite("the value", number.nominal_value),
        u=finite("std_dev", total.u),
        dof=total.dof,
        label=str(tag) if tag else None,
        _loadings=total.loadings,
    )


def to_ufloat(quantity: Quantity, ufloat: Any) -> Any:
    """`ufloat` is the package's own factory."""
    meaning: dict[bytes, Loadings] = {source.identity: {source: 1.0} for source in quantity._loadings}
    for block, _ in by_block(quantity._loadings):
        sources = block.sources()
        for source, row in zip(sources, np.linalg.pinv(block.factor, 1e-7, hermitian=True)):
            meaning[source.identity] = dict(zip(sources, row.tolist()))
    keys, (row,) = coordinates([quantity._loadings])
    total = quantity.value + 0 * ufloat(0.0, 1.0)
    for key, coefficient in zip(keys, row.tolist()):
        if coefficient:
            variable = _variable(key, meaning[key], ufloat)
            total += quantity.u * coefficient / (variable.std_dev or math.inf) * (variable - variable.nominal_value)
    return total


def _variable(key: bytes, loadings: Loadings, ufloat: Any) -> Any:
    with _lock:
        if (known := _links.get(key)) is not None:
            return known.variable
        link = _links[key] = _Link(f"source {key.hex()[:8]}")
        link.loadings, link.variable = loadings, ufloat(0.0, 1.0, link)
        return link.variable
