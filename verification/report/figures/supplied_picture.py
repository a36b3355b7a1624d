"""A recurrent configuration beside its spanning tree, on a user's lattice or graph."""

from math import isqrt

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lattice.geometry.events import Request
from lattice.geometry.graphs import Geometry, Site, minus, plus
from lattice.sampling.counting import EventCount
from lattice.sampling.experiment import first_network
from lattice.sampling.network import TO_SINK

#: About so many sites of a lattice are drawn, around the first of the sites.
SITES_IN_VIEW = 240
LARGEST_WITH_NAMES = 40

_INK, _MARK = "#22304f", "#d0021b"


def supplied_picture(request: Request, count: EventCount, seed: int, colours: Colormap) -> Figure:
    geometry, box, marked = request.geometry, count.box, list(request.footprint)
    network = first_network(box, seed)
    shift = minus(count.layout.centred[count.scoring.sites.index(marked[0])], marked[0])
    shown = geometry.sites() if geometry.is_finite else _around(geometry, marked[0], shift, box.width)
    cells = {site: box.index(plus(site, shift)) for site in shown}
    cells = {site: cell for site, cell in cells.items() if network.heights[cell]}
    bare = geometry.with_sinks()
    edges = [(site, end) for site in cells for end in geometry.neighbours(site) if bare.contains(end)]
    tree = [(u, v) for u, v in edges if box.index(plus(v, shift)) - cells[u] == network.arrows[cells[u]]]
    points = _layout(bare) if geometry.is_finite else _positions(bare, {*cells, *(v for _, v in edges)})
    heights = network.heights[[*cells.values()]]
    size = min(36_000 / len(cells), 380)

    def at(sites: list[Site]) -> np.ndarray:
        return np.array([points[site] for site in sites if site in points]).reshape(-1, 2)

    figure = Figure(figsize=(11, 5.4), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, title in ((left, "recurrent configuration"), (right, "its spanning tree, rooted at the sink")):
        axes.add_collection(
            LineCollection([at([*edge]) for edge in edges], colors="#cfd3dc", lw=0.7, zorder=0)
        )
        axes.scatter(*at(marked).T, s=1.6 * size, facecolors="none", edgecolors=_MARK, lw=1.8, zorder=3)
        axes.scatter(*at([*geometry.sinks]).T, c=_MARK, s=size / 3, zorder=3)
        axes.set(title=title, aspect="equal")
        axes.margins(0.07)
        if geometry.is_finite:
            axes.set(xticks=[], yticks=[])
    top = max(map(geometry.degree, cells))
    dots = left.scatter(
        *at([*cells]).T, c=heights, s=size, cmap=colours.resampled(top), vmin=0.5, vmax=top + 0.5
    )
    figure.colorbar(dots, ax=left, ticks=MaxNLocator(integer=True), shrink=0.5, label="height")
    for site, height in zip(cells, heights, strict=True):
        colour = "white" if height - 1 < top / 6 else "black"
        left.text(
            *points[site], str(height), ha="center", va="center", color=colour, size=min(size**0.5 * 0.6, 10)
        )
    right.add_collection(
        LineCollection([at([*edge]) for edge in tree], colors=_INK, lw=1.6, capstyle="round")
    )
    drains = [site for site, cell in cells.items() if network.arrows[cell] == TO_SINK]
    right.scatter(*at(drains).T, c=_INK, s=size / 5, marker="s")
    for site, point in points.items() if len(points) <= LARGEST_WITH_NAMES else ():
        right.annotate(
            geometry.naming.written(site), point, (9, 9), textcoords="offset points", parse_math=False
        )
    part = "" if geometry.is_finite else f"part of a box of {box.width}×{box.height} cells, "
    keys = "; a red dot is an omega" * bool(geometry.sinks) + "; a square's arrow dissipates" * bool(drains)
    figure.suptitle(f"{geometry.name}: {part}seed {seed}{keys}", parse_math=False)
    return figure


def _around(geometry: Geometry, centre: Site, shift: Site, side: int) -> list[Site]:
    """Return the sites of the cells near the centre that the shift brings into the box."""
    naming, kinds = geometry.naming, len(geometry.naming.names)
    reach = max(isqrt(SITES_IN_VIEW // kinds) // 2, 1)
    xs, ys = (
        range(max(middle - reach, 1 - move), min(middle + reach, side - move) + 1)
        for middle, move in ((centre[0] // kinds, shift[0] // kinds), (centre[1], shift[1]))
    )
    return [naming.in_cell(x, y, kind) for x in xs for y in ys for kind in range(kinds)]


def _positions(geometry: Geometry, sites: set[Site]) -> dict[Site, tuple[float, float]]:
    return {site: geometry.lattice.position(*site, 1, 1) for site in sites}


def _layout(graph: Geometry) -> dict[Site, tuple[float, float]]:
    import networkx

    sites = graph.sites()
    edges = {site: [*filter(graph.contains, graph.neighbours(site))] for site in sites}
    layout = networkx.spring_layout(networkx.Graph(edges), seed=0, iterations=300)
    return {site: (x, y) for site, (x, y) in layout.items()}
