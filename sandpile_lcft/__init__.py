"""What `lattice`, `lcft` and `verification` share, which holds no physics; and the command's entry point.

The entry point stands apart from the three, since other distributions install packages of
those names too, and pip lets them overwrite these without a word.
"""

import gc
import os
import sys
from importlib.util import find_spec

__all__ = ["main"]

_PACKAGES = ("lattice", "lcft", "verification")
#: The `__init__.py` of each says this.
_MARK = b"sandpile-lcft"
#: As in `verification.cli.statuses`, which may be gone.
_BROKEN, _INTERRUPTED = 4, 130


def main() -> None:
    """Run the command line, if its packages are in place."""
    try:
        if not (fault := next(filter(None, map(_fault, _PACKAGES)), None)):
            _start()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:
        fault = f"sandpile-lcft cannot start ({type(error).__name__}: {error}): install it again"
    try:
        print(f"error: {fault}", file=sys.stderr, flush=True)
    finally:
        sys.exit(_BROKEN)


def _start() -> None:
    os.environ["PYTHONSAFEPATH"] = "1"  # No process that it starts imports from the current folder.
    if sys.argv[1:2] in (["check"], ["verify"]) and sys.stdout and sys.stderr:
        from sandpile_lcft.processes import warm_up
        from verification.api.loading import load, suit_process_to_algebra

        warm_up(1, load)  # It imports sympy while this process reads the options.
        suit_process_to_algebra()
    from verification.cli import app

    try:
        app.main()
    finally:
        gc.freeze()  # Python would search every object for cycles as it ends.


def _fault(package: str) -> str | None:
    """Say what stands in place of the package, without running any of it."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        return (
            f"sandpile-lcft's package '{package}' is missing, perhaps removed with another distribution "
            "that used the same name: install sandpile-lcft again, with pip's --force-reinstall"
        )
    if _MARK in spec.loader.get_data(spec.origin):  # type: ignore[union-attr]
        return None
    from importlib.metadata import packages_distributions

    others = sorted(set(packages_distributions().get(package, ())) - {"sandpile-lcft", "sandpile_lcft"})
    culprit = f"the distribution {' or '.join(others)}" if others else "another package of that name"
    return (
        f"sandpile-lcft's package '{package}' was overwritten or is hidden by {culprit} ({spec.origin}). "
        "The two cannot share an environment: install sandpile-lcft in a virtual environment of its own"
    )
