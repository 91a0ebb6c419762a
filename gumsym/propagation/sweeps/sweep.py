"""`sweep`: one model over arrays of estimates and uncertainties."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, overload

import numpy as np

from gumsym.display.rounding import figure
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.notices.sampling import MIX_CHANGES, ROWS_BORROW_SCATTER, ROWS_FAILED
from gumsym.phrases import amount, listing, phrase, separated
from gumsym.propagation.binding import for_each_output, inherited
from gumsym.propagation.problems import posed
from gumsym.propagation.sweeps.columns import Rows, read_rows
from gumsym.propagation.sweeps.evaluation import RowFigures
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.coverage import Coverage
from gumsym.turns import wrap

_MOST_QUOTED = 4  # figures of a row, which are enough to find it by


@overload
def sweep(
    model: Any,
    inputs: Mapping[Any, Any] | None,
    values: Any,
    *,
    u: Any = ...,
    output: list[Any],
    p: float | None = ...,
    k: float | None = ...,
    truncate_dof: bool = ...,
) -> dict[str, Sweep]: ...
@overload
def sweep(
    model: Any,
    inputs: Mapping[Any, Any] | None,
    values: Any,
    *,
    u: Any = ...,
    output: Hashable = ...,
    p: float | None = ...,
    k: float | None = ...,
    truncate_dof: bool = ...,
) -> Sweep: ...
def sweep(
    model: Any,
    inputs: Mapping[Any, Any] | None,
    values: Any,
    *,
    u: Any = None,
    output: Any = None,
    p: float | None = None,
    k: float | None = None,
    truncate_dof: bool = False,
) -> Any:
    """The budget of each row, where `values` and `u` map inputs to arrays that broadcast together.

    `values` may be a DataFrame, whose headings are read as those of a table: `V`, `V [mV]`, `u(V)`.
    Relative widths and specifications follow each row's value. A row that cannot be evaluated is flagged with
    its reason. The checks of `budget` run on the row where each is most likely to fail.
    """
    model, inputs = posed(model, inputs)
    factor = Coverage.of(p, k, truncate_dof)
    rows = read_rows(model, inputs, values, u)
    return for_each_output(model, output, lambda name: _swept(model, rows, name, factor))


def _swept(model: Model, rows: Rows, output: str, factor: Coverage) -> tuple[Sweep, list[Notice]]:
    """The sweep of one output, and those of its notices that are new."""
    varying, shape = rows.varying, rows.shape
    found = RowFigures(model, varying, output, factor, math.prod(shape))
    plan = found.plan
    failed = found.failures > 0
    found.figures[:, failed] = np.nan
    value, u, dof, *shares = found.figures.reshape(len(found.figures), *shape)
    k = factor.factors(np.where(np.isnan(dof), np.inf, dof))
    k[failed.reshape(shape)] = np.nan
    swept = {name: item.values.reshape(shape) for name, item in varying.items() if item.values is not None}
    notices = [*rows.notices, *_notices(found, varying)]
    result = Sweep(
        name=output,
        unit=plan.program.measure.unit,
        p=factor.p,
        value=wrap(value, plan.turn),
        u=u,
        dof=dof,
        k=k,
        U=k * u,
        shares=dict(zip(plan.linear.names, shares)),
        values=swept,
        notices=(*notices, *inherited(found.stand_ins)),
        _units={name: varying[name].quantity.unit for name in swept},
        _failures=found.failures.reshape(shape),
        _reasons=tuple(found.reasons),
        _labels=rows.labels,
        _index=rows.index,
    )
    return result, notices


def _notices(found: RowFigures, varying: Mapping[str, Varying]) -> list[Notice]:
    notices = list(found.plan.notices)
    for notice, row in found.notices.values():
        message = phrase(
            "In the row with {row}, and perhaps in others: {doubt}", row=_described(varying, row), doubt=notice.message
        )
        notices.append(replace(notice, message=message))
    for name, item in found.inputs.items():
        notices += _scatter_notices(name, item)
    mixed = [name for name, item in found.inputs.items() if item.changes_its_mix]
    if mixed:
        notices.append(MIX_CHANGES.notice(mixed, names=listing(mixed)))
    failed = np.flatnonzero(found.failures)
    if len(failed):
        notice = ROWS_FAILED.notice(
            failed=len(failed),
            count=len(found.failures),
            output=found.plan.stage.output,
            row=_described(varying, failed[0]),
            reason=list(found.reasons)[found.failures[failed[0]]],
        )
        notices.append(notice)
    return notices


def _scatter_notices(name: str, item: Varying) -> list[Notice]:
    readings = item.borrowed_readings
    if readings is None or item.values is None:
        return []
    value = amount(figure(item.quantity.value, 6), item.quantity.unit)
    least, most = float(np.nanmin(item.values)), float(np.nanmax(item.values))
    return [ROWS_BORROW_SCATTER.notice([name], name=name, count=len(readings), value=value, least=least, most=most)]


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
