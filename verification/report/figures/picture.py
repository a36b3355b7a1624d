"""A recurrent configuration beside its spanning tree."""

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lattice.domains.table import parse_geometry
from lattice.geometry.events import read_request
from lattice.geometry.graphs import minus
from lattice.geometry.lattices import Lattice
from lattice.geometry.limits import at_most
from lattice.sampling.experiment import first_configuration
from lattice.sampling.request import event_count
from lattice.sampling.supplied import has_fractions
from lattice.sampling.wilson import arrows_of
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import Sites
from verification.report.figures.supplied_picture import supplied_picture

#: Of a larger box, only so many sites on a side are drawn, around the first of the sites.
LARGEST_VIEW = 48
LARGEST_WITH_DIGITS = 24
LARGEST_GRAPH = 400

_HEIGHT_COLOURS = ["#3b4a9e", "#7fb2d6", "#f3e9c0", "#e39a55"]


def require_drawable(geometry: str) -> None:
    """Refuse what cannot be drawn, before it is sampled."""
    graph = parse_geometry(geometry)
    if not graph.naming.has_cells:
        at_most(len(graph.naming.names), LARGEST_GRAPH, "sites", "for a picture of a graph")
    if has_fractions(graph):
        raise InputError(f"{graph.name} has a fractional dissipation, and so no configuration to draw")


def picture(sites: Sites, geometry: str, side: int | None, seed: int) -> Figure:
    """Draw the first sample of the seed, in the coordinates of the sites, which are outlined."""
    request = read_request(sites, parse_geometry(geometry))
    count, graph, marked = event_count(request, side), request.geometry, list(request.footprint)
    if graph.naming.names:
        return supplied_picture(request, count, seed, LinearSegmentedColormap.from_list("", _HEIGHT_COLOURS))
    box, lattice = count.box, graph.lattice
    centre = count.layout.centred[count.scoring.sites.index(marked[0])]
    xs, ys = _view(centre[0], box.width), _view(centre[1], box.height)
    heights, arrows = (values[np.ix_(ys, xs)] for values in first_configuration(box, seed))
    shown = np.nonzero(heights)
    starts = np.column_stack([xs[shown[1]], ys[shown[0]]]) - minus(centre, marked[0])
    points, ends = _points(lattice, starts), _neighbours(lattice, starts)
    cells = _cells(lattice, starts)

    figure = Figure(figsize=(11, 5.4), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    colours = LinearSegmentedColormap.from_list("heights", _HEIGHT_COLOURS, lattice.degree)
    tiles = PolyCollection(list(cells), array=heights[shown], cmap=colours, edgecolors="face", linewidths=0.2)
    tiles.set_clim(0.5, lattice.degree + 0.5)
    left.add_collection(tiles)
    figure.colorbar(tiles, ax=left, ticks=range(1, lattice.degree + 1), shrink=0.5, label="height")
    if max(heights.shape) <= LARGEST_WITH_DIGITS:
        for (x, y), height in zip(points, heights[shown], strict=True):
            left.text(x, y, str(height), ha="center", va="center", color="white" if height == 1 else "black")
    edges = np.stack([points, ends[np.arange(len(points)), arrows[shown]]], axis=1)
    right.add_collection(LineCollection(list(edges), colors="#22304f", linewidths=1.4, capstyle="round"))
    low, high = cells.min(axis=(0, 1)) - 0.5, cells.max(axis=(0, 1)) + 0.5
    for axes, title in ((left, "recurrent configuration"), (right, "its spanning tree, rooted at the sink")):
        outlines = list(_cells(lattice, np.array(marked)))
        axes.add_collection(
            PolyCollection(outlines, facecolors="none", edgecolors="#d0021b", lw=1.8, zorder=3)
        )
        if graph.sinks:
            axes.scatter(*_points(lattice, np.array(graph.sinks)).T, c="#d0021b", s=30, zorder=3)
        axes.set(title=title, aspect="equal", xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        axes.set_xlabel("x" if lattice.is_cartesian else "position, in edges")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator("auto", integer=True))
    left.set_ylabel("y" if lattice.is_cartesian else "position, in edges")
    part = "part of " if max(box.width, box.height) > LARGEST_VIEW else ""
    dots = "; a red dot is an omega" if graph.sinks else ""
    figure.suptitle(f"{graph.name}: {part}a box of {box.width}×{box.height}, seed {seed}{dots}")
    return figure


def _points(lattice: Lattice, sites: np.ndarray) -> np.ndarray:
    """Return where the sites lie. The last axis of both arrays holds the two coordinates."""
    x, y = np.moveaxis(sites, -1, 0)
    return np.stack(lattice.position(x, y, 1 - 2 * ((x + y) % 2), np.sqrt(lattice.radicand)), axis=-1)


def _neighbours(lattice: Lattice, sites: np.ndarray) -> np.ndarray:
    """Return where each site's neighbours lie, in the order of its arrows."""
    arrows: np.ndarray = np.array(arrows_of(lattice))
    return _points(lattice, sites[:, None] + arrows[sites.sum(axis=1) % len(arrows)])


def _cells(lattice: Lattice, sites: np.ndarray) -> np.ndarray:
    """Return the corners of the polygon around each site."""
    centres = _points(lattice, sites)[:, None]
    slant = np.tan(np.pi / lattice.degree)
    return centres + (_neighbours(lattice, sites) - centres) @ np.array([[1, slant], [-slant, 1]]) / 2


def _view(centre: int, side: int) -> np.ndarray:
    length = min(side, LARGEST_VIEW)
    return min(max(centre - length // 2, 1), side - length + 1) + np.arange(length)
