"""matplotlib with its own defaults, so that a figure is the same for every user."""

import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from sandpile_lcft.lock import LOCK

#: Without it, the ids in an SVG file are random.
_REPEATABLE = {"svg.hashsalt": "sandpile-lcft"}


@contextmanager
def default_settings(changes: Mapping[str, Any] | None = None) -> Iterator[None]:
    """Set the user's settings aside, and put them back afterwards.

    Import matplotlib, build the figure and save it inside this block, since each step reads the settings.
    They are global, so threads take turns.
    """
    with LOCK, warnings.catch_warnings():
        matplotlib = _imported()
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in a user's id
        # A file needs no backend, and `rc_context` would not restore the user's.
        defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
        with matplotlib.rc_context({**defaults, **_REPEATABLE, **(changes or {})}):
            yield


def _imported() -> Any:
    """Import matplotlib, which by itself fails if MPLBACKEND names a backend that it does not know."""
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
    return matplotlib
