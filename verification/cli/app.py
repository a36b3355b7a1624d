"""The ``sandpile-lcft`` command."""

import sys
from functools import partial
from typing import Annotated

import typer

from verification.cli.cft import cft
from verification.cli.check import check
from verification.cli.expand import expand
from verification.cli.geometries import ListingGeometries
from verification.cli.negative import NegativeSubject
from verification.cli.prob import prob
from verification.cli.sample import sample
from verification.cli.sample_pairs import sample_pairs
from verification.cli.statuses import status_of
from verification.cli.verify import verify

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(verify)
app.command(cls=NegativeSubject)(check)
app.command(cls=ListingGeometries)(prob)
app.command(cls=ListingGeometries)(expand)
app.command(cls=ListingGeometries)(cft)
app.command(cls=ListingGeometries)(sample)
app.command()(sample_pairs)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"sandpile-lcft {version('sandpile-lcft')}")
        raise typer.Exit


@app.callback()
def sandpile_lcft(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Verify the logarithmic CFT of the 2D Abelian sandpile against the lattice."""


def main() -> None:
    """Run the command line."""
    sys.exit(status_of(partial(app, prog_name="sandpile-lcft")))
