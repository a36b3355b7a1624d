"""Scales for values of either sign, over few or many decades."""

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
#: By whether some value is below the scale, and whether some value is above it.
_POINTED_ENDS = {(False, False): "neither", (True, False): "min", (False, True): "max", (True, True): "both"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Scale:
    colours: ScalarMappable
    #: The marks of its bar, with their labels.
    ticks: dict[float, str]

    def draw(self, axes: Any, orientation: str, label: str, shown: Sequence[float]) -> None:
        """Add its bar, with a point at each end that some of the values shown are beyond."""
        norm: Any = self.colours.norm
        extend = _POINTED_ENDS[min(shown) < norm.vmin, max(shown) > norm.vmax]
        bar = axes.figure.colorbar(self.colours, axes, orientation=orientation, label=label, extend=extend)
        bar.set_ticks([*self.ticks], labels=[*self.ticks.values()])
        bar.minorticks_off()
        axes.tick_params(labelsize=8)


def scale_for(values: Sequence[float], others: Sequence[float] = ()) -> Scale:
    """Blue is negative and red positive, logarithmically down to the size of nearly all the values.

    `others` are drawn on it too. They may bring it their sign, but not their size.
    """
    if is_narrow(values):
        return _linear(min(values), max(values))
    sizes = np.abs([value for value in values if value])
    top = ceil(log10(sizes.max()))
    bottom = min(max(floor(log10(np.quantile(sizes, 0.02))), top - _MOST_DECADES), top - 1)
    ticks = signed_powers(bottom, top, _TICKS_FOR_EACH_SIGN, [*values, *others])
    part = np.linspace(0 if ticks[0] < 0 else 0.5, 1 if ticks[-1] > 0 else 0.5, 256)
    norm = SymLogNorm(10.0**bottom, (top - bottom) / 6, vmin=ticks[0], vmax=ticks[-1])
    colours = ScalarMappable(norm, ListedColormap(colormaps[_SIGNED](part)))
    return Scale(colours, {tick: power_label(tick) for tick in ticks})


def is_narrow(values: Sequence[float]) -> bool:
    """Tell whether a linear scale shows all the values well."""
    low, high = min(values), max(values)
    return low == high or (low > 0 and high < _NARROW * low) or (high < 0 and low > _NARROW * high)


def signed_powers(bottom: int, top: int, count: int, values: Sequence[float]) -> list[float]:
    """Return ticks: 0, and up to `count` powers of ten for each sign that the values have.

    >>> signed_powers(0, 3, 2, [-5, -700])
    [-1000.0, -10.0, 0]
    """
    powers = [10.0**n for n in range(top, bottom - 1, -ceil((top - bottom + 1) / count))]
    negative = [-power for power in powers] if min(values) < 0 else []
    positive = powers[::-1] if max(values) > 0 else []
    return [*negative, 0, *positive]


def _linear(low: float, high: float) -> Scale:
    size = max(abs(low), abs(high))
    if high - low <= _FLAT * size:
        room = size / 100 or 1
        return Scale(ScalarMappable(Normalize(low - room, high + room), "viridis"), {low: f"{low:.6g}"})
    digits = 2 + ceil(log10(size / (high - low)))
    ticks = {tick: f"{tick:.{digits}g}" for tick in (low, (low + high) / 2, high)}
    return Scale(ScalarMappable(Normalize(low, high), "viridis"), ticks)


def power_label(tick: float) -> str:
    """It is plain text, since to typeset formulas takes a third of the time of a picture.

    >>> power_label(-1e-12)
    '−10⁻¹²'
    """
    if not tick:
        return "0"
    return f"{'−' if tick < 0 else ''}10{str(round(log10(abs(tick)))).translate(_RAISED)}"
