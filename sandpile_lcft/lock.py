"""The lock under which threads take turns.

FLINT's working precision belongs to the whole process, and a cached series is extended in place. Whoever
sets that precision, or computes with it, holds the lock: ``with LOCK, flint.ctx.workprec(bits)``. Both are
compiled, so no interrupt can fall between taking one and the block that gives it back.
"""

import os
import threading

LOCK = threading.RLock()


def _free_in_child() -> None:
    """A fork copies the lock, but not the other thread that may hold it."""
    if LOCK.acquire(blocking=False):
        LOCK.release()
    else:
        LOCK._at_fork_reinit()  # type: ignore[attr-defined]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_free_in_child)
