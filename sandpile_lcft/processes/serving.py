"""What runs inside a worker: it does each job that its parent sends, and ends when the parent does."""

import faulthandler
import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from queue import SimpleQueue
from typing import BinaryIO

#: What a worker writes before its first answer.
GREETING = b"sandpile-lcft worker\n"
#: A worker ends itself so many seconds after its time limit, should its parent be unable to.
_GRACE = 5
#: A worker that has never held more looks for garbage only while it has so few new objects.
_SMALL_MEGABYTES, _FEW_OBJECTS = 350, 50_000
#: The share of a worker's time that may go to searching all of its objects for garbage.
_TIDYING = 0.01
#: The first search waits for so many seconds of work, since after long series it takes about one.
_FIRST_SEARCH = 60.0


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(nowhere, 1)  # What a job prints is no answer.
    jobs: SimpleQueue[tuple[bytes, float | None]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    tidy_at = _FIRST_SEARCH
    try:
        answers.write(GREETING)
        while True:
            answers.flush()
            tidy_at = _tidy(tidy_at)
            job, time_limit = jobs.get()
            if time_limit is not None:
                # Unlike a thread of Python's, this timer runs while compiled code holds the interpreter.
                faulthandler.dump_traceback_later(time_limit + _GRACE, exit=True, file=nowhere)
            answer = _answer(job)
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(answer, answers)
    finally:
        os._exit(1)


def _listen(requests: BinaryIO, jobs: SimpleQueue) -> None:
    """The pipe closes when the parent ends, however it ends."""
    try:
        while True:
            jobs.put(pickle.load(requests))
    finally:
        os._exit(0)


def _answer(job: bytes) -> bytes:
    """Return the job's result and its error, of which one is None."""
    try:
        return pickle.dumps((pickle.loads(job)(), None))
    except Exception as error:
        error.add_note(f"In the worker:\n{traceback.format_exc()}")
        return pickle.dumps((None, error))


def _tidy(due: float) -> float:
    """Free what the last job left or, in a large worker, all garbage if that is due; return when next.

    Python collects by the count of objects, blind to the megabytes that a few of FLINT's numbers hold.
    """
    started, is_small = time.process_time(), _peak_megabytes() < _SMALL_MEGABYTES
    if is_small or started < due:
        if is_small and gc.get_count()[0] > _FEW_OBJECTS:
            gc.freeze()  # They count as old, so that the next job's garbage is quickly found.
        gc.collect(0)
        return due
    gc.unfreeze()
    gc.collect()
    if flint := sys.modules.get("flint"):
        flint.ctx.cleanup()  # It keeps the memory of every number that was freed.
    return started + (time.process_time() - started) / _TIDYING


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("inf")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
