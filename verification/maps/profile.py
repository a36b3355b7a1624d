"""The picture of a map in one symbol: the lattice, the theory and their difference, on one scale."""

from collections.abc import Mapping
from math import ceil, floor, log10, nan
from textwrap import fill
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

from verification.maps.colours import is_narrow, power_label, signed_powers
from verification.maps.moving_sites import Position
from verification.maps.shown import DIFFERENCE, LATTICE, THEORY, Shown
from verification.report.figures.sheet import COLOURS

_STYLES: dict[str, dict[str, Any]] = {
    LATTICE: {"color": COLOURS[0], "marker": "o", "markersize": 4.5, "linewidth": 0.5},
    THEORY: {"color": "black", "marker": "_", "markersize": 3, "linewidth": 1.1, "zorder": 3},
    DIFFERENCE: {"color": COLOURS[1], "marker": "D", "markersize": 2.8, "linestyle": ""},
}
#: More points than this would run together, and are drawn smaller.
_MOST_APART = 100
_TICKS_FOR_EACH_SIGN = 8


def profile(shown: Shown, symbol: str, span: range) -> Figure:
    figure = Figure(figsize=(8, 5.6), layout="constrained")
    axes = figure.add_subplot(xlabel=symbol, ylabel=shown.label)
    _choose_scale(axes, shown.series)
    for name, values in shown.series.items():
        (line,) = axes.plot(span, [values.get((at,), nan) for at in span], label=name, **_STYLES[name])
        if len(span) > _MOST_APART:
            line.set_markersize(line.get_markersize() / 2)
    axes.grid(color="0.92")
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize=9)
    figure.suptitle(fill(shown.title, 70), weight="bold", parse_math=False)
    notes = fill(shown.notes, 122, break_on_hyphens=False)
    figure.supxlabel(notes, size=8.5, color="0.25", parse_math=False)
    return figure


def _choose_scale(axes: Any, series: Mapping[str, Mapping[Position, float]]) -> None:
    """Make it logarithmic on both sides of 0, unless the lattice's values are all of one size."""
    if is_narrow([*series[LATTICE].values()]):
        return
    values = [value for one in series.values() for value in one.values()]
    powers = [log10(abs(value)) for value in values if value]
    bottom, top = floor(min(powers)), ceil(max(powers))
    ticks = signed_powers(bottom, top, _TICKS_FOR_EACH_SIGN, values)
    axes.set_yscale("symlog", linthresh=10.0**bottom, linscale=(top - bottom + 1) / 8)
    axes.yaxis.set(major_locator=FixedLocator(ticks), minor_locator=NullLocator())
    axes.yaxis.set_major_formatter(FuncFormatter(lambda tick, _: power_label(tick)))
    axes.axhline(0, color="0.6", linewidth=0.6)
