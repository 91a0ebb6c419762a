"""The figures of all the rows of a sweep.

Batches give most of them. A row that arrays cannot get right has a budget of its own, and so has the row in which
each check is likeliest to fail. Only those budgets give notices and reasons, so a sweep says what `budget` says.
"""

from collections.abc import Hashable, Mapping

import numpy as np
from numpy.typing import NDArray

from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.model import Model
from gumsym.modelling.parts import held_by
from gumsym.notices import Notice
from gumsym.numerics import Mask
from gumsym.phrases import phrase
from gumsym.propagation.batch import Batch
from gumsym.propagation.binding import bind
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.checks import suspicions_of
from gumsym.propagation.derived import evaluate
from gumsym.propagation.first_order import Undefined
from gumsym.propagation.sweeps import suspect_rows
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.coverage import Coverage

_MOST_REFINED = 2000  # different rows on a break or in cancellation that get a budget, which takes some seconds


class RowFigures:
    """The figures of one output in all the rows, which are worked out when this is made.

    `figures` holds the value, u, dof and then the shares, with a column for each row. `failures` holds for each row
    the place of its reason among the `reasons`, and 0 if it has none. `notices` holds the first of each code, with
    its row.
    """

    def __init__(self, model: Model, varying: Mapping[str, Varying], output: str, factor: Coverage, count: int) -> None:
        self._model = model
        self._factor = factor
        self._varied = {name for name, item in varying.items() if item.values is not None}
        stand_ins = {name: item.stand_in for name, item in varying.items()}
        self.plan, self.stand_ins = bind(model, stand_ins, output, varied=self._varied)
        self.inputs = {name: varying[name] for name in self.plan.stage.names}
        self.figures = np.empty((3 + len(self.plan.uncertain), count))
        self.failures = np.zeros(count, np.int32)
        self.reasons = {"": 0}
        self.notices: dict[tuple[str, bool], tuple[Notice, int]] = {}
        self._failure_of_kind: dict[int, int] = {}
        self._refined: dict[bytes, int] = {}  # the row that stands for all with the same numbers
        self._worst: dict[Hashable, tuple[float, int]] = {}  # for each suspicion, its highest score and that row

        self._flag_bad_numbers()
        length = Batch.length(self.plan)
        with np.errstate(all="ignore"):
            for start in range(0, count, length):
                self._take(slice(start, min(start + length, count)))
        first_valid = np.flatnonzero(self.failures == 0)[:1].tolist()
        for row in sorted({*first_valid, *(row for _, row in self._worst.values())}):
            self._own_budget(row)

    def _number_of(self, reason: str) -> int:
        return self.reasons.setdefault(reason, len(self.reasons))

    def _flag(self, rows: Mask | NDArray[np.intp], reason: str) -> None:
        if self.failures[rows].size:
            self.failures[rows] = self._number_of(reason)

    def _flag_bad_numbers(self) -> None:
        for name, item in self.inputs.items():
            if item.u is not None:
                bad = ~np.isfinite(item.u) | (item.u < 0)
                self._flag(bad, phrase("the u of '{name}' is negative or not a finite number", name=name))
            if item.values is not None:
                bad = ~np.isfinite(item.values)
                self._flag(bad, phrase("the value of '{name}' is not a finite number", name=name))

    def batch(self, rows: slice) -> Batch:
        inputs = list(self.inputs.values())
        x = [item.estimates(rows) for item in inputs]
        sizes = [inputs[position].sizes(rows) for position in self.plan.uncertain]
        return Batch(self.plan, x, sizes, rows.stop - rows.start)

    def _take(self, rows: slice) -> None:
        batch = self.batch(rows)
        for target, figures in zip(self.figures[:, rows], (batch.value, batch.u, batch.dof, *batch.shares())):
            target[:] = figures

        usable = self.failures[rows] == 0
        extreme = usable & suspect_rows.beyond_floats(batch)
        ordinary = usable & ~extreme
        delicate = ordinary & batch.sound & (suspect_rows.on_a_break(batch) | suspect_rows.cancelling(batch))
        self._refine(rows.start + np.flatnonzero(delicate))
        self._explain(np.where(ordinary, suspect_rows.kinds_of_failure(batch), 0), rows.start)
        for row in np.flatnonzero(extreme).tolist():
            self._own_budget(rows.start + row)
        self._note_worst(batch, rows)

    def _explain(self, kinds: NDArray[np.int64], start: int) -> None:
        """The budget of one row gives the reason for all that fail alike."""
        for kind in np.unique(kinds[kinds > 0]).tolist():
            alike = start + np.flatnonzero(kinds == kind)
            if kind not in self._failure_of_kind:
                self._own_budget(alike[0])
                self._failure_of_kind[kind] = int(self.failures[alike[0]])
            self.failures[alike] = self._failure_of_kind[kind]
            if not self._failure_of_kind[kind]:  # arrays failed where a budget does not
                for row in alike.tolist():
                    self._own_budget(row)

    def _refine(self, rows: NDArray[np.intp]) -> None:
        """Equal rows share one budget. Past the allowance a row is flagged, rather than left in doubt."""
        if not len(rows):
            return
        columns = [array[rows] for item in self.inputs.values() for array in (item.values, item.u) if array is not None]
        numbers = np.transpose(columns) if columns else np.zeros((len(rows), 1))
        distinct, firsts, groups = np.unique(numbers, return_index=True, return_inverse=True, axis=0)
        examples = np.full(len(distinct), -1)
        # At most the allowance can be known from earlier batches, and as many again be new. The rest are flagged.
        for place, key in enumerate(map(bytes, distinct[: 2 * _MOST_REFINED])):
            if key not in self._refined and len(self._refined) < _MOST_REFINED:
                self._refined[key] = rows[firsts[place]]
                self._own_budget(self._refined[key])
            examples[place] = self._refined.get(key, -1)
        examples = examples[groups.ravel()]
        self.figures[:, rows] = self.figures[:, examples]
        self.failures[rows] = self.failures[examples]
        self._flag(rows[examples < 0], phrase("it lies on a kink or its terms cancel, so it needs a budget of its own"))

    def _note_worst(self, batch: Batch, rows: slice) -> None:
        """Keep, for each check, the row in which it is likeliest to fail."""
        failed = np.flatnonzero(self.failures[rows])
        for suspicion, scores in suspicions_of(batch):
            scores = np.fmax(scores, np.zeros(batch.count))  # which also turns NaN into 0
            scores[failed] = 0
            worst = int(scores.argmax())
            highest, _ = self._worst.get(suspicion, (0.0, 0))
            if scores[worst] > highest:
                self._worst[suspicion] = scores[worst], rows.start + worst

    def _own_budget(self, row: int) -> None:
        inputs = {name: item.in_row(row) for name, item in self.inputs.items()}
        plan, quantities = bind(self._model, inputs, self.plan.stage.output, varied=self._varied)
        try:
            result, notices = evaluate(plan, quantities, self._factor)
        except Undefined as error:
            self.failures[row] = self._number_of(error.reason)
            return
        self.figures[:, row] = result.value, result.u, result.dof, *self._shares(result)
        for notice in notices:
            if notice not in self.plan.notices:
                self.notices.setdefault((notice.code, notice.remark), (notice, int(row)))

    def _shares(self, result: Budget) -> list[float]:
        """One for each uncertain input. A budget's row for several inputs leaves its share with the first of them."""
        shares = dict.fromkeys(self.plan.linear.names, 0.0)
        first_of = {complex_name(name): name for name in reversed(shares)}
        for function, held in held_by(self._model).items():
            first_of[function] = next((name for name in held if name in shares), function)
        for line in result.rows:
            shares[first_of.get(line.name, line.name)] += line.share
        return list(shares.values())
