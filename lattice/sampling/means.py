"""The one-site probabilities that a correlator subtracts, on grids of any size too."""

import numpy as np
from flint import ctx

from lattice.geometry.graphs import Geometry, Grid, Site
from lattice.green.zipper import DOWN, Zipper
from lattice.heights.evaluation import probability
from lattice.heights.one_height import joint_probability
from lattice.numbers.rings import Balls, Number, Ring
from sandpile_lcft.lock import LOCK


def subtracted_mean(geometry: Geometry, site: Site, height: int) -> float:
    """Return the whole lattice's probability for a bulk site, and on a boundary its own without any omega."""
    if not geometry.on_boundary(site):
        return float(probability({(0, 0): height}, geometry.plane.name))
    if not isinstance(geometry, Grid):
        return float(probability({site: height}, geometry.name))
    x, y = site
    if y in (1, geometry.height):
        green = _GreenAtBottom(geometry.width, geometry.height)
    else:
        green, x = _GreenAtBottom(geometry.height, geometry.width), y
    with LOCK, ctx.workprec(128):
        return float(joint_probability(green, {(x, 1): height}))


class _GreenAtBottom:
    """G as a sum over the sine modes of a row, in doubles, for a zipper that leaves the grid at once."""

    direction = DOWN

    def __init__(self, width: int, height: int) -> None:
        self.geometry: Geometry = Grid.of(width, height)
        self.ring: Ring = Balls()
        self._width, self._height = width, height

    def value(self, u: Site, v: Site) -> Number:
        if not (self.geometry.contains(u) and self.geometry.contains(v)):
            return self.ring.rational(0)
        wave = np.arange(1, self._width + 1) * np.pi / (self._width + 1)
        decay = 2 * np.arcsinh(np.sin(wave / 2))  # cosh(decay) + cos(wave) = 2
        (low, high), top = sorted((u[1], v[1])), self._height + 1
        # sinh(decay low) sinh(decay (top − high)) / (sinh(decay) sinh(decay top)), without overflow
        across = np.expm1(-2 * decay * low) * np.expm1(-2 * decay * (top - high))
        across *= np.exp(-decay * (high - low)) / (-2 * np.sinh(decay) * np.expm1(-2 * decay * top))
        modes = np.sin(wave * u[0]) * np.sin(wave * v[0]) * across
        return self.ring.rational(2) * float(modes.sum()) / (self._width + 1)

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        return self.ring.rational(0)
