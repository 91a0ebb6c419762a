"""The loadings of the earlier links of a chain, each as a multiple of those of the link before, and what is new.

Written whole, n links that each add a source would take n² numbers.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from gumsym.exchange.archiving import fields as f
from gumsym.quantities.combination import Loadings
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source

_MOST_WRITTEN_WHOLE = 16  # sources, below which little is gained
_VOTERS = 16  # loadings, whose median ratio to the earlier ones is the factor
_ROUNDING = 1e-15  # relative: the few roundings between a loading and that of the link before


class Multiple(Mapping[Source, float]):
    """`factor` times the loadings of the `base`, except for those that are its `own`. Worked out when first read."""

    def __init__(self, base: Quantity, factor: float, own: Loadings) -> None:
        self.base, self.factor, self.own = base, factor, own

    @cached_property
    def _whole(self) -> dict[Source, float]:
        layers: list[tuple[float, Loadings]] = []
        factor, loadings = 1.0, self
        while isinstance(loadings, Multiple):
            layers.append((factor, loadings.own))
            factor, loadings = factor * loadings.factor, loadings.base._loadings  # type: ignore[assignment]
        layers.append((factor, loadings))
        return {source: times * loading for times, layer in reversed(layers) for source, loading in layer.items()}

    def __getitem__(self, source: Source) -> float:
        return self._whole[source]

    def __iter__(self) -> Iterator[Source]:
        return iter(self._whole)

    def __len__(self) -> int:
        return len(self._whole)

    def __bool__(self) -> bool:
        return True

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (self._whole,)


def shortened(link: Quantity) -> Mapping[str, Any]:
    """The fields of a quantity or a budget that hold loadings, with a `Multiple` where that is shorter."""
    whole, inputs = link._loadings, link._origin.inputs if link._origin else ()
    if isinstance(whole, Multiple) or len(whole) <= _MOST_WRITTEN_WHOLE or not inputs:
        return {}
    base = max(inputs, key=lambda item: len(item._loadings))
    short = _as_multiple(whole, base)
    changed: dict[str, Any] = {"_loadings": short}
    if linear := getattr(link, "_linear", None):
        loadings, correlations = (
            short if own is whole else _as_multiple(own, base) for own in (linear.loadings, linear.correlations)
        )
        changed["_linear"] = replace(linear, loadings=loadings, correlations=correlations)
    return changed


def _as_multiple(whole: Loadings, base: Quantity) -> Loadings:
    earlier, sources = list(base._loadings), list(whole)
    places = _places(earlier, sources)
    if places is None or not any(base._loadings.values()):
        return whole
    before = np.fromiter(base._loadings.values(), float, len(earlier))
    values = np.fromiter(whole.values(), float, len(sources))
    after, nonzero = values[places], np.flatnonzero(before)
    differs = np.ones(len(sources), bool)
    with np.errstate(all="ignore"):
        voters = nonzero[:: 1 + len(nonzero) // _VOTERS]
        factor = float(np.sort(after[voters] / before[voters])[len(voters) // 2])
        differs[places] = ~(np.abs(after - factor * before) <= _ROUNDING * np.abs(after))
    own = np.flatnonzero(differs).tolist()
    if 2 * len(own) > len(sources):
        return whole
    return Multiple(base, factor, {sources[place]: float(values[place]) for place in own})


def _places(earlier: list[Source], sources: list[Source]) -> slice | list[int] | None:
    """Where the earlier sources stand among those of the link. Most often they are one run, which is quick to find."""
    for start in (0, len(sources) - len(earlier)):
        run = slice(start, start + len(earlier))
        if sources[run] == earlier:
            return run
    # A link takes its sources from its inputs, so they are mostly the same objects, whose ids are quick to look up.
    place_of = dict(zip(map(id, sources), count()))
    try:
        return [*map(place_of.__getitem__, map(id, earlier))]
    except KeyError:  # an equal source, as from an archive, stands in the place of one
        return None


_FACTOR = f.number(-1e100, 1e100)
_WHOLE = f.pairs(f.link("source"), _FACTOR)
_MULTIPLE = f.row(f.QUANTITY, _FACTOR, _WHOLE, make=Multiple)


def _write(loadings: Loadings, links: f.PlaceOf) -> f.Json:
    if isinstance(loadings, Multiple):
        return {"multiple": _MULTIPLE.write((loadings.base, loadings.factor, loadings.own), links)}
    return _WHOLE.write(loadings, links)


def _read(data: f.Json, links: f.ItemAt) -> Any:
    return _MULTIPLE.read(data["multiple"], links) if isinstance(data, dict) else _WHOLE.read(data, links)


_MULTIPLE_SCHEMA = {
    "type": "object",
    "description": "The loadings of an earlier quantity times a factor, and then those that are new or differ",
    "properties": {"multiple": _MULTIPLE.schema},
    "required": ["multiple"],
}
LOADINGS = f.Field(_write, _read, {"anyOf": [_WHOLE.schema, _MULTIPLE_SCHEMA]})
