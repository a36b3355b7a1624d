"""What a worker loads before any claim's time begins to count. Importing this module loads none of it."""

import gc
from functools import cache

#: Algebra makes millions of objects and few cycles, so the collector may run seldom.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000
_COLLECTIONS_BEFORE_OLDER_OBJECTS = 30


@cache
def load() -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, _COLLECTIONS_BEFORE_OLDER_OBJECTS)
    gc.disable()
    try:
        from verification.api.selection import PAPER

        PAPER.vocabulary.names  # noqa: B018 - it imports every quantity
    finally:
        gc.freeze()
        gc.enable()
