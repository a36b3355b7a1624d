"""Handing out batches of jobs to workers, each job under a time limit."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Hashable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sandpile_lcft.processes.reserve import borrow, give_back
from sandpile_lcft.processes.worker import Worker

Outcome = TypeVar("Outcome")

#: The longest wait for a worker, since a longer one cannot be interrupted on every system.
_PATIENCE = 1.0


@dataclass(frozen=True)
class Lost:
    """Why a job gave no outcome."""

    reason: str
    seconds: float


def run_jobs(
    jobs: Sequence[Callable[[], Outcome]],
    batches: Mapping[Any, Sequence[int]],
    workers: int,
    time_limit: float | None = None,
    prepare: Callable[[], Any] = os.getpid,
    is_private: bool = False,
) -> Generator[tuple[int, Outcome | Lost], None, None]:
    """Yield each job's index and outcome as it ends; what a job raises is raised here.

    The jobs of a batch run in turn on one worker. Batches begin in their order, but a worker prefers one
    whose name it has served before. Each worker first calls `prepare`, which no time limit counts.
    If `is_private`, the workers have served no one before, and serve no one after.
    """
    waiting = dict(batches)
    count = min(workers, len(waiting))
    lanes = [_Lane(jobs, time_limit, prepare, None if is_private else borrow()) for _ in range(count)]
    try:
        while True:
            for depth in (1, 2):  # A second job in the queue spares the worker a wait for this process.
                for lane in lanes:
                    # The last batches are not promised to a busy worker, since another may be free sooner.
                    if not lane.batch and len(lane.sent) < depth and len(waiting) > (depth - 1) * 2 * workers:
                        lane.take(waiting, lanes)
                    if lane.batch and len(lane.sent) < depth:
                        yield from lane.send()
            if busy := [lane for lane in lanes if lane.sent]:
                wait([lane.awaited for lane in busy], min(lane.patience for lane in busy), FIRST_COMPLETED)
                for lane in busy:
                    yield from lane.collect()
            elif not waiting and not any(lane.batch for lane in lanes):
                return
    finally:
        for lane in lanes:
            lane.close(is_private)


@dataclass
class _Lane:
    """One worker's share of the jobs. A worker that is lost is replaced."""

    jobs: Sequence[Callable[[], Any]]
    time_limit: float | None
    prepare: Callable[[], Any]
    worker: Worker | None
    name: Hashable = None
    batch: deque[int] = field(default_factory=deque)
    sent: deque[tuple[int, Future]] = field(default_factory=deque)
    prepared: Future | None = None
    #: When the oldest job sent began; None until the worker is prepared.
    since: float | None = None
    is_fresh: bool = False

    @property
    def awaited(self) -> Future:
        return self.prepared if self.prepared and self.since is None else self.sent[0][1]

    @property
    def elapsed(self) -> float:
        return 0.0 if self.since is None else time.monotonic() - self.since

    @property
    def patience(self) -> float:
        if self.since is None or self.time_limit is None:
            return _PATIENCE
        return min(max(self.time_limit - self.elapsed, 0), _PATIENCE)

    def take(self, waiting: dict[Hashable, Sequence[int]], lanes: Sequence["_Lane"]) -> None:
        def distance(name: Hashable) -> int:
            holders = [lane for lane in lanes if lane.worker and name in lane.worker.served]
            return 0 if any(lane is self for lane in holders) else 1 + bool(holders)

        # Batches that are merely numbered share no caches, so they are taken in order, with no search.
        self.name = first if isinstance(first := next(iter(waiting)), int) else min(waiting, key=distance)
        self.batch = deque(waiting.pop(self.name))

    def send(self) -> list[tuple[int, Lost]]:
        index = self.batch.popleft()
        if self.worker is None:
            try:
                self.worker, self.is_fresh = Worker(), True
            except OSError as error:
                return [(index, Lost(f"no worker process could start: {error}", 0.0))]
        if self.prepared is None:
            self.prepared = self.worker.submit(self.prepare)
        if self.since is not None and not self.sent:
            self.since = time.monotonic()
        self.worker.served.add(self.name)
        self.sent.append((index, self.worker.submit(self.jobs[index], self.time_limit)))
        return []

    def collect(self) -> list[tuple[int, Any]]:
        future, was_preparing = self.awaited, self.since is None
        if not future.done():
            return [] if self.patience else self._lose()
        if isinstance(future.exception(), BrokenExecutor):
            return self._lose()
        self.since = time.monotonic()
        if was_preparing:
            future.result()
            return []
        return [(self.sent.popleft()[0], future.result())]

    def _lose(self) -> list[tuple[int, Lost]]:
        assert self.worker
        seconds, was_preparing, is_late = self.elapsed, self.since is None, not self.patience
        status = self.worker.stop()
        self.batch.extendleft(index for index, _ in reversed(self.sent))
        self.sent.clear()
        self.worker = self.prepared = self.since = None
        if was_preparing and not self.is_fresh:
            return []  # It died while it was idle, through no job's fault.
        if is_late:
            reason = f"stopped at the time limit of {self.time_limit:g} s"
        else:
            reason = f"the worker process died with status {status}" + (
                " as it started" if was_preparing else ""
            )
        return [(self.batch.popleft(), Lost(reason, seconds))]

    def close(self, is_private: bool) -> None:
        if self.worker and (self.sent or is_private):
            self.worker.stop()
        elif self.worker:
            give_back(self.worker)
