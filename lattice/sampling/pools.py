"""Who computes the batches: this process, local processes, or a Dask cluster. Results come in order."""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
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
    # A forked worker inherits the compiled code, and needs no `__main__` guard in the user's script.
    context = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    pool = ProcessPoolExecutor(workers, context, initializer=_follow_parent)
    try:
        yield from _in_order(jobs, pool.submit, lambda future: future.result(), lambda: workers)
    except BrokenProcessPool:
        raise UndecidedError("a worker process died, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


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
    except (Exception, CancelledError) as error:  # whatever another machine raised
        raise UndecidedError(
            f"the cluster at {address} failed ({type(error).__name__}: {str(error).partition(chr(10))[0]}); "
            "its scheduler and workers must stay up and have sandpile-lcft installed"
        ) from None
    finally:
        client.close()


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


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
