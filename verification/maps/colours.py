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
#: Relative differences below this are rounding.
_FLAT = 1e-12
_MOST_DECADES = 30
_TICKS_FOR_EACH_SIGN = 4
#: Its middle is yellow, so that 0 is not taken for a blank.
_SIGNED = "RdYlBu_r"


@dataclass(frozen=True)
class Scale:
    colours: ScalarMappable
    #: The marks of its bar, with their labels.
    ticks: dict[float, str]

    def draw(self, axes: Any, orientation: str, label: str, shown: Sequence[float]) -> None:
        """Add its bar, with a point at each end that some of the values shown are beyond."""
        norm: Any = self.colours.norm
        extend = ("neither", "min", "max", "both")[(min(shown) < norm.vmin) + 2 * (max(shown) > norm.vmax)]
        bar = axes.figure.colorbar(self.colours, axes, orientation=orientation, label=label, extend=extend)
        bar.set_ticks([*self.ticks], labels=[*self.ticks.values()])
        bar.minorticks_off()
        axes.tick_params(labelsize=8)


def scale_for(values: Sequence[float], others: Sequence[float] = ()) -> Scale:
    """Blue is negative and red positive, logarithmically down to the size of nearly all the values.

    `others` are drawn on it too. They may bring it their sign, but not their size.
    """
    low, high = min(values), max(values)
    if low == high or (low > 0 and high < _NARROW * low) or (high < 0 and low > _NARROW * high):
        return _linear(low, high)
    sizes = np.abs([value for value in values if value])
    top = ceil(log10(sizes.max()))
    bottom = min(max(floor(log10(np.quantile(sizes, 0.02))), top - _MOST_DECADES), top - 1)
    stride = ceil((top - bottom + 1) / _TICKS_FOR_EACH_SIGN)
    powers = [10.0**n for n in range(top, bottom - 1, -stride)]
    has_negative, has_positive = min([low, *others]) < 0, max([high, *others]) > 0
    ticks = [*[-power for power in powers] * has_negative, 0, *powers[::-1] * has_positive]
    part = np.linspace(0.5 - has_negative / 2, 0.5 + has_positive / 2, 256)
    norm = SymLogNorm(10.0**bottom, (top - bottom) / 6, vmin=ticks[0], vmax=ticks[-1])
    return Scale(
        ScalarMappable(norm, ListedColormap(colormaps[_SIGNED](part))), {t: _power(t) for t in ticks}
    )


def _linear(low: float, high: float) -> Scale:
    size = max(abs(low), abs(high))
    if high - low <= _FLAT * size:
        room = size / 100 or 1
        return Scale(ScalarMappable(Normalize(low - room, high + room), "viridis"), {low: f"{low:.6g}"})
    digits = 2 + ceil(log10(size / (high - low)))
    ticks = {tick: f"{tick:.{digits}g}" for tick in (low, (low + high) / 2, high)}
    return Scale(ScalarMappable(Normalize(low, high), "viridis"), ticks)


def _power(tick: float) -> str:
    return f"${'-' * (tick < 0)}10^{{{round(log10(abs(tick)))}}}$" if tick else "0"
