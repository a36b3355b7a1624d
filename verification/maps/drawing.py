"""The picture of a map: the lattice, the theory on the same scale, and their difference."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from flint import arb, ctx
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import SINK
from verification.maps.colours import Scale, scale_for
from verification.maps.layout import Layout
from verification.maps.page import Page
from verification.maps.region import Position, written
from verification.maps.values import Map

#: More cells than this are pixels in a vector format too, which keeps the file small.
_MOST_POLYGONS = 2500
_BITS = 64
#: The colours are computed in floats, which end not far below this.
_SMALLEST = 1e-300

_WALLS: dict[bool, dict[str, Any]] = {
    True: {"label": "open wall", "linestyle": (0, (3, 1.5)), "linewidth": 1.6, "color": "black"},
    False: {"label": "closed wall", "linewidth": 3, "color": "black", "solid_capstyle": "projecting"},
}
_MARK: dict[str, Any] = {"linestyle": "", "markersize": 9, "markeredgecolor": "black", "markeredgewidth": 0.7}
_DOMINANT = (
    "The theory is the dominant term for sites far from each other and from any walls, "
    "which it has at their mirror lines."
)


def drawing(found: Map) -> Figure:
    layout, lattice = Layout(found.region), {at: value.ball for at, value in found.lattice.items()}
    is_shifted = not found.subtracted and any(_less(lattice, found.baseline).values())
    baseline = found.baseline if is_shifted else arb(0)
    label = found.quantity + f" − {float(baseline):.8g}" * is_shifted
    panels = {"lattice": _less(lattice, baseline)}
    if found.theory:
        panels["conformal theory, dominant term"] = _less(found.theory, baseline)
    shown = [value for values in panels.values() for value in values.values()]
    shared = scale_for([*panels["lattice"].values()], shown)
    notes = [_DOMINANT] * bool(found.theory) + [f"{note[0].upper()}{note[1:]}." for note in found.notes]
    if is_shifted:
        notes.append(
            "The number subtracted is the product of the heights' probabilities on the whole lattice."
        )

    title = f"The {found.quantity} of {written(found.region.sites)} on {found.region.geometry.name}"
    size = layout.view[1] - layout.view[0]
    shape = size.real / size.imag if layout.mover is not None else 1.2
    page = Page.of(3 if found.theory else 1, shape, title, " ".join(notes))
    for axes, (name, values) in zip(page.panels, panels.items(), strict=False):
        keys = _panel(axes, layout, name, values, shared)
    shared.draw(page.bars[0], page.orientation, label, shown)
    if found.theory:
        gaps = {at: _gap(lattice[at], ball) for at, ball in found.theory.items()}
        own = scale_for([*gaps.values()])
        _panel(page.panels[2], layout, "lattice − theory", gaps, own)
        own.draw(page.bars[1], page.orientation, "difference", [*gaps.values()])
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


def _less(balls: Mapping[Position, arb], baseline: arb) -> dict[Position, float]:
    return {position: _gap(ball, baseline) for position, ball in balls.items()}


def _gap(first: arb, second: arb) -> float:
    """Subtract before rounding. What cannot be told from 0 is drawn as 0, and not as noise."""
    with LOCK, ctx.workprec(_BITS):
        gap = first - second
    return 0.0 if gap.contains(0) or abs(gap) < _SMALLEST else float(gap)


def _panel(
    axes: Any, layout: Layout, title: str, values: Mapping[Position, float], scale: Scale
) -> list[Any]:
    """Return the keys of its legend."""
    corners = np.array([layout.cell(position) for position in values])
    colours = scale.colours.to_rgba(np.array([*values.values()]))
    cells = PolyCollection([*np.stack([corners.real, corners.imag], axis=-1)], linewidths=0.3)
    cells.set(facecolor=colours, edgecolor=colours, rasterized=len(values) > _MOST_POLYGONS)
    axes.add_collection(cells)
    keys: dict[Any, Any] = {}
    for wall, start, end in layout.walls():
        (keys[wall.is_open],) = axes.plot(
            [start.real, end.real], [start.imag, end.imag], **_WALLS[wall.is_open]
        )
    for label, point in layout.fixed:
        if layout.is_in_view(point):
            is_sink = label == SINK
            style: dict[str, Any] = _MARK | {
                "marker": "s" if is_sink else "o",
                "color": "black" if is_sink else "white",
            }
            axes.plot(point.real, point.imag, **style)
            letter, ink = ("ω", "white") if is_sink else (label, "black")
            axes.text(point.real, point.imag, letter, color=ink, size=7, ha="center", va="center_baseline")
            name = "sink" if is_sink else "fixed site, with its height"
            keys[name] = Line2D([], [], label=name, **style)
    low, high = layout.view
    axes.set(title=title, xlim=(low.real, high.real), ylim=(low.imag, high.imag), **_axis_names(layout))
    axes.ticklabel_format(style="plain", useOffset=False)
    across = 3 if max(-low.real, high.real) > 1000 else "auto"  # Long labels need room.
    bins: Any
    for axis, bins in ((axes.xaxis, across), (axes.yaxis, "auto")):
        axis.set_major_locator(MaxNLocator(bins, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return [*keys.values()]


def _axis_names(layout: Layout) -> dict[str, str]:
    region = layout.region
    if layout.mover is None:
        return {"xlabel": region.symbols[0], "ylabel": region.symbols[1]}
    label, site = region.sites[layout.mover]
    if region.geometry.lattice.is_cartesian:
        return {"xlabel": str(site[0]), "ylabel": str(site[1])}
    return {"xlabel": f"Euclidean position of {written([(label, site)])}, in edges"}
