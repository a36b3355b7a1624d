"""What every command shares: its common options, its progress display and its way of refusing."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from sandpile_lcft.errors import InputError, UndecidedError
from verification.cli.geometries import OF_LATTICE
from verification.cli.statuses import BAD_INPUT, UNDECIDED

#: Where there is no terminal, the pauses between lines of progress grow from the first to the second.
SECONDS_BETWEEN_LOG_LINES = (2, 10)

SitesArgument = Annotated[
    list[str],
    typer.Argument(
        metavar="SITES",
        help="Sites as HEIGHT@X,Y, such as 2@0,0 1@3,-7. omega@X,Y makes that site a sink. "
        "Events of the spanning tree are arrow@X,Y:U,V, edge@X,Y:U,V and degree2@X,Y.",
    ),
]
GeometryOption = Annotated[str, typer.Option(help=f"One of {OF_LATTICE}.")]
CorrelatorOption = Annotated[
    bool, typer.Option("--correlator", help="The subtracted correlator, not the joint probability.")
]
CumulantOption = Annotated[
    bool, typer.Option("--cumulant", help="The joint cumulant, not the joint probability.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
LatexOption = Annotated[bool, typer.Option("--latex", help="Print LaTeX.")]


@contextmanager
def refusing() -> Iterator[None]:
    """Turn bad input, or an undecided request, into one line on stderr and its exit status."""
    try:
        yield
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    except UndecidedError as error:
        print(f"undecided: {error}", file=sys.stderr)
        raise typer.Exit(UNDECIDED) from None


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function of (done, total) that draws a bar on stderr or, if that is no terminal, logs lines."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield _progress_log(description)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

    console = Console(stderr=True)
    text, bar, *_ = Progress.get_default_columns()
    columns = (text, bar, MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True) as display:
        task = display.add_task(description, total=None)
        yield lambda done, total: display.update(task, completed=done, total=total)


def _progress_log(description: str) -> Callable[[int, int], None]:
    started = logged = time.monotonic()
    shortest, longest = SECONDS_BETWEEN_LOG_LINES

    def log(done: int, total: int) -> None:
        nonlocal logged
        if (now := time.monotonic()) - logged >= min(max((now - started) / 4, shortest), longest):
            logged = now
            print(f"{description}: {done}/{total}", file=sys.stderr, flush=True)

    return log
