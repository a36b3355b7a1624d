"""``prob``: a joint height probability or a correlator, as a number."""

import json
from pathlib import Path
from typing import Annotated

import typer

from sandpile_lcft.errors import InputError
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


def prob(
    sites: SitesArgument,
    geometry: GeometryOption = "plane",
    correlator: CorrelatorOption = False,
    cumulant: CumulantOption = False,
    digits: Annotated[int, typer.Option(help="The number of correct significant digits.")] = 15,
    exact: Annotated[
        bool,
        typer.Option(
            "--exact",
            help="Also give the exact value: a polynomial in 1/pi, in sqrt(3)/pi on triangular and "
            "honeycomb, or with omega a ratio of two. A strip has none.",
        ),
    ] = False,
    map_file: Annotated[
        Path | None,
        typer.Option(
            "--map",
            metavar="FILE",
            readable=False,
            help="Draw sites with two symbols, such as 2@x,y 1@0,0, or with one as a profile, over their "
            "ranges and beside the theory (.png, .svg, .pdf), or tabulate them (.csv).",
        ),
    ] = None,
    ranges: Annotated[
        list[str] | None,
        typer.Option(
            "--range", metavar="x=-20..20", help="The values of a symbol in a map; may be repeated."
        ),
    ] = None,
    as_json: JsonOption = False,
    latex: LatexOption = False,
) -> None:
    """Compute a joint height probability or a correlator, at one position or as a map."""
    from lattice.geometry.events import Moment

    with refusing():
        moment = Moment.chosen(correlator=correlator, cumulant=cumulant)
    if map_file is not None or ranges:
        from verification.cli.prob_map import prob_map

        with refusing():
            if map_file is None:
                raise InputError("--range is for a map: add --map FILE, such as --map map.png")
            if exact or latex:
                flag = "--exact" if exact else "--latex"
                raise InputError(
                    f"{flag} is for one position, and a map holds digits: leave out {flag} or --map"
                )
        return prob_map(sites, geometry, ranges or [], map_file, moment, digits, as_json)
    import lattice

    with refusing(), progress_bar("steps") as progress:
        result = getattr(lattice, moment.value)(
            sites, geometry, digits=digits, exact=exact, progress=progress
        )
    kind = "bound" if result.rigorous else "estimate"
    if as_json:
        fields = {"value": result.value, "error": result.error, "error_kind": kind, "method": result.method}
        fields |= {"exact": result.exact} if result.exact else {}
        print(json.dumps(fields | ({"latex": result.latex()} if latex else {})))
    elif latex:
        print(result.latex())
    else:
        if exact:
            print(f"exact:  {result.exact}")
        print(f"value:  {result.value}\nerror:  {result.error} ({kind})\nmethod: {result.method}")
