"""Work handed to threads or to an executor and taken back in order, with progress on a terminal."""

import os
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from gumsym.arguments import whole
from gumsym.errors import InputError, brief

if TYPE_CHECKING:
    from rich.progress import Progress

T = TypeVar("T")

_QUIET_SECONDS = 2  # a shorter run needs no progress bar
_USUAL_MOST_WORKERS = 16  # further threads would only wait for the interpreter's lock
_MOST_WORKERS = 4096  # more are taken for a mistake
_TASKS_PER_WORKER = 2  # in flight: one running, and one ready for when it ends


class Scheduler(ExitStack):
    """On leaving it, by Ctrl-C too, waiting tasks are cancelled and its own threads end."""

    def __init__(self, workers: int | None, executor: Executor | None, total: int | None) -> None:
        super().__init__()
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError(f"executor must be a concurrent.futures.Executor, got {brief(executor)}")
        if workers is None:
            workers = min(_cores(), _USUAL_MOST_WORKERS) if executor is None else _USUAL_MOST_WORKERS
        self._workers = whole("workers", workers, 1, _MOST_WORKERS)
        self._executor = executor
        self._total = total
        self._started = time.monotonic()
        self._progress: Progress | None = None

    def map(self, function: Callable[[range], T], tasks: Iterable[range], count: int) -> Generator[T, None, None]:
        """The results of `count` tasks in their order, with only a few of them in memory at a time."""
        results = self._results(function, tasks, count)
        self.callback(results.close)
        return results

    def _results(self, function: Callable[[range], T], tasks: Iterable[range], count: int) -> Generator[T, None, None]:
        if self._executor is None and min(self._workers, count) <= 1:
            yield from map(function, tasks)
            return
        executor = self._executor or ThreadPoolExecutor(self._workers, "gumsym")
        remaining = iter(tasks)
        waiting: deque[Future[T]] = deque()
        try:
            while True:
                room = _TASKS_PER_WORKER * self._workers - len(waiting)
                waiting.extend(executor.submit(function, task) for task in islice(remaining, room))
                if not waiting:
                    return
                yield waiting[0].result()  # it stays among the waiting until it is in, so that Ctrl-C cancels it
                waiting.popleft()
        finally:
            for future in waiting:
                future.cancel()
            if executor is not self._executor:
                executor.shutdown()

    def show(self, done: int) -> None:
        if self._progress is None and self._wants_progress():
            self._progress = self.enter_context(_progress_bar())
            self._progress.add_task("", total=self._total)
        if self._progress is not None:
            self._progress.update(self._progress.task_ids[0], completed=done)

    def _wants_progress(self) -> bool:
        on_a_terminal = sys.stderr is not None and sys.stderr.isatty()
        return on_a_terminal and time.monotonic() - self._started >= _QUIET_SECONDS


def _cores() -> int:
    """Those that this process may use, where the system tells."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _progress_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeRemainingColumn

    columns = "Monte Carlo", BarColumn(), "{task.completed:,.0f} trials", TimeRemainingColumn()
    return Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
