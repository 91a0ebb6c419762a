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
from gumsym.quantities.sources import new_identity
from gumsym.sampling.experiment import Experiment, stream
from gumsym.sampling.scheduling import Scheduler
from gumsym.sampling.settling import MOST_ADAPTIVE, Goal, Settling
from gumsym.sampling.summaries import Frame, Sums
from gumsym.sampling.trials import Trials, class_edges, count_below, counted_curve, equal_tails, valid
from gumsym.turns import shortest

BATCH = 32_768  # trials that are summed in one go
MOST_KEPT = 10_000_000  # values over all outputs, which take 80 MB
TRIALS_IN_TAILS = 100  # the least number outside the interval that fixes its ends (7.9.4 b)

_FEWEST_TASKS = 64  # into which a long run is cut, so that all workers stay busy
_MOST_BATCHES_IN_TASK = 8  # over all outputs, so that a task's values stay in the cache
_MOST_BATCHES_IN_BLOCK = 256  # which bounds the memory of a block as p nears 1
_PART_FOR_EDGES = 8  # of the room for values, which is enough to place the classes of a run known to be too long


class _Yield(NamedTuple):
    """What one task brings back."""

    size: int
    sums: list[Sums]  # one for each batch
    table: Array | None
    counts: list[Array]
    intervals: list[tuple[float, float]]


@dataclass(frozen=True)
class _Job:
    """All that a worker needs. It returns the values themselves until it is given class edges."""

    experiment: Experiment
    seed: int
    frames: Sequence[Frame]
    p: float | None  # of the intervals that an adaptive run watches
    edges: Sequence[Array] = ()

    def __call__(self, trials: range) -> _Yield:
        table = self._values(trials)
        with np.errstate(all="ignore"):
            for row, frame in zip(table, self.frames):
                if frame.period:
                    row[:] = frame.centre + shortest(row - frame.centre, frame.period)
            sums = [Sums.of(table[:, start : start + BATCH], self.frames) for start in range(0, len(trials), BATCH)]
        counts = [count_below(valid(row), edges) for row, edges in zip(table, self.edges)]
        intervals = [equal_tails(valid(row), self.p) for row in table] if self.p else []
        return _Yield(len(trials), sums, None if self.edges else table, counts, intervals)

    def _values(self, trials: range) -> Array:
        length = self.experiment.chunk
        chunks = []
        for start in trials[::length]:
            rng = stream(self.seed, 1, start // length)
            chunks.append(self.experiment.run(rng, min(length, trials.stop - start)))
        return np.concatenate(chunks, axis=1) if len(chunks) > 1 else chunks[0]


class Run:
    """The trials are run when this is made. It then has its `size`, its `sums`, its `trials` and its `settling`."""

    def __init__(
        self, experiment: Experiment, frames: Sequence[Frame], seed: int, goal: Goal, scheduler: Scheduler
    ) -> None:
        self.frames = frames
        self.goal = goal
        self.size = 0
        self.sums = Sums.empty(len(frames))
        self.settling = Settling(goal, frames, heavy=bool(experiment.without_variance))
        self._scheduler = scheduler
        self.trials = self._carried_out(_Job(experiment, seed, frames, None if goal.trials else goal.p))

    def _carried_out(self, job: _Job) -> Trials:
        """Keep the values while there is room for them, and after that count them in classes."""
        starts = self._starts_of_tasks()
        kept = self._tasks_kept(starts)
        table = np.empty((len(self.frames), min(kept * starts.step, starts.stop)))
        finished = self._take(job, starts[:kept], table, [])
        if finished or kept == len(starts):
            if self.size < table.shape[1]:
                table = table[:, : self.size].copy()
            return Trials(new_identity(), self.sums.correlation(), table)
        edges = [class_edges(valid(row)) for row in table]
        counts = [count_below(valid(row), own) for row, own in zip(table, edges)]
        del table
        self._take(replace(job, edges=edges), starts[kept:], None, counts)
        totals = map(self.sums.count, range(len(self.frames)))
        return Trials(new_identity(), self.sums.correlation(), None, tuple(map(counted_curve, edges, counts, totals)))

    def _starts_of_tasks(self) -> range:
        """In an adaptive run a task is a block of 7.9.4."""
        if self.goal.trials:
            batches = min(self.goal.trials // (_FEWEST_TASKS * BATCH), _MOST_BATCHES_IN_TASK // len(self.frames))
            return range(0, self.goal.trials, BATCH * max(1, batches))
        batches = math.ceil(TRIALS_IN_TAILS / (1 - self.goal.p) / BATCH)
        block = BATCH * min(batches, _MOST_BATCHES_IN_BLOCK)
        return range(0, MOST_ADAPTIVE // block * block, block)

    def _tasks_kept(self, starts: range) -> int:
        """How many of the first tasks return their values. The later ones return only counts in classes."""
        room = MOST_KEPT // len(self.frames)
        if starts.stop <= room:
            return len(starts)
        if self.goal.trials:
            room //= _PART_FOR_EDGES
        return max(room // starts.step, 1)

    def _take(self, job: _Job, starts: range, table: Array | None, counts: list[Array]) -> bool:
        """Add the tasks' results to the table or to the counts, and tell whether that finished an adaptive run."""
        end = min(starts.stop, self.goal.trials or starts.stop)
        tasks = (range(start, min(start + starts.step, end)) for start in starts)
        for done in self._scheduler.map(job, tasks, len(starts)):
            if table is not None:
                table[:, self.size : self.size + done.size] = done.table
            for total, more in zip(counts, done.counts):
                total += more
            self.sums = sum(done.sums, self.sums)
            self.size += done.size
            self._scheduler.show(self.size)
            if done.intervals:
                self.settling.add(sum(done.sums[1:], done.sums[0]), done.intervals)
                if self.settling.finished(self.sums, self.size):
                    return True
        return False
