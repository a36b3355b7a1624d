"""``verify``: the report on the paper."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from verification.claims.limits import DEFAULT_EXAMPLES, DEFAULT_SEED, DEFAULT_TIME_LIMIT
from verification.cli.output import JsonOption, progress_bar, refusing
from verification.cli.streams import json_for_stdout
from verification.report.replacing import DEFAULT_FOLDER

OnlyOption = Annotated[
    list[str] | None,
    typer.Option(metavar="GLOB", help="Only claims whose id, equation or table matches; may be repeated."),
]
OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report's files here.")]
SeedOption = Annotated[int, typer.Option(help="The seed of the random positions.")]
ExamplesOption = Annotated[
    int, typer.Option(help="Random directions in each sweep; random draws grow with it.")
]
TimeLimitOption = Annotated[float, typer.Option(metavar="SECONDS", help="The time allowed for each claim.")]
WorkersOption = Annotated[int | None, typer.Option(help="The number of processes.", show_default="all cores")]


def verify(
    only: OnlyOption = None,
    out: OutOption = None,
    self_test: Annotated[
        bool, typer.Option("--self-test", help="Also change each number and sign, and try junk for G.")
    ] = False,
    changes: Annotated[
        int | None,
        typer.Option(metavar="N", help="Self-test a seeded sample of N changes.", show_default="all"),
    ] = None,
    as_json: JsonOption = False,
    seed: SeedOption = DEFAULT_SEED,
    examples: ExamplesOption = DEFAULT_EXAMPLES,
    time_limit: TimeLimitOption = DEFAULT_TIME_LIMIT,
    workers: WorkersOption = None,
) -> None:
    """Judge the paper's results. The whole report goes to ./reports unless --out is given.

    Exit status: 0 if all pass or are errata, 1 if any fails or the self-test does,
    2 for bad input, 3 if any is undecided, 4 if the command itself broke off.
    """
    from verification.api import verbs as api

    # A part of the report is written only on request, so it replaces nothing.
    folder = DEFAULT_FOLDER if out is None and not only else out
    with (
        refusing(),
        progress_bar("claims and their changes" if self_test else "claims") as progress,
    ):
        report = api.verify(
            only or (),
            out=folder,
            self_test=self_test,
            changes=changes,
            seed=seed,
            examples=examples,
            time_limit=time_limit,
            workers=workers,
            progress=progress,
        )
    from verification.report.formats import text
    from verification.report.formats.json_text import json_text

    if as_json:
        print(json_for_stdout(json_text(report.to_dict())))
    else:
        print(text.explanations(report) if folder is None else text.summary(report))
    if folder is not None:
        print(
            f"wrote {folder / 'report.html'}, and beside it report.md, .json, .csv and .xml", file=sys.stderr
        )
    raise typer.Exit(report.exit_status)
