"""``expand``: the asymptotic series of a joint height probability or a correlator."""

import json
from typing import Annotated

import typer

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


def expand(
    sites: SitesArgument,
    order: Annotated[int, typer.Option(help="Keep the terms through total degree -ORDER.")],
    geometry: GeometryOption = "plane",
    correlator: CorrelatorOption = False,
    cumulant: CumulantOption = False,
    as_json: JsonOption = False,
    latex: LatexOption = False,
) -> None:
    """Derive the series at large distances, for sites such as 2@0,0 1@x,y."""
    import lattice

    with refusing(), progress_bar("orders") as progress:
        series = lattice.expand(
            sites, order, geometry, correlator=correlator, cumulant=cumulant, progress=progress
        )
    if as_json:
        fields = {"series": series.text, "order": series.order, "assumptions": list(series.assumptions)}
        fields["remarks"] = list(series.remarks)
        print(json.dumps(fields | ({"latex": series.latex()} if latex else {})))
    else:
        print(series.latex() if latex else series)
