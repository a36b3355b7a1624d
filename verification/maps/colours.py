"""A colour scale for values of either sign, over few or many decades."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize, SymLogNorm

#: Values of one sign within this factor of each other get a linear scale.
_NARROW = 10
_MOST_DECADES = 30
_TICKS_FOR_EACH_SIGN = 4
#: Its middle is yellow, so that 0 is not taken for a blank.
_SIGNED = "RdYlBu_r"


@dataclass(frozen=True)
class Scale:
    colours: ScalarMappable
    #: None on a linear scale.
    ticks: list[float] | None

    def draw(self, figure: Any, axes: Any, label: str, shown: Sequence[float], **placing: Any) -> None:
        """Add its bar, with a point at each end that some of the values shown are beyond."""
        norm: Any = self.colours.norm
        extend = ("neither", "min", "max", "both")[(min(shown) < norm.vmin) + 2 * (max(shown) > norm.vmax)]
        bar = figure.colorbar(self.colours, ax=axes, label=label, extend=extend, **placing)
        if self.ticks is not None:
            bar.set_ticks(self.ticks, labels=[*map(_power, self.ticks)])
            bar.minorticks_off()


def is_narrow(values: Sequence[float]) -> bool:
    low, high = min(values), max(values)
    return low == high or (low > 0 and high < _NARROW * low) or (high < 0 and low > _NARROW * high)


def linear_scale(values: Sequence[float]) -> Scale:
    low, high = min(values), max(values)
    room = (abs(low) / 100 or 1) * (high - low <= 1e-12 * abs(high))
    return Scale(ScalarMappable(Normalize(low - room, high + room), "viridis"), None)


def scale_for(values: Sequence[float]) -> Scale:
    """Blue is negative and red positive, logarithmically down to the size of nearly all the values."""
    if is_narrow(values):
        return linear_scale(values)
    sizes = np.abs([value for value in values if value])
    top = ceil(log10(sizes.max()))
    bottom = min(max(floor(log10(np.quantile(sizes, 0.02))), top - _MOST_DECADES, -300), top - 1)
    stride = ceil((top - bottom + 1) / _TICKS_FOR_EACH_SIGN)
    powers = [10.0**n for n in range(top, bottom - 1, -stride)]
    has_negative, has_positive = min(values) < 0, max(values) > 0
    ticks = [*[-power for power in powers] * has_negative, 0, *powers[::-1] * has_positive]
    part = np.linspace(0.5 - has_negative / 2, 0.5 + has_positive / 2, 256)
    norm = SymLogNorm(10.0**bottom, (top - bottom) / 6, vmin=ticks[0], vmax=ticks[-1])
    return Scale(ScalarMappable(norm, ListedColormap(colormaps[_SIGNED](part))), ticks)


def _power(tick: float) -> str:
    return f"${'-' * (tick < 0)}10^{{{round(log10(abs(tick)))}}}$" if tick else "0"
