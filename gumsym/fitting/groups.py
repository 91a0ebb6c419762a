"""Groups of readings, reduced to what an analysis of variance needs of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from gumsym.arguments import check_none_negative, whole
from gumsym.errors import InputError, brief
from gumsym.inputs.directions import beyond_turn_notices, read_turn, turn_if_straddled
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.readings import Data, in_unit, offsets_from, read_data
from gumsym.inputs.table_columns import uncertainty_notices
from gumsym.inputs.type_a import wrap_notices
from gumsym.notices import Notice
from gumsym.notices.fits import NUMBERS_AS_A_GROUP
from gumsym.numerics import Array, norm
from gumsym.quantities.percentages import check_is_absolute
from gumsym.turns import Turn, is_balanced, mean_direction, period_of, shortest
from gumsym.units import convert


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupSummaries:
    """`means` are offsets from the origin of `reference`, which also has the unit."""

    reference: Data
    means: Array
    sizes: Array
    root_within: float  # of the sum of squares within the groups
    turn: Turn | None
    notices: tuple[Notice, ...]
    readings: dict[str, Array] = field(default_factory=dict)  # by the label of each group, where they are known


def read_groups(groups: object, unit: object, period: object) -> GroupSummaries:
    named = _named(groups)
    read = [read_data(group, unit, field=f"groups[{name!r}]", angles=period is not None) for name, group in named]
    if len(read) < 2:
        raise InputError(f"an analysis of variance needs at least 2 groups, got {len(read)}")
    read = [in_unit(group, read[0].unit) for group in read]
    reference, values = read[0], [group.values for group in read]
    turn = _turn(period, reference.unit, values)
    notices = [notice for group in read for notice in group.notices]
    if len(read) == 2 and hasattr(groups, "items"):
        # A long table, with a column of days beside one of readings, would pass for two groups.
        for (name, _), own, other in zip(named, values, reversed(values)):
            if _are_labels_of(own, other):
                notices.append(NUMBERS_AS_A_GROUP.notice(name=str(name)))
    if turn:
        notices += [notice for group in read for notice in beyond_turn_notices(group, turn)]
        read = [replace(group, offsets=_on_one_turn(group.offsets, turn)) for group in read]
    else:
        notices += wrap_notices(np.ptp(np.concatenate(values)), reference.unit)
    means = np.array([offsets_from(reference.origin, group).mean() for group in read])
    return GroupSummaries(
        reference=reference,
        means=_on_one_turn(means, turn),
        sizes=np.array([len(group) for group in read], float),
        root_within=norm(np.concatenate([group.deviations for group in read])),
        turn=turn,
        notices=tuple(dict.fromkeys(notices)),
        readings=dict(zip(_labels(groups, named), values)),
    )


def read_summaries(means: object, sds: object, n: object, unit: object, period: object) -> GroupSummaries:
    centres = read_data(means, unit, least=2, field="means", angles=period is not None)
    check_is_absolute("sds", sds, centres.unit)
    spreads = read_data(sds, field="sds", measured=False)
    check_rows({"means": means, "sds": sds, "n": n})
    given = list(n) if np.iterable(n) and not isinstance(n, Mapping) else [n] * len(centres)
    sizes = np.array([whole("n", size, 1) for size in given], float)
    if not len(centres) == len(spreads) == len(sizes):
        raise InputError(
            f"there are {len(centres)} means, {len(spreads)} sds and {len(sizes)} sizes; each group needs one"
        )
    check_none_negative("sds", spreads.values)
    factor = convert(1.0, spreads.unit, centres.unit, difference=True)
    turn = _turn(period, centres.unit, [centres.values])
    doubts = beyond_turn_notices(centres, turn) if turn else wrap_notices(np.ptp(centres.offsets), centres.unit)
    return GroupSummaries(
        reference=centres,
        means=_on_one_turn(centres.offsets, turn),
        sizes=sizes,
        root_within=factor * norm(spreads.values * np.sqrt(sizes - 1)),
        turn=turn,
        notices=(*centres.notices, *uncertainty_notices(sds, means, centres.unit), *doubts),
    )


def _named(groups: object) -> list[tuple[object, object]]:
    if isinstance(groups, str) or not np.iterable(groups):
        raise InputError(f"groups must be a sequence of groups of readings, got {brief(groups)}")
    if hasattr(groups, "ngroups"):  # a groupby of pandas
        return list(groups)
    return list(groups.items() if hasattr(groups, "items") else enumerate(groups))


def _are_labels_of(numbers: Array, readings: Array) -> bool:
    """As a column of days is beside its readings: whole numbers from 0 or 1, each of them several times."""
    _, counts = np.unique(numbers, return_counts=True)
    recur = len(counts) > 1 and counts.min() > 1 and numbers.min() in (0, 1)
    return bool(recur and len(numbers) == len(readings) and not (numbers % 1).any() and (readings % 1).any())


def _labels(groups: object, named: list[tuple[object, object]]) -> list[str]:
    """The groups' own names if they have distinct ones, and else their numbers from 1."""
    names = [str(name) for name, _ in named]
    if (hasattr(groups, "items") or hasattr(groups, "ngroups")) and len(set(names)) == len(names):
        return names
    return [str(place) for place in range(1, len(named) + 1)]


def _turn(period: object, unit: str | None, values: list[Array]) -> Turn | None:
    if period is not None:
        return read_turn(period, unit)
    return turn_if_straddled([*values, np.concatenate(values)], unit)


def _on_one_turn(angles: Array, turn: Turn | None) -> Array:
    """Angles moved by whole turns to lie around their mean direction, where they behave as numbers on a line."""
    period = period_of(turn)
    if not period:
        return angles
    centre = float(angles[0]) if is_balanced(angles, period) else mean_direction(angles, period)[0]
    near = float(angles[np.abs(shortest(angles - centre, period)).argmin()])  # a reading, so that no digit is lost
    return near + shortest(angles - near, period)
