"""A recurrent configuration beside its spanning tree."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from lattice.geometry import minus
from lattice.named_geometries import parse_geometry
from lattice.sampling.experiment import first_configuration
from lattice.sampling.request import choose_box
from lattice.sampling.windows import lay_out
from lattice.sites import Sites, parse_sites

#: Of a larger box, only so many sites on a side are drawn, around the first of the sites.
LARGEST_VIEW = 48
LARGEST_WITH_DIGITS = 24

_HEIGHT_COLOURS = ListedColormap(["#3b4a9e", "#7fb2d6", "#f3e9c0", "#e39a55"])
_ARROWS = np.array([(0, 1), (1, 0), (0, -1), (-1, 0)])


def picture(sites: Sites, geometry: str, side: int | None, seed: int) -> Figure:
    """Draw the first sample of the seed, in the coordinates of the sites, which are outlined."""
    graph = parse_geometry(geometry)
    marked = list(parse_sites(sites, graph))
    box = choose_box(graph, marked, side)
    centre = lay_out(box, marked).centred[0]
    origin = minus(centre, marked[0])
    xs, ys = _view(centre[0], box.width), _view(centre[1], box.height)
    heights, arrows = (values[np.ix_(ys, xs)] for values in first_configuration(box, seed))
    rows, columns = np.nonzero(heights)
    starts = np.column_stack([xs[columns], ys[rows]]) - origin
    bounds = (
        xs[0] - origin[0] - 0.5,
        xs[-1] - origin[0] + 0.5,
        ys[0] - origin[1] - 0.5,
        ys[-1] - origin[1] + 0.5,
    )

    figure = Figure(figsize=(11, 5.4), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    image = left.imshow(
        np.ma.masked_equal(heights, 0), _HEIGHT_COLOURS, vmin=0.5, vmax=4.5, origin="lower", extent=bounds
    )
    figure.colorbar(image, ax=left, ticks=[1, 2, 3, 4], shrink=0.5, label="height")
    if max(heights.shape) <= LARGEST_WITH_DIGITS:
        for (x, y), height in zip(starts, heights[rows, columns], strict=True):
            left.text(x, y, str(height), ha="center", va="center", color="white" if height == 1 else "black")
    edges = np.stack([starts, starts + _ARROWS[arrows[rows, columns]]], axis=1)
    right.add_collection(LineCollection(list(edges), colors="#22304f", linewidths=1.4, capstyle="round"))
    for axes, title in ((left, "recurrent configuration"), (right, "its spanning tree, rooted at the sink")):
        for x, y in marked:
            axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fill=False, color="#d0021b", lw=1.8, zorder=3))
        axes.set(title=title, aspect="equal", xlabel="x")
        axes.set(xlim=(bounds[0] - 0.5, bounds[1] + 0.5), ylim=(bounds[2] - 0.5, bounds[3] + 0.5))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True))
    left.set_ylabel("y")
    part = "part of " * (max(box.width, box.height) > LARGEST_VIEW)
    figure.suptitle(f"{graph.name}: {part}a box of {box.width}×{box.height}, seed {seed}")
    return figure


def _view(centre: int, side: int) -> np.ndarray:
    length = min(side, LARGEST_VIEW)
    return min(max(centre - length // 2, 1), side - length + 1) + np.arange(length)
