"""Computing the batches on a Dask cluster. Results come in order."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

from sandpile_lcft.errors import InputError, UndecidedError

Result = TypeVar("Result")

#: Jobs under way for each worker: enough to hide the latency, and few enough to bound the memory.
BACKLOG = 4
CONNECT_SECONDS = 10
WORKER_WAIT_SECONDS = 600
#: Different versions of Dask may work together, fail, or wait for ever. So long they may give no result.
MISMATCH_WAIT_SECONDS = 30

_SAME_VERSIONS = "install the same versions of Python, dask and distributed here and on the cluster"


def on_cluster(jobs: Iterable[Callable[[], Result]], address: str) -> Generator[Result, None, None]:
    """Dask gives the jobs of a lost worker to the others, and workers may join at any time."""
    cluster = _Cluster(_client(address))
    try:
        yield from _in_order(jobs, cluster.submit, cluster.result, cluster.threads)
    except (InputError, UndecidedError):
        raise
    except Exception as error:  # whatever another machine raised
        advice = cluster.mismatch or "its scheduler and workers must stay up and have sandpile-lcft installed"
        raise UndecidedError(f"the cluster at {address} failed ({_in_brief(error)}); {advice}") from None
    finally:
        cluster.client.close()


def _client(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'sandpile-lcft[cluster]'") from None
    # In two steps, since a client that fails halfway must still be closed.
    client = distributed.Client.__new__(distributed.Client)
    try:
        client.__init__(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        with suppress(Exception):
            client.close()
        if isinstance(error, OSError | ValueError):
            raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from None
        raise InputError(
            f"the scheduler at {address} answers, but not as Dask {distributed.__version__} expects "
            f"({_in_brief(error)}): {_SAME_VERSIONS}"
        ) from None
    return client


def _in_brief(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".partition("\n")[0]


class _Cluster:
    """A client that watches the cluster's size and versions, at most once a second."""

    def __init__(self, client: Any) -> None:
        self.client, self.count = client, 0
        self.asked, self.last_seen = float("-inf"), time.monotonic()
        self.mismatch = ""
        self.has_answered = False

    def submit(self, job: Callable[[], Any]) -> Any:
        self.threads()
        return self.client.submit(job, pure=False)

    def result(self, future: Any) -> Any:
        waited = 0
        while True:
            with suppress(TimeoutError):
                outcome, self.has_answered = future.result(timeout=1), True
                return outcome
            self.threads()
            waited += bool(self.mismatch)
            if waited > MISMATCH_WAIT_SECONDS and not self.has_answered:
                raise UndecidedError(
                    f"the cluster gave no result in {MISMATCH_WAIT_SECONDS} s; {self.mismatch}"
                )

    def threads(self) -> int:
        if (now := time.monotonic()) - self.asked >= 1:
            count = sum(self.client.nthreads().values())
            if count > self.count or self.asked < 0:
                with suppress(OSError):  # a worker has just left
                    self.mismatch = self.mismatch or _version_mismatch(self.client.get_versions())
            self.asked, self.count = now, count
            if self.count:
                self.last_seen = now
            elif now - self.last_seen > WORKER_WAIT_SECONDS:
                raise UndecidedError(f"the cluster has had no worker for {WORKER_WAIT_SECONDS} s")
        return max(self.count, 1)


def _version_mismatch(versions: dict[str, Any]) -> str:
    """Given Dask's account of the versions, say which differ from this machine's, if any do."""

    def of(machine: Any, name: str) -> str:
        version = str(machine.get("packages", {}).get(name))
        return ".".join(version.split(".")[:2]) if name == "python" else version

    others = [
        ("the scheduler", versions["scheduler"]),
        *(("a worker", w) for w in versions["workers"].values()),
    ]
    differences = dict.fromkeys(
        f"{who} has {name} {of(machine, name)} and not {of(versions['client'], name)}"
        for who, machine in others
        for name in ("python", "dask", "distributed")
        if of(machine, name) != of(versions["client"], name)
    )
    return f"{', '.join(differences)}: {_SAME_VERSIONS}" if differences else ""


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
