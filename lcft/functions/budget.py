"""The time and size limits of a derivation.

All of the work is arithmetic on polynomials, so the limits are checked there. The size limit keeps any
single operation short, which lets the time limit do without signals or threads.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sandpile_lcft.errors import InputError, UndecidedError

LARGEST_PRODUCT = 50_000_000  # pairs of terms in one multiplication
LARGEST_POLYNOMIAL = 500_000  # terms


@dataclass
class _Limit:
    seconds: float
    #: When the time is up, on the clock of the thread's own processor time.
    end: float
    #: The earliest that this can be on the ordinary clock, which is much quicker to read.
    earliest: float


_LIMIT: ContextVar[_Limit | None] = ContextVar("time limit", default=None)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Make arithmetic inside the block raise UndecidedError once this thread has worked for `seconds`.

    The time of other threads is not counted, so they cannot change the outcome.
    """
    if not 0 < seconds < math.inf:
        raise InputError(f"the time limit must be a positive number of seconds, not {seconds}")
    token = _LIMIT.set(_Limit(seconds, time.thread_time() + seconds, time.monotonic() + seconds))
    try:
        yield
    finally:
        _LIMIT.reset(token)


def check_time() -> None:
    limit = _LIMIT.get()
    if limit is not None and time.monotonic() > limit.earliest:
        if (left := limit.end - time.thread_time()) <= 0:
            raise UndecidedError(f"the derivation did not end within its time limit of {limit.seconds:g} s")
        limit.earliest = time.monotonic() + left


def check_product(left_terms: int, right_terms: int) -> None:
    """Refuse, before it starts, a multiplication that would take too long to interrupt."""
    check_time()
    if left_terms * right_terms > LARGEST_PRODUCT or max(left_terms, right_terms) > LARGEST_POLYNOMIAL:
        raise UndecidedError("the expressions outgrow the solvers' size limit; use fewer fields or symbols")
