"""The closed half-plane whose only dissipation is at one site: the lattice form of inserting ω there."""

from functools import cache

from flint import arb, ctx

from lattice.geometry import INFINITE_GEOMETRIES, Site
from lattice.green.images import GreenByImages
from lattice.green.plane import ExactPlane
from lattice.green.zipper import Zipper
from lattice.heights import joint_probability
from lattice.rings import Balls, Number


def rooted_probability(height: int, y: int, root: int, bits: int) -> arb:
    """Return the probability of the height at (0, y) when the sink is the site (0, root) above it."""
    with ctx.workprec(bits + 64):
        return joint_probability(_RootedGreen((0, root)), {(0, y): height})


class _RootedGreen:
    """G vanishes at the root, and the zipper, which goes up, ends beside it."""

    def __init__(self, root: Site) -> None:
        self._free = GreenByImages(INFINITE_GEOMETRIES["uhp-closed"], ExactPlane(Balls()))
        self.geometry, self.ring, self._root = self._free.geometry, self._free.ring, root
        self._green = cache(self._free.value)

    def value(self, u: Site, v: Site) -> Number:
        green, root = self._green, self._root
        return green(u, v) - green(u, root) - green(root, v) + green(root, root)

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        length = self._root[1] - zipper.origin[1]
        edges = ((zipper.from_frame((0, -m)), zipper.from_frame((1, -m))) for m in range(length))
        return sum(
            self.value(u, b) * self.value(a, v) - self.value(u, a) * self.value(b, v) for a, b in edges
        )
