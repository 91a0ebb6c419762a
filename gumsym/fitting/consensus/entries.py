"""The results of a comparison, brought to one unit and to one side of the circle."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.errors import InputError, UnitError, brief, nearest, within
from gumsym.inputs.directions import turn_if_straddled
from gumsym.numerics import Array, Mask
from gumsym.phrases import listing
from gumsym.quantities.combination import correlation_matrix
from gumsym.quantities.differences import as_difference, check_not_corrections, is_a_difference, settled_by
from gumsym.quantities.parts import loadings_of, reading_of, turn_of
from gumsym.quantities.quantity import Quantity, named_quantity
from gumsym.turns import Turn, mean_direction, period_of

MOST_RESULTS = 1000  # each degree of equivalence depends on all the results, so the work grows as n²
_SINGULAR = 1e-12  # an eigenvalue of the correlation matrix that leaves the weights four digits
_SAME_PERIOD = 1e-9  # as 360° and 2π rad are, after a conversion
_WIDEST_RATIO = 1e100  # of a u or a difference to the least u, whose square must be a float


@dataclass(frozen=True, eq=False)
class Participants:
    """The `results` have one unit. Sums run on offsets from the `anchor`, in units of its u, and so lose no digit."""

    results: Mapping[Hashable, Quantity]
    excluded: tuple[Hashable, ...]

    @cached_property
    def is_included(self) -> Mask:
        return np.array([label not in self.excluded for label in self.results])

    @cached_property
    def included(self) -> dict[Hashable, Quantity]:
        return {label: result for label, result in self.results.items() if label not in self.excluded}

    @cached_property
    def anchor(self) -> Quantity:
        """The included result with the least u."""
        return min(self.included.values(), key=lambda result: result.u)

    @cached_property
    def turn(self) -> Turn | None:
        """The range of the first angle. Numbers in a unit of angle get one if they lie across the end of the scale."""
        turns = [turn for turn in map(turn_of, self.results.values()) if turn]
        if not turns:
            values = np.array([result.value for result in self.results.values()])
            # An excluded result far round the circle must not hide that the others lie across the end.
            return turn_if_straddled([values[self.is_included], values], self.anchor.unit)
        periods = [high - low for low, high in turns]
        if max(periods) > (1 + _SAME_PERIOD) * min(periods):
            raise InputError(f"the results have the periods {min(periods):g} and {max(periods):g}; give them one")
        return turns[0]

    @cached_property
    def offsets(self) -> Array:
        """Of all the results. Angles are moved by whole turns to lie around their mean direction."""
        offsets = np.array([result.value - self.anchor.value for result in self.results.values()])
        period = period_of(self.turn)
        if period:
            centre, _ = mean_direction(offsets[self.is_included], period)
            offsets = offsets - period * np.round((offsets - centre) / period)
        return np.asarray(offsets / self.anchor.u)

    @property
    def x(self) -> Array:
        """The offsets of those included."""
        return self.offsets[self.is_included]

    @cached_property
    def correlations(self) -> Array:
        return correlation_matrix([loadings_of(result) for result in self.included.values()])

    @cached_property
    def covariance(self) -> Array:
        u = np.array([result.u for result in self.included.values()]) / self.anchor.u
        return np.asarray(self.correlations * np.outer(u, u))


def read_participants(results: object, exclude: object) -> Participants:
    given = {label: named_quantity(str(label), result) for label, result in _labelled(results).items()}
    excluded = _excluded(exclude, given)
    if not 2 <= len(given) - len(excluded) <= len(given) <= MOST_RESULTS:
        left_out = f", of which {len(excluded)} excluded" if excluded else ""
        raise InputError(f"a consensus takes from 2 to {MOST_RESULTS:,} results, got {len(given):,}{left_out}")
    participants = Participants(_in_one_unit(given), excluded)
    _check_weights(participants)
    return participants


def _labelled(results: object) -> dict[Hashable, object]:
    """A sequence goes by the labels of its quantities if they have distinct ones, and else by numbers from 1."""
    if hasattr(results, "items"):
        pairs = list(results.items())
        if len({str(label) for label, _ in pairs}) < len(pairs):
            raise InputError("two results have the same label; name them apart")
        return dict(pairs)
    if isinstance(results, str) or not np.iterable(results):
        raise InputError(f"results must be a mapping from labels to quantities, got {brief(results)}")
    listed = list(results)
    labels = [getattr(result, "label", None) for result in listed]
    if None in labels or len(set(labels)) < len(labels):
        return dict(enumerate(listed, 1))
    return dict(zip(labels, listed))


def _excluded(exclude: Any, results: Mapping[Hashable, Quantity]) -> tuple[Hashable, ...]:
    is_one = isinstance(exclude, str) or not np.iterable(exclude)
    asked = [exclude] if is_one else list(exclude)
    for label in asked:
        if label not in list(results):
            hint = nearest(str(label), map(str, results))
            raise InputError(f"exclude names {brief(label)}, which is not among the results{hint}")
    return tuple(label for label in results if label in asked)


def _in_one_unit(results: Mapping[Hashable, Quantity]) -> dict[Hashable, Quantity]:
    """In the unit of the first. If one is a difference of temperatures, all are."""
    bare = [label for label, result in results.items() if not result.unit]
    if bare and len(bare) < len(results):
        raise UnitError(f"some results have a unit, but there is none on {listing(bare)}; give all their units")
    results = {label: settled_by(result, results.values()) for label, result in results.items()}
    unit = next(iter(results.values())).unit
    are_differences = any(map(is_a_difference, results.values()))
    if are_differences and len({(result.unit, reading_of(result)) for result in results.values()}) == 1:
        return dict(results)  # so that any doubt whether they are differences remains
    if not are_differences:
        check_not_corrections({f"result '{label}'": result for label, result in results.items()})
    converted = {}
    for label, result in results.items():
        with within(f"result '{label}'"):
            converted[label] = as_difference(result, unit) if are_differences else result.to(unit)
    return converted


def _check_weights(participants: Participants) -> None:
    exact = [label for label, result in participants.included.items() if not result.u]
    if exact:
        raise InputError(f"there is no uncertainty on {listing(exact)}, and so no weight; give one, or exclude it")
    widest = max(
        max(result.u, abs(result.value - participants.anchor.value)) for result in participants.results.values()
    )
    if widest > _WIDEST_RATIO * participants.anchor.u:
        raise InputError("the results and their uncertainties span more than 100 decades; check their units")
    sizes, directions = np.linalg.eigh(participants.correlations)
    if sizes[0] < _SINGULAR:
        parts = np.abs(directions[:, 0])
        tied = [label for label, part in zip(participants.included, parts) if part > _SINGULAR**0.5]
        raise InputError(f"the results {listing(tied)} are fully correlated, so one follows from the rest; exclude it")
