"""The histogram and the polygon."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.arguments import whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style
from gumsym.display.tables import Cell, Number, Table, number
from gumsym.errors import InputError, brief
from gumsym.numerics import Array
from gumsym.series.sample import Sample, read_sample

_MOST_COMPARED = 12


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Histogram(Record):
    """`counts` may end in a half, since a reading on an edge counts half to each side.

    `compared` are the numbers of classes among which this one had the least cross-validated error.
    """

    n: int
    edges: Array
    counts: Array
    compared: tuple[int, ...]
    unit: str | None

    @property
    def midpoints(self) -> Array:
        return self.edges[:-1] / 2 + self.edges[1:] / 2

    @property
    def density(self) -> Array:
        return self.counts / self.n / np.diff(self.edges)

    @property
    def polygon(self) -> tuple[Array, Array]:
        """The corners of the polygon, which comes down to zero half a class beyond each end."""
        ends = 2 * self.edges[[0, -1]] - self.midpoints[[0, -1]]
        return np.concatenate([ends[:1], self.midpoints, ends[1:]]), np.pad(self.density, 1)

    def _findings(self) -> list[Part]:
        width = float(np.diff(self.edges).min())
        ends = [Number(edge, Style(3).estimate(edge, width)) for edge in self.edges.tolist()]
        rows: list[list[Cell]] = [
            [low, high, number(held, 9), number(density, 3)]
            for low, high, held, density in zip(ends, ends[1:], self.counts.tolist(), self.density.tolist())
        ]
        compared = f"Numbers of classes compared: {', '.join(map(str, self.compared))}." if self.compared else ""
        return [Table(["From", "To", "Count", "Density"], rows), compared]


def histogram(data: Any, *, classes: int | None = None, edges: Any = None, unit: Any = None) -> Histogram:
    """Readings in classes: from 0.55·n^0.4 to 1.25·n^0.4 of them, and an odd number if the readings are symmetric.

    Edges fall between the marks of quantised readings. Readings beyond given `edges` get a class of their own.
    """
    return histogram_of(read_sample(data, unit), classes, edges)


def histogram_of(sample: Sample, classes: int | None = None, edges: Any = None) -> Histogram:
    compared: dict[int, Array] = {}
    if (chosen := stated_edges(sample, classes, edges)) is None:
        for odd in (sample.symmetric, False):
            options = (edges_for(sample, m, odd) for m in class_counts(len(sample)) if m % 2 or not odd)
            compared |= {len(option) - 1: option for option in options}
            if len(compared) > 1:
                break
        chosen = min(compared.values(), key=lambda option: _risk(sample, option))
    return Histogram(
        n=len(sample),
        edges=sample.at(chosen),
        counts=count(sample, chosen),
        compared=tuple(sorted(compared)),
        unit=sample.data.unit,
    )


def class_counts(n: int) -> list[int]:
    fewest = max(math.ceil(0.55 * n**0.4), 2)
    most = max(math.floor(1.25 * n**0.4), fewest + 1)
    return np.unique(np.linspace(fewest, most, _MOST_COMPARED).round().astype(int)).tolist()  # type: ignore[no-any-return]


def edges_for(sample: Sample, classes: int, odd: bool = False) -> Array:
    """Equal classes in units of s. For quantised readings each holds whole marks, so there may be fewer."""
    low, high, step = sample.z[0], sample.z[-1], sample.step
    if not step:
        return np.linspace(low, high, classes + 1)
    marks = round((high - low) / step) + 1
    each = math.ceil(marks / classes)
    classes = math.ceil(marks / each) | odd
    return np.asarray(low + step * (each * np.arange(classes + 1) - (classes * each - marks) // 2 - 0.5))


def stated_edges(sample: Sample, classes: int | None, edges: Any) -> Array | None:
    if edges is None:
        return None if classes is None else edges_for(sample, whole("classes", classes, 1, 100_000))
    if classes is not None:
        raise InputError("give classes or edges, not both")
    try:
        given = np.asarray(edges, float)
    except (TypeError, ValueError):
        given = np.array(np.nan)
    if given.ndim != 1 or not np.isfinite(given).any() or not (np.diff(given) > 0).all():
        raise InputError(f"edges must be numbers in rising order, got {brief(edges)}")
    z = (given[np.isfinite(given)] - sample.data.mean) / sample.data.sd
    slack = _slack(sample)
    below = [sample.z[0] - sample.step / 2] if sample.z[0] < z[0] - slack else []
    above = [sample.z[-1] + sample.step / 2] if sample.z[-1] > z[-1] + slack else []
    return np.concatenate([below, z, above])


def _slack(sample: Sample) -> float:
    """How near to an edge a reading is on it."""
    return min(1e-12 + 4 * math.ulp(sample.data.mean) / sample.data.sd, 1e-4)


def count(sample: Sample, edges: Array) -> Array:
    below = sum(np.searchsorted(sample.z, edges[1:-1] + side * _slack(sample)) for side in (-1, 1)) / 2
    return np.diff(below, prepend=0, append=len(sample))


def _risk(sample: Sample, edges: Array) -> float:
    """Rudemo's estimate of the integrated squared error of the density."""
    n = len(sample)
    return float((2 - (n + 1) * np.sum((count(sample, edges) / n) ** 2)) / (edges[1] - edges[0]))
