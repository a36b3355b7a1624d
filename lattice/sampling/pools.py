"""Who computes the batches: this process, local processes, or a Dask cluster. Results come in order."""

import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from itertools import count
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from lattice.errors import InputError, UndecidedError

Result = TypeVar("Result")

#: Jobs under way for each worker: enough to hide the latency, and few enough to bound the memory.
BACKLOG = 4
CONNECT_SECONDS = 10
WORKER_WAIT_SECONDS = 600


def in_this_process(jobs: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
    return (job() for job in jobs)


def on_processes(jobs: Iterable[Callable[[], Result]], workers: int) -> Generator[Result, None, None]:
    pool = _Processes()
    try:
        for _ in range(workers):
            pool.start_worker()
        yield from _in_order(jobs, pool.submit, pool.result, lambda: workers)
    except (EOFError, OSError):
        raise UndecidedError("a worker process died or could not start, perhaps for lack of memory") from None
    finally:
        pool.stop()


def on_cluster(jobs: Iterable[Callable[[], Result]], address: str) -> Generator[Result, None, None]:
    """Dask gives the jobs of a lost worker to the others, and workers may join at any time."""
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'sandpile-lcft[cluster]'") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from None
    threads = _ClusterThreads(client)

    def result(future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=1)
            except TimeoutError:
                threads()

    try:
        yield from _in_order(jobs, lambda job: client.submit(job, pure=False), result, threads)
    except (InputError, UndecidedError):
        raise
    except Exception as error:  # whatever another machine raised
        raise UndecidedError(
            f"the cluster at {address} failed ({type(error).__name__}: {str(error).partition(chr(10))[0]}); "
            "its scheduler and workers must stay up and have sandpile-lcft installed"
        ) from None
    finally:
        client.close()


class _Processes:
    """Workers with a pipe each, so that the death of either end closes it.

    Those of ``concurrent.futures`` share one: a worker killed while it writes blocks the parent for ever.
    """

    def __init__(self) -> None:
        # A forked worker inherits the compiled code, and needs no `__main__` guard in the user's script.
        self.context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
        self.processes: list[Any] = []
        self.queues: dict[Any, deque[int]] = {}
        self.outcomes: dict[int, Any] = {}
        self.tickets = count()

    def start_worker(self) -> None:
        pipe, far_end = self.context.Pipe()
        self.queues[pipe] = deque()
        with far_end:
            process = self.context.Process(target=_serve, args=(far_end, list(self.queues)), daemon=True)
            process.start()
        self.processes.append(process)

    def submit(self, job: Callable[[], Any]) -> int:
        pipe, ticket = min(self.queues, key=lambda pipe: len(self.queues[pipe])), next(self.tickets)
        pipe.send(job)
        self.queues[pipe].append(ticket)
        return ticket

    def result(self, ticket: int) -> Any:
        while ticket not in self.outcomes:
            ready: list[Any] = wait(list(self.queues))
            for pipe in ready:
                outcome = pipe.recv()
                if isinstance(outcome, Exception):
                    raise outcome
                self.outcomes[self.queues[pipe].popleft()] = outcome
        return self.outcomes.pop(ticket)

    def stop(self) -> None:
        for process in self.processes:
            process.kill()
            process.join()
        for pipe in self.queues:
            pipe.close()


def _serve(pipe: Connection, parent_ends: list[Connection]) -> None:
    for end in parent_ends:
        end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    with suppress(EOFError, ConnectionError):
        while True:
            job = pipe.recv()
            try:
                outcome = job()
            except Exception as error:
                outcome = error
            pipe.send(outcome)


class _ClusterThreads:
    """The number of worker threads, asked for at most once a second."""

    def __init__(self, client: Any) -> None:
        self.client, self.count = client, 0
        self.asked, self.last_seen = float("-inf"), time.monotonic()

    def __call__(self) -> int:
        if (now := time.monotonic()) - self.asked >= 1:
            self.asked, self.count = now, sum(self.client.nthreads().values())
            if self.count:
                self.last_seen = now
            elif now - self.last_seen > WORKER_WAIT_SECONDS:
                raise UndecidedError(f"the cluster has had no worker for {WORKER_WAIT_SECONDS} s")
        return max(self.count, 1)


def _in_order(
    jobs: Iterable[Callable[[], Result]],
    submit: Callable[[Any], Any],
    result: Callable[[Any], Result],
    workers: Callable[[], int],
) -> Iterator[Result]:
    pending: deque[Any] = deque()
    for job in jobs:
        pending.append(submit(job))
        while len(pending) >= BACKLOG * workers():
            yield result(pending.popleft())
    while pending:
        yield result(pending.popleft())
