"""``sample``: a Monte Carlo estimate of a probability, correlator or cumulant, of heights and of the tree."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from sandpile_lcft.errors import InputError, UndecidedError
from verification.cli.output import (
    CorrelatorOption,
    CumulantOption,
    GeometryOption,
    JsonOption,
    LatexOption,
    SitesArgument,
    progress_bar,
    refusing,
)
from verification.cli.statuses import INTERRUPTED

SeedOption = Annotated[int, typer.Option(help="The same seed gives the same result, on any workers.")]
WorkersOption = Annotated[int, typer.Option(help="The number of local processes.")]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Compute on the Dask cluster of this scheduler.")
]
RunOption = Annotated[
    str | None, typer.Option(metavar="DIR", help="Save the run here as it goes, and resume what is here.")
]


def sample(
    sites: SitesArgument,
    geometry: GeometryOption = "plane",
    correlator: CorrelatorOption = False,
    cumulant: CumulantOption = False,
    samples: Annotated[
        int | None, typer.Option(help="The number of configurations; by default a few seconds' worth.")
    ] = None,
    seed: SeedOption = 0,
    box: Annotated[
        int | None,
        typer.Option(
            help="The side of the square that stands for an infinite geometry; on your own lattice, in cells."
        ),
    ] = None,
    workers: WorkersOption = 1,
    scheduler: SchedulerOption = None,
    run: RunOption = None,
    picture: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the first configuration and its tree (.png, .svg, .pdf)."),
    ] = None,
    as_json: JsonOption = False,
    latex: LatexOption = False,
) -> None:
    """Estimate a probability, correlator or cumulant of heights and of the tree, by exact sampling."""
    import lattice

    with sampling(run) as progress:
        if picture:
            from verification.report.figures.saving import require_figure_path, save_figure
            from verification.report.figures.settings import default_settings

            require_figure_path(picture)
            with default_settings():
                from verification.report.figures import picture as drawing

            drawing.require_drawable(geometry)
        estimate = lattice.sample(
            sites,
            geometry,
            correlator=correlator,
            cumulant=cumulant,
            samples=samples,
            seed=seed,
            box=box,
            workers=workers,
            scheduler=scheduler,
            run=run,
            progress=progress,
        )
    if as_json:
        print(json.dumps(asdict(estimate) | ({"latex": estimate.latex()} if latex else {})))
    elif latex:
        print(estimate.latex())
    else:
        value, error = str(estimate).split(" ± ")
        print(f"value:   {value}\nerror:   {error} (one standard error)")
        if estimate.box:
            print(f"bias:    {estimate.bias:.1e} (estimated size, for a box of side {estimate.box})")
        print(f"samples: {estimate.samples} (seed {estimate.seed})")
    if not estimate.reliable:
        print("warning: too few samples hold the event for the error to be trusted", file=sys.stderr)
    if estimate.bias > estimate.error > 0:
        print("warning: the bias exceeds the error; a larger --box reduces it", file=sys.stderr)
    if picture:
        with refusing(), default_settings():
            save_figure(drawing.picture(sites, geometry, box, seed), picture)


@contextmanager
def sampling(run: str | None) -> Iterator[Callable[[int, int], None]]:
    """Yield a display of progress, and explain any early end."""
    advice = f"the same command resumes from {run}" if run else "--run DIR would have kept the samples"
    with refusing():
        try:
            with progress_bar("sampling") as bar:
                yield bar
        except UndecidedError as error:
            raise UndecidedError(f"{error}; {advice}") from None
        except MemoryError:
            raise InputError(
                "the box does not fit in memory: it takes about 10 bytes a site, or 35 on your own lattice"
            ) from None
        except KeyboardInterrupt:
            print(f"interrupted: {advice}", file=sys.stderr)
            raise typer.Exit(INTERRUPTED) from None
