"""G′ on the square lattice for a zipper that goes down to a wall, where (A.4) is a finite sum."""

from functools import lru_cache
from itertools import count

from flint import arb, arb_mat

from lattice.geometry.graphs import Geometry, Site
from lattice.green.images import GreenByImages
from lattice.green.plane import Plane
from lattice.green.zipper import DOWN, Zipper


class Profile:
    """G from one site to the left ends of a zipper's edges, and to their right ends, as rows of balls."""

    def __init__(self, left: arb_mat, right: arb_mat) -> None:
        self._rows = left, right
        self._columns = left.transpose(), right.transpose()

    def current(self, other: "Profile") -> arb:
        """Return the sum (A.4) between the two sites."""
        (left, right), (other_left, other_right) = self._rows, other._columns
        return (right * other_left - left * other_right)[0, 0]


class GreenToBoundary(GreenByImages):
    """G and G′ as balls, with the zipper running down to a wall.

    All pairs of sites share that one short path, which is far quicker than a sum over pairs of images.
    """

    direction = DOWN

    def __init__(self, geometry: Geometry, plane: Plane) -> None:
        super().__init__(geometry, plane)
        self._profile = lru_cache(maxsize=256)(self._new_profile)
        self._length = lru_cache(maxsize=16)(self._edges_below)
        self._line = lru_cache(maxsize=256)(lambda *where: arb_mat(1, where[-1], plane.line(*where)))

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> arb:
        if zipper.direction != DOWN:
            return super().derivative(u, v, zipper)
        if not self._length(zipper.origin):
            return arb(0)
        return self._profile(u, zipper.origin).current(self._profile(v, zipper.origin))

    def _edges_below(self, head: Site) -> int:
        (x, y), inside = head, self.geometry.contains
        return next(n for n in count() if not (inside((x, y - n)) and inside((x + 1, y - n))))

    def _new_profile(self, site: Site, head: Site) -> Profile:
        (x, y), length = head, self._length(head)
        left = right = arb_mat(1, length)
        for sign, (a, b) in self._sources(site):
            first, second = (self._line(side - a, y - length + 1 - b, length) for side in (x, x + 1))
            left, right = (left + first, right + second) if sign > 0 else (left - first, right - second)
        return Profile(left, right)
