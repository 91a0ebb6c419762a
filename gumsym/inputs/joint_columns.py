"""The columns of a joint sample: each one's mean, and each reading's first-order influence on that mean."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gumsym.errors import InputError
from gumsym.inputs.directions import beyond_turn_notices, is_diffuse, read_turn, turn_if_straddled, usual_turn
from gumsym.inputs.readings import Data, offsets_from, read_data
from gumsym.notices import Notice
from gumsym.notices.readings import ADVANCED_ROUNDS, DIFFUSE_WITH_NO_METHOD
from gumsym.numerics import Array, norm
from gumsym.phrases import listing
from gumsym.quantities.parts import data_of, effects_of, in_dms, turn_of
from gumsym.quantities.quantity import Quantity
from gumsym.turns import DIFFUSE, Turn, mean_direction, period_of, resultant_length, shortest, wrap
from gumsym.units import full_turn

# Two columns move together if they scatter this many times more than their difference does. Should chance do that in
# a few rounds, no harm is done: each mean then moves by a small part of its u.
_TOGETHER = 20
# A spread below this part of a turn leaves circular and plain means alike to a small part of u, and needs no care.
_LEAST_ADVANCE = 1 / 72
_SAME_U = 1e-6  # relative: two routes to one u differ by rounding alone

_ROUNDINGS = 8  # spacings of floats at the mean, which the deviations from it may hold
# The doubts that depend on how the joint sample takes a column.
_JUDGED_AGAIN = ("diffuse", "beyond-a-turn", "wrap-around", "identical-readings", "float-spacing")
# What screening makes of a column that is advanced, when it sees that column alone.
_FROM_THE_ADVANCE = ("drift", "autocorrelation", "bimodal", "suspect-readings")


@dataclass(frozen=True, eq=False)
class JointColumn:
    data: Data
    mean: float
    influence: Array  # whose standard deviation over √n is the u of the mean
    turn: Turn | None = None
    label: str | None = None
    note: str | None = None
    notices: tuple[Notice, ...] = ()
    leader: str | None = None  # in advanced rounds, the column whose scatter is a part of this one's

    @property
    def sd(self) -> float:
        return norm(self.influence) / math.sqrt(len(self.data) - 1)

    @property
    def u(self) -> float:
        return self.sd / math.sqrt(len(self.data))

    @property
    def period(self) -> float | None:
        """Also of angles that are taken as plain numbers."""
        return period_of(self.turn) or full_turn(self.data.unit)


def read_columns(
    given: Mapping[str, Any], units: Mapping[str, Any], periods: Mapping[str, Any]
) -> dict[str, JointColumn]:
    """Columns of one length, with their means on the line or on the circle."""
    if not given:
        raise InputError("columns is empty")
    read = {name: _read_column(name, data, units.get(name), periods.get(name)) for name, data in given.items()}
    lengths = [len(column.data) for column in read.values()]
    if len(set(lengths)) > 1:
        raise InputError(f"simultaneous readings come in whole sets, but {listing(read)} have {lengths} readings")
    columns: dict[str, JointColumn] = {}
    for name, column in read.items():
        if name in columns:
            continue
        together = {other: each for other, each in read.items() if other not in columns and _follows(each, column)}
        if len(together) > 1 and _meet_the_cut(list(together.values())):
            columns |= _advanced_rounds(together)
        else:
            columns[name] = _with_doubts(name, _on_circle(column) if column.turn else column)
    return {name: columns[name] for name in read}


def _read_column(name: str, given: object, unit: object, period: object) -> JointColumn:
    """With its plain mean, and with its range if it is circular."""
    if isinstance(given, Quantity):
        column = _from_quantity(name, given.to(unit) if unit and given.unit else given, unit)
    else:
        data = read_data(given, unit, least=2, field=name, angles=True)
        column = JointColumn(data, data.mean, data.deviations, notices=data.notices)
    if period is not None:
        return replace(column, turn=read_turn(period, column.data.unit, f"the period of '{name}'"))
    return replace(column, turn=column.turn or turn_if_straddled([column.data.values], column.data.unit))


def _from_quantity(name: str, made: Quantity, unit: object) -> JointColumn:
    """The readings behind what `readings` or `angles` made."""
    values = data_of(made)
    if values is None or effects_of(made):
        raise InputError(f"column '{name}' must be readings; add other effects afterwards, with plus()")
    data = read_data(values, unit or made.unit, least=2, field=name, measured=False)
    data = replace(data, in_dms=in_dms(made))
    kept = tuple(notice for notice in made.notices if notice.code not in _JUDGED_AGAIN)
    column = JointColumn(data, data.mean, data.deviations, turn_of(made), made.label, made.note, kept)
    alone = _on_circle(column) if column.turn else column
    if made.u and not math.isclose(made.u, alone.u, rel_tol=_SAME_U, abs_tol=_ROUNDINGS * math.ulp(alone.mean)):
        raise InputError(f"column '{name}' is not the plain mean of its readings, which is all that a joint sample has")
    return column


def _circular_mean(offsets: Array, period: float) -> tuple[float, Array]:
    """The mean direction, and the influences that the law of propagation gives for atan2(S, C)."""
    offset, deviations = mean_direction(offsets, period)
    return offset, np.sin(deviations) / np.mean(np.cos(deviations)) * period / math.tau


def _on_circle(column: JointColumn) -> JointColumn:
    assert column.period
    offset, influence = _circular_mean(column.data.offsets, column.period)
    return replace(column, mean=wrap(column.data.at(offset), column.turn), influence=influence)


def _with_doubts(name: str, column: JointColumn) -> JointColumn:
    if not column.turn or not column.period:
        return column
    notices = [*column.notices, *beyond_turn_notices(column.data, column.turn, [name])]
    n, resultant = len(column.data), resultant_length(column.data.offsets, column.period)
    if is_diffuse(resultant, column.u * math.tau / column.period, n - 1):
        notices.append(DIFFUSE_WITH_NO_METHOD.notice([name], R=resultant, n=n))
    return replace(column, notices=tuple(notices))


def _differences(column: JointColumn, leader: JointColumn) -> Array:
    return offsets_from(leader.data.origin, column.data) - leader.data.offsets


def _follows(column: JointColumn, leader: JointColumn) -> bool:
    """Whether a column of angles goes far round the circle in step with another."""
    period = leader.period
    if not period or column.period != period:
        return False
    differences = _differences(column, leader)
    own_spread = np.ptp(shortest(leader.data.offsets, period))
    spread_of_differences = np.ptp(shortest(differences - differences[0], period))
    return bool(own_spread > max(_LEAST_ADVANCE * period, _TOGETHER * spread_of_differences))


def _meet_the_cut(columns: list[JointColumn]) -> bool:
    """Whether plain means would not serve: a column is circular, or goes more than half way round, or passes the end
    of the scale without another.
    """
    leader = columns[0]
    assert leader.period
    half_turn = leader.period / 2
    spans = [np.ptp(leader.data.offsets), *(np.ptp(_differences(column, leader)) for column in columns)]
    return any(column.turn for column in columns) or bool(max(spans) > half_turn)


def _advanced_rounds(columns: Mapping[str, JointColumn]) -> dict[str, JointColumn]:
    """Directions that were read in rounds, with the circle advanced between them.

    The advance is common to all columns and must cancel in their differences. It does so if each mean is the first
    column's mean plus the mean difference from that column. The first mean itself is a mere zero of the scale.
    Where that column goes all round the circle its plain mean serves, since a circular one has a boundless u.
    """
    first, leader = next(iter(columns.items()))
    period = leader.period
    assert period
    has_direction = leader.turn and resultant_length(leader.data.offsets, period) >= DIFFUSE
    zero = _on_circle(leader) if has_direction else leader
    remark = ADVANCED_ROUNDS.notice(columns, names=listing(columns))
    placed = {}
    for name, column in columns.items():
        turn = column.turn or usual_turn(column.data.values, period)
        differences = _differences(column, leader)
        offset, influence = _circular_mean(differences - differences[0], period)
        mean = wrap(zero.mean + float(differences[0]) + offset, turn)
        notices = [notice for notice in column.notices if notice.code not in _FROM_THE_ADVANCE]
        notices += [*beyond_turn_notices(column.data, turn, [name]), remark]
        placed[name] = replace(
            column,
            mean=mean,
            influence=zero.influence + influence,
            turn=turn,
            notices=tuple(notices),
            leader=None if name == first else first,
        )
    return placed
