"""Idle workers, kept warm for the next call from any thread. A worker is lent to one caller at a time."""

import os
import threading
from collections.abc import Callable
from contextlib import suppress

from sandpile_lcft.processes.worker import Worker

#: After so long without a job, a worker ends and frees its memory.
IDLE_SECONDS = 60

#: Each with the timer that ends it. Whoever pops a worker owns it, and popping needs no lock.
_idle: dict[Worker, threading.Timer] = {}


def borrow() -> Worker | None:
    """Return the worker that was used last, if any is idle."""
    try:
        worker, timer = _idle.popitem()
    except KeyError:
        return None
    timer.cancel()
    return worker


def give_back(worker: Worker) -> None:
    _idle[worker] = timer = threading.Timer(IDLE_SECONDS, _retire, (worker,))
    timer.daemon = True
    timer.start()


def warm_up(count: int, prepare: Callable[[], None]) -> None:
    """Have so many workers start in the background. A failure is reported when a job needs one."""
    with suppress(OSError):
        while len(_idle) < count:
            worker = Worker()
            worker.submit(prepare)
            give_back(worker)


def dismiss() -> None:
    """End the idle workers now."""
    while worker := borrow():
        worker.stop()


def _retire(worker: Worker) -> None:
    if _idle.pop(worker, None):
        worker.stop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)
