"""``cft``: the conformal correlator of heights or fields, derived from the definition of the module."""

import json
from typing import Annotated

import typer

from verification.cli.geometries import OF_THEORY
from verification.cli.output import JsonOption, LatexOption, refusing


def cft(
    sites: Annotated[
        list[str],
        typer.Argument(
            metavar="SITES",
            help="Sites as HEIGHT@X,Y, such as 2@0,0 1@x,y. A field (phi, psi, rho, rhobar, chi, omega, T or "
            "Tbar) or an observable of the tree (such as edge@0,0:1,0 or curl@x,y) may stand in place of the "
            "height. Sites in braces, such as {2@0,0 1@1,0}, are one event with one field.",
        ),
    ],
    geometry: Annotated[
        str,
        typer.Option(help=f"One of {OF_THEORY}; strip-W with a number or symbols for W; or a lattice file."),
    ] = "plane",
    cumulant: Annotated[
        bool, typer.Option("--cumulant", help="Give the connected correlator; each omega is then a sink.")
    ] = False,
    relations: Annotated[
        str, typer.Option(help="mended, which have the field chi; or paper, for (7.2) and (7.5) as printed.")
    ] = "mended",
    steps: Annotated[bool, typer.Option("--steps", help="Show the derivation.")] = False,
    time_limit: Annotated[float, typer.Option(help="Seconds after which to give up, undecided.")] = 60.0,
    as_json: JsonOption = False,
    latex: LatexOption = False,
) -> None:
    """Derive the conformal correlator; ω(∞) is inserted where nothing else dissipates."""
    import lcft
    from lattice.domains.table import parse_geometry
    from sandpile_lcft.sites import read_sites
    from verification.cli.presentation import Presentation

    with refusing():
        space = parse_geometry(geometry)
        typed, name = read_sites(sites, naming=space.naming), space.name
        found = lcft.correlator(
            typed, name, cumulant=cumulant, relations=relations, steps=steps, time_limit=time_limit
        )
        shown = Presentation.of(found, name)
    if as_json:
        print(json.dumps(shown.fields(latex)))
    else:
        print(shown.latex() if latex else shown.text())
