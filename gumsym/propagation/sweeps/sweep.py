"""`sweep`: one model over arrays of estimates and uncertainties."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from gumsym.modelling.model import Model, as_model
from gumsym.notices import Notice
from gumsym.phrases import listing
from gumsym.propagation.binding import bind, for_each_output, inherited
from gumsym.propagation.budgets import evaluate
from gumsym.propagation.first_order import Undefined
from gumsym.propagation.sweeps import suspect_rows as screening
from gumsym.propagation.sweeps.batch import Batch
from gumsym.propagation.sweeps.columns import Varying, read_rows
from gumsym.propagation.sweeps.result import Sweep
from gumsym.quantities.coverage import Coverage
from gumsym.turns import wrap

_MOST_REFINED = 2000  # different rows that get a budget of their own, on a break or against cancellation


@overload
def sweep(
    model: Any,
    inputs: Mapping[Any, Any],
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
    inputs: Mapping[Any, Any],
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
    inputs: Mapping[Any, Any],
    values: Any,
    *,
    u: Any = None,
    output: Any = None,
    p: float | None = None,
    k: float | None = None,
    truncate_dof: bool = False,
) -> Sweep | dict[str, Sweep]:
    """The budget of each row, where `values` and `u` map inputs to arrays that broadcast together.

    Relative widths and specifications follow each row's value. A row that cannot be evaluated is flagged with
    its reason. The checks of `budget` run on the row where each is most likely to fail.
    """
    model, factor = as_model(model), Coverage.of(p, k, truncate_dof)
    varying, shape = read_rows(model, inputs, values, u)
    return for_each_output(model, output, lambda name: _Sweeper(model, varying, name, factor, shape).result())


class _Sweeper:
    def __init__(
        self, model: Model, varying: dict[str, Varying], output: str, factor: Coverage, shape: tuple[int, ...]
    ) -> None:
        self.model, self.varying, self.factor, self.shape = model, varying, factor, shape
        self.plan, self.stand_ins = bind(model, {name: item.stand_in for name, item in varying.items()}, output)
        self.needed, count = [varying[name] for name in self.plan.stage.names], math.prod(shape)
        self.figures = np.empty((3 + len(self.plan.uncertain), count))  # value, u, dof, then the shares
        self.failures, self.reasons = np.zeros(count, np.int32), {"": 0}
        self.notices: dict[str, Notice] = {}
        self._verdicts: dict[int, int] = {}
        self._worst: dict[Hashable, tuple[float, int]] = {}
        self._refined: dict[bytes, int] = {}
        self._flag_bad_input()
        step = Batch.length(self.plan)
        with np.errstate(all="ignore"):
            for start in range(0, count, step):
                self._take(slice(start, min(start + step, count)))
        for row in sorted({row for _, row in self._worst.values()}):
            self._alone(row)

    def _reason(self, text: str) -> int:
        return self.reasons.setdefault(text, len(self.reasons))

    def _flag_bad_input(self) -> None:
        for name, item in zip(self.plan.stage.names, self.needed):
            if item.u is not None and (bad := ~(np.isfinite(item.u) & (item.u >= 0))).any():
                self.failures[bad] = self._reason(f"the u of '{name}' is negative or not a finite number")
            if item.values is not None and (bad := ~np.isfinite(item.values)).any():
                self.failures[bad] = self._reason(f"the value of '{name}' is not a finite number")

    def _take(self, rows: slice) -> None:
        sizes = [self.needed[position].sizes(rows) for position in self.plan.uncertain]
        batch = Batch(self.plan, [item.estimates(rows) for item in self.needed], sizes, rows.stop - rows.start)
        for target, figures in zip(self.figures[:, rows], (batch.value, batch.u, batch.dof, *batch.shares())):
            target[:] = figures
        failures, (noise, spacing) = self.failures[rows], screening.rounding(batch)
        alone = screening.beyond_floats(batch) & (failures == 0)
        delicate = (screening.on_a_break(batch) | screening.cancelling(batch, noise)) & batch.sound
        self._refine(rows.start + np.flatnonzero(delicate & ~alone & (failures == 0)))
        kinds = np.where(alone | (failures > 0), 0, screening.failures(batch))
        for kind in np.unique(kinds[kinds > 0]).tolist():
            alike = np.flatnonzero(kinds == kind)
            if kind not in self._verdicts:
                self._verdicts[kind] = self._alone(rows.start + int(alike[0]))
            failures[alike] = self._verdicts[kind]
            alone[alike] = not self._verdicts[kind]  # floats failed where higher precision does not
        for row in np.flatnonzero(alone).tolist():
            self._alone(rows.start + row)
        usable = failures == 0
        for key, scores in (*screening.doubts(batch), ("rounding", np.fmax(noise, spacing))) if usable.any() else ():
            scores = np.where(usable, np.fmax(scores, 0), -1)
            row = int(scores.argmax())
            if scores[row] > self._worst.get(key, (-1 if key == "dof" else 0,))[0]:
                self._worst[key] = scores[row], rows.start + row

    def _refine(self, rows: NDArray[np.intp]) -> None:
        """Equal rows share one budget. Past the allowance a row is flagged, rather than left in doubt."""
        if not len(rows):
            return
        columns = [array[rows] for item in self.needed for array in (item.values, item.u) if array is not None]
        table: Any = np.transpose(columns) if columns else np.zeros((len(rows), 1))
        keys, firsts, groups = np.unique(table, return_index=True, return_inverse=True, axis=0)
        models = np.full(len(keys), -1)
        for place, (key, row) in enumerate(zip(map(bytes, keys[: 2 * _MOST_REFINED]), rows[firsts].tolist())):
            if key not in self._refined and len(self._refined) < _MOST_REFINED:
                self._refined[key] = row
                self._alone(row)
            models[place] = self._refined.get(key, -1)
        models = models[groups.ravel()]
        self.figures[:, rows], self.failures[rows] = self.figures[:, models], self.failures[models]
        if (models < 0).any():
            self.failures[rows[models < 0]] = self._reason(
                "it lies on a kink or its terms cancel, so it needs a budget of its own"
            )

    def _alone(self, row: int) -> int:
        """Give a row a budget of its own, and return the number of the reason why it has none."""
        inputs = {name: item.in_row(row) for name, item in zip(self.plan.stage.names, self.needed)}
        try:
            result, notices = evaluate(*bind(self.model, inputs, self.plan.stage.output), self.factor)
        except Undefined as error:
            self.failures[row] = self._reason(error.reason)
            return int(self.failures[row])
        shares = {line.name: line.share for line in result.rows}
        self.figures[:, row] = (
            result.value,
            result.u,
            result.dof,
            *(shares.get(x, 0.0) for x in self.plan.linear.names),
        )
        for notice in notices:
            if notice not in self.plan.notices and notice.code not in self.notices:
                message = f"In the row with {self._described(row)}, and perhaps in others: {notice.message}"
                self.notices[notice.code] = replace(notice, message=message)
        return 0

    def _described(self, row: int) -> str:
        swept = [f"{name} = {item.values[row]:.15g}" for name, item in self.varying.items() if item.values is not None]
        swept += [f"u({name}) = {item.u[row]:.3g}" for name, item in self.varying.items() if item.u is not None]
        return ", ".join(swept[:4])

    def result(self) -> tuple[Sweep, list[Notice]]:
        notices, failed = [*self.plan.notices, *self.notices.values()], np.flatnonzero(self.failures)
        if drifting := tuple(name for name, item in zip(self.plan.stage.names, self.needed) if item.changes_its_mix):
            message = (
                f"The effects of {listing(drifting)} change their proportions from row to row, so the r declared for "
                "the whole holds only at the declared value. Declare it for the effect that is correlated."
            )
            notices.append(Notice("correlation-not-attained", message, drifting))
        if len(failed):
            message = (
                f"{len(failed):,} of {len(self.failures):,} rows of '{self.plan.stage.output}' could not be evaluated, "
                f"first the one with {self._described(failed[0])}: {list(self.reasons)[self.failures[failed[0]]]}. "
                "Each has its reason."
            )
            notices.append(Notice("failed-rows", message))
        self.figures[2, failed] = np.inf
        k = self.factor.factors(self.figures[2])
        self.figures[:, failed], k[failed] = np.nan, np.nan
        value, u, dof, *shares = self.figures.reshape(len(self.figures), *self.shape)
        k, swept = (k.reshape(self.shape), {n: x.values for n, x in self.varying.items() if x.values is not None})
        result = Sweep(
            name=self.plan.stage.output,
            unit=self.plan.program.measure.unit,
            p=self.factor.p,
            value=wrap(value, self.plan.turn),
            u=u,
            dof=dof,
            k=k,
            U=k * u,
            shares=dict(zip(self.plan.linear.names, shares)),
            values={name: array.reshape(self.shape) for name, array in swept.items()},
            notices=(*notices, *inherited(self.stand_ins)),
            _units={name: self.varying[name].quantity.unit for name in swept},
            _failures=self.failures.reshape(self.shape),
            _reasons=tuple(self.reasons),
        )
        return result, notices
