"""One worker: a loky executor of a single process, so that its death takes no other job with it.

loky starts a fresh interpreter. Nothing is forked, and the user's script is not run again.
"""

import atexit
import faulthandler
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import resource_tracker, util
from typing import Any
from weakref import WeakSet

import loky
from loky.backend import get_context

available_cores: Callable[[], int] = loky.cpu_count

_ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",  # a user's random.py in the current folder is not the library's
    "PYTHONFAULTHANDLER": "",  # a crash is reported as a lost job, and prints nothing
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e18",  # growing caches are no leak
}
#: A worker ends itself so many seconds after its time limit, should its parent be unable to.
_GRACE = 5

_starting = threading.Lock()
_lifelines: WeakSet[Any] = WeakSet()


class Worker:
    """It runs jobs in the order in which they are submitted, and does not outlive this process."""

    def __init__(self) -> None:
        #: The batches that it has served, whose caches it holds.
        self.served: set[Hashable] = set()
        with _starting, _free_to_start():
            far_end, lifeline = multiprocessing.Pipe(duplex=False)
            _lifelines.add(lifeline)
            self._executor = loky.ProcessPoolExecutor(
                1, context=get_context("loky"), initializer=_begin, initargs=(far_end,), env=_ENVIRONMENT
            )
            with far_end, _interrupts_blocked():
                self._executor.submit(os.getpid)  # The first job starts the process.
            (self._process,) = self._executor._processes.values()
            # While these copies of the worker's ends are open, its death within a message blocks for ever.
            self._executor._result_queue._writer.close()
            self._executor._call_queue._reader.close()
            # A process of the user's own pool would wait for its children when it ends.
            self._stop = util.Finalize(
                None, _kill, (self._executor, self._process, lifeline), exitpriority=20
            )

    def submit(self, job: Callable[[], Any], time_limit: float | None = None) -> Future:
        """The future holds BrokenProcessPool if the worker has died."""
        try:
            return self._executor.submit(_perform, job, time_limit)
        except loky.BrokenProcessPool as error:
            failed: Future = Future()
            failed.set_exception(error)
            return failed

    def stop(self) -> int | None:
        """End the process, whatever it is doing, and return its exit status."""
        self._stop()
        return self._process.exitcode


def _kill(executor: Any, process: Any, lifeline: Any) -> None:
    process.terminate()
    executor.shutdown(kill_workers=True)
    lifeline.close()


@contextmanager
def _free_to_start() -> Iterator[None]:
    """Lift multiprocessing's bans on children, which guard against what cannot befall these workers.

    A daemon, as in a user's Pool, might leave orphans. A process that is importing the main script might
    start copies of itself without end.
    """
    current: Any = multiprocessing.current_process()
    with ExitStack() as restore:
        for ban in ("daemon", "_inheriting"):
            if getattr(current, ban, False):
                setattr(current, ban, False)
                restore.callback(setattr, current, ban, True)
        # loky's tracker, which starts now, would warn as it tidies up after a killed parent.
        sys.warnoptions.append("ignore:resource_tracker")
        restore.callback(sys.warnoptions.pop)
        yield


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C cannot reach it before it has had time to ignore it."""
    with ExitStack() as restore:
        if hasattr(signal, "pthread_sigmask"):
            resource_tracker.ensure_running()  # which clears the mask when it starts
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            restore.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield


def _begin(lifeline: Any) -> None:
    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=end_with_parent, daemon=True).start()
    atexit.register(os._exit, 0)  # The parent need not wait while the caches are freed one by one.


def _perform(job: Callable[[], Any], time_limit: float | None) -> Any:
    if time_limit is None:
        return job()
    with open(os.devnull, "w") as nowhere:
        # Unlike a thread of Python's, this timer runs while compiled code holds the interpreter.
        faulthandler.dump_traceback_later(time_limit + _GRACE, exit=True, file=nowhere)
        try:
            return job()
        finally:
            faulthandler.cancel_dump_traceback_later()


def _disown() -> None:
    """In a fork that the user made, the workers are still the parent's."""
    global _starting
    _starting = threading.Lock()
    for lifeline in _lifelines:
        lifeline.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
