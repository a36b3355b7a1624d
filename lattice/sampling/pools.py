"""Who computes the batches: this process, local processes, or a Dask cluster. Results come in order."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from itertools import islice
from typing import Any, TypeVar

from lattice.errors import InputError, UndecidedError
from lattice.processes import Lost, run_jobs

Result = TypeVar("Result")

#: Jobs under way for each worker: enough to hide the latency, and few enough to bound the memory.
BACKLOG = 4
#: Jobs for each local worker in one round. It bounds the results that wait for a slower worker's.
ROUND = 64
CONNECT_SECONDS = 10
WORKER_WAIT_SECONDS = 600


def in_this_process(jobs: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
    return (job() for job in jobs)


def on_processes(jobs: Iterable[Callable[[], Result]], workers: int) -> Generator[Result, None, None]:
    remaining = iter(jobs)
    while share := list(islice(remaining, ROUND * workers)):
        early: dict[int, Result | Lost] = {}
        with closing(run_jobs(share, {index: [index] for index in range(len(share))}, workers)) as outcomes:
            for turn in range(len(share)):
                while turn not in early:
                    early.update([next(outcomes)])
                if isinstance(outcome := early.pop(turn), Lost):
                    raise UndecidedError(f"{outcome.reason}, perhaps for lack of memory")
                yield outcome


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
