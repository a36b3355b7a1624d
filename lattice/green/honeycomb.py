"""G and G′ on the honeycomb, from those of the triangular lattice of its even sites, in any ring.

A harmonic function at an odd site is its mean over the three neighbours. Eliminating the odd sites so leaves
a triangular lattice whose edges conduct a third: the star-triangle transformation.
"""

from functools import lru_cache

from flint import fmpq

from lattice.geometry.graphs import Geometry, Site, is_concrete, minus, plus
from lattice.geometry.lattices import HONEYCOMB, is_odd, on_triangular
from lattice.green.images import GreenByImages
from lattice.green.plane import Plane
from lattice.green.zipper import DOWN, UP, Zipper
from lattice.numbers.rings import Number


class GreenOnHoneycomb(GreenByImages):
    #: Between even sites, the honeycomb's G and G′ are so many times the triangular ones.
    resistance = HONEYCOMB.degree

    def __init__(self, geometry: Geometry, triangular: Plane) -> None:
        super().__init__(geometry, triangular)
        self._star = lru_cache(maxsize=1024)(_star)

    def _free_value(self, u: Site, v: Site) -> Number:
        gap = minus(v, u)
        if not is_odd(gap):
            return self._plane.value(on_triangular(gap)) * self.resistance
        return sum(self._plane.value(on_triangular(plus(gap, step))) for step in HONEYCOMB.steps_at(v))

    def _free_derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        assert zipper.direction in (DOWN, UP)
        sign = 1
        if is_odd(zipper.origin) == (zipper.direction == UP):
            # In this mirror image the head is that of the triangular lattice, and the transport is inverted.
            u, v, sign = (1 - u[0], u[1]), (1 - v[0], v[1]), -1
        plane, total = self._plane, self.ring.rational(0)
        first, second = self._star(u), self._star(v)
        for a, m in first:
            for b, n in second:
                total += plane.derivative(a, b)
                if m != n:
                    total += plane.value(minus(a, b)) * (m - n)
        return total * fmpq(sign * self.resistance, len(first) * len(second))


def _star(site: Site) -> list[tuple[Site, int]]:
    """Return the triangular sites whose mean stands for this one, each with the power of z that it takes.

    This is in the zipper's frame, with the even sites joined downwards. The triangular lattice's zipper leans
    to the right, and turning it back sweeps a wedge of sites (A.7).
    """
    ends = [plus(site, step) for step in HONEYCOMB.steps[0]] if is_odd(site) else [site]
    return [
        (on_triangular(end), (is_concrete(end) and 0 < end[0] <= -end[1]) - Zipper().crossing(site, end))
        for end in ends
    ]
