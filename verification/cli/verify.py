"""``verify``: the report on the paper."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from verification.cli.output import JsonOption, progress_bar, refusing
from verification.errors import InputError
from verification.limits import DEFAULT_EXAMPLES, DEFAULT_SEED, DEFAULT_TIME_LIMIT

OnlyOption = Annotated[
    list[str] | None,
    typer.Option(metavar="GLOB", help="Only claims whose id, equation or table matches; may be repeated."),
]
OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report's files here.")]
SeedOption = Annotated[int, typer.Option(help="The seed of the random positions.")]
ExamplesOption = Annotated[int, typer.Option(help="The number of random directions in each sweep.")]
TimeLimitOption = Annotated[float, typer.Option(metavar="SECONDS", help="The time allowed for each claim.")]
WorkersOption = Annotated[int | None, typer.Option(help="The number of processes.", show_default="all cores")]

#: Where the whole report goes by default. A part of it is written only on request, so it replaces nothing.
DEFAULT_FOLDER = Path("reports")


def verify(
    only: OnlyOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    seed: SeedOption = DEFAULT_SEED,
    examples: ExamplesOption = DEFAULT_EXAMPLES,
    time_limit: TimeLimitOption = DEFAULT_TIME_LIMIT,
    workers: WorkersOption = None,
) -> None:
    """Judge the paper's results. The whole report goes to ./reports unless --out is given.

    Exit status: 0 if all pass or are errata, 1 if any fails, 2 for bad input, 3 if any is undecided.
    """
    from verification import api
    from verification.report import files, text

    folder = DEFAULT_FOLDER if out is None and not only else out
    with refusing((InputError,)), progress_bar("claims") as progress:
        report = api.verify(
            only or (),
            out=folder,
            seed=seed,
            examples=examples,
            time_limit=time_limit,
            workers=workers,
            progress=progress,
        )
    if as_json:
        print(files.as_json(report), end="")
    else:
        print(text.explanations(report) if folder is None else text.summary(report))
    if folder is not None:
        print(f"wrote {', '.join(str(folder / name) for name in files.FORMATS)}", file=sys.stderr)
    raise typer.Exit(report.exit_status)
