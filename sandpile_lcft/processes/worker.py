"""One worker, as its parent sees it: a fresh interpreter that reads jobs from a pipe and answers on another.

Nothing is forked, the user's script is not run again, and no state is shared with the user's own pools.
The executors of `concurrent.futures` and of loky would not do: they refuse work once the main thread ends.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from sandpile_lcft.processes.serving import GREETING

_START = "import sys; sys.path[:] = sys.argv[1:]; from sandpile_lcft.processes.serving import serve; serve()"
_ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",  # a user's random.py in the current folder is not the library's
    "PYTHONFAULTHANDLER": "",  # a crash is reported as a lost job, and prints nothing
}

_starting = threading.Lock()
_running: set["Worker"] = set()


class Worker:
    """It runs jobs in the order in which they are submitted, and does not outlive this process."""

    def __init__(self) -> None:
        #: The batches that it has served, whose caches it holds.
        self.served: set[Hashable] = set()
        self._jobs: SimpleQueue[tuple[bytes, Future] | None] = SimpleQueue()
        with _starting, _interrupts_blocked():
            self._process: Any = subprocess.Popen(
                [sys.executable, "-c", _START, *_import_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT,
            )
            _running.add(self)
            threading.Thread(target=self._relay, daemon=True).start()

    def submit(self, job: Callable[[], Any], time_limit: float | None = None) -> Future:
        """The future holds BrokenExecutor if the worker has died."""
        future: Future = Future()
        if self in _running:
            self._jobs.put((pickle.dumps((pickle.dumps(job), time_limit)), future))
        else:
            future.set_exception(BrokenExecutor())
        return future

    def stop(self) -> int:
        """End the process, whatever it is doing, and return its exit status."""
        self._process.kill()
        self._jobs.put(None)
        _running.discard(self)
        return self._process.wait()

    def _relay(self) -> None:
        """Pass on each job, and await its answer. Only this thread may block on the pipes."""
        with suppress(OSError), self._process.stdin as requests, self._process.stdout as answers:
            for line in answers:  # A site's own start-up files may print.
                if line.endswith(GREETING):
                    break
            for request, future in iter(self._jobs.get, None):
                try:
                    requests.write(request)
                    requests.flush()
                    answer = pickle.load(answers)
                except (OSError, EOFError, pickle.UnpicklingError):
                    with suppress(subprocess.TimeoutExpired):
                        self._process.wait(1)  # for its own exit status
                    future.set_exception(BrokenExecutor())
                    continue
                try:
                    result, error = pickle.loads(answer)
                except Exception as unreadable:
                    result, error = None, unreadable
                if error is None:
                    future.set_result(result)
                else:
                    future.set_exception(error)


def _import_path() -> list[str]:
    """Return this process's, in which the current folder counts only if these packages came from it."""
    home = str(Path(__file__).parents[2])
    return [str(folder) or home for folder in sys.path if folder or home not in sys.path]


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C cannot reach it before it has had time to ignore it."""
    with ExitStack() as restore:
        if hasattr(signal, "pthread_sigmask"):
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            restore.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield


@atexit.register
def _stop_all() -> None:
    for worker in list(_running):
        worker.stop()


def _disown() -> None:
    """In a fork that the user made, the workers are still the parent's."""
    _starting.release()
    while _running:
        process = _running.pop()._process
        process.stdin.raw.close()  # The buffers' locks may be held by threads that the fork left behind.
        process.stdout.raw.close()
        process.returncode = 0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_disown)
