"""``prob``: a joint height probability or a correlator, as a number."""

import json
from typing import Annotated

import typer

from verification.cli.output import (
    CorrelatorOption,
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
    digits: Annotated[int, typer.Option(help="The number of correct significant digits.")] = 15,
    exact: Annotated[bool, typer.Option("--exact", help="Also give the polynomial in 1/pi.")] = False,
    as_json: JsonOption = False,
    latex: LatexOption = False,
) -> None:
    """Compute a joint height probability or a correlator."""
    import lattice

    compute = lattice.correlator if correlator else lattice.probability
    with refusing((lattice.InputError,), (lattice.UndecidedError,)), progress_bar("steps") as progress:
        result = compute(sites, geometry, digits=digits, exact=exact, progress=progress)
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
