"""From the figures of the rows to a sweep with its notices."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.parts import held_by
from gumsym.notices import Notice
from gumsym.notices.sampling import MIX_CHANGES, ROWS_FAILED
from gumsym.numerics import Array
from gumsym.phrases import listing, phrase, separated
from gumsym.propagation.binding import inherited
from gumsym.propagation.sweeps.borrowing import borrowings
from gumsym.propagation.sweeps.columns import Rows
from gumsym.propagation.sweeps.evaluation import RowFigures
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.coverage import Coverage
from gumsym.turns import wrap

_MOST_QUOTED = 4  # figures of a row, which are enough to find it by


def sweep_of(found: RowFigures, rows: Rows, factor: Coverage) -> tuple[Sweep, list[Notice]]:
    """The sweep of one output, and those of its notices that are new."""
    varying, shape = rows.varying, rows.shape
    plan = found.plan
    failed = found.failures > 0
    found.figures[:, failed] = np.nan
    value, u, dof, *shares = found.figures.reshape(len(found.figures), *shape)
    k = factor.factors(np.where(np.isnan(dof), np.inf, dof))
    k[failed.reshape(shape)] = np.nan
    swept = {name: item.values.reshape(shape) for name, item in varying.items() if item.values is not None}
    notices = [*rows.notices, *(in_the_row(notice, varying, row) for notice, row in found.notices.values())]
    notices += notices_of_rows(found, varying)
    result = Sweep(
        name=plan.stage.output,
        unit=plan.program.measure.unit,
        p=factor.p,
        value=wrap(value, plan.turn),
        u=u,
        dof=dof,
        k=k,
        U=k * u,
        shares=_by_input(plan.linear.names, shares, held_by(plan.stage.model)),
        values=swept,
        notices=(*notices, *inherited(found.stand_ins)),
        _units={name: varying[name].quantity.unit for name in swept},
        _failures=found.failures.reshape(shape),
        _reasons=tuple(found.reasons),
        _labels=rows.labels,
        _index=rows.index,
    )
    return result, notices


def _by_input(names: Sequence[str], shares: Sequence[Array], held: Mapping[str, Collection[str]]) -> dict[str, Array]:
    """As in a budget, the two parts of a complex input have one share, and so has all that a function holds."""
    holder = {member: function for function, members in held.items() for member in members}
    found: dict[str, Array] = {}
    for part, share in zip(names, shares):
        name = holder.get(part) or complex_name(part)
        found[name] = found[name] + share if name in found else share
    return found


def in_the_row(notice: Notice, varying: Mapping[str, Varying], row: int) -> Notice:
    message = phrase(
        "In the row with {row}, and perhaps in others: {doubt}", row=_described(varying, row), doubt=notice.message
    )
    return replace(notice, message=message)


def notices_of_rows(found: RowFigures, varying: Mapping[str, Varying]) -> list[Notice]:
    """Those that are about no one row."""
    notices = [*found.plan.notices, *borrowings(found.inputs)]
    mixed = [name for name, item in found.inputs.items() if item.changes_its_mix]
    if mixed:
        notices.append(MIX_CHANGES.notice(mixed, names=listing(mixed)))
    failed = np.flatnonzero(found.failures)
    if len(failed):
        notice = ROWS_FAILED.notice(
            failed=len(failed),
            count=len(found.failures),
            output=complex_name(found.plan.stage.output),
            row=_described(varying, failed[0]),
            reason=list(found.reasons)[found.failures[failed[0]]],
        )
        notices.append(notice)
    return notices


def _described(varying: Mapping[str, Varying], row: int) -> str:
    values = [
        phrase("{name} = {value:.15g}", name=name, value=float(item.values[row]))
        for name, item in varying.items()
        if item.values is not None
    ]
    spreads = [
        phrase("u({name}) = {u:.3g}", name=name, u=float(item.u[row]))
        for name, item in varying.items()
        if item.u is not None
    ]
    return separated([*values, *spreads][:_MOST_QUOTED])
