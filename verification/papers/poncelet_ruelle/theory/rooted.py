"""The closed half-plane whose only dissipation is at one site: the lattice form of inserting ω there."""

from functools import cache

from flint import arb, arb_mat, ctx

from lattice.geometry import Site
from lattice.green.boundary import Profile, column
from lattice.green.images import GreenByImages
from lattice.green.shared import ball_plane, shared_precision
from lattice.green.zipper import UP, Zipper
from lattice.heights import joint_probability
from lattice.lock import LOCK
from lattice.named_geometries import INFINITE_GEOMETRIES
from lattice.rings import Number


def rooted_probability(height: int, y: int, root: int, bits: int) -> arb:
    """Return the probability of the height at (0, y) when the sink is the site (0, root) above it."""
    with LOCK, ctx.workprec(shared_precision(bits + 64)):
        return joint_probability(_RootedGreen((0, root)), {(0, y): height})


class _RootedGreen:
    """G vanishes at the root, and the zipper, which goes up, ends beside it."""

    direction = UP

    def __init__(self, root: Site) -> None:
        self._plane = ball_plane()
        self._free = GreenByImages(INFINITE_GEOMETRIES["uhp-closed"], self._plane)
        self.geometry, self.ring, self._root = self._free.geometry, self._free.ring, root
        self._green = cache(self._free.value)
        self._profile = cache(self._new_profile)

    def value(self, u: Site, v: Site) -> Number:
        green, root = self._green, self._root
        return green(u, v) - green(u, root) - green(root, v) + green(root, root)

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        return self._profile(u, zipper).current(self._profile(v, zipper))

    def _new_profile(self, site: Site, zipper: Zipper) -> Profile:
        root, length = self._root, self._root[1] - zipper.origin[1]
        dipole = [*self.geometry.images(site), *((-sign, at) for sign, at in self.geometry.images(root))]
        level = arb_mat(1, length, [self._green(root, root) - self._green(site, root)] * length)
        ends = (zipper.from_frame((side, 0)) for side in (0, 1))
        return Profile(*(column(self._plane, dipole, end, length) + level for end in ends))
