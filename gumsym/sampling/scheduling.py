"""Work handed to threads or to an executor and taken back in order, with progress on a terminal."""

import os
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack
from itertools import islice
from typing import Any, TypeVar

from gumsym.arguments import whole
from gumsym.errors import InputError, brief

T = TypeVar("T")

_QUIET_SECONDS = 2


class Scheduler(ExitStack):
    """On leaving it, by Ctrl-C too, waiting tasks are cancelled and its own threads end."""

    def __init__(self, workers: int | None, executor: Executor | None, total: int | None) -> None:
        super().__init__()
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError(f"executor must be a concurrent.futures.Executor, got {brief(executor)}")
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        default = min(cores, 16) if executor is None else 16
        self._workers = default if workers is None else whole("workers", workers, 1, 4096)
        self._executor, self._total, self._started = executor, total, time.monotonic()
        self._progress: Any = None

    def map(self, function: Callable[[range], T], tasks: Iterable[range], count: int) -> Generator[T, None, None]:
        """The results in the order of the tasks, with only a few of them in memory at a time."""
        results = self._results(function, tasks, count)
        self.callback(results.close)
        return results

    def _results(self, function: Callable[[range], T], tasks: Iterable[range], count: int) -> Generator[T, None, None]:
        if self._executor is None and min(self._workers, count) <= 1:
            yield from map(function, tasks)
            return
        executor = self._executor or ThreadPoolExecutor(self._workers, "gumsym")
        remaining, waiting = iter(tasks), deque[Future[T]]()
        try:
            while True:
                waiting += (executor.submit(function, t) for t in islice(remaining, 2 * self._workers - len(waiting)))
                if not waiting:
                    return
                yield waiting[0].result()
                waiting.popleft()
        finally:
            for future in waiting:
                future.cancel()
            if executor is not self._executor:
                executor.shutdown()

    def show(self, done: int) -> None:
        if self._progress is None:
            if time.monotonic() - self._started < _QUIET_SECONDS or not (sys.stderr and sys.stderr.isatty()):
                return
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TimeRemainingColumn

            columns = "Monte Carlo", BarColumn(), "{task.completed:,.0f} trials", TimeRemainingColumn()
            bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._progress = self.enter_context(bar)
            bar.add_task("", total=self._total)
        self._progress.update(self._progress.task_ids[0], completed=done)
