"""The picture of a map: the lattice, the theory on the same scale, and their difference."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np
from flint import arb, ctx
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from lattice.lattices import SQUARE
from lattice.lock import LOCK
from lattice.sites import SINK
from verification.maps.colours import Scale, is_narrow, linear_scale, scale_for
from verification.maps.layout import Layout
from verification.maps.region import Position, written
from verification.maps.values import Map

#: More cells than this are pixels in a vector format too, which keeps the file small.
_MOST_POLYGONS = 2500
#: A wider view than this has its panels one above the other.
_WIDE = 1.8
_BITS = 64

_WALLS: dict[bool, dict[str, Any]] = {
    True: {"label": "open wall", "linestyle": (0, (3, 1.5)), "linewidth": 1.6, "color": "black"},
    False: {"label": "closed wall", "linewidth": 3, "color": "black", "solid_capstyle": "projecting"},
}
_MARK: dict[str, Any] = {"linestyle": "", "markersize": 9, "markeredgecolor": "black", "markeredgewidth": 0.7}
_DOMINANT = "The theory is the dominant term for sites far from each other and from the walls."


def drawing(found: Map) -> Figure:
    layout, lattice = Layout(found.region), {at: value.ball for at, value in found.lattice.items()}
    baseline, label = found.baseline, found.quantity
    if has_linear_scale := is_narrow([*_less(lattice, baseline).values()]):
        baseline = arb(0)
    elif not found.subtracted:
        label += f" − {float(baseline):.6g}"
    panels = {"lattice": _less(lattice, baseline)}
    shared = (linear_scale if has_linear_scale else scale_for)([*panels["lattice"].values()])
    if found.theory:
        panels["conformal theory, dominant term"] = _less(found.theory, baseline)
    notes = [_DOMINANT] * bool(found.theory) + [f"{note[0].upper()}{note[1:]}." for note in found.notes]
    if not (found.subtracted or has_linear_scale):
        notes.append(
            "The number subtracted is the product of the heights' probabilities on the whole lattice."
        )

    figure, axes, placing = _figure(layout, 3 if found.theory else 1, " ".join(notes))
    for one, (title, values) in zip(axes, panels.items(), strict=False):
        keys = _panel(one, layout, title, values, shared)
    shown = [value for values in panels.values() for value in values.values()]
    shared.draw(figure, axes[:2], label, shown, **placing(len(panels)))
    if found.theory:
        gaps = {at: _gap(lattice[at], ball) for at, ball in found.theory.items()}
        own = scale_for([*gaps.values()])
        _panel(axes[2], layout, "lattice − theory", gaps, own)
        own.draw(figure, axes[2:], "difference", [*gaps.values()], **placing(1))
    if keys:
        figure.legend(handles=keys, loc="outside lower center", ncols=4, frameon=False)
    title = f"The {found.quantity} of {written(found.region.sites)} on {found.region.geometry.name}"
    figure.suptitle(fill(title, int(9 * figure.figure.get_figwidth())), parse_math=False)
    return figure.figure


def _less(balls: Mapping[Position, arb], baseline: arb) -> dict[Position, float]:
    return {position: _gap(ball, baseline) for position, ball in balls.items()}


def _gap(first: arb, second: arb) -> float:
    """Subtract before rounding. What cannot be told from 0 is drawn as 0, and not as noise."""
    with LOCK, ctx.workprec(_BITS):
        gap = first - second
    return 0.0 if gap.contains(0) else float(gap)


def _figure(layout: Layout, count: int, notes: str) -> tuple[Any, list[Any], Any]:
    """Return the part of a figure above its notes, its axes, and the placing of a bar for so many of them."""
    low, high = layout.view
    shape = (high - low).real / (high - low).imag
    is_stacked = shape > _WIDE
    if is_stacked:
        width, height = 9.5, count * (max(7.5 / shape, 1) + 0.75) + 0.8
    else:
        side = 3.6 if count > 1 else 5
        width, height = (
            max(count * (side * min(max(shape, 0.6), 1.2) + 0.7), 6),
            side / max(shape / 1.2, 1) + 2.2,
        )
    text = fill(notes, int(15 * width))
    below = 0.16 * len(text.splitlines()) + 0.1
    whole: Any = Figure(figsize=(width, height + below), layout="constrained")
    figure, footer = whole.subfigures(2, height_ratios=(height, below))
    footer.text(0.5, 0.5, text, ha="center", va="center", size=8.5, color="0.25", parse_math=False)
    grid = (count, 1) if is_stacked else (1, count)
    axes = [*figure.subplots(*grid, squeeze=False).ravel()]

    def placing(panels: int) -> dict[str, Any]:
        if is_stacked:
            return {"location": "right", "aspect": 5 * panels * max(7.5 / shape, 1), "pad": 0.02}
        return {"location": "bottom", "aspect": 24 * panels, "shrink": 0.9, "pad": 0.03}

    return figure, axes, placing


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
    axes.set_aspect(
        "equal" if layout.mover is not None and 0.05 < (high - low).real / (high - low).imag < 20 else "auto"
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return [*keys.values()]


def _axis_names(layout: Layout) -> dict[str, str]:
    region = layout.region
    if layout.mover is None:
        return {"xlabel": region.symbols[0], "ylabel": region.symbols[1]}
    label, site = region.sites[layout.mover]
    if region.geometry.lattice is SQUARE:
        return {"xlabel": str(site[0]), "ylabel": str(site[1])}
    return {"xlabel": f"Euclidean position of {written([(label, site)])}, in edges"}
