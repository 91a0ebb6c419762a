"""The histogram and the polygon."""

import math
from dataclasses import dataclass

import numpy as np

from gumsym.arguments import elements_if_column, whole
from gumsym.display.results import Part, Record
from gumsym.display.tables import Cell, Number, Table, number
from gumsym.errors import InputError, brief
from gumsym.inputs.notation import Notation
from gumsym.notices import Notice, issue
from gumsym.notices.readings import CLASSES_ARE_MARKS
from gumsym.numerics import Array
from gumsym.phrases import phrase, separated
from gumsym.series.sample import Sample, read_sample
from gumsym.units import convert, split_unit

CLASS_POWER = 0.4  # the number of classes grows as this power of n (the textbook's formulas 15 and 16)
_FEWEST_FACTOR, _MOST_FACTOR = 0.55, 1.25
_MOST_COMPARED = 12  # numbers of classes; in a large sample neighbouring ones look alike
_MOST_STATED = 100_000
_MOST_GROUPS = 30  # a longer table of counts lists the marks of a scale, and not the classes of a histogram

# A reading this near to an edge is on it, in units of s: the rounding of both, but never a visible part of a class.
_LEAST_SLACK, _MOST_SLACK = 1e-12, 1e-4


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
    notices: tuple[Notice, ...]
    _dms: bool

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
        ends = edge_cells(self.edges, Notation(self.unit, self._dms))
        rows: list[list[Cell]] = [
            [low, high, number(held, 9), number(density, 3)]
            for low, high, held, density in zip(ends, ends[1:], self.counts.tolist(), self.density.tolist())
        ]
        table = Table([phrase("From"), phrase("To"), phrase("Count"), phrase("Density")], rows)
        if not self.compared:
            return [table]
        return [table, phrase("Numbers of classes compared: {numbers}.", numbers=separated(map(str, self.compared)))]


def edge_cells(edges: Array, notation: Notation) -> list[Number]:
    """The edges of classes, to three digits of the narrowest."""
    width = float(np.diff(edges).min())
    return [notation.cell(edge, width, 3) for edge in edges.tolist()]


def histogram(
    data: object,
    *,
    classes: int | None = None,
    edges: object = None,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
) -> Histogram:
    """Readings in classes: from 0.55·n^0.4 to 1.25·n^0.4 of them, and an odd number if the readings are symmetric.

    Edges fall between the marks of quantised readings, so stated `classes` may differ in width by one mark.
    Readings beyond given `edges` get a class of their own. Up to 30 groups with `counts` stay as they are.
    """
    found = histogram_of(read_sample(data, unit, counts, resolution), classes, edges)
    issue(found.notices)
    return found


def histogram_of(sample: Sample, classes: int | None = None, edges: object = None) -> Histogram:
    chosen = stated_edges(sample, classes, edges)
    compared: dict[int, Array] = {}
    if chosen is None and sample.grouped and sample.step and _marks_spanned(sample) <= _MOST_GROUPS:
        chosen = edges_for(sample, _marks_spanned(sample))
    if chosen is None:
        compared = _candidates(sample)
        chosen = min(compared.values(), key=lambda option: _risk(sample, option))
    return Histogram(
        n=len(sample),
        edges=sample.at(chosen),
        counts=count(sample, chosen),
        compared=tuple(sorted(compared)),
        unit=sample.data.unit,
        notices=(*sample.data.notices, *class_notices(classes, chosen)),
        _dms=sample.notation.dms,
    )


def _candidates(sample: Sample) -> dict[int, Array]:
    """Edges by their number of classes. An odd number shows the peak of symmetric readings, but two are compared."""
    found: dict[int, Array] = {}
    for odd in (sample.symmetric, False):
        for classes in class_counts(len(sample)):
            if classes % 2 or not odd:
                edges = edges_for(sample, classes, odd=odd)
                found[len(edges) - 1] = edges
        if len(found) > 1:
            break
    return found


def class_counts(n: int) -> list[int]:
    fewest = max(math.ceil(_FEWEST_FACTOR * n**CLASS_POWER), 2)
    most = max(math.floor(_MOST_FACTOR * n**CLASS_POWER), fewest + 1)
    return sorted({round(classes) for classes in np.linspace(fewest, most, _MOST_COMPARED).tolist()})


def _marks_spanned(sample: Sample) -> int:
    return round(float(sample.z[-1] - sample.z[0]) / sample.step) + 1


def edges_for(sample: Sample, classes: int, *, odd: bool = False) -> Array:
    """Equal classes in units of s. For quantised readings each holds whole marks, so there may be fewer."""
    if not sample.step:
        return np.linspace(sample.z[0], sample.z[-1], classes + 1)
    marks = _marks_spanned(sample)
    each = math.ceil(marks / classes)
    classes = math.ceil(marks / each)
    if odd and classes % 2 == 0:
        classes += 1
    spare = classes * each - marks  # shared between the two ends
    return _before_marks(sample, each * np.arange(classes + 1.0) - spare // 2)


def _before_marks(sample: Sample, places: Array) -> Array:
    """The edges half a step below these marks, which count from the least reading."""
    return np.asarray(sample.z[0] + sample.step * (places - 0.5))


def stated_edges(sample: Sample, classes: int | None, edges: object) -> Array | None:
    """What the user asked for, in units of s."""
    if classes is not None and edges is not None:
        raise InputError("give classes or edges, not both")
    if classes is not None:
        return _stated_classes(sample, whole("classes", classes, 1, _MOST_STATED))
    if edges is None:
        return None
    z = (_read_edges(edges, sample.data.unit) - sample.data.mean) / sample.data.sd
    least, greatest, slack = sample.z[0], sample.z[-1], _slack(sample)
    below = [least - sample.step / 2] if least < z[0] - slack else []
    above = [greatest + sample.step / 2] if greatest > z[-1] + slack else []
    return np.concatenate([below, z, above])


def _stated_classes(sample: Sample, classes: int) -> Array:
    """Equal classes if there can be so many; else the marks are dealt out as evenly as they go."""
    equal = edges_for(sample, classes)
    if len(equal) == classes + 1:
        return equal
    marks = _marks_spanned(sample)
    return _before_marks(sample, np.round(np.linspace(0, marks, min(classes, marks) + 1)))


def class_notices(classes: int | None, edges: Array) -> list[Notice]:
    made = len(edges) - 1
    return [] if classes in (None, made) else [CLASSES_ARE_MARKS.notice(made=made, asked=classes)]


def _read_edges(edges: object, unit: str | None) -> Array:
    """The finite ones, which may come with units."""
    listed, common_unit = split_unit(elements_if_column(edges))
    try:
        with_units = [split_unit(edge) for edge in listed] if not isinstance(listed, str) else []
        numbers = [(float(magnitude), own or common_unit) for magnitude, own in with_units]
    except (TypeError, ValueError):
        numbers = []
    given = np.array([convert(magnitude, own, unit) for magnitude, own in numbers], float)
    if not np.isfinite(given).any() or not (np.diff(given) > 0).all():
        raise InputError(f"edges must be numbers in rising order, got {brief(edges)}")
    return np.asarray(given[np.isfinite(given)])


def _slack(sample: Sample) -> float:
    return min(_LEAST_SLACK + 4 * math.ulp(sample.data.mean) / sample.data.sd, _MOST_SLACK)


def count(sample: Sample, edges: Array) -> Array:
    """The readings in each class, where one on an inner edge counts half to each side."""
    inner, slack = edges[1:-1], _slack(sample)
    below = (np.searchsorted(sample.z, inner - slack) + np.searchsorted(sample.z, inner + slack)) / 2
    return np.diff(below, prepend=0, append=len(sample))


def _risk(sample: Sample, edges: Array) -> float:
    """Rudemo's estimate of the integrated squared error of the density."""
    n = len(sample)
    shares = count(sample, edges) / n
    return float((2 - (n + 1) * np.sum(shares**2)) / (edges[1] - edges[0]))
