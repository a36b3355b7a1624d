"""The exit statuses. Scripts take 1 for a refutation, so nothing else may end in it."""

import sys
import traceback
from collections.abc import Callable
from pathlib import Path

import typer

from verification.cli.streams import guard

BAD_INPUT = 2
UNDECIDED = 3
BROKEN = 4
#: What a shell reports of a program that SIGINT, or SIGPIPE, has ended.
INTERRUPTED = 130
PIPE_CLOSED = 141


def status_of(command: Callable[[], None]) -> int:
    """Run the command with guarded streams. A failure to write to stderr changes no status."""
    output, _ = guard("stdout"), guard("stderr")
    status = _outcome(command)
    sys.stdout.flush()
    if isinstance(output.error, BrokenPipeError):
        return PIPE_CLOSED
    if output.error:
        print(f"error: cannot write the output: {output.error.strerror}", file=sys.stderr)
        return BROKEN
    return status


def _outcome(command: Callable[[], None]) -> int:
    try:
        command()
    except KeyboardInterrupt:
        return INTERRUPTED
    except SystemExit as end:
        # typer, rich and Python itself end with 1 for troubles of their own; a verdict raises typer.Exit.
        if isinstance(end.__context__, typer.Exit) or end.code in (0, None, BAD_INPUT):
            return int(end.code or 0)
        return _unexpected(end)
    except BaseException as error:
        return _unexpected(error)
    return 0


def _unexpected(error: BaseException) -> int:
    while isinstance(error, SystemExit | typer.Abort) and error.__context__:
        error = error.__context__
    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
    place = "/".join(Path(frame.filename).parts[-2:])
    print(f"error: the command broke off at {place}:{frame.lineno}: {cause}", file=sys.stderr)
    return BROKEN
