"""The picture of a map: the lattice, the theory on the same scale, and their difference."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from sandpile_lcft.sites import ARROW, CURL, DIVERGENCE, SINK, Label, TreeLabel, format_labelled
from verification.maps.colours import Scale, scale_for
from verification.maps.layout import Layout
from verification.maps.page import Page
from verification.maps.profile import profile
from verification.maps.shown import DIFFERENCE, LATTICE, THEORY, Shown
from verification.maps.values import Map

#: More cells than this are pixels in a vector format too, which keeps the file small.
_MOST_POLYGONS = 2500

_WALLS: dict[bool, dict[str, Any]] = {
    True: {"label": "open wall", "linestyle": (0, (3, 1.5)), "linewidth": 1.6, "color": "black"},
    False: {"label": "closed wall", "linewidth": 3, "color": "black", "solid_capstyle": "projecting"},
}
_MARK: dict[str, Any] = {"linestyle": "", "markersize": 9, "markeredgecolor": "black", "markeredgewidth": 0.7}
_LINE: dict[str, Any] = {"color": "black", "linewidth": 1.4}
_HEAD = {"arrowstyle": "-|>", "mutation_scale": 8, "shrinkA": 0, "shrinkB": 0, **_LINE}
_IN_LEGEND: dict[str, dict[str, Any]] = {
    ARROW: {"marker": ">"},
    CURL: {"marker": "s", "linestyle": "", "fillstyle": "none"},
}


def drawing(found: Map) -> Figure:
    """Draw a profile for one symbol, and coloured cells for two."""
    shown, moving = Shown.of(found), found.moving
    if len(moving.symbols) == 1:
        return profile(shown, moving.symbols[0], moving.spans[0])
    layout = Layout(moving)
    size = layout.view[1] - layout.view[0]
    shape = size.real / size.imag if layout.mover is not None else 1.2
    page = Page.of(len(shown.series), shape, shown.title, shown.notes)
    both = [*shown.series[LATTICE].values(), *shown.series.get(THEORY, {}).values()]
    shared = scale_for([*shown.series[LATTICE].values()], both)
    shared.draw(page.bars[0], page.orientation, shown.label, both)
    cells = {position: layout.cell(position) for position in found.lattice}
    for axes, (name, values) in zip(page.panels, shown.series.items(), strict=True):
        scale = shared
        if name == DIFFERENCE:
            scale = scale_for([*values.values()])
            scale.draw(page.bars[1], page.orientation, "difference", [*values.values()])
        _paint(axes, [cells[position] for position in values], [*values.values()], scale)
        keys = _annotate(axes, layout, name)
    if keys:
        anchor = 0.5, page.legend_level
        page.figure.legend(
            handles=keys,
            loc="lower center",
            bbox_to_anchor=anchor,
            ncols=4,
            frameon=False,
            fontsize=8.5,
            borderaxespad=0,
        )
    return page.figure


def _paint(axes: Any, cells: list[list[complex]], values: list[float], scale: Scale) -> None:
    corners, colours = np.array(cells), scale.colours.to_rgba(np.array(values))
    polygons = PolyCollection(np.stack([corners.real, corners.imag], axis=-1), linewidths=0.3)  # type: ignore[arg-type]
    polygons.set(facecolor=colours, edgecolor=colours, rasterized=len(values) > _MOST_POLYGONS)
    axes.add_collection(polygons, autolim=False)


def _annotate(axes: Any, layout: Layout, title: str) -> list[Any]:
    """Add a panel's walls, fixed sites, title and axes. Return the keys of its legend."""
    keys: dict[Any, Any] = {}
    for wall, start, end in layout.walls():
        (keys[wall.is_open],) = axes.plot(
            [start.real, end.real], [start.imag, end.imag], **_WALLS[wall.is_open]
        )
    for label, site in layout.fixed:
        if layout.is_in_view(layout.point(site)):
            key = _mark(axes, label, layout.outline(label, site))
            keys[key.get_label()] = key
    low, high = layout.view
    axes.set(title=title, xlim=(low.real, high.real), ylim=(low.imag, high.imag), **_axis_names(layout))
    axes.ticklabel_format(style="plain", useOffset=False)
    across = 3 if max(-low.real, high.real) > 1000 else "auto"  # Long labels need room.
    bins: Any
    for axis, bins in ((axes.xaxis, across), (axes.yaxis, "auto")):
        axis.set_major_locator(MaxNLocator(bins, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return [*keys.values()]


def _mark(axes: Any, label: Label, points: list[complex]) -> Line2D:
    """Draw something fixed along its outline, and return its key for the legend."""
    start, *further = ((point.real, point.imag) for point in points)
    if further:
        axes.plot(*zip(start, *further, strict=True), **_LINE)
        if str(label) == ARROW:
            axes.annotate("", further[0], start, arrowprops=_HEAD, zorder=3)
        return Line2D([], [], label=f"fixed {label}", **_LINE, **_IN_LEGEND.get(str(label), {}))
    if isinstance(label, TreeLabel):
        name, letter, marker = (
            f"fixed {label}",
            str(label.count or ""),
            "P" if str(label) == DIVERGENCE else "D",
        )
    elif label == SINK:
        name, letter, marker = "sink", "ω", "s"
    else:
        name, letter, marker = "fixed site, with its height", label, "o"
    paper, ink = ("black", "white") if label == SINK else ("white", "black")
    axes.plot(*start, marker=marker, color=paper, **_MARK)
    axes.text(*start, letter, color=ink, size=7, ha="center", va="center_baseline")
    return Line2D([], [], label=name, marker=marker, color=paper, **_MARK)


def _axis_names(layout: Layout) -> dict[str, str]:
    moving = layout.moving
    if layout.mover is None:
        return {"xlabel": moving.symbols[0], "ylabel": moving.symbols[1]}
    label, site = moving.sites[layout.mover]
    if moving.geometry.lattice.is_cartesian:
        return {"xlabel": str(site[0]), "ylabel": str(site[1])}
    naming = moving.geometry.naming
    unit = "the drawing" if naming.names else "edges"
    return {"xlabel": f"Euclidean position of {format_labelled(label, site, naming)}, in {unit}"}
