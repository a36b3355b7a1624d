"""Run jobs on worker processes, so that a job that hangs or dies costs only its own result."""

import math
import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

Outcome = TypeVar("Outcome")

# A forked worker starts with sympy imported, and needs no `__main__` guard in the user's script.
_CONTEXT: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")


@dataclass(frozen=True)
class Lost:
    """Why a job gave no outcome."""

    reason: str
    seconds: float


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_jobs(
    jobs: Sequence[Callable[[], Outcome]], batches: Sequence[Sequence[int]], workers: int, time_limit: float
) -> Iterator[tuple[int, Outcome | Lost]]:
    """Yield each job's index and outcome as it ends. The jobs of a batch run in turn on one worker."""
    if multiprocessing.current_process().daemon:  # as in a user's Pool, which may start no processes
        yield from ((index, jobs[index]()) for batch in batches for index in batch)
        return
    waiting = deque(deque(batch) for batch in batches)
    pool = [_Worker(jobs, time_limit) for _ in range(min(workers, len(waiting)))]
    try:
        while True:
            for worker in pool:
                if not worker.batch and waiting:
                    worker.batch = waiting.popleft()
                if worker.batch and worker.started is None:
                    worker.begin()
            busy = [worker for worker in pool if worker.started is not None]
            if not busy:
                return
            patience = time_limit - max(worker.elapsed for worker in busy)
            ready = wait([worker.pipe for worker in busy], max(patience, 0))
            for worker in busy:
                if worker.pipe in ready or worker.elapsed >= time_limit:
                    yield worker.finish()
    finally:
        for worker in pool:
            worker.stop()


class _Worker(Generic[Outcome]):
    """One process, started when it is first needed and again after each loss."""

    pipe: Connection

    def __init__(self, jobs: Sequence[Callable[[], Outcome]], time_limit: float) -> None:
        self.jobs, self.time_limit = jobs, time_limit
        self.batch: deque[int] = deque()
        self.process: Any = None
        self.started: float | None = None

    @property
    def elapsed(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    def begin(self) -> None:
        if self.process is None:
            self.pipe, far_end = _CONTEXT.Pipe()
            process = _CONTEXT.Process(target=_serve, args=(self.jobs, far_end, self.pipe, self.time_limit))
            process.start()
            self.process = process
            far_end.close()
        self.pipe.send(self.batch[0])
        self.started = time.monotonic()

    def finish(self) -> tuple[int, Outcome | Lost]:
        index, seconds = self.batch.popleft(), self.elapsed
        self.started = None
        try:
            if self.pipe.poll():
                return index, self.pipe.recv()
            reason = f"stopped at the time limit of {self.time_limit:g} s"
        except (EOFError, OSError):
            self.process.join(1)
            reason = f"the worker process died with status {self.process.exitcode}"
        self.stop()
        return index, Lost(reason, seconds)

    def stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.join()
            self.pipe.close()
            self.process = None


def _serve(jobs: Sequence[Callable[[], Any]], pipe: Connection, parent_end: Connection, limit: float) -> None:
    parent_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    try:
        while True:
            job = jobs[pipe.recv()]
            _end_process_after(math.ceil(limit) + 5)
            outcome = job()
            _end_process_after(0)
            pipe.send(outcome)
    except (EOFError, ConnectionError):
        return


def _end_process_after(seconds: int) -> None:
    """Keep a worker from computing for ever if its parent was killed; 0 cancels."""
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(seconds)
