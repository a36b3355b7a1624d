"""The page of a map: where its title, panels, colour bars, legend and notes go. Lengths are in inches."""

from dataclasses import dataclass
from textwrap import wrap
from typing import Any

from matplotlib.figure import Figure

#: A wider view than this has its panels one above the other.
_WIDE = 2.5
#: A view that is more slender than this is stretched.
_MOST_SLENDER = 12
_LEFT, _ABOVE, _BELOW, _BAR = 0.85, 0.35, 0.55, 0.16
_TITLE_LINE, _NOTE_LINE, _LEGEND = 0.22, 0.15, 0.3


@dataclass(frozen=True)
class Page:
    figure: Figure
    panels: list[Any]
    #: The axes of the bar for the first two panels, and of that for the third.
    bars: list[Any]
    orientation: str
    legend_level: float

    @classmethod
    def of(cls, count: int, shape: float, title: str, notes: str) -> "Page":
        """`shape` is the width of the view over its height."""
        shape = min(max(shape, 1 / _MOST_SLENDER), _MOST_SLENDER)
        is_stacked = shape > _WIDE
        wide = 8 if is_stacked else min(max(shape, 0.5), 1.2) * (3.5 if count > 1 else 5)
        high = min(wide / shape, 7)
        wide, cell = high * shape, (_LEFT + max(wide, 2.6), _ABOVE + max(high, 1.2) + _BELOW)
        width = cell[0] + 1.35 if is_stacked else max(count * cell[0] + 0.5, 6)
        heading, footer = wrap(title, int(8 * width)), wrap(notes, int(14 * width), break_on_hyphens=False)
        legend = 0.1 + _NOTE_LINE * len(footer)
        base = legend + _LEGEND + (0 if is_stacked else 0.7)
        top = base + cell[1] * (count if is_stacked else 1)
        height = top + _TITLE_LINE * len(heading) + 0.1
        figure = Figure(figsize=(width, height))
        text: dict[str, Any] = {"ha": "center", "va": "bottom", "parse_math": False}
        figure.text(0.5, top / height, "\n".join(heading), size=12, weight="bold", **text)
        figure.text(0.5, 0.08 / height, "\n".join(footer), size=8.5, color="0.25", **text)

        def axes(left: float, bottom: float, across: float, up: float) -> Any:
            return figure.add_axes((left / width, bottom / height, across / width, up / height))

        # Each bar spans so many panels, from the one with that number.
        spans = [(0, 2), (2, 1)] if count > 1 else [(0, 1)]
        if is_stacked:
            panels = [axes(_LEFT, top - k * cell[1] - _ABOVE - high, wide, high) for k in range(count)]
            bars = [
                axes(cell[0] + 0.2, top - (k + n) * cell[1] + _BELOW, _BAR, n * cell[1] - _ABOVE - _BELOW)
                for k, n in spans
            ]
        else:
            start, spare = (width - 0.5 - count * cell[0]) / 2 + _LEFT, (cell[0] - _LEFT - wide) / 2
            panels = [axes(start + k * cell[0] + spare, base + _BELOW, wide, high) for k in range(count)]
            bars = [
                axes(start + k * cell[0], base - _BAR - 0.02, n * cell[0] - _LEFT, _BAR) for k, n in spans
            ]
        return cls(figure, panels, bars, "vertical" if is_stacked else "horizontal", legend / height)
