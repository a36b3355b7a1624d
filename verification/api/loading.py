"""What a worker loads before any claim's time begins to count. Importing this module loads none of it."""

import gc
import os
from functools import cache

#: Algebra makes millions of objects and few cycles, so the collector may run seldom.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 5_000_000
#: sympy keeps so many results of each of its functions. Its own choice is 1000.
_SYMPY_CACHE_SIZE = 20_000


def suit_process_to_algebra() -> None:
    """Only for a process of our own, and before it imports sympy."""
    os.environ.setdefault("SYMPY_CACHE_SIZE", str(_SYMPY_CACHE_SIZE))
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)


@cache
def load() -> None:
    suit_process_to_algebra()
    gc.disable()
    try:
        from verification.api.selection import PAPER

        PAPER.vocabulary.names  # noqa: B018 - it imports every quantity
    finally:
        gc.freeze()
        gc.enable()
