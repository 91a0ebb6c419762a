"""A run of trials, of a given number or until it settles (JCGM 101 7.9).

Every chunk of trials has its own random stream, and sums are added in the order of the batches. So a seed
gives the same bits however the work is shared out.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gumsym.numerics import Array
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.sources import new_identity
from gumsym.sampling.experiment import Experiment, stream
from gumsym.sampling.scheduling import Scheduler
from gumsym.sampling.summaries import (
    Curve,
    Frame,
    Sums,
    Trials,
    class_edges,
    count_below,
    equal_tails,
    valid,
)
from gumsym.turns import shortest

BATCH = 32_768
MOST_KEPT = 10_000_000  # values, over all outputs
MOST_ADAPTIVE = 100_000_000  # trials
_FEWEST_BLOCKS, _PATIENCE = 4, 64


def tolerance(u: float, digits: int) -> float:
    """Half a unit in the last of so many significant digits of u (JCGM 101 7.9.2)."""
    if not 0 < u < math.inf:
        return 0.0
    return float(f"5e{int(f'{u:.{digits - 1}e}'.partition('e')[2]) - digits}")


@dataclass(frozen=True)
class Goal:
    """A number of trials; or else the digits to settle; or for each output an interval to check, and its tolerance."""

    p: float
    trials: int | None = None
    digits: int = 2
    checked: tuple[tuple[float, float, float], ...] | None = None


class _Piece(NamedTuple):
    size: int
    sums: list[Sums]  # one for each batch
    table: Array | None
    counts: list[Array]
    tails: list[tuple[float, float]]


@dataclass(frozen=True)
class _Job:
    """All that a worker needs. It returns the values themselves until it is given class edges."""

    experiment: Experiment
    seed: int
    frames: Sequence[Frame]
    p: float | None
    edges: Sequence[Array] = ()

    def __call__(self, trials: range) -> _Piece:
        step = self.experiment.chunk
        chunks = [
            self.experiment.run(stream(self.seed, 1, at // step), min(step, trials.stop - at)) for at in trials[::step]
        ]
        table = np.concatenate(chunks, axis=1) if len(chunks) > 1 else chunks[0]
        with np.errstate(all="ignore"):
            for row, (centre, _, period) in zip(table, self.frames):
                if period:
                    row[:] = centre + shortest(row - centre, period)
            sums = [Sums.of(table[:, at : at + BATCH], self.frames) for at in range(0, len(trials), BATCH)]
        counts = [count_below(valid(row), edges) for row, edges in zip(table, self.edges)]
        tails = [equal_tails(valid(row), self.p) for row in table] if self.p else []
        return _Piece(len(trials), sums, None if self.edges else table, counts, tails)


class Run:
    """`unsettled` maps an output to what has not settled: its "u" or its "interval"."""

    def __init__(
        self, experiment: Experiment, frames: Sequence[Frame], seed: int, goal: Goal, scheduler: Scheduler
    ) -> None:
        self.frames, self.goal, self.size, outputs = frames, goal, 0, len(frames)
        self.sums = Sums(np.zeros((outputs, 6)), np.zeros((outputs + 1, outputs + 1)))
        self.unsettled: dict[int, str] = {}
        self._blocks = np.zeros((3, outputs, 4))  # the first block's figures, and sums of the departures from them
        self._scheduler, self._block_count = scheduler, 0
        total, step = self._plan(outputs)
        tasks, self._heavy = range(0, total, step), bool(experiment.without_variance)
        room = MOST_KEPT // outputs
        kept = len(tasks) if total <= room else max((room // 8 if goal.trials else room) // step, 1)
        job = _Job(experiment, seed, frames, None if goal.trials else goal.p)
        table = np.empty((outputs, min(kept * step, total)))
        if self._take(job, tasks[:kept], table, []) or kept == len(tasks):
            table = table if self.size == table.shape[1] else table[:, : self.size].copy()
            self.trials = Trials(new_identity(), self.sums.correlation(), table)
            return
        edges = [class_edges(valid(row)) for row in table]
        counts = [count_below(valid(row), own) for row, own in zip(table, edges)]
        del table
        self._take(replace(job, edges=edges), tasks[kept:], None, counts)
        curves = [Curve(np.repeat(edges[i], 2), counts[i] / self.sums.count(i)) for i in range(outputs)]
        self.trials = Trials(new_identity(), self.sums.correlation(), None, tuple(curves))

    def lacks_variance(self, output: int) -> bool:
        """Whether a source with no variance shows in the tails of an output."""
        return self._heavy and not self.goal.checked and self.sums.kurtosis(output) > 10

    def _plan(self, outputs: int) -> tuple[int, int]:
        """The most trials, and how many make one task. In an adaptive run a task is a block of 7.9.4."""
        if trials := self.goal.trials:
            return trials, BATCH * max(1, min(trials // (64 * BATCH), 8 // outputs))
        step = BATCH * min(math.ceil(100 / (1 - self.goal.p) / BATCH), 256)
        return MOST_ADAPTIVE // step * step, step

    def _take(self, job: _Job, starts: range, table: Array | None, counts: list[Array]) -> bool:
        """Add the tasks' results, and tell whether that finished an adaptive run."""
        tasks = (range(at, min(at + starts.step, starts.stop, self.goal.trials or starts.stop)) for at in starts)
        for piece in self._scheduler.map(job, tasks, len(starts)):
            if table is not None:
                table[:, self.size : self.size + piece.size] = piece.table
            for total, more in zip(counts, piece.counts):
                total += more
            self.sums, self.size = sum(piece.sums, self.sums), self.size + piece.size
            self._scheduler.show(self.size)
            if piece.tails and self._finished(piece):
                return True
        return False

    def _finished(self, piece: _Piece) -> bool:
        """7.9.4, with the t factor in place of its 2, which stops too early after a few lucky blocks."""
        block = sum(piece.sums[1:], piece.sums[0])
        figures = np.array([(*block.estimate(i, frame), *piece.tails[i]) for i, frame in enumerate(self.frames)])
        scales = np.array([[frame.scale] for frame in self.frames])
        self._block_count = h = self._block_count + 1
        first, departures, squares = self._blocks
        if h == 1:
            first[:] = figures
        with np.errstate(all="ignore"):
            departures += (figures - first) / scales
            squares += ((figures - first) / scales) ** 2
            if h < _FEWEST_BLOCKS:
                return False
            doubt = t_factor(0.9545, h - 1) * np.sqrt(np.maximum(squares - departures**2 / h, 0) / (h * (h - 1)))
            excess = np.where(doubt == 0, 0, doubt * scales / self._tolerances(first))
        moments, ends = excess[:, :2].max(axis=1), excess[:, 2:].max(axis=1)
        moments[[self.lacks_variance(i) for i in range(len(moments))]] = np.inf
        self.unsettled = {
            i: "u" if ends[i] <= 1 else "interval" for i in np.flatnonzero(~((moments <= 1) & (ends <= 1))).tolist()
        }
        hopeless = math.sqrt(3 * MOST_ADAPTIVE / self.size) if h >= _PATIENCE else math.inf
        return bool((~((moments > 1) & (moments < hopeless)) & ~((ends > 1) & (ends < hopeless))).all())

    def _tolerances(self, figures: Array) -> Array:
        """Heavy tails inflate u, so the interval is held to the digits of its own half-width where that is less."""
        rows = []
        for i, frame in enumerate(self.frames):
            if self.goal.checked:  # a fifth of the tolerance (8.2), unless the verdict is clear sooner
                *interval, allowed = self.goal.checked[i]
                ends = figures[i, 2:] + self._blocks[1, i, 2:] / self._block_count * frame.scale
                gap = np.abs(shortest(ends - interval, frame.period)).max()
                enough = np.clip(abs(gap - allowed) / 2, allowed / 5, allowed)
                rows.append([math.inf, math.inf, enough, enough])
            else:
                u, half_width = self.sums.estimate(i, frame)[1], (figures[i, 3] - figures[i, 2]) / 2
                rows.append([tolerance(min(u, half_width or u), self.goal.digits)] * 4)
        return np.array(rows)
